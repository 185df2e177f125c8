import { expect, test } from "vitest";
import {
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
} from "../../experiments/baselines.mjs";
import { scoreBowl } from "../../experiments/scores.mjs";
import { solveBuiltin } from "../support/index.mjs";

test("stretched gives Johns' two shoreline elevations", async () => {
  const { lowest, highest } = await scoreJohns();
  expect(Math.abs(lowest - JOHNS.lowest)).toBeLessThan(JOHNS.tolerance);
  expect(Math.abs(highest - JOHNS.highest)).toBeLessThan(JOHNS.tolerance);
});

test.each(MIHAMI)("staggered is no more than 15 % above Mihami's errors on $cells cells", async (published) => {
  const { depth, discharge } = await scoreMihami(published.cells);
  expect(depth / published.depth).toBeLessThan(1.15);
  expect(discharge / published.discharge).toBeLessThan(1.15);
});

test("dg has Vater's order in the bowl", async () => {
  const { l2 } = await scoreVater(VATER.cells.slice(0, 5));
  expect(l2.depth).toBeCloseTo(1.5, 1);
  expect(l2.discharge).toBeGreaterThan(1.5);
});

test("large-particle finds the inundation to Kofanov's 5 % on their 300 cells, and the shoreline far better if they cluster", async () => {
  const scoreOn = (grid) => scoreKofanov(grid, KOFANOV.cells, { "constants.periods": 1 });
  const uniform = await scoreOn("uniform");
  for (const grid of ["moving", "fixed"]) {
    const { inundationError, shoreline } = await scoreOn(grid);
    expect(Math.abs(inundationError)).toBeLessThan(KOFANOV.tolerance);
    expect(shoreline).toBeLessThan(uniform.shoreline / 4);
  }
});

test.each([
  ["parabolic-canal", 50],
  ["simple-beach", 0.2],
])("large-particle converges on %s, and has its run-up to 5 %%", async (name, spacing) => {
  const coarse = await scoreAtEnd(name, "large-particle", 2 * spacing);
  const fine = await scoreAtEnd(name, "large-particle", spacing);
  expect(coarse.depth / fine.depth).toBeGreaterThan(1.6);
  expect(Math.abs(fine.runup / fine.exactRunup - 1)).toBeLessThan(0.05);
});

test.each([
  ["leapfrog", 0.8],
  ["staggered", 1.5],
  ["extrapolated", 1.9],
  ["stretched", 1.9],
  ["stretched:takeda", 0.9],
  ["lagrangian", 1.9],
  ["dg", 1.4],
  ["large-particle", 0.9],
])("%s converges to Carrier and Greenspan's wave at order %d or better", async (method, order) => {
  const { rows, orders } = await scoreCarrierGreenspan(method, [400, 100], { "constants.periods": 1 });
  expect(Math.min(orders.depth, orders.discharge)).toBeGreaterThan(order);
  expect(rows[1].shoreline).toBeLessThan(rows[0].shoreline);
});

test.each(["stretched", "stretched:takeda", "lagrangian"])("%s follows the steep transient wave", async (method) => {
  const { runup, description } = await solveBuiltin("carrier-greenspan-transient", { method, "time.end": 2 });
  expect(runup.max / description.problem.exact.runup).toBeCloseTo(1, 2);
});

test.each(["leapfrog", "staggered"])("%s converges in the radial bowl", async (method) => {
  const errorAt = async (spacing) =>
    (await scoreBowl("radial-bowl", { method, "nodes.spacing": spacing, "time.end": "period" })).error;
  expect((await errorAt(0.16)) / (await errorAt(0.08))).toBeGreaterThan(1.6);
});
