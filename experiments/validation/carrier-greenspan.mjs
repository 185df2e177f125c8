import { CARRIER_GREENSPAN, scoreCarrierGreenspan } from "../carrier-greenspan.mjs";
import { each, held, startTable } from "../table.mjs";

const METHODS = ["fpm", "rbf-fd", "pfem", "large-particle"];

/** The published scheme is of second order, so these must converge but need not match it. */
const FIRST_ORDER = ["large-particle"];

/** Each halving of the spacing must take at least this much off the error. The published one loses 7 % at the last. */
const MIN_GAIN = 1.4;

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
        const cells = errors.map((error, k) => {
          const limit = Math.min(FIRST_ORDER.includes(METHODS[k]) ? Infinity : surface, coarser[k] / MIN_GAIN);
          return limit < Infinity ? held(error.toExponential(2), error < limit) : error.toExponential(2);
        });
        addRow(wave.label, spacing, surface.toExponential(2), ...cells);
        coarser = errors;
      }
    }
  },
};
