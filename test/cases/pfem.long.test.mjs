import { describe, expect, test } from "vitest";
import {
  dryHoles,
  FINE_TANK,
  PARTICLE_SPACINGS,
  scoreBasin,
  scoreBowl,
  scoreCone,
  scoreDamBreak,
} from "../../experiments/scores.mjs";
import { solveBuiltin } from "../support/index.mjs";

test.each([
  ["pfem", 2],
  ["pfem:paper", 1],
])("%s has order %i in time in the elliptic basin", async (method, order) => {
  const [coarse, fine] = [await scoreBasin(method, 0.02), await scoreBasin(method, 0.01)];
  expect(Math.log2(coarse / fine)).toBeCloseTo(order, 0.7);
});

test.each(Object.entries(PARTICLE_SPACINGS))(
  "%s over 3 periods with 2,000 particles, and over 20 with 500",
  async (name, spacing) => {
    const set = { method: "pfem", "nodes.spacing": spacing };
    const { nodes, worstError, farthest } = await scoreBowl(name, set);
    expect(nodes / 2000).toBeCloseTo(1, 1);
    expect(worstError).toBeLessThan(1e-3);
    expect(farthest).toBeLessThan(2e-3);
    const long = await scoreBowl(name, { ...set, "nodes.spacing": 2 * spacing, "time.end": "20 * period" });
    // The limit above, for a run that is longer and, at second order, four times less exact.
    expect(long.error).toBeLessThan(4 * (20 / 3) * 1e-3);
    expect(long.volumeError).toBeLessThan(1e-12);
  },
);

test.each(Object.entries(PARTICLE_SPACINGS))("%s over 20 periods with 2,000 particles", async (name, spacing) => {
  const set = { method: "pfem", "nodes.spacing": spacing, "time.end": "20 * period" };
  const { error, volumeError } = await scoreBowl(name, set);
  expect(error).toBeLessThan((20 / 3) * 1e-3);
  expect(volumeError).toBeLessThan(1e-12);
});

describe.each(["pfem", "pfem:paper"])("%s", (method) => {
  test("the dry dam break converges to Ritter's solution", async () => {
    const errorWith = async (nodes) =>
      (await scoreDamBreak({ method, "constants.right": 0, "nodes.spacing": 2000 / (nodes - 1) })).depth;
    const coarse = await errorWith(400);
    expect(coarse).toBeLessThan(0.005 * 10);
    expect(await errorWith(1600)).toBeLessThan(coarse / 3);
  });

  test("the cone's front stays circular to 1 %", async () => {
    expect(await scoreCone({ method })).toBeLessThan(0.01);
  });
});

test.each(["pfem", "pfem:paper", "fpm", "rbf-fd"])(
  "%s runs up the piston tank within 4 percent of 0.192",
  async (method) => {
    const simulation = await solveBuiltin("piston-tank", { method });
    expect(Math.abs(simulation.runup.max / 0.192 - 1)).toBeLessThan(0.04);
  },
);

test("bores have Stoker's height and speed", async () => {
  for (const right of [5, 0.1]) {
    const errorWith = async (spacing) =>
      (await scoreDamBreak({ method: "pfem", "constants.right": right, "nodes.spacing": spacing })).depth;
    expect(await errorWith(2000 / 1599)).toBeLessThan((await errorWith(2000 / 399)) / 3);
  }
});

test.each([
  ["headland", 0],
  ["bay-with-hill", 1],
])("%s agrees with a fine fpm run, keeps its volume, and has %i holes", async (name, holes) => {
  const counts = [];
  const simulation = await solveBuiltin(name, {}, { onFrame: (now) => counts.push(dryHoles(now).length) });
  const fine = await solveBuiltin(name, { ...FINE_TANK, "time.end": 5 });
  expect(Math.abs(simulation.runup.max / fine.runup.max - 1)).toBeLessThan(0.05);
  expect(simulation.volume()).toMatchObject({ inflow: 0, relativeError: expect.closeTo(0, 12) });
  expect([counts[0], Math.max(...counts), counts.at(-1)]).toEqual([0, holes, holes]);
});

test.each([
  ["its own", {}],
  ["a coarser", { "nodes.spacing": "min(0.35, 0.045 + 0.07 * max(0, abs(hypot(x - 12.96, y - 13.8) - 2.25) - 0.35))" }],
])("the conical island's lee is within 20 percent of Liu's 0.1018 m, on %s cloud", async (_, set) => {
  const { runup } = await solveBuiltin("conical-island", { method: "pfem", ...set, "time.end": 11 });
  expect(Math.abs(runup.regions.lee.max / 0.1018 - 1)).toBeLessThan(0.2);
});
