import {
  BASELINES,
  CARRIER_GREENSPAN_SPACINGS,
  fittedOrder,
  JOHNS,
  KOFANOV,
  MIHAMI,
  scoreAtEnd,
  scoreCarrierGreenspan,
  scoreJohns,
  scoreKofanov,
  scoreMihami,
  scoreVater,
  VATER,
} from "../baselines.mjs";
import { each, held, percent, short, startTable } from "../table.mjs";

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

  async kofanov() {
    const addRow = startTable("`grid`", "cells", "error of the inundation", "mean shoreline error, m", "cells × steps");
    const { cells, uniformCells, tolerance } = KOFANOV;
    for (const [grid, count] of [
      ["moving", cells],
      ["fixed", cells],
      ["uniform", cells],
      ["uniform", uniformCells],
    ]) {
      const { inundationError, shoreline, cellSteps } = await scoreKofanov(grid, count);
      const error = percent(inundationError);
      const marked = grid === "uniform" ? error : held(error, Math.abs(inundationError) < tolerance);
      addRow(grid, count, marked, shoreline.toFixed(1), short(cellSteps));
    }
  },

  async "large-particle"() {
    const addRow = startTable("case", "spacings", "depth errors at the end", "order", "run-up", "exact");
    const cases = { "parabolic-canal": [100, 50, 25, 12.5], "simple-beach": [0.4, 0.2, 0.1, 0.05] };
    for (const [name, spacings] of Object.entries(cases)) {
      const scores = await each(spacings, (spacing) => scoreAtEnd(name, "large-particle", spacing));
      const errors = scores.map(({ depth }) => depth);
      const { runup, exactRunup } = scores.at(-1);
      addRow(
        `\`${name}\``,
        spacings.join(" / "),
        errors.map(short).join(" / "),
        fittedOrder(spacings, errors).toFixed(2),
        held(runup.toPrecision(4), Math.abs(runup / exactRunup - 1) < KOFANOV.tolerance),
        exactRunup.toPrecision(4),
      );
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
