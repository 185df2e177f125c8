import { describe, expect, test } from "vitest";
import { BOWL_SPACINGS, CANAL_TABLES, scoreBowl, scoreCanal } from "../../experiments/scores.mjs";
import { largest, solve, solveBuiltin, start, surfaceError, takeSteps, topSpeed } from "../support/index.mjs";
import { withData } from "../support/needs.mjs";
import { LINE, method } from "./rbf-fd.mjs";

const island = (r) => `(${r} < 0.4 ? 1.2 * exp(0.5 / 0.16 - 0.5 / (0.16 - ${r}^2)) : 0)`;
const NOISE = "0.1 * sin(16 * pi * x + 1.6) + 0.2 * sin(32 * pi * x + 3.2) + 0.3 * sin(48 * pi * x + 0.5)";

describe.each([
  ["smooth", { ...LINE, bed: island("abs(x - 0.5)") }],
  ["noisy", { ...LINE, bed: `${island("abs(x - 0.5)")} + ${NOISE}` }],
  [
    "2D",
    {
      domain: { box: [0, 0, 1, 1] },
      nodes: { spacing: 1 / 49, layout: "grid", jitter: 0.17 },
      bed: island("hypot(x - 0.5, y - 0.5)"),
    },
  ],
])("the paper's %s lake", (_, lake) => {
  const run = (options, surface, end) =>
    solve({ ...lake, initial: { surface }, method: { name: method, ...options }, time: { end } });

  test.each([{}, { preset: "paper" }])(
    "stays at rest until t = 20 with %j, and moves when unbalanced",
    async (options) => {
      const still = await run(options, 1, 20);
      expect(surfaceError(still, () => 1)).toBeLessThan(1e-12);
      expect(largest(still.maxima().speed)).toBeLessThan(1e-12);
      expect(topSpeed(await run({ ...options, unbalanced: true }, 1, 0.05))).toBeGreaterThan(1e-4);
    },
  );

  test("damps a ripple of 1e-9", async () => {
    expect(surfaceError(await run({}, "1 + 1e-9 * sin(40 * x^2 + 33 * y)", 10), () => 1)).toBeLessThan(1e-9);
  });
});

test.each(CANAL_TABLES)("both schemes beat the paper's tables at $nodes nodes", async ({ nodes, ...published }) => {
  for (const set of [{ method }, { method: "rbf-fd:paper", "time.step": 200 / nodes }]) {
    const score = await scoreCanal(nodes, set);
    for (const [measure, value] of Object.entries(published)) expect(score[measure], measure).toBeLessThan(value);
  }
});

test.each([
  ["planar-bowl", 1e-3],
  ["radial-bowl", 5e-3],
])("%s on 10,000 scattered nodes meets its error, shoreline and drift", async (name, target) => {
  const spacing = BOWL_SPACINGS[10000];
  const score = await scoreBowl(name, { method, nodes: { spacing, layout: "scattered", seed: 11 } });
  expect(score.worstError).toBeLessThan(target);
  expect(score.shoreline).toBeLessThan(0.02 * spacing);
  expect(score.volumeError).toBeLessThan(1e-3);
});

const BAY = {
  domain: {
    box: [0, 0, 100, 40],
    holes: [
      [
        [30, 15],
        [36, 15],
        [33, 25],
      ],
    ],
  },
  nodes: { spacing: 1, layout: "scattered" },
  bed: "x / 20 - 4 + 0.5 * cos(2 * pi * y / 40)",
  boundaries: {
    west: { type: "wave", surface: "0.8 * sin(pi * t / 10)^2", until: 10 },
    south: "periodic",
    north: "periodic",
  },
  friction: { manning: 0.02 },
  time: { end: 40 },
};

test("a breaking wave in a bay with a pier, periodic sides and friction runs up as with fpm", async () => {
  const [own, upwind] = [await solve({ ...BAY, method }), await solve(BAY)];
  expect(own.runup.max / upwind.runup.max).toBeCloseTo(1, 1);
  // The manual's figure for breaking waves on a coarse cloud.
  expect(own.volume().relativeError).toBeLessThan(2e-3);
  expect(own.water.depth.every((h) => h >= 0)).toBe(true);
});

test("the thread count changes no bit of the result", async () => {
  const results = [];
  for (const threads of [1, 3]) {
    const simulation = await start({ ...BAY, method }, { threads });
    takeSteps(simulation, 400);
    results.push([...simulation.water.depth, ...simulation.water.u]);
  }
  expect(results[1]).toEqual(results[0]);
});

withData.each([method, "rbf-fd:paper", "fpm"])(
  "%s runs up Carrier, Wu and Yeh's beach within 3 percent of 16.4 m",
  async (name) => {
    expect(Math.abs((await solveBuiltin("plane-beach", { method: name })).runup.max / 16.4 - 1)).toBeLessThan(0.03);
  },
);
