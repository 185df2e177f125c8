import fc from "fast-check";
import { expect, test } from "vitest";
import { dryHoles } from "../../experiments/scores.mjs";
import { DOMAINS, LAYOUTS } from "../support/domains.mjs";
import { largest, SEEDED, solve, start, surfaceError, topSpeed } from "../support/index.mjs";
import { BEDS, box, floor, method } from "./pfem.mjs";

/** What must hold of the particles at any time. */
function expectSound(simulation) {
  const { mesh, depth, u, v } = simulation.water;
  const corners = mesh.dimension + 1;
  const shares = new Float64Array(mesh.count);
  for (let k = 0; k < mesh.cells.length; k += corners) {
    const [a, b, c] = mesh.cells.subarray(k, k + corners);
    const { x, y } = mesh;
    const size = corners === 2 ? x[b] - x[a] : ((x[b] - x[a]) * (y[c] - y[a]) - (y[b] - y[a]) * (x[c] - x[a])) / 2;
    if (!(size > 0)) throw new Error(`cell ${k / corners} has the size ${size}`);
    for (const node of mesh.cells.subarray(k, k + corners)) shares[node] += size / corners;
  }
  expect(largest(shares, (share, i) => Math.abs(share - mesh.area[i]))).toBeLessThan(1e-12);
  expect(depth.every((h, i) => h >= 0 && Number.isFinite(h + u[i] + v[i]))).toBe(true);
  expect(simulation.volume().relativeError).toBeLessThan(1e-12);
}

const lakes = Object.keys(BEDS).flatMap((name) => LAYOUTS.map((layout) => [name, layout]));

test.each(lakes)("a lake by a %s on %s nodes stays still, and a ripple does not grow", async (name, layout) => {
  const lake = { method, domain: box, nodes: { spacing: 0.1, layout }, bed: BEDS[name], time: { end: 25 } };
  const still = await solve(lake);
  expect(
    Math.max(
      topSpeed(still),
      surfaceError(still, () => 0),
    ),
  ).toBeLessThan(1e-10);
  expect(still.shoreline()).not.toHaveLength(0);
  expect(largest(still.shoreline().flat(), ({ z }) => Math.abs(z))).toBeLessThan(1e-10);
  const rippled = await solve({ ...lake, initial: { surface: "1e-9 * sin(7 * x + 3 * y)" } });
  expect(topSpeed(rippled)).toBeGreaterThan(0);
  expect(topSpeed(rippled)).toBeLessThan(5e-8);
});

test.each([11, 14])("an ebb bares a shoal, and leaves a puddle on it at t = %i", async (end) => {
  const bed = "-0.3 + 0.25 * exp(-(hypot(x - 2.4, y - 1.5) - 0.6)^2 / 0.08)";
  const boundaries = { west: { type: "level", surface: "-0.15 * min(1, t / 8)" } };
  const simulation = await start({
    ...floor,
    bed,
    boundaries,
    time: { end },
    output: { wetDepth: 1e-3, gauges: { pond: [2.4, 1.5] } },
  });
  expect(simulation.shoreline()).toHaveLength(0);
  await simulation.run();
  // Water still runs off the rim, in a sheet about as thin as the wet depth, which specks smaller than a cell may cross.
  const isLarge = (line) => largest(line, ({ x, y }) => Math.hypot(x - line[0].x, y - line[0].y)) > 0.06;
  expect([simulation.shoreline(), dryHoles(simulation)].map((lines) => lines.filter(isLarge).length)).toEqual([2, 1]);
  expect(Math.abs(simulation.gauges.records[0].surface.at(-1) + 0.05)).toBeLessThan(0.015);
  expectSound(simulation);
});

test("violent flows keep a sound mesh, their volume, and the speeds that their height allows", async () => {
  const flow = fc.record({
    domain: fc.constantFrom(...DOMAINS),
    layout: fc.constantFrom(...LAYOUTS),
    bed: fc.constantFrom(
      "0.15 * x - 0.3",
      "0.2 * sin(4 * x) * cos(3 * y) + 0.04 * x - 0.15",
      "x > 2 ? 0.1 : -0.3",
      -0.05,
    ),
    initial: fc.constantFrom(
      { surface: "x < 1 ? 0.3 : -9" },
      { surface: "x < 1 ? 0.3 : 0" },
      { u: 1.5 },
      { surface: -9 },
    ),
    west: fc.constantFrom(
      "wall",
      "open",
      { type: "wave", surface: "0.15 * sin(2 * t)" },
      { type: "level", surface: "0.2 * sin(t)" },
      { type: "discharge", rate: 0.1 },
      { type: "state", surface: 0.05, u: 2.5 },
      { type: "piston", velocity: "0.3 * sin(2 * t)" },
    ),
    manning: fc.constantFrom(0, 0.03),
  });
  const property = async ({ layout, west, manning, ...spec }) => {
    const rest = { nodes: { spacing: 0.12, layout }, boundaries: { west }, friction: { manning } };
    const simulation = await start({ method, ...spec, ...rest, time: { end: 6 }, output: { every: 0.5 } });
    await simulation.run({
      onFrame: () => {
        expectSound(simulation);
        // A dam 0.6 m high sends its front off at 4.9 m/s, and a fall adds to that.
        expect(topSpeed(simulation)).toBeLessThan(6.5);
        const { x, y } = simulation.water.mesh;
        expect(x.every((_, i) => simulation.cloud.domain.contains(x[i], y[i]))).toBe(true);
      },
    });
  };
  await fc.assert(fc.asyncProperty(flow, property), { ...SEEDED, numRuns: 40, endOnFailure: true });
});
