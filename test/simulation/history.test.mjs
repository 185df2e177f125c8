import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { waveEnergy } from "../../dist/analysis/budgets.js";
import { createCloud, loadCase, methodNames, openRun, parseCase, runCase, Simulation } from "../../dist/index.js";
import { seaRunupOf } from "../../dist/simulation/sea/runup.js";
import { largest, ROOT, readCsv, scratch, solve, start, takeSteps } from "../support/index.mjs";
import { BAY, expectSame, stopAfter } from "../support/runs.mjs";

const BEACH = {
  domain: { interval: [0, 6] },
  nodes: { spacing: 0.05 },
  bed: "-0.5 + 0.12 * x",
  initial: { surface: "0.01 * exp(-4 * (x - 2)^2)" },
  time: { end: 3 },
};
const topOf = (simulation) => simulation.shoreline().at(-1)[0].z;

test.each(methodNames.filter((name) => name !== "pfem:paper"))(
  "%s has a row a step, without gauges",
  async (method) => {
    const simulation = await start({ ...BEACH, method });
    const wanted = [];
    for (; simulation.time < 3; simulation.step())
      wanted.push([simulation.time, simulation.volume().final, topOf(simulation)]);
    const { time, volume, energy, runup } = simulation.history;
    expect(time.length).toBe(simulation.steps + 1);
    expect(largest(wanted, (row, k) => Math.hypot(time[k] - row[0], volume[k] - row[1]))).toBeLessThan(1e-12);
    // Some methods leave films in the backwash, which the run-up leaves out.
    expect(largest(wanted, ([, , top], k) => runup[k] - top)).toBeLessThan(1e-12);
    expect(largest(wanted, ([at, , top], k) => (at < 1.5 ? top - runup[k] : 0))).toBeLessThan(1e-12);
    expect(Math.max(...runup) / simulation.runup.max).toBeGreaterThan(0.99);
    // g/2 ∫ η² dx, less that of the same volume spread over the 25/6 m of water.
    const hump = (9.81 / 2) * 1e-4 * (Math.sqrt(Math.PI / 8) - Math.PI / 4 / (25 / 6));
    expect(energy[0] / hump).toBeCloseTo(1, 1.5);
    expect(energy[time.findIndex((at) => at > 1)] / hump).toBeCloseTo(1, 1);
  },
);

test.each([
  ["fpm", {}],
  ["pfem", {}],
  ["fpm", { adapt: true }],
  ["fpm", { boundaries: { west: "periodic", east: "periodic" } }],
])("%s %j: a 1 cm wave on a 4 km ocean has its own energy", async (method, keys) => {
  const { history } = await solve({
    domain: { box: [0, 0, 4e5, 1e5] },
    nodes: { spacing: 8000 },
    bed: "-4000 + 300 * cos(2 * pi * x / 4e5) * sin(y / 3e4)",
    initial: { surface: "0.01 * cos(2 * pi * x / 4e5)" },
    time: { end: 500 },
    method,
    ...keys,
  });
  const exact = (9.81 / 4) * 1e-4 * 4e10;
  expect(largest(history.energy, (energy) => Math.abs(energy / exact - 1))).toBeLessThan(0.01);
  expect(history.runup.every(Number.isNaN)).toBe(true);
});

test.each(["fpm", "pfem"])("%s counts the ground that the water has left, in the planar bowl", async (method) => {
  const simulation = new Simulation(await loadCase("planar-bowl", { set: { method, "nodes.spacing": 0.08 } }), {
    threads: 1,
  });
  takeSteps(simulation, 30);
  const { volume, energy } = simulation.history;
  // Half is kinetic and half potential, at a speed of 0.5 ω with ω² = 0.2 g.
  for (const found of [
    energy[0],
    energy[30],
    waveEnergy(simulation.water, { mesh: simulation.cloud, bed: simulation.bed }, 0, 9.81),
  ])
    expect(found / (volume[0] * 0.05 * 9.81)).toBeCloseTo(1, 1.4);
});

test("rows are those of the gauges, interpolated between the steps", async () => {
  const spec = { ...BAY, nodes: { spacing: 0.2 }, time: { end: 2 } };
  const out = scratch();
  await runCase(await parseCase(spec), { out, threads: 1 });
  const { history: steps } = await solve({ ...spec, output: { every: 0.7 } });
  const rows = readCsv(join(out, "history.csv"));
  expect(rows.map(({ time }) => time)).toEqual(readCsv(join(out, "gauges.csv")).map(({ time }) => time));
  const stored = await (await openRun(out)).history();
  for (const name of ["volume", "energy", "runup"]) {
    const between = ({ time }) => {
      const k = Math.max(
        1,
        steps.time.findIndex((at) => at >= time),
      );
      const fraction = (time - steps.time[k - 1]) / (steps.time[k] - steps.time[k - 1]);
      return steps[name][k - 1] + fraction * (steps[name][k] - steps[name][k - 1]);
    };
    expect(
      largest(rows, (row) => Math.abs(row[name] - between(row))),
      name,
    ).toBeLessThan(1e-13);
    expect(stored[name]).toEqual(rows.map((row) => row[name]));
  }
});

test("without a shoreline the run-up is blank", async () => {
  const out = scratch();
  await runCase(await parseCase({ ...BEACH, bed: -1, time: { end: 0.02 } }), { out });
  expect(readFileSync(join(out, "history.csv"), "utf8")).toMatch(/^time,volume,energy,runup\n([^,]+,[^,]+,[^,]+,\n)+$/);
  expect((await (await openRun(out)).history()).runup[0]).toBeNaN();
});

test.each(["fpm", "pfem"])(
  "%s: a pond above the sea sets the greatest run-up, but not that in time",
  async (method) => {
    const pond = (depth) => ({
      domain: { box: [0, 0, 8, 2] },
      nodes: { spacing: 0.1 },
      bed: `x < 6 ? -1 + 0.25 * x : 0.5 - ${depth + 0.05} * max(0, 1 - (x - 7)^2 / 0.64)`,
      initial: { surface: "x < 6 ? 0 : 0.45" },
      time: { end: 0.05 },
      method,
    });
    const [shallow, deep] = [await solve(pond(0.08)), await solve(pond(0.12))];
    expect(shallow.runup.max).toBeCloseTo(0.45, 2);
    expect(largest(shallow.history.runup)).toBeLessThan(1e-6);
    expect(deep.history.runup.at(-1)).toBeCloseTo(0.45, 2);
  },
);

test("the sea is followed up a winding inlet, and over a hollow in it", () => {
  const mesh = createCloud({ box: [0, 0, 10, 4] }, { spacing: 0.1 });
  const isInlet = (x, y) => x < 9 && Math.abs(y - 2 - Math.sin(2 * x)) < 0.4;
  const waterWith = (isDammed) => {
    const depth = mesh.x.map((x, i) =>
      x < 1 ? 1 : isInlet(x, mesh.y[i]) && !isDammed(x) ? 0.05 + 0.04 * Math.sin(x) : 0,
    );
    const bed = depth.map((h, i) => (h > 0 ? 0.01 * mesh.x[i] - h : 1));
    return { mesh, bed, depth, u: depth, v: depth };
  };
  expect(
    seaRunupOf(
      waterWith(() => false),
      1e-4,
    ),
  ).toBeCloseTo(0.09, 2);
  expect(
    seaRunupOf(
      waterWith((x) => Math.abs(x - 5.2) < 0.2),
      1e-4,
    ),
  ).toBeCloseTo(0.05, 2);
});

test.each([
  ["a film on a ledge does not count", [-30, -20, -12, 4.7, 50, 60], [30.2, 20.2, 12.2, 0.03, 0, 0], 0.2],
  ["nor does one on two nodes", [-30, -20, -12, 3, 4.7, 60], [30.2, 20.2, 12.2, 0.03, 0.03, 0], 0.2],
  ["a thin tongue does", [-1, 0, 1, 2, 3, 4], [1.5, 0.9, 0.4, 0.1, 0.02, 0], 3.02],
])("beside the sea, %s", (_, beds, depths, wanted) => {
  const mesh = createCloud({ interval: [0, 5] }, { spacing: 1 });
  const [bed, depth] = [Float64Array.from(beds), Float64Array.from(depths)];
  expect(seaRunupOf({ mesh, bed, depth, u: depth, v: depth }, 0.01)).toBeCloseTo(wanted, 0.5);
});

test("threads give the same digits", async () => {
  const spec = { ...BAY, nodes: { spacing: 0.08 }, time: { end: 0.2 }, output: {} };
  expect((await solve(spec, { threads: 2 })).history).toEqual((await solve(spec)).history);
});

test.each([{}, { method: "pfem" }, { adapt: { every: 3 } }])("%j resumes to the same rows", async (keys) => {
  const description = await parseCase({ ...BAY, nodes: { spacing: 0.3 }, time: { end: 1.5 }, ...keys });
  const [whole, out] = [scratch(), scratch()];
  const { steps } = await runCase(description, { out: whole });
  for (const step of [3, 4, 5, 6, steps - 2]) await runCase(description, { out, resume: true, ...stopAfter(step) });
  await runCase(description, { out, resume: true });
  expectSame(out, whole);
});

test("an old folder has no history, and resumed it has one from its checkpoint on", async () => {
  const out = scratch();
  cpSync(join(ROOT, "test/fixtures/checkpoint-1/fpm-2d"), out, { recursive: true });
  const old = await openRun(out);
  expect(await old.history()).toBeUndefined();
  const { volume } = await runCase(await parseCase(old.summary.case), { out, resume: true });
  const run = await openRun(out);
  const history = await run.history();
  expect(history.time).toEqual((await run.gauges()).a.at.filter((time) => time > old.summary.time));
  expect(history.volume.at(-1)).toBeCloseTo(volume.final, 12);
});
