import { expect, test } from "vitest";
import { largest, start, takeSteps } from "../support/index.mjs";
import { describeNodes, referenceStep } from "./reference.mjs";

const SPLASH = {
  domain: { box: [0, 0, 3, 2] },
  nodes: { spacing: 0.11, layout: "scattered" },
  bed: "0.3 * sin(2.1 * x + 1) * cos(1.7 * y) + 0.1 * x + 0.02 * sin(19 * x * y)",
  initial: {
    surface: "hypot(x - 0.9, y - 0.8) < 0.6 ? 0.7 - 0.1 * x + 0.03 * y : -1",
    u: "0.8 + 0.3 * y",
    v: "sin(x)",
  },
  time: { end: 100 },
};

const SWELL = { surface: "0.05 * sin(2 * x + y)", u: "0.1 * x * y", v: "0.05 * (x - y)" };

test.each([
  ["scattered nodes", SPLASH, 0],
  ["a grid, with friction", { ...SPLASH, nodes: { spacing: 0.1, layout: "grid" } }, 0.01],
  ["a swell that mostly needs no limiting", { ...SPLASH, bed: "0.35 * x - 0.9", initial: SWELL }, 0.01],
  [
    "a line",
    {
      ...SPLASH,
      domain: { interval: [0, 3] },
      nodes: { spacing: 0.02 },
      initial: { surface: "x < 0.7 ? 1 + x / 9 : x > 2.2 ? 0.25 : -1", u: "x > 2.2 ? -0.5 : 0" },
    },
    0,
  ],
])("the kernels agree with the plain reference, step by step, on %s", async (_, spec, manning) => {
  const simulation = await start({ ...spec, friction: { manning } });
  const { cloud, water } = simulation;
  const nodes = describeNodes(cloud, water.bed, manning);
  const dry = 1e-7 * largest(water.depth);
  const events = { drained: 0, weighted: 0, bounded: 0 };
  for (let step = 0; step < 150; step++) {
    const before = Array.from(water.depth, (h, i) => ({ h, velocity: [water.u[i], water.v[i]] }));
    const time = simulation.time;
    simulation.step();
    const expected = referenceStep(9.81, dry, nodes, before, simulation.time - time, events);
    expect(largest(expected, ({ h }, i) => Math.abs(h - water.depth[i]))).toBeLessThan(1e-12);
    expect(largest(expected, ({ velocity: [u, v] }, i) => Math.hypot(u - water.u[i], v - water.v[i]))).toBeLessThan(
      1e-7,
    );
  }
  expect(events.weighted).toBeGreaterThan(0);
  if (manning === 0 && cloud.dimension === 2) expect(Math.min(events.drained, events.bounded)).toBeGreaterThan(0);
});

test("the thread count changes no bit of the result", async () => {
  const spec = {
    ...SPLASH,
    nodes: { spacing: 0.025, layout: "scattered" },
    boundaries: { west: { type: "level", surface: "0.3 + 0.1 * sin(5 * t)" }, north: "open" },
    friction: { manning: 0.02 },
    output: { gauges: { a: [2, 1] } },
  };
  const results = [];
  for (const threads of [1, 2, 5]) {
    const simulation = await start(spec, { threads });
    takeSteps(simulation, 600);
    const { time, water, gauges, runup } = simulation;
    const bytes = [water.depth, water.u, water.v, simulation.maxima().speed].map((a) =>
      Buffer.from(a.slice().buffer).toString("hex"),
    );
    results.push({ time, gauges, runup, volume: simulation.volume(), bytes });
  }
  expect(results[1]).toEqual(results[0]);
  expect(results[2]).toEqual(results[0]);
});
