import { describe, expect, test } from "vitest";
import { openRun, parseCase, runCase } from "../../dist/index.js";
import {
  largest,
  scratch,
  solve,
  start,
  strandline,
  sum,
  surfaceError,
  takeSteps,
  topSpeed,
} from "../support/index.mjs";
import { BEDS, box, floor, method } from "./pfem.mjs";

describe("still water", () => {
  test("on a line, with an open end, a ripple does not grow", async () => {
    const spec = {
      method,
      domain: { interval: [0, 4] },
      nodes: { spacing: 0.03 },
      bed: "0.15 * x - 0.3",
      time: { end: 60 },
    };
    const simulation = await solve({
      ...spec,
      initial: { surface: "1e-9 * sin(7 * x)" },
      boundaries: { west: "open" },
    });
    expect(topSpeed(simulation)).toBeLessThan(1e-9);
  });

  test("is not remeshed, nor is the water of a pond that only slides", async () => {
    const simulation = await start({
      method,
      domain: box,
      nodes: { spacing: 0.1 },
      bed: BEDS.island,
      time: { end: 9 },
    });
    const { counts } = simulation.solver.particleMesh.edits;
    const before = { ...counts };
    takeSteps(simulation, 50);
    expect(counts).toEqual(before);
    const pond = { bed: "0.1 * ((x - 2)^2 + (y - 1.5)^2 - 1)", initial: { u: 0.4 } };
    const sliding = await start({ method, domain: box, nodes: { spacing: 0.1 }, ...pond, time: { end: 2 } });
    const { count } = sliding.water.mesh;
    await sliding.run();
    expect(sliding.water.mesh.count).toBe(count);
  });
});

test("a tilted surface over a bed that the mesh does not resolve comes to rest, level", async () => {
  const rough = {
    domain: { interval: [0, 100] },
    nodes: { spacing: 2 },
    bed: "0.3 * sin(2.7 * x) - 1",
    friction: { manning: 0.03 },
  };
  const simulation = await solve({ method, ...rough, initial: { surface: "0.002 * (x - 50)" }, time: { end: 3000 } });
  const { bed, depth } = simulation.water;
  expect(surfaceError(simulation, () => bed[0] + depth[0])).toBeLessThan(1e-3);
  expect(topSpeed(simulation)).toBeLessThan(1e-3);
});

describe("shorelines", () => {
  test("two pools join into one, with no hole", async () => {
    const surface = "0.2 * (0.5 - hypot(abs(x - 2) - 0.65, y - 1.5))";
    const simulation = await start({ ...floor, bed: 0, initial: { surface }, time: { end: 0.8 } });
    expect(simulation.shoreline()).toHaveLength(2);
    await simulation.run();
    expect(simulation.shoreline()).toHaveLength(1);
  });

  test("stretched water gains particles and no holes", async () => {
    const initial = { surface: "0.1 * (1 - hypot(x - 2, y - 1.5) / 0.4)", u: "3 * (x - 2)" };
    const simulation = await start({ ...floor, bed: 0, initial, time: { end: 0.7 } });
    const { count } = simulation.water.mesh;
    await simulation.run();
    expect(simulation.water.mesh.count).toBeGreaterThan(3 * count);
    expect(simulation.shoreline()).toHaveLength(1);
  });
});

describe("boundaries", () => {
  const channels = [{ interval: [0, 20] }, { box: [0, 0, 20, 1.5] }];

  test.each(channels)("a stream passes through unchanged, as particles come and go: %j", async (domain) => {
    const boundaries = { west: { type: "discharge", rate: domain.box ? 1.5 : 1 }, east: { type: "level", surface: 0 } };
    const simulation = await solve({
      method,
      domain,
      nodes: { spacing: 0.25 },
      bed: -1,
      initial: { u: 1 },
      boundaries,
      time: { end: 25 },
    });
    expect(simulation.solver.particleMesh.edits.counts.insertions).toBeGreaterThan(70);
    expect(surfaceError(simulation, () => 0)).toBeLessThan(1e-9);
  });

  test.each(channels)("a wave comes in at its height, and leaves: %j", async (domain) => {
    const boundaries = { west: { type: "wave", surface: "0.01 * exp(-(t - 3)^2)" }, east: "open" };
    const output = { gauges: { middle: domain.box ? [10, 0.7] : 10 } };
    const simulation = await solve({
      method,
      domain,
      nodes: { spacing: 0.15 },
      bed: -1,
      boundaries,
      time: { end: 13 },
      output,
    });
    expect(largest(simulation.gauges.records[0].surface) / 0.01).toBeCloseTo(1, 1.5);
    expect(surfaceError(simulation, () => 0)).toBeLessThan(2e-4);
    expect(largest(simulation.maxima().depth, (depth) => Math.abs(depth - 1.01))).toBeLessThan(4e-4);
  });

  test.each(channels)("a river fills a dry channel to Manning's depth: %j", async (domain) => {
    const [q, n, slope] = [0.2, 0.03, 0.05];
    const rate = q * (domain.box ? 1.5 : 1);
    const output = { gauges: { middle: domain.box ? [12, 0.7] : 12 } };
    const river = {
      bed: `-${slope} * x`,
      initial: { surface: -9 },
      friction: { manning: n },
      boundaries: { west: { type: "discharge", rate }, east: "open" },
    };
    const simulation = await solve({ method, domain, nodes: { spacing: 0.2 }, ...river, time: { end: 30 }, output });
    const depth = simulation.gauges.records[0].surface.at(-1) + 12 * slope;
    expect(depth / ((q * n) / Math.sqrt(slope)) ** 0.6).toBeCloseTo(1, 1.7);
  });

  test.each(["pfem", "fpm"])("a steady piston in %s drives the bore of the jump conditions", async (name) => {
    const boundaries = { east: { type: "piston", velocity: 0.5 } };
    const simulation = await solve({
      method: name,
      domain: channels[1],
      nodes: { spacing: 0.2 },
      bed: -1,
      boundaries,
      time: { end: 4 },
      output: { gauges: { behind: [13, 0.7] } },
    });
    const h = 1 + simulation.gauges.records[0].surface.at(-1);
    expect((h - 1) * Math.sqrt((9.81 * (h + 1)) / (2 * h))).toBeCloseTo(0.5, 2);
    expect(largest(simulation.water.mesh.x)).toBeCloseTo(name === "pfem" ? 18 : 20, 9);
  });

  test("a slope that drains leaves no particle behind", async () => {
    const slope = {
      domain: { interval: [0, 100] },
      nodes: { spacing: 1 },
      bed: "-x / 20",
      boundaries: { east: "open" },
    };
    const simulation = await solve({
      method,
      ...slope,
      initial: { surface: "x < 30 ? 0.5 : -20" },
      time: { end: 600 },
    });
    expect(simulation.water.mesh.count).toBe(0);
    expect(simulation.volume().relativeError).toBeLessThan(1e-12);
  });

  test("a piston that runs out of tank stops the run, and says so", async () => {
    const spec = {
      method,
      domain: box,
      nodes: { spacing: 0.3 },
      bed: 1,
      boundaries: { west: { type: "piston", velocity: 1 } },
      time: { end: 5 },
    };
    await expect(solve(spec)).rejects.toThrow(/t = [34]\..*a piston ran into/);
  });
});

test("friction slows a sheet as Manning's law says, to second order", async () => {
  const errorWith = async (step) => {
    const sheet = {
      domain: { interval: [0, 200] },
      nodes: { spacing: 2 },
      bed: -0.1,
      initial: { u: 1 },
      friction: { manning: 0.05 },
    };
    const simulation = await solve({ method, ...sheet, time: { end: 4, step }, output: { gauges: { middle: 100 } } });
    return Math.abs(simulation.gauges.records[0].u.at(-1) - 1 / (1 + (4 * 9.81 * 0.05 ** 2) / 0.1 ** (4 / 3)));
  };
  expect(Math.log2((await errorWith(0.1)) / (await errorWith(0.05)))).toBeCloseTo(2, 0.7);
});

test("the result is the same on two threads, and at a UTM easting", async () => {
  const flood = (east) => ({
    method,
    domain: { box: [east, 0, east + 4, 3] },
    nodes: { spacing: 0.0625 },
    bed: `0.15 * (x - ${east}) - 0.3`,
    initial: { surface: `0.05 * exp(-4 * ((x - ${east} - 1)^2 + (y - 1)^2))` },
    time: { end: 2 },
  });
  const [one, two, far] = [await solve(flood(0)), await solve(flood(0), { threads: 2 }), await solve(flood(5e5))];
  expect(two.water).toEqual(one.water);
  expect(far.runup.max / one.runup.max).toBeCloseTo(1, 1.5);
});

test.each(["pfem", "pfem:paper"])(
  "a run folder of %s holds each frame's own mesh, and maxima on the cloud",
  async (name) => {
    const spec = {
      method: name,
      domain: box,
      nodes: { spacing: 0.15 },
      bed: "0.15 * x - 0.3",
      initial: { surface: "0.05 * (1 - x)" },
      time: { end: 2 },
      output: { every: 1 },
    };
    const out = scratch();
    const summary = await runCase(await parseCase(spec), { out });
    const run = await openRun(out);
    const [first, last, maxima] = [await run.frame(0), await run.frame(-1), await run.maxima()];
    expect(largest(last.x)).not.toBe(largest(first.x));
    expect(sum(last.area, (area, i) => area * last.depth[i])).toBeCloseTo(summary.volume.final, 5);
    expect(largest(maxima.x, (x, i) => (maxima.depth[i] > 0 ? x : 0))).toBeCloseTo(summary.runup.x, 0.5);
  },
);

test("a case with no water yet can be checked and run", () => {
  const spec = {
    method,
    domain: box,
    nodes: { spacing: 0.2 },
    bed: 1,
    boundaries: { west: { type: "level", surface: "0.9 + 0.1 * t" } },
    time: { end: 2 },
  };
  const folder = scratch({ "dry.json": JSON.stringify(spec) });
  expect(strandline(folder, "check", "dry.json").stdout).toMatch("0 particles");
  expect(strandline(folder, "run", "dry.json").status).toBe(0);
});

test.each([
  [{ boundaries: { west: { type: "piston", velocity: 1, until: 1 } } }, "boundaries.west.until"],
  [{ boundaries: { west: { type: "piston", velocity: 1 }, north: "open" } }, "run between two walls"],
  [{ method: "pfem:paper", boundaries: { east: "open" } }, "boundaries.east: pfem:paper has only walls"],
  [
    {
      method: "pfem:paper",
      domain: {
        ...box,
        holes: [
          [
            [2, 0.5],
            [2.1, 0.5],
            [2.1, 2.5],
            [2, 2.5],
          ],
        ],
      },
    },
    "is thinner than 2.5 spacings",
  ],
  [{ method: { name: method, diffusion: 1 } }, "method.diffusion"],
  [{ method: { name: method, alfa: 1 } }, "method.alfa: pfem has no such option"],
])("what pfem cannot do is refused by name: %j", async (keys, message) => {
  await expect(
    start({ method, domain: box, nodes: { spacing: 0.5 }, bed: -1, time: { end: 1 }, ...keys }),
  ).rejects.toThrow(message);
});
