import { describe, expect, test } from "vitest";
import { scoreBowl, scoreDamBreak } from "../../experiments/scores.mjs";
import { solve, surfaceError, topSpeed } from "../support/index.mjs";
import { flood, island } from "./island.mjs";

const CHOICES = [
  ...["hll", "central-upwind", "rusanov"].map((flux) => ({ flux })),
  ...["minmod", "van-leer", "van-albada", "superbee"].map((limiter) => ({ limiter })),
  ...["ssp-rk2", "ssp-rk3", "ssp-rk43", "rk4"].map((integrator) => ({ integrator })),
  { order: 1, integrator: "euler" },
  { form: "deviation" },
  { reconstruction: "blended" },
];

describe.each([...CHOICES, { preset: "paper" }, { preset: "paper", stages: 3 }])("fpm with %j", (options) => {
  const method = { name: "fpm", ...options };

  test("keeps a lake still at any level, and lets no ripple grow", async () => {
    const still = await solve({ ...island, method, initial: { surface: 0.05 }, time: { end: 3 } });
    expect(
      Math.max(
        topSpeed(still),
        surfaceError(still, () => 0.05),
      ),
    ).toBeLessThan(1e-12);
    const rippled = await solve({
      ...island,
      method,
      initial: { surface: "1e-9 * sin(7 * x + 3 * y)" },
      time: { end: 15 },
    });
    expect(topSpeed(rippled)).toBeLessThan(3e-8);
  });

  test("floods dry land differently from the default, with the same bits on two threads", async () => {
    const spec = { ...flood, method, boundaries: { east: "open", west: { type: "level", surface: 0.3 } } };
    const [one, two] = [await solve(spec), await solve(spec, { threads: 2 })];
    expect(two.water.depth).toEqual(one.water.depth);
    expect(one.water.depth).not.toEqual((await solve({ ...spec, method: "fpm" })).water.depth);
    expect(one.water.depth.every((depth) => depth >= 0)).toBe(true);
    expect(one.volume().relativeError).toBeLessThan(options.preset ? 0.05 : 1e-13);
  });

  test("converges to Stoker's solution", async () => {
    const errorWith = async (nodes) => (await scoreDamBreak({ method, "nodes.spacing": 2000 / (nodes - 1) })).depth;
    expect(await errorWith(800)).toBeLessThan((await errorWith(200)) / 2.5);
  });
});

test.each([1, 3, 4, 6, 13])("fpm:paper holds on nodes that are far from even (seed %i)", async (seed) => {
  const hump = {
    domain: { box: [0, 0, 100, 100] },
    nodes: { spacing: 3, jitter: 0.45, seed },
    bed: -5,
    time: { end: 40 },
  };
  const simulation = await solve({
    ...hump,
    method: "fpm:paper",
    initial: { surface: "exp(-((x - 50)^2 + (y - 50)^2) / 100)" },
  });
  expect(surfaceError(simulation, () => 0)).toBeLessThan(0.3);
  expect(simulation.volume().relativeError).toBeLessThan(2e-3);
});

test.each(["planar-bowl", "radial-bowl"])(
  "fpm:paper is within twice the default's error on the scattered %s",
  async (name) => {
    const errorOf = async (method) => (await scoreBowl(name, { method, "nodes.layout": "scattered" })).error;
    expect(await errorOf("fpm:paper")).toBeLessThan(2 * (await errorOf("fpm")));
  },
);
