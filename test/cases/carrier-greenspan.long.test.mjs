import { expect, test } from "vitest";
import { scoreCarrierGreenspan as scoreOrders } from "../../experiments/baselines.mjs";
import {
  CARRIER_GREENSPAN,
  compareCarrierGreenspan,
  scoreCarrierGreenspan,
} from "../../experiments/carrier-greenspan.mjs";
import { depthError, solveCase } from "../../experiments/channels.mjs";

const METHODS = ["fpm", "rbf-fd", "pfem"];

test.each(METHODS)("%s beats the published errors of the small wave at 200 m, and converges", async (method) => {
  const [{ surface, discharge, published }] = await compareCarrierGreenspan(CARRIER_GREENSPAN.A, method, 200);
  expect(surface).toBeLessThan(published.surface);
  expect(discharge).toBeLessThan(published.discharge);
  expect(surface).toBeLessThan((await scoreCarrierGreenspan(CARRIER_GREENSPAN.A, method, 800)).surface / 4);
});

test.each(METHODS)("%s beats the published error of the large wave at four times the spacing", async (method) => {
  const [{ spacing, surface }] = CARRIER_GREENSPAN.C.published;
  expect((await scoreCarrierGreenspan(CARRIER_GREENSPAN.C, method, 4 * spacing)).surface).toBeLessThan(surface);
});

test("the transient wave runs up within 1 % of the exact height", async () => {
  const { runup, description } = await solveCase("carrier-greenspan-transient", { "nodes.spacing": 0.01 });
  expect(Math.abs(runup.max / description.problem.exact.runup - 1)).toBeLessThan(0.01);
});

test("the dry gap converges at about first order", async () => {
  const errorAt = async (spacing) => depthError(await solveCase("dry-gap", { "nodes.spacing": spacing }));
  expect(await errorAt(1)).toBeLessThan((await errorAt(4)) / 3);
});

test("pfem is of second order on the periodic wave, in depth and at the shoreline", async () => {
  const { orders } = await scoreOrders("pfem");
  expect(Math.min(orders.depth, orders.shoreline)).toBeGreaterThan(1.8);
});
