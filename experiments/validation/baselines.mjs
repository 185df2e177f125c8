import {
  BASELINES,
  CARRIER_GREENSPAN_SPACINGS,
  JOHNS,
  MIHAMI,
  scoreCarrierGreenspan,
  scoreJohns,
  scoreMihami,
  scoreVater,
  VATER,
} from "../baselines.mjs";
import { held, short, startTable } from "../table.mjs";

export const TABLES = {
  async johns() {
    const addRow = startTable("shoreline, m", "`stretched`", "Johns (1982)");
    for (const [name, height] of Object.entries(await scoreJohns()))
      addRow(name, held(height.toFixed(3), Math.abs(height - JOHNS[name]) <= JOHNS.tolerance), JOHNS[name]);
  },

  async mihami() {
    const addRow = startTable("cells", "depth", "published", "discharge on faces", "published", "discharge at nodes");
    for (const { cells, ...published } of MIHAMI) {
      const score = await scoreMihami(cells);
      const pair = (key) => [
        held(score[key].toExponential(2), score[key] <= 1.15 * published[key]),
        published[key].toExponential(2),
      ];
      addRow(cells, ...pair("depth"), ...pair("discharge"), score.dischargeAtNodes.toExponential(2));
    }
  },

  async vater() {
    const addRow = startTable("order of `dg`", "depth", "published", "discharge", "published");
    const score = await scoreVater();
    for (const norm of ["l2", "max"]) {
      const pair = (key) => [
        held(score[norm][key].toFixed(2), Math.abs(score[norm][key] - VATER[norm][key]) < 0.1),
        VATER[norm][key].toFixed(2),
      ];
      addRow(norm, ...pair("depth"), ...pair("discharge"));
    }
  },

  async orders() {
    const ends = [0, -1].map((k) => `depth error at ${CARRIER_GREENSPAN_SPACINGS.at(k)} m`);
    const addRow = startTable("method", ...ends, "order", "of the discharge", "of the shoreline");
    for (const method of ["fpm", "rbf-fd", "pfem", ...BASELINES]) {
      const { rows, orders } = await scoreCarrierGreenspan(method);
      const fitted = [
        held(orders.depth.toFixed(2), orders.depth > 0.9),
        orders.discharge.toFixed(2),
        orders.shoreline.toFixed(2),
      ];
      addRow(method, ...[0, -1].map((k) => short(rows.at(k).depth)), ...fitted);
    }
  },
};
