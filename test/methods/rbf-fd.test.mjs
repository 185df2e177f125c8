import { describe, expect, test } from "vitest";
import { buildOperators, errorNorms } from "../../dist/index.js";
import {
  BOWL_SPACINGS,
  CANAL_TABLES,
  DAM_BREAKS,
  scoreBowl,
  scoreCanal,
  scoreDamBreak,
} from "../../experiments/scores.mjs";
import { largest, solve, solveBuiltin, start, surfaceError, takeSteps, topSpeed } from "../support/index.mjs";
import { withData } from "../support/needs.mjs";

const method = "rbf-fd";
const island = (r) => `(${r} < 0.4 ? 1.2 * exp(0.5 / 0.16 - 0.5 / (0.16 - ${r}^2)) : 0)`;
const NOISE = "0.1 * sin(16 * pi * x + 1.6) + 0.2 * sin(32 * pi * x + 3.2) + 0.3 * sin(48 * pi * x + 0.5)";
const LINE = { domain: { interval: [0, 1] }, nodes: { spacing: 1 / 49 } };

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
  expect(score.shoreline).toBeLessThan(spacing / 4);
  expect(score.volumeError).toBeLessThan(1e-3);
});

test.each(DAM_BREAKS.slice(0, 3))("$label is carried through its bore", async ({ set, depth, discharge }) => {
  const score = await scoreDamBreak({ ...set, method });
  expect(score.depth).toBeLessThan(depth);
  expect(score.discharge).toBeLessThan(discharge);
});

test.each([
  [2, 1.8],
  [4, 3.5],
])("at degree %i a pulse, which is no polynomial, converges at order above %f", async (degree, order) => {
  const pulse = "1e-7 * exp(-((x - 3.5 - t) / 0.6)^2)";
  const errors = [];
  for (const spacing of [0.1, 0.025]) {
    const flow = { surface: pulse, u: pulse };
    const { water, description } = await solve({
      gravity: 1,
      domain: { interval: [0, 10] },
      nodes: { spacing },
      bed: -1,
      initial: flow,
      exact: flow,
      method: { name: method, degree },
      time: { end: 3, cfl: 0.1 },
    });
    errors.push(errorNorms(water, description.problem.exact, 3).depth.l1);
  }
  expect(Math.log(errors[0] / errors[1]) / Math.log(4)).toBeGreaterThan(order);
});

test.each([undefined, "paper"])(
  "the kernels of preset %s give the rates that the public operators give",
  async (preset) => {
    const simulation = await start({
      domain: { box: [0, 0, 1, 1] },
      nodes: { spacing: 0.04, layout: "scattered" },
      bed: "-1 + 0.2 * sin(2 * x + y)",
      initial: { surface: "0.1 * cos(3 * x - y)", u: "0.3 * sin(x + 2 * y)", v: "0.2 * cos(x * y)" },
      method: { name: method, preset, hyperviscosity: 0 },
      time: { end: 1, step: 1e-8 },
    });
    const { cloud, water } = simulation;
    const [h, u, v] = [water.depth, water.u, water.v].map((values) => values.slice());
    const [dx, dy] = buildOperators(cloud, ["x", "y"], preset ? { degree: 4 } : {});
    const [hx, hy, ux, uy, vy] = [dx.apply(h), dy.apply(h), dx.apply(u), dy.apply(u), dy.apply(v)];
    const wx = dx.apply(h.map((depth, i) => depth + water.bed[i]));
    simulation.step();
    const inner = [...h.keys()].filter((i) => Math.max(Math.abs(cloud.x[i] - 0.5), Math.abs(cloud.y[i] - 0.5)) < 0.3);
    // The paper's Gaussians and average are other operators, which agree to their truncation error.
    const tolerance = preset ? 2e-2 : 1e-6;
    expect(
      largest(inner, (i) =>
        Math.abs((water.depth[i] - h[i]) / 1e-8 + u[i] * hx[i] + v[i] * hy[i] + h[i] * (ux[i] + vy[i])),
      ),
    ).toBeLessThan(tolerance);
    expect(
      largest(inner, (i) => Math.abs((water.u[i] - u[i]) / 1e-8 + u[i] * ux[i] + v[i] * uy[i] + 9.81 * wx[i])),
    ).toBeLessThan(tolerance);
  },
);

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

test("uniform Manning flow stays uniform", async () => {
  const h = ((0.05 * 0.1) ** 2 / 0.015) ** 0.3;
  const flow = { surface: `bed + ${h}`, u: 0.1 / h };
  const { water } = await solve({
    domain: { interval: [0, 2.5] },
    nodes: { spacing: 0.04 },
    bed: "-0.015 * x",
    initial: flow,
    boundaries: { west: { type: "state", ...flow }, east: "open" },
    friction: { manning: 0.05 },
    method,
    time: { end: 10 },
  });
  expect(largest(water.u, (u) => Math.abs(u - 0.1 / h))).toBeLessThan(1e-12);
});

withData.each([method, "rbf-fd:paper", "fpm"])(
  "%s runs up Carrier, Wu and Yeh's beach within 3 percent of 16.4 m",
  async (name) => {
    expect(Math.abs((await solveBuiltin("plane-beach", { method: name })).runup.max / 16.4 - 1)).toBeLessThan(0.03);
  },
);

test.each([
  [{ flux: "roe" }, "method.flux"],
  [{ degree: 9 }, "method.degree"],
  [{ preset: "book" }, "method.preset"],
  [{ preset: "paper", degree: 4 }, "method.degree"],
  [{ dryDepth: 0.1 }, "method.dryDepth"],
  [{ degree: 4, size: 4 }, "5 nodes or more"],
])("the option %j is refused by name", async (options, message) => {
  await expect(start({ ...LINE, bed: -1, method: { name: method, ...options }, time: { end: 1 } })).rejects.toThrow(
    message,
  );
});
