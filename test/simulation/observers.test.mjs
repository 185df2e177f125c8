import { expect, test } from "vitest";
import { createCloud, openRun, parseCase, RunError, runCase, Simulation } from "../../dist/index.js";
import { fpm } from "../../dist/methods/fpm/method.js";
import { largest, scratch, solve, start } from "../support/index.mjs";

const ISLAND = {
  domain: { box: [-2, -2, 2, 2] },
  nodes: { spacing: 0.08, layout: "scattered" },
  bed: "0.5 - 0.5 * hypot(x, y)",
  time: { end: 1 },
};

test("a still shoreline lies on the contour of the water's level, closed, with the water on its left", async () => {
  const [line, ...others] = (await start(ISLAND)).shoreline();
  expect(others).toEqual([]);
  expect(line.at(-1)).toEqual(line[0]);
  expect(largest(line, ({ x, y }) => Math.abs(Math.hypot(x, y) - 1))).toBeLessThan(0.003);
  expect(largest(line, ({ z }) => Math.abs(z))).toBeLessThan(1e-4);
  expect(line[0].x * line[3].y - line[0].y * line[3].x).toBeLessThan(0);
});

test("a shoreline that meets the walls is one open line", async () => {
  const [line, ...others] = (await start({ ...ISLAND, bed: "x + y / 4" })).shoreline();
  expect(others).toEqual([]);
  expect([line[0].y, line.at(-1).y]).toEqual([-2, 2]);
});

test("run-up is the highest point of the shoreline over all steps, overall and in a region", async () => {
  const output = {
    runup: {
      side: [-0.3, 0, 0.3, 2],
      deep: [
        [1.6, 1.6],
        [2, 1.6],
        [2, 2],
      ],
    },
  };
  const simulation = await start({ ...ISLAND, initial: { surface: "0.2 * exp(-9 * (x + 1.6)^2)" }, output });
  let [overall, side] = [-Infinity, -Infinity];
  for (; simulation.time < 1; ) {
    simulation.step();
    for (const { x, y, z } of simulation.shoreline().flat()) {
      overall = Math.max(overall, z);
      if (Math.abs(x) <= 0.3 && y > 0) side = Math.max(side, z);
    }
  }
  expect(side).toBeGreaterThan(0.01);
  expect(simulation.runup).toMatchObject({ max: overall, regions: { side: { max: side }, deep: { max: null } } });
});

test("gauges read the level up to the shore, and the bed on land, at the times asked for", async () => {
  const gauges = { shore: [-0.01, 0.3], land: [0.5, 0], corner: [-2, -2] };
  const simulation = await solve({ ...ISLAND, bed: "x", output: { gauges, gaugeEvery: 0.1 } });
  const { times, records } = simulation.gauges;
  expect(times).toEqual([0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]);
  expect(records.map(({ surface }) => surface[7])).toEqual([0, 0.5, 0].map((z) => expect.closeTo(z, 12)));
});

test("a gauge follows a passing wave between steps, and does not change the run", async () => {
  const wave = "1e-5 * sin(2 * pi * x)";
  const spec = {
    gravity: 1,
    domain: { interval: [0, 1] },
    nodes: { spacing: 0.005 },
    bed: -1,
    initial: { surface: wave, u: wave },
    boundaries: { default: "periodic" },
    time: { end: 1 },
  };
  const { gauges, water } = await solve({ ...spec, output: { gauges: { a: 0.1234 }, gaugeEvery: 0.0137 } });
  for (const series of [gauges.records[0].surface, gauges.records[0].u]) {
    expect(
      largest(series, (value, k) => Math.abs(value / 1e-5 - Math.sin(2 * Math.PI * (0.1234 - gauges.times[k])))),
    ).toBeLessThan(2e-3);
  }
  expect(water.depth).toEqual((await solve(spec)).water.depth);
});

test("the kernels' maxima are those that an observer takes", async () => {
  const hidingMaxima = { ...fpm, create: (setup) => Object.assign(fpm.create(setup), { maxima: undefined }) };
  const spec = { ...ISLAND, initial: { surface: "0.2 * exp(-9 * (x + 1.6)^2)" } };
  const [own, observed] = [(await solve(spec)).maxima(), (await solve(spec, { method: hidingMaxima })).maxima()];
  for (const name of ["depth", "speed"]) {
    expect(largest(own[name])).toBeGreaterThan(0.1);
    expect(largest(own[name], (value, i) => Math.abs(value - observed[name][i]))).toBeLessThan(1e-9);
  }
});

test("a solver whose nodes move and multiply is observed and stored like any other", async () => {
  // A level that rises at 0.1 m/s up a slope of 1 in 2, on nodes that are laid afresh at every step.
  const floodAt = (time) => {
    const mesh = createCloud({ interval: [-1, 0.2 * time + 0.05] }, { spacing: 0.1 / (1 + time) });
    const bed = mesh.x.map((x) => x / 2);
    return { mesh, bed, depth: bed.map((z) => Math.max(0, 0.1 * time - z)), u: bed.map(() => 0), v: bed.map(() => 0) };
  };
  const create = () => ({
    water: floodAt(0),
    geometryVersion: 0,
    inflow: 0,
    threads: 1,
    stepLimit: () => ({ step: 0.25, node: 0 }),
    advance(time, step) {
      this.water = floodAt(time + step);
      this.geometryVersion++;
    },
    dispose() {},
  });
  const method = { name: "flood", defaultCfl: 1, bytesPerNode: 1, maxNodes: 1e6, check() {}, create };
  const output = { every: 1, gauges: { a: 0.3 } };
  const description = await parseCase({
    domain: { interval: [-1, 1] },
    nodes: { spacing: 0.1 },
    bed: "x / 2",
    time: { end: 2 },
    output,
  });
  const out = scratch();
  let gauge;
  const summary = await runCase(description, {
    out,
    method,
    onFrame: ({ gauges }) => (gauge = gauges.records[0].surface),
  });
  expect(summary).toMatchObject({
    method: "flood",
    nodes: floodAt(2).mesh.count,
    runup: { max: expect.closeTo(0.2, 9) },
  });
  expect([gauge[0], gauge.at(-1)]).toEqual([0.15, expect.closeTo(0.2, 12)]);
  const run = await openRun(out);
  expect((await run.frame(1)).x).toEqual(floodAt(1).mesh.x);
  const { x, depth } = await run.maxima();
  expect(largest(depth, (h, i) => Math.abs(h - Math.max(0, 0.2 - x[i] / 2)))).toBeLessThan(1e-9);
});

test("frames fall on their times, and a fixed step is kept", async () => {
  const simulation = await start({ ...ISLAND, time: { end: 0.35, step: 0.002 }, output: { every: 0.1 } });
  const times = [];
  await simulation.run({ onFrame: ({ time }) => times.push(time) });
  expect([times, simulation.steps]).toEqual([[0, 0.1, 0.2, 0.3, 0.35], 175]);
});

test.each([
  [{ time: { end: 1, step: 0.5 } }, /t = 0 s, near \(.*\): time.step is 0.5 s, but .* stable only up to/],
  [
    { boundaries: { west: { type: "level", surface: "t > 0.3 ? 1e200 : 0" } } },
    /t = 0.[23]\d* s, near \(-2, .*a value of the case far out of scale/,
  ],
  [{ initial: { u: "x > 1.9 && y > 1.5 ? 1e300 : 0" } }, /t = 0 s, near \((1.9|2).*no longer finite/],
])("%j stops with the time, the place and a cause", async (keys, message) => {
  const running = new Simulation(await parseCase({ ...ISLAND, ...keys })).run();
  await expect(running).rejects.toThrow(RunError);
  await expect(running).rejects.toThrow(message);
});
