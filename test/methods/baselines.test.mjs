import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { InputError, loadCase, openRun, parseCase, RunError, runCase, Simulation } from "../../dist/index.js";
import { findMethod, methodFor, methodNames } from "../../dist/methods/registry.js";
import { Archive } from "../../dist/solver/archive.js";
import { BASELINES } from "../../experiments/baselines.mjs";
import { largest, readCsv, scratch, solve, solveBuiltin, start, sum, takeSteps, topSpeed } from "../support/index.mjs";

const PLANE = ["leapfrog", "staggered"];
const MOVING = ["stretched", "stretched:takeda", "lagrangian"];
const CONSERVING = BASELINES.filter((method) => method !== "extrapolated" && method !== "stretched:takeda");

const CHANNEL = { domain: { interval: [0, 100] }, nodes: { spacing: 1 }, bed: -1, time: { end: 60 } };
const BOX = { domain: { box: [0, 0, 20, 10] }, nodes: { spacing: 1 }, bed: -1, time: { end: 5 } };
const LUMPY_BOWL = "((x - 47.3) / 40)^2 - 1 + 0.1 * sin(x / 3)";
const PULSE = "0.02 * exp(-((t - 12) / 4)^2)";

/** A pulse comes in at one end and runs up a beach at the other; `s` is the distance from the first. */
const beach = (side, s) => ({
  ...CHANNEL,
  bed: `0.06 * (${s} - 83.2)`,
  boundaries: { [side]: { type: "wave", surface: `2 * ${PULSE}` } },
  time: { end: 50 },
});

const apart = (a, b) => largest(a, (value, i) => Math.abs(value - b[i]));
const offLevel = ({ water: { bed, depth }, wetDepth }, level = 0) =>
  largest(depth, (h, i) => (h > wetDepth ? Math.abs(bed[i] + h - level) : 0));

test("the registry names every method", () => {
  expect(methodNames.filter((name) => !name.includes(":"))).toEqual([
    "fpm",
    "rbf-fd",
    "pfem",
    ...BASELINES.filter((method) => !method.includes(":")),
  ]);
});

describe.each(BASELINES)("%s", (method) => {
  test("keeps a lake at rest between two shores, and a ripple on it does not grow", async () => {
    const lake = { ...CHANNEL, method, bed: LUMPY_BOWL, time: { end: 1e5 } };
    const [still, rippled] = [await start(lake), await start({ ...lake, initial: { surface: "1e-9 * sin(x * x)" } })];
    takeSteps(still, 300);
    takeSteps(rippled, 4000);
    expect(Math.max(offLevel(still), topSpeed(still))).toBeLessThan(1e-11);
    expect(offLevel(rippled)).toBeLessThan(1e-8);
    expect(topSpeed(rippled)).toBeGreaterThan(1e-12);
  });

  test("gives the mirror image of a mirrored beach, and accounts for its volume", async () => {
    const [a, b] = [
      await solve({ ...beach("west", "x"), method }),
      await solve({ ...beach("east", "(100 - x)"), method }),
    ];
    const mirrored = b.water.u.map((u) => -u).reverse();
    expect(a.runup.max).toBeGreaterThan(0.1);
    expect(b.runup.max).toBeCloseTo(a.runup.max, 8);
    expect(apart(a.water.depth, b.water.depth.toReversed())).toBeLessThan(1e-8);
    expect(apart(a.water.u, mirrored)).toBeLessThan(1e-6);
    expect(Math.abs(a.volume().inflow)).toBeGreaterThan(0.1);
    expect(a.volume().relativeError).toBeLessThan(CONSERVING.includes(method) ? 1e-13 : 1e-3);
  });

  test("passes a wave out of an open end, doubles it at a wall, and reads gauges on the boundary", async () => {
    const run = (east) =>
      solve({
        ...CHANNEL,
        method,
        boundaries: { west: { type: "wave", surface: PULSE }, east },
        output: { gauges: { end: 100 } },
      });
    const [open, wall] = [await run("open"), await run("wall")];
    const peakOf = ({ gauges }) => Math.max(...gauges.records[0].surface);
    expect(peakOf(open) / 0.02).toBeCloseTo(1, 1);
    expect(peakOf(wall) / 0.04).toBeCloseTo(1, 1);
    expect(offLevel(open)).toBeLessThan(4e-4);
  });

  test.each([
    ["manning", 0.03, Math.sqrt(1e-3) / 0.03],
    ["chezy", 25, Math.sqrt(1e-3) * 25],
    ["linear", 0.01, 0.981],
  ])("settles to the uniform flow of %s friction between a discharge and a level", async (law, value, speed) => {
    const { water } = await solve({
      ...CHANNEL,
      method,
      nodes: { spacing: 4 },
      bed: "-1 - x / 1000",
      initial: { surface: "-x / 1000", u: 0.9 * speed },
      friction: { [law]: value },
      boundaries: { west: { type: "discharge", rate: speed }, east: { type: "level", surface: -0.1 } },
      time: { end: 800 },
    });
    expect(largest(water.depth, (h) => Math.abs(h - 1))).toBeLessThan(5e-3);
    expect(largest(water.u, (u) => Math.abs(u - speed))).toBeLessThan(5e-3);
  });

  test("keeps the maxima, gauges and run-up that the observers would find on its whole mesh", async () => {
    const spec = { ...beach("west", "x"), method, output: { gauges: { slope: 40.3, land: 84.5 } } };
    const own = findMethod(method.split(":")[0]);
    const create = (setup) => Object.assign(own.create(setup), { maxima: undefined, patches: undefined });
    const [quick, plain] = [await solve(spec), await solve(spec, { method: { ...own, create } })];
    // The two carry the surface to the shoreline differently, by less than half the bed's rise in a cell.
    const gap = (end) => apart(...[quick, plain].map((simulation) => simulation.maxima().depth.subarray(1, end)));
    // The observers would take its cell means for point values of the depth; it is held to gauges below.
    if (method !== "large-particle") {
      expect(gap(75)).toBeLessThan(1e-3);
      expect(gap()).toBeLessThan(0.03);
    }
    expect(quick.maxima().depth[0]).toBeCloseTo(0.06 * 83.2 + 0.04, 2);
    expect(quick.runup).toEqual(plain.runup);
    expect(quick.gauges).toEqual(plain.gauges);
  });

  test("writes a run folder on a grid that it describes", async () => {
    const out = join(scratch(), "run");
    const set = { method, "nodes.spacing": 200, "time.end": 300, "output.every": 150, "output.gauges": { middle: 0 } };
    const description = await loadCase("parabolic-canal", { set });
    const summary = await runCase(description, { out });
    const [rows, frame] = [readCsv(join(out, "final.csv")), await (await openRun(out)).frame(-1)];
    expect(summary).toMatchObject({ status: "done", method, nodes: rows.length });
    // Of first order, with its widest cells in the deepest water.
    expect(summary.errors.depth.relativeL1).toBeLessThan(method === "large-particle" ? 0.04 : 0.02);
    expect(sum(rows, ({ area, depth }) => area * depth) / summary.volume.final).toBeCloseTo(1, 12);
    expect([...frame.x]).toEqual(rows.map(({ x }) => x));
    expect(readCsv(join(out, "shoreline.csv")).filter(({ time }) => time === 0)).toHaveLength(2);
    expect(new Simulation(description).solver.ownGrid).toMatch(MOVING.includes(method) ? /(29|30) cells/ : /50 cells/);
  });
});

describe.each(PLANE)("%s in 2D", (method) => {
  test.each([
    ["x", "west", [0, 0, 100, 3], "u", (node) => node % 100],
    ["y", "south", [0, 0, 3, 100], "v", (node) => Math.floor(node / 3)],
  ])("gives the 1D result on a strip along %s", async (axis, side, box, along, place) => {
    const time = { end: 50, step: 0.0625 };
    const friction = { manning: 0.02 };
    const line = await solve({ ...beach("west", "x"), method, time, friction });
    const { water } = await solve({ ...beach(side, axis), method, time, friction, domain: { box } });
    expect(largest(water.depth, (h, i) => Math.abs(h - line.water.depth[place(i)]))).toBeLessThan(1e-10);
    expect(largest(water[along], (u, i) => Math.abs(u - line.water.u[place(i)]))).toBeLessThan(1e-8);
  });

  test("keeps the symmetries of a square, and its volume, as a hump floods an island and leaves", async () => {
    const simulation = await solve({
      method,
      domain: { box: [-10, -10, 10, 10] },
      nodes: { spacing: 1 },
      bed: "1.1 * exp(-(x^2 + y^2) / 9) - 1",
      initial: { surface: "0.3 * exp(-(hypot(x, y) - 6)^2)" },
      boundaries: { default: "open" },
      time: { end: 3 },
    });
    const { depth } = simulation.water;
    const at = (column, row) => depth[20 * row + column];
    expect(largest(depth, (h, i) => Math.abs(h - at(19 - (i % 20), Math.floor(i / 20))))).toBeLessThan(1e-10);
    expect(largest(depth, (h, i) => Math.abs(h - at(Math.floor(i / 20), i % 20)))).toBeLessThan(1e-10);
    expect(simulation.volume().inflow).toBeLessThan(-1);
    expect(simulation.volume().relativeError).toBeLessThan(1e-13);
  });

  test("takes on an oblique current that is given on its sides", async () => {
    const boundaries = { default: { type: "state", surface: 0, u: 0.8, v: -0.5 } };
    const { water } = await solve({ ...BOX, method, boundaries, time: { end: 120 } });
    expect(largest(water.u, (u, i) => Math.hypot(u - 0.8, water.v[i] + 0.5))).toBeLessThan(2e-3);
  });

  test("turns with Coriolis", async () => {
    const set = { method, "nodes.spacing": 1000, "time.end": 2000, output: {} };
    const summary = await runCase(await loadCase("rotating-bowl", { set }), { out: join(scratch(), "run") });
    expect(summary.errors.discharge.relativeL1).toBeLessThan(0.12);
  });
});

test.each([...PLANE, "dg", "large-particle"])("%s floods a dry bed from its boundary", async (method) => {
  const boundaries = { west: { type: "discharge", rate: 0.1 } };
  const simulation = await solve({ ...CHANNEL, method, initial: { surface: -2 }, boundaries, time: { end: 20 } });
  expect(simulation.volume().final).toBeCloseTo(2, 10);
  expect(largest(simulation.water.depth)).toBeLessThan(0.15);
});

test.each([...PLANE, "stretched:takeda", "lagrangian", "dg", "large-particle"])(
  "%s runs up a rough beach as fpm does",
  async (method) => {
    const rough = { ...beach("west", "x"), nodes: { spacing: 0.25 }, friction: { manning: 0.03 } };
    const [own, fpm] = [await solve({ ...rough, method }), await solve(rough)];
    expect(own.runup.max / fpm.runup.max).toBeCloseTo(1, 1);
  },
);

describe("large-particle", () => {
  const method = "large-particle";
  const widthsOf = ({ water: { mesh } }) => mesh.x.subarray(1).map((x, i) => x - mesh.x[i]);

  test("equidistributes the paper's monitor function about the shoreline", async () => {
    const simulation = await start({ ...beach("west", "x"), method, nodes: { spacing: 0.25 } });
    const { x } = simulation.water.mesh;
    const ratios = widthsOf(simulation).map((dx, i) => dx / (Math.abs((x[i] + dx / 2 - 83.2) / 100) ** 1.7 + 0.01));
    expect(Math.max(...ratios) / Math.min(...ratios)).toBeLessThan(1.03);
  });

  test("moves its finest cells with the shoreline, unless the grid is fixed", async () => {
    const lagOn = async (grid) => {
      const simulation = await solveBuiltin("parabolic-canal", { method: { name: method, grid }, "time.end": 670 });
      const east = simulation.shoreline().at(-1)[0].x;
      const widths = widthsOf(simulation).map((dx, i) => (simulation.water.mesh.x[i] > 0 ? dx : Infinity));
      return Math.abs(simulation.water.mesh.x[widths.indexOf(Math.min(...widths))] - east);
    };
    expect(await lagOn("moving")).toBeLessThan(150);
    expect(await lagOn("fixed")).toBeGreaterThan(1500);
  });

  test("is well-balanced where its grid moves over a rough bed and a step", async () => {
    // A dam breaks on a plateau, and draws the grid through a lake that it never reaches.
    const simulation = await start({
      ...CHANNEL,
      method,
      bed: "x < 60 ? (x < 25 ? -3 : -1) + 0.3 * sin(x) : min(1, (x - 62) / 2)",
      initial: { surface: "x > 95 ? 1.2 : 0" },
      time: { end: 1 },
    });
    const before = simulation.water.mesh.x.slice();
    await simulation.run();
    const { mesh, bed, depth } = simulation.water;
    expect(largest(mesh.x, (x, i) => (x < 40 ? Math.abs(x - before[i]) : 0))).toBeGreaterThan(0.1);
    expect(largest(depth, (h, i) => (mesh.x[i] < 40 ? Math.abs(bed[i] + h) : 0))).toBeLessThan(1e-11);
  });

  test("follows Ritter's dam break onto a dry bed at the greatest Courant number", async () => {
    const set = { method, "constants.right": 0, "nodes.spacing": 10, "time.cfl": 1 };
    const summary = await runCase(await loadCase("dam-break", { set }), { out: join(scratch(), "run") });
    expect(summary.errors.depth.relativeL1).toBeLessThan(0.03);
    expect(summary.volume.relativeError).toBeLessThan(1e-13);
  });

  test("has the maxima that gauges at the cloud's nodes record", async () => {
    const places = [0, 3, 40, 82, 84, 100];
    const gauges = Object.fromEntries(places.map((x) => [`at${x}`, x]));
    const simulation = await solve({ ...beach("west", "x"), method, output: { gauges } });
    const { depth, speed } = simulation.maxima();
    simulation.gauges.records.slice(0, -1).forEach(({ surface, u }, k) => {
      expect(simulation.bed[places[k]] + depth[places[k]]).toBeCloseTo(Math.max(...surface), 8);
      if (places[k] < 80) expect(speed[places[k]]).toBeCloseTo(largest(u), 8);
    });
    expect(depth[100]).toBe(0);
  });

  test("resumes bit for bit while its grid moves", async () => {
    const spec = { ...beach("west", "x"), method, friction: { manning: 0.01 } };
    const [whole, resumed] = [await start(spec), await start(spec)];
    while (whole.solver.geometryVersion < 20) whole.step();
    const saved = new Archive(new Map(), false);
    whole.solver.persist(saved);
    resumed.solver.persist(new Archive(structuredClone(saved.entries), true));
    for (let k = 0; k < 200; k++) for (const { solver } of [whole, resumed]) solver.advance(whole.time + k / 20, 0.05);
    expect(whole.solver.geometryVersion).toBeGreaterThan(100);
    expect(resumed.solver.water).toEqual(whole.solver.water);
    expect(resumed.solver.maxima()).toEqual(whole.solver.maxima());
  });
});

const ring = [
  [4, 4],
  [6, 4],
  [6, 6],
];
const forcedLand = { bed: "x / 80 - 1", boundaries: { east: { type: "level", surface: 1 } } };

test.each([
  [BASELINES.slice(2), BOX, /domain: \S+ works in one dimension only/],
  [PLANE, { ...BOX, domain: { polygon: ring } }, /domain: \w+ needs a box/],
  [PLANE, { ...BOX, domain: { ...BOX.domain, holes: [ring] } }, /domain: \w+ needs a box/],
  [BASELINES, { nodes: { spacing: "1 + x / 100" } }, /nodes.spacing: .* varies; give a number/],
  [BASELINES, { boundaries: { default: "periodic" } }, /boundaries.west: \S+ has no periodic/],
  [BASELINES, { viscosity: 0.1 }, /viscosity: /],
  [BASELINES, { adapt: true }, /adapt: /],
  [BASELINES, { output: { fields: "shore" } }, /output.fields: /],
  [BASELINES, { time: { end: 1, cfl: 1.2 } }, /time.cfl: /],
  [["stretched:johns", "dg:paper"], {}, /method.preset: /],
  [[{ name: "lagrangian", dryDepth: 1 }], {}, /method.dryDepth: lagrangian has no options/],
  [[{ name: "stretched", shoreSpacing: 0.5 }], {}, /method.shoreSpacing: only stretched:takeda/],
  [[{ name: "large-particle", grid: "curved" }], {}, /method.grid: /],
  [[{ name: "large-particle", epsilon: 0 }], {}, /method.epsilon: /],
  [MOVING, { bed: "2 * exp(-(x - 50)^2) - 1" }, /initial.surface: .* land parts it at x = 49/],
  [MOVING, { bed: 1 }, /initial.surface: .* there is none/],
  [MOVING, { bed: "x - 3" }, /nodes.spacing: .* needs 4 cells/],
  [[...MOVING, "extrapolated"], forcedLand, /boundaries.east: \w+ has no level boundary on dry land/],
  [["extrapolated", "stretched"], { bed: "x / 80 - 1", friction: { chezy: 40 } }, /friction.chezy: .* film/],
  [["extrapolated"], { initial: { surface: "x < 50 ? 0 : -1" } }, /initial.surface: .* at x = 49.5/],
])("refusal %#", async (methods, keys, message) => {
  for (const method of methods) {
    const description = await parseCase({ ...CHANNEL, ...keys, method });
    const check = () => methodFor(description);
    expect(check).toThrow(InputError);
    expect(check).toThrow(message);
  }
});

test.each(PLANE)("%s refuses a box that has to be reprojected, and runs one in UTM", async (method) => {
  const sea = { method, nodes: { spacing: 1000 }, bed: -10, time: { end: 100 } };
  for (const [crs, box] of [
    ["EPSG:4326", [139.4, 42, 139.5, 42.1]],
    ["EPSG:3857", [15_518_000, 5_161_000, 15_529_000, 5_176_000]],
  ]) {
    await expect(start({ ...sea, crs, domain: { box } })).rejects.toThrow(
      new RegExp(`crs: ${method} needs a rectangle in the projected plane, .* ${crs} .* UTM zone, or use fpm`),
    );
  }
  const utm = { ...sea, crs: "EPSG:32654", domain: { box: [367_000, 4_651_000, 376_000, 4_662_000] } };
  expect((await solve(utm)).time).toBe(100);
});

test("a file of nodes is refused", async () => {
  const description = { ...(await parseCase({ ...CHANNEL, method: "dg" })), nodes: { points: [[0, 0]] } };
  expect(() => new Simulation(description)).toThrow(/nodes.file: dg lays a grid of its own/);
});

test.each(MOVING)("%s stops when its shoreline leaves the domain", async (method) => {
  const run = solve({ ...beach("west", "x"), method, domain: { interval: [0, 84] } });
  await expect(run).rejects.toThrow(/near x = 84: the shoreline has reached the end of the domain/);
});

test.each(["extrapolated", "stretched"])("%s, which has no damping, stops at a standing jump", async (method) => {
  await expect(new Simulation(await loadCase("bump", { set: { method } })).run()).rejects.toThrow(RunError);
});
