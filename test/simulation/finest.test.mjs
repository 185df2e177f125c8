import { cpSync, existsSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { signedArea } from "../../dist/cloud/geometry/polygon.js";
import { exportRun, loadCase, openRun, parseCase, runCase, shorelineOf } from "../../dist/index.js";
import { largest, ROOT, readCsv, readJson, scratch, solve, solveBuiltin, sum } from "../support/index.mjs";

const highWaterOf = (maxima, wetDepth) => shorelineOf({ ...maxima, u: maxima.depth, v: maxima.depth }, wetDepth).flat();

// In one period, the planar bowl's water sweeps a circle of radius 1.5 about (2, 2).
const PFEM = { method: "pfem", "nodes.spacing": 0.1, "time.end": 4.5 };
const ADAPTING = { adapt: true, "nodes.spacing": 0.2, "time.end": 4.5 };

test.each([PFEM, ADAPTING])("%j: the run-up line and the maps are finer than the starting cloud", async (set) => {
  const out = scratch();
  const { runup } = await runCase(await loadCase("planar-bowl", { set }), { out, threads: 1 });
  const run = await openRun(out);
  const [finest, terrain, maxima] = await Promise.all([run.finestMaxima(), run.terrain(), run.maxima()]);
  expect(maxima.depth).toHaveLength(terrain.mesh.count);
  const [fine, coarse] = [finest, { ...terrain, depth: maxima.depth }].map((each) => highWaterOf(each, run.wetDepth));
  const errorOf = (line) => sum(line, ({ x, y }) => Math.abs(Math.hypot(x - 2, y - 2) - 1.5)) / line.length;
  expect(errorOf(fine)).toBeLessThan(0.1 * set["nodes.spacing"]);
  // The particles' maxima on the starting cloud are so smooth here that the locator does as well on them.
  expect(errorOf(fine)).toBeLessThan(set === PFEM ? 0.03 * set["nodes.spacing"] : errorOf(coarse));
  expect(largest(fine, ({ z }) => z) / runup.max).toBeCloseTo(1, 2);
  expect(sum(finest.mesh.area)).toBeCloseTo(16, 9);
  expect(Math.min(...finest.mesh.area)).toBeGreaterThan(0);

  const [everWet] = readJson((await exportRun(out, { format: "geojson" })).files[0]).features;
  expect(sum(everWet.geometry.coordinates.flat(), signedArea)).toBeCloseTo(
    signedArea(fine.map(({ x, y }) => [x, y])),
    2,
  );
  await exportRun(out, { format: "csv" });
  expect(readCsv(join(out, "export/finest.csv")).map((row) => row.max_depth)).toEqual([...finest.depth]);

  truncateSync(join(out, "finest.bin"), 2000);
  await expect(run.finestMaxima()).rejects.toThrow("finest.bin is damaged");
});

test.each(["pfem", "lagrangian"])(
  "%s on flat ground: the line is where the front has come, between two nodes",
  async (method) => {
    const simulation = await solve({
      domain: { interval: [0, 10] },
      nodes: { spacing: 0.1 },
      bed: 0,
      initial: { surface: "0.1 * (1 - (x / 3)^2)" },
      time: { end: 2 },
      method,
    });
    const finest = simulation.finestMaxima();
    const [[front]] = simulation.shoreline();
    expect(front.x).toBeGreaterThan(3.3);
    expect([...finest.mesh.x.filter((_, node) => finest.onShoreline[node])]).toEqual([expect.closeTo(front.x, 9)]);
  },
);

test("a pulse leaves its height and its arrival on nodes that have gone again", async () => {
  const simulation = await solve({
    domain: { interval: [0, 40] },
    nodes: { spacing: 0.8 },
    bed: -1,
    initial: { surface: "0.001 * exp(-(x - 5)^2)", u: "0.001 * sqrt(9.81) * exp(-(x - 5)^2)" },
    adapt: { levels: 4, tolerance: 1e-3 },
    time: { end: 9 },
    output: { arrivalHeight: 0.0005 },
  });
  const { mesh, surface, speed, arrival } = simulation.finestMaxima();
  const isPassed = (x) => x > 8 && x < 20;
  const passed = [...mesh.x.keys()].filter((node) => isPassed(mesh.x[node]));
  expect(passed.length).toBeGreaterThan(4 * simulation.water.mesh.x.filter(isPassed).length);
  expect(largest(passed, (node) => Math.abs(surface[node] / 0.001 - 1))).toBeLessThan(0.05);
  expect(largest(passed, (node) => Math.abs(speed[node] / (0.001 * Math.sqrt(9.81)) - 1))).toBeLessThan(0.05);
  const exact = (x) => (x - 5 - Math.sqrt(Math.LN2)) / Math.sqrt(9.81);
  expect(largest(passed, (node) => Math.abs(arrival[node] - exact(mesh.x[node])))).toBeLessThan(0.05);
});

test("around a thin wall, the mesh fills the domain and the water stays on its own side", async () => {
  const wall = [
    [1.98, 0.1],
    [2.02, 0.1],
    [2.02, 1.9],
    [1.98, 1.9],
  ];
  const simulation = await solve({
    domain: { box: [0, 0, 4, 2], holes: [wall] },
    nodes: { spacing: 0.2 },
    bed: -0.1,
    initial: { surface: "0.02 * exp(-20 * ((x - 1.4)^2 + (y - 1)^2))" },
    adapt: { every: 5 },
    time: { end: 0.7 },
  });
  const { mesh, surface } = simulation.finestMaxima();
  const highestIn = (west, east) =>
    largest(surface, (z, i) => (mesh.x[i] > west && mesh.x[i] < east && Math.abs(mesh.y[i] - 1) < 0.3 ? z : 0));
  expect(mesh.count).toBeGreaterThan(2 * simulation.cloud.count);
  expect(sum(mesh.area)).toBeCloseTo(8 - 0.04 * 1.8, 9);
  expect(surface.every(Number.isFinite)).toBe(true);
  expect(highestIn(1.9, 2)).toBeGreaterThan(0.003);
  expect(highestIn(2, 2.3)).toBeLessThan(1e-4);
});

test("reading the finest maxima does not change them", async () => {
  const set = { ...ADAPTING, "time.end": 0.5, "output.every": 0.01 };
  const read = await solveBuiltin("planar-bowl", set, { onFrame: (simulation) => void simulation.finestMaxima() });
  expect(read.finestMaxima()).toEqual((await solveBuiltin("planar-bowl", set)).finestMaxima());
});

test.each(["adapt-2d", "pfem"])(
  "an old folder of %s falls back on the starting cloud, also when resumed",
  async (name) => {
    const out = scratch();
    cpSync(join(ROOT, "test/fixtures/checkpoint-1", name), out, { recursive: true });
    for (const isResumed of [false, true]) {
      if (isResumed) await runCase(await parseCase((await openRun(out)).summary.case), { out, resume: true });
      const run = await openRun(out);
      expect((await run.finestMaxima()).depth).toEqual((await run.maxima()).depth);
      expect(existsSync(join(out, "finest.bin"))).toBe(false);
    }
  },
);
