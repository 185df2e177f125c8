import { CARRIER_GREENSPAN, scoreCarrierGreenspan } from "../carrier-greenspan.mjs";
import { each, held, startTable } from "../table.mjs";

const METHODS = ["fpm", "rbf-fd", "pfem"];

/** Each halving of the spacing must take at least this much off the error. The published one loses 7 % at the last. */
const LEAST_GAIN = 1.4;

export const TABLES = {
  async surface() {
    const addRow = startTable("wave", "spacing, m", "published", ...METHODS);
    for (const wave of Object.values(CARRIER_GREENSPAN)) {
      let coarser = METHODS.map(() => Infinity);
      for (const { spacing, surface } of wave.published) {
        const errors = await each(
          METHODS,
          async (method) => (await scoreCarrierGreenspan(wave, method, spacing)).surface,
        );
        const cells = errors.map((error, k) =>
          held(error.toExponential(2), error < Math.min(surface, coarser[k] / LEAST_GAIN)),
        );
        addRow(wave.label, spacing, surface.toExponential(2), ...cells);
        coarser = errors;
      }
    }
  },
};
