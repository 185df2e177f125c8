import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { loadCase, openRun, parseCase, runCase, Simulation } from "../../dist/index.js";
import { scoreDamBreak } from "../../experiments/scores.mjs";
import { DOMAINS, LAYOUTS } from "../support/domains.mjs";
import {
  largest,
  SEEDED,
  scratch,
  solve,
  solveBuiltin,
  start,
  sum,
  surfaceError,
  takeSteps,
  topSpeed,
} from "../support/index.mjs";

const box = { box: [0, 0, 4, 3] };
const bedAt = (x, y) => -0.3 + 0.6 * Math.exp(-3 * ((x - 2) ** 2 + (y - 1.4) ** 2));
const island = { domain: box, bed: "-0.3 + 0.6 * exp(-3 * ((x - 2)^2 + (y - 1.4)^2))" };

describe.each(["fpm", "fpm:paper"])("%s", (method) => {
  test.each(LAYOUTS)(
    "a lake that refines along its shore stays at rest on %s nodes, on the source terrain",
    async (layout) => {
      const simulation = await solve({
        ...island,
        method,
        nodes: { spacing: 0.2, layout },
        adapt: true,
        time: { end: 8 },
      });
      const { mesh, bed } = simulation.water;
      expect(mesh.count).toBeGreaterThan(1.3 * simulation.cloud.count);
      expect(
        Math.max(
          topSpeed(simulation),
          surfaceError(simulation, () => 0),
        ),
      ).toBeLessThan(1e-12);
      expect(largest(bed, (z, i) => Math.abs(z - bedAt(mesh.x[i], mesh.y[i])))).toBeLessThan(1e-15);
    },
  );
});

test("a pond stays level and still while the cloud changes over it", async () => {
  // A dam breaks west of a ridge, close enough to have the pond east of it refined.
  const bed = "-0.3 + 0.8 * exp(-30 * (x - 2.5)^2) + 0.02 * sin(5 * x) * cos(4 * y)";
  const simulation = await start({
    domain: box,
    nodes: { spacing: 0.15 },
    bed,
    initial: { surface: "x < 0.6 ? 0.1 : 0" },
    adapt: { indicators: "curvature" },
    time: { end: 3 },
    output: { every: 0.2 },
  });
  const sizes = new Set();
  const onFrame = ({ water: { mesh, bed, depth, u } }) => {
    const pond = [...depth.keys()].filter((i) => mesh.x[i] > 2.5 && depth[i] > 0);
    const levels = pond.map((i) => bed[i] + depth[i]);
    sizes.add(pond.length);
    expect(
      Math.max(
        Math.max(...levels) - Math.min(...levels),
        largest(pond, (i) => Math.abs(u[i])),
      ),
    ).toBeLessThan(1e-12);
  };
  await simulation.run({ onFrame });
  expect(sizes.size).toBeGreaterThan(1);
});

test("a deep sea keeps its level ahead of a low wave, and its volume", async () => {
  const sea = {
    domain: { interval: [0, 5e5] },
    nodes: { spacing: 8000 },
    bed: "300 * sin(x / 5000) - 3000",
    adapt: true,
  };
  const simulation = await solve({
    ...sea,
    initial: { surface: "0.5 * exp(-((x - 6e4) / 15000)^2)" },
    time: { end: 1200 },
    output: { gauges: { far: 4.6e5 } },
  });
  expect(simulation.water.mesh.count).toBeGreaterThan(simulation.cloud.count);
  expect(largest(simulation.gauges.records[0].surface)).toBeLessThan(1e-4);
  expect(simulation.volume().relativeError).toBeLessThan(1e-12);
});

test("over a level bed, adapting displaces nothing", async () => {
  const simulation = await solve({
    domain: { box: [0, 0, 60, 30] },
    nodes: { spacing: 2 },
    adapt: true,
    bed: -1,
    initial: { surface: "0.2 * exp(-((x - 20)^2 + (y - 12)^2) / 20)" },
    time: { end: 8 },
  });
  const { initial, final, adapted } = simulation.volume();
  expect(simulation.water.mesh.count).toBeGreaterThan(simulation.cloud.count);
  expect(Math.max(Math.abs(adapted), Math.abs(final - initial)) / initial).toBeLessThan(1e-10);
});

test("a new node between a deep sea and a mountain gets no water", async () => {
  const coast = {
    domain: { interval: [0, 2e5] },
    nodes: { spacing: 8000 },
    bed: "x < 1.535e5 ? -3000 : 2000",
    adapt: { indicators: "curvature" },
  };
  const simulation = await solve({ ...coast, initial: { surface: "exp(-((x - 6e4) / 15000)^2)" }, time: { end: 900 } });
  const { bed, depth } = simulation.water;
  expect(largest(depth, (h, i) => (bed[i] > 0 ? h : 0))).toBe(0);
  expect(simulation.runup.max).toBeLessThan(2);
});

test("any adapting flow keeps its volume, its domain and the nodes that it started with", async () => {
  const flow = fc.record({
    domain: fc.constantFrom(...DOMAINS),
    layout: fc.constantFrom(...LAYOUTS),
    bed: fc.constantFrom("0.15 * x - 0.3", "0.2 * sin(4 * x) * cos(3 * y) + 0.04 * x - 0.15", "x > 2 ? 0.1 : -0.3"),
    initial: fc.constantFrom(
      { surface: "x < 1 ? 0.3 : -9" },
      { surface: "0.2 * exp(-4 * (x - 1)^2)" },
      { surface: -9 },
    ),
    west: fc.constantFrom("wall", "open", { type: "level", surface: "0.2 * sin(t)" }, { type: "discharge", rate: 0.1 }),
    indicators: fc.subarray(["curvature", "entropy", "residual", "shore"], { minLength: 1 }),
    every: fc.constantFrom(3, 40),
  });
  const property = async ({ layout, west, indicators, every, ...spec }) => {
    const simulation = await start({
      ...spec,
      nodes: { spacing: 0.25, layout },
      boundaries: { west },
      adapt: { indicators, every },
      time: { end: 3 },
      output: { every: 0.5 },
    });
    const { cloud } = simulation;
    const onFrame = ({ water: { mesh, depth } }) => {
      expect(sum(mesh.area) / cloud.domain.measure).toBeCloseTo(1, 12);
      expect(mesh.area.every((area, i) => area > 0 && depth[i] >= 0)).toBe(true);
      expect(simulation.volume().relativeError).toBeLessThan(1e-12);
      expect(topSpeed(simulation)).toBeLessThan(6.5);
      const places = new Set(Array.from(mesh.x, (x, i) => `${x} ${mesh.y[i]}`));
      expect(cloud.x.every((x, i) => places.has(`${x} ${cloud.y[i]}`))).toBe(true);
    };
    await simulation.run({ onFrame });
  };
  await fc.assert(fc.asyncProperty(flow, property), { ...SEEDED, numRuns: 40, endOnFailure: true });
});

test.each(["curvature", "entropy", "residual"])(
  "%s keeps the finest nodes at a bore, and few elsewhere",
  async (indicators) => {
    const { water } = await solveBuiltin("dam-break", {
      "nodes.spacing": 20,
      adapt: { indicators, levels: 3, every: 10, tolerance: 0.01 },
    });
    const { x, area, count } = water.mesh;
    expect(area[x.findIndex((place) => place > 1000 + 30 * 9.353758)]).toBeCloseTo(2.5, 9);
    expect(count).toBeLessThan(801 / 2);
  },
);

test("adapting halves the error of a dam break", async () => {
  const coarse = { "nodes.spacing": 2000 / 99 };
  const adapted = await scoreDamBreak({ ...coarse, adapt: { levels: 3, every: 10, tolerance: 0.01 } });
  expect(adapted.depth).toBeLessThan((await scoreDamBreak(coarse)).depth / 2);
});

test("nodes go again once a wave has left, on any number of threads, and through periodic sides", async () => {
  const boundaries = { west: "open", east: "open", south: "periodic", north: "periodic" };
  const spec = {
    domain: box,
    nodes: { spacing: 0.2 },
    bed: -1,
    initial: { surface: "0.05 * exp(-40 * (x - 2)^2)" },
    boundaries,
    adapt: true,
    time: { end: 4 },
  };
  const one = await start(spec);
  expect(one.water.mesh.count).toBeGreaterThan(3 * one.cloud.count);
  await one.run();
  expect(one.water.mesh.count).toBe(one.cloud.count);
  expect((await solve(spec, { threads: 2 })).water.depth).toEqual(one.water.depth);
  expect(largest(one.maxima().depth)).toBeCloseTo(1.05, 3);
});

test("entropy production adds up to the energy that Stoker's bore loses", async () => {
  const simulation = new Simulation(await loadCase("dam-break", { set: { "output.fields": "entropy" } }));
  const [h1, h2, speed] = [5, 7.269204, 9.353758];
  const loss = (9.81 * speed * h1 * (h2 - h1) ** 3) / (4 * h1 * h2);
  takeSteps(simulation, 30);
  // It swings as the bore passes from node to node.
  const totals = Array.from({ length: 30 }, () => {
    simulation.step();
    const { entropy } = simulation.fields();
    return sum(simulation.water.mesh.area, (area, i) => area * entropy[i]);
  });
  expect(sum(totals) / 30 / -loss).toBeCloseTo(1, 1);
});

test("each indicator is stored with the frames; all but the shore's vanish in a lake", async () => {
  const fields = ["curvature", "entropy", "residual", "shore"];
  const spec = {
    domain: box,
    nodes: { spacing: 0.2 },
    bed: "0.15 * x - 0.3",
    adapt: true,
    time: { end: 1 },
    output: { fields },
  };
  const out = scratch();
  await runCase(await parseCase(spec), { out });
  const frame = await (await openRun(out)).frame(-1);
  for (const name of fields.slice(0, 3)) expect(largest(frame[name])).toBeLessThan(1e-12);
  expect(largest(frame.shore, (distance, i) => Math.abs(distance - Math.abs(frame.x[i] - 2)))).toBeLessThan(0.2 * 0.51);
});
