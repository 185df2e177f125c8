import { expect, test } from "vitest";
import { Predicted } from "../../dist/finite-volume/records.js";
import { paperWeight } from "../../dist/methods/fpm/paper/clouds.js";
import { BUMP_FLOWS, scoreBump } from "../../experiments/channels.mjs";
import { largest, solve, start, takeSteps } from "../support/index.mjs";
import { flood } from "./island.mjs";

/** Each limiter's slope from the differences on the two sides, as the textbooks give it. */
const CLASSICAL = {
  minmod: (a, b) => Math.min(a, b),
  mc: (a, b) => Math.min(2 * a, 2 * b, (a + b) / 2),
  "van-leer": (a, b) => (2 * a * b) / (a + b),
  "van-albada": (a, b) => (a * b * (a + b)) / (a * a + b * b),
  superbee: (a, b) => Math.max(Math.min(2 * a, b), Math.min(a, 2 * b)),
};

test.each(Object.keys(CLASSICAL))("on a line, %s is the classical limiter", async (limiter) => {
  const line = {
    domain: { interval: [0, 20] },
    nodes: { spacing: 1 },
    bed: 0,
    initial: { surface: "1 + x + 0.9 * sin(x)" },
  };
  const simulation = await start({ ...line, method: { name: "fpm", limiter }, time: { end: 1 } });
  const depth = simulation.water.depth.slice();
  takeSteps(simulation, 1);
  const { predicted } = simulation.solver.scheme.memory.arrays;
  const slope = (node) => predicted[Predicted.stride * node + Predicted.depthX];
  const expected = (node) => CLASSICAL[limiter](depth[node] - depth[node - 1], depth[node + 1] - depth[node]);
  expect(largest(depth.slice(2), (_, k) => Math.abs(slope(k + 1) / expected(k + 1) - 1))).toBeLessThan(5e-3);
});

test.each([
  ["euler", 1],
  ["ssp-rk2", 2],
  ["ssp-rk3", 3],
  ["ssp-rk43", 3],
  ["rk4", 4],
])("%s has order %i in time", async (integrator, order) => {
  const line = {
    domain: { interval: [0, 10] },
    nodes: { spacing: 0.25 },
    bed: -1,
    initial: { surface: "0.01 * cos(pi * x / 5)" },
  };
  const depthsWith = async (step) =>
    (await solve({ ...line, method: { name: "fpm", order: 1, integrator }, time: { end: 1, step } })).water.depth;
  const [coarse, middle, fine] = [await depthsWith(0.04), await depthsWith(0.02), await depthsWith(0.01)];
  const gap = (a, b) => largest(a, (value, i) => Math.abs(value - b[i]));
  expect(Math.log2(gap(coarse, middle) / gap(middle, fine))).toBeCloseTo(order, 0.4);
});

test("the paper's weight (4) falls from 1 at the star point to 0 just past the farthest", () => {
  expect([paperWeight(0), paperWeight(1.01)].map((weight) => Math.round(1e12 * weight))).toEqual([1e12, 0]);
  expect(paperWeight(1)).toBeGreaterThan(0);
});

test.each([{}, { preset: "paper" }])("local steps reach the same steady flow in fewer steps: %j", async (options) => {
  const graded = "0.05 + 0.04 * abs(x - 10)";
  const errorWith = async (localSteps) =>
    (
      await scoreBump(BUMP_FLOWS.subcritical, graded, {
        method: { name: "fpm", ...options, localSteps },
        "time.end": 60,
      })
    ).error;
  const [common, local] = [await errorWith(false), await errorWith(true)];
  expect(local).toBeLessThan(5e-4);
  expect(common).toBeGreaterThan(5 * local);
});

test.each([
  [{ flux: "godunov" }, "method.flux: choose from roe, hll"],
  [{ order: 1, limiter: "minmod" }, "method.limiter: order 1"],
  [{ preset: "paper", flux: "hll" }, "method.flux: fpm:paper"],
  [{ stages: 3 }, "method.stages: only fpm:paper"],
])("%j is refused by name", async (options, message) => {
  await expect(start({ ...flood, method: { name: "fpm", ...options } })).rejects.toThrow(message);
});
