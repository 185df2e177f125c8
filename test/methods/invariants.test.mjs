import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { largest, SEEDED, solve, start, sum, surfaceError, takeSteps, topSpeed } from "../support/index.mjs";

const CLOUDS = [{ layout: "scattered" }, { layout: "hex" }, { layout: "grid" }, { layout: "hex", jitter: 0.3 }];

/** An island whose bed has noise of some height at the scale of the spacing. */
const lake = (noise, nodes, ripple) => ({
  domain: { box: [0, 0, 1, 1] },
  nodes: { spacing: 0.045, ...nodes },
  bed: `-0.3 + 0.6 * exp(-8 * ((x - 0.5)^2 + (y - 0.5)^2)) + ${noise} * sin(91 * x + 13 * y^2) * cos(67 * y)`,
  initial: { surface: `0.013 + ${ripple} * sin(40 * x^2 + 33 * y)` },
  time: { end: 1e4 },
});

describe("a lake around a rough island", () => {
  test.each(["wall", "open"])(
    "stays at rest to 1e-12 for 10,000 steps on scattered nodes, with %s sides",
    async (side) => {
      const simulation = await start({
        ...lake(0.05, { layout: "scattered", spacing: 0.025 }, 0),
        boundaries: { default: side },
      });
      expect(simulation.water.depth.includes(0)).toBe(true);
      takeSteps(simulation, 10_000);
      expect(surfaceError(simulation, () => 0.013)).toBeLessThan(1e-12);
      expect(largest(simulation.maxima().speed)).toBeLessThan(1e-12);
    },
  );

  test.each(CLOUDS)("damps a ripple of 1e-9 on %j, however rough the bed", async (nodes) => {
    for (const noise of [0, 0.005, 0.02, 0.05, 0.3]) {
      const simulation = await start(lake(noise, nodes, 1e-9));
      takeSteps(simulation, 20);
      const stirred = topSpeed(simulation);
      expect(stirred).toBeGreaterThan(1e-10);
      takeSteps(simulation, 4000);
      expect(surfaceError(simulation, () => 0.013)).toBeLessThan(1e-9);
      expect(topSpeed(simulation)).toBeLessThan(stirred);
    }
  });
});

test("a ripple does not feed a current along a shallow spit of the shore", async () => {
  const bed = "-0.3 + 0.6 * exp(-12 * ((x - 0.5)^2 + (y - 0.5)^2)) + 0.003 * sin(91 * x + 13 * y^2) * cos(67 * y)";
  const simulation = await start({ ...lake(0, { layout: "grid", spacing: 0.03 }, 1e-9), bed });
  takeSteps(simulation, 5000);
  expect(topSpeed(simulation)).toBeLessThan(1e-8);
});

test("any splash in a closed basin keeps its volume, its depths positive and its speeds physical", async () => {
  const between = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((k) => k / 100);
  const splashes = fc.record({
    nodes: fc.constantFrom(...CLOUDS),
    hills: between(0, 1),
    waves: between(1, 30),
    height: between(1, 3),
    u: between(-3, 3),
    manning: fc.constantFrom(0, 0.03),
  });
  const property = fc.asyncProperty(splashes, async ({ nodes, hills, waves, height, u, manning }) => {
    const simulation = await start({
      domain: {
        box: [0, 0, 3, 2],
        holes: [
          [
            [1.5, 0.8],
            [2, 0.9],
            [1.7, 1.4],
          ],
        ],
      },
      nodes: { spacing: 0.1, ...nodes },
      bed: `${hills} * sin(${waves} * x) * cos(2 * y + x)`,
      initial: { surface: `hypot(x - 0.6, y - 1) < 0.5 ? ${height} : -2`, u },
      friction: { manning },
      time: { end: 1e4 },
    });
    for (let step = 0; step < 800; step++) {
      simulation.step();
      if (!simulation.water.depth.every((h) => h >= 0)) expect.fail(`negative depth at step ${step}`);
    }
    expect(simulation.volume()).toMatchObject({ inflow: 0, relativeError: expect.closeTo(0, 13) });
    // The front of a dam break that starts at the highest level and ends at the lowest.
    expect(largest(simulation.maxima().speed)).toBeLessThan(Math.abs(u) + 2 * Math.sqrt(9.81 * (height + hills)));
  });
  await fc.assert(property, { ...SEEDED, numRuns: 40 });
});

test("bores on a flat periodic bed keep their momentum", async () => {
  const simulation = await start({
    domain: { box: [0, 0, 2, 1] },
    nodes: { spacing: "0.04 + 0.01 * x * y", layout: "scattered" },
    bed: 0,
    initial: { surface: "hypot(x - 1, y - 0.5) < 0.3 ? 1.6 : 1", u: "0.5 + 0.2 * sin(2 * pi * y)" },
    boundaries: { default: "periodic" },
    time: { end: 10 },
  });
  const momentum = ({ mesh, depth, u }) => sum(depth, (h, i) => mesh.area[i] * h * u[i]);
  const before = momentum(simulation.water);
  takeSteps(simulation, 300);
  expect(largest(simulation.water.depth)).toBeLessThan(1.5);
  expect(momentum(simulation.water) / before).toBeCloseTo(1, 12);
  expect(simulation.volume().relativeError).toBeLessThan(1e-14);
});

test.each([
  ["a line", { interval: [0, 1] }, "grid", [0.02, 0.005]],
  ["hexagonal nodes", { box: [0, 0, 1, 1] }, "hex", [0.04, 0.01]],
  ["scattered nodes", { box: [0, 0, 1, 1] }, "scattered", [0.04, 0.01]],
])("a small travelling wave converges at second order on %s", async (_, domain, layout, spacings) => {
  const [across, size] = domain.box ? [1, Math.SQRT2] : [0, 1];
  const wave = `1e-6 * sin(2 * pi * (x + ${across} * y))`;
  const errors = [];
  for (const spacing of spacings) {
    const { water } = await solve({
      gravity: 1,
      domain,
      nodes: { spacing, layout },
      bed: -1,
      initial: { surface: wave, u: `${wave} / ${size}`, v: across ? `${wave} / ${size}` : 0 },
      boundaries: { default: "periodic" },
      time: { end: 0.6 / size },
    });
    const { x, y, area } = water.mesh;
    errors.push(
      sum(
        water.depth,
        (h, i) => area[i] * Math.abs(h - 1 - 1e-6 * Math.sin(2 * Math.PI * (x[i] + across * y[i] - 0.6))),
      ),
    );
  }
  expect(Math.log(errors[0] / errors[1]) / Math.log(4)).toBeGreaterThan(1.75);
});

describe("Manning friction", () => {
  test.each([
    [0.02, 0.01],
    [0.1, 0.05],
  ])("holds uniform flow of %f m²/s at n = %f (Karjoun and Beljadid)", async (q, n) => {
    const h = ((n * q) ** 2 / 0.015) ** 0.3;
    const flow = { surface: `bed + ${h}`, u: q / h };
    const simulation = await solve({
      domain: { box: [0, 0, 2.5, 0.2] },
      nodes: { spacing: 0.04, layout: "grid" },
      bed: "-0.015 * (x - 2.53)",
      initial: flow,
      boundaries: { west: { type: "state", ...flow }, east: "open" },
      friction: { manning: n },
      time: { end: 10 },
    });
    expect(largest(simulation.water.depth, (depth) => Math.abs(depth - h))).toBeLessThan(1e-12);
    expect(largest(simulation.water.u, (u) => Math.abs(u - q / h))).toBeLessThan(1e-12);
  });

  test.each([1, 1e-4])("slows a sheet %f m deep as 1 / (1 + k t), never reversing it", async (depth) => {
    const { water } = await solve({
      domain: { interval: [0, 1] },
      nodes: { spacing: 0.01 },
      bed: 0,
      initial: { surface: depth, u: 2 },
      boundaries: { default: "periodic" },
      friction: { manning: 0.1 },
      time: { end: 50 },
    });
    const exact = 2 / (1 + (50 * 2 * 9.81 * 0.01) / depth ** (4 / 3));
    expect(Math.abs(water.u[30] / exact - 1)).toBeLessThan(depth === 1 ? 1e-3 : 0.05);
  });
});

test("a millimetre of water above a 5 m cliff runs off without collapsing the step", async () => {
  const simulation = await solve({
    domain: { box: [0, 0, 10, 2] },
    nodes: { spacing: 0.2, layout: "scattered" },
    bed: "x < 5 ? 5 : 0",
    initial: { surface: "x < 5 ? 5.001 : -1" },
    time: { end: 20 },
  });
  const { mesh, depth } = simulation.water;
  expect(sum(depth, (h, i) => (mesh.x[i] > 5 ? h * mesh.area[i] : 0))).toBeGreaterThan(5e-4);
  expect(simulation.steps).toBeLessThan((20 * Math.sqrt(2 * 9.81 * 5)) / 0.07);
});

test("a case gives the same depths at a UTM easting, and in units a thousand times smaller", async () => {
  const bay = (east, north, unit) =>
    solve({
      constants: { east, north, unit },
      domain: { box: [east, north, east + 8 * unit, north + 4 * unit] },
      nodes: { spacing: unit / 4 },
      bed: "0.2 * (x - east) + 0.1 * (y - north) - 1.31 * unit",
      initial: { surface: "0.2 * unit * exp(-((x - east) / unit - 2)^2)" },
      time: { end: 3 * Math.sqrt(unit) },
    });
  const { depth } = (await bay(0, 0, 1)).water;
  expect(largest((await bay(5e5, 45e5, 1)).water.depth, (h, i) => Math.abs(h - depth[i]))).toBeLessThan(1e-6);
  expect(largest((await bay(0, 0, 1024)).water.depth, (h, i) => Math.abs(h / 1024 - depth[i]))).toBeLessThan(1e-6);
});
