import fc from "fast-check";
import { expect, test } from "vitest";
import { createCloud } from "../../dist/index.js";
import { buildFaces } from "../../dist/methods/rbf-fd/conservative/faces.js";
import { cellMoments } from "../../dist/methods/rbf-fd/conservative/moments.js";
import { NodeStencils } from "../../dist/methods/rbf-fd/stencils.js";
import { volumeOf } from "../../dist/problem/water.js";
import { DAM_BREAKS, scoreDamBreak } from "../../experiments/scores.mjs";
import { largest, SEEDED, solve, start, sum, surfaceError, takeSteps, topSpeed } from "../support/index.mjs";
import { BAY } from "../support/runs.mjs";
import { growthOfRipple, LAKES } from "./ripples.mjs";

const method = "rbf-fd:conservative";
const LAYOUTS = ["grid", "hex", "scattered"];

test.each(LAYOUTS)("on a %s cloud the cells' moments add up to integrals over the box", (layout) => {
  const cloud = createCloud({ box: [0, 0, 2, 1] }, { spacing: 0.13, layout });
  const moments = cellMoments(cloud, 4);
  // The mean of x² y², from those of the monomials about the node: 1, x, y, x², xy, y², x³, x²y, xy², y³, x⁴, x³y, x²y², ...
  const integral = sum(cloud.area, (area, i) => {
    const [x, y, m] = [cloud.x[i], cloud.y[i], moments(i, 1, 15)];
    const linear = 2 * x * y * y * m[1] + 2 * x * x * y * m[2];
    const quadratic = y * y * m[3] + 4 * x * y * m[4] + x * x * m[5];
    return area * (x * x * y * y + linear + quadratic + 2 * y * m[7] + 2 * x * m[8] + m[12]);
  });
  expect(integral).toBeCloseTo(8 / 9, 12);
});

test.each(LAYOUTS)("on a %s cloud the fluxes of a cubic stream function leave no inner cell", (layout) => {
  const cloud = createCloud({ box: [0, 0, 1, 1] }, { spacing: 0.07, layout });
  const { x, y, pairs } = cloud;
  const { flux, unusable } = buildFaces(new NodeStencils(cloud, 31), 4);
  const inX = flux[0].apply(x.map((_, i) => x[i] ** 2 - 3 * y[i] ** 2));
  const inY = flux[1].apply(x.map((_, i) => 3 * x[i] ** 2 - 2 * x[i] * y[i]));
  const outflow = new Float64Array(cloud.count);
  for (let pair = 0; pair < pairs.count; pair++) {
    outflow[pairs.nodes[2 * pair]] += inX[pair] + inY[pair];
    outflow[pairs.nodes[2 * pair + 1]] -= inX[pair] + inY[pair];
  }
  for (const { node } of cloud.boundary.nodes) outflow[node] = 0;
  expect(unusable).toEqual([]);
  expect(largest(inX)).toBeGreaterThan(0.05);
  expect(largest(outflow)).toBeLessThan(1e-12);
});

test("volume is kept to round-off and no depth is negative, whatever the shore, the sides and the wave", async () => {
  const drawn = fc.record({
    layout: fc.constantFrom(...LAYOUTS),
    height: fc.constantFrom(1e-4, 0.02, 0.2),
    roughness: fc.constantFrom(0, 0.05),
    boundaries: fc.constantFrom(
      {},
      { south: "periodic", north: "periodic" },
      BAY.boundaries,
      { west: { type: "level", surface: 0.01 } },
      { west: { type: "discharge", rate: 0.1 }, north: "open" },
    ),
  });
  const check = async ({ layout, height, roughness, boundaries }) => {
    const simulation = await start({
      domain: { box: [0, 0, 6, 3] },
      nodes: { spacing: 0.18, layout },
      bed: `-0.5 + 0.11 * x + ${roughness} * sin(9 * x) * cos(4 * pi * y)`,
      initial: { surface: `${height} * exp(-(x - 2)^2)` },
      boundaries,
      method,
      time: { end: 1e3 },
    });
    takeSteps(simulation, 100);
    const { water, scheme } = simulation;
    expect(simulation.volume().relativeError).toBeLessThan(1e-14);
    expect(Math.min(...water.depth, ...water.meanDepth)).toBeGreaterThanOrEqual(0);
    expect(simulation.history.volume.at(-1) / volumeOf(water)).toBeCloseTo(1, 14);
    expect(scheme.wet).toBeGreaterThan(height < 0.1 ? 0.5 : 0.1);
  };
  await fc.assert(fc.asyncProperty(drawn, check), { ...SEEDED, numRuns: 12 });
});

test("a lake around a rough island stays at rest, and a ripple on it dies down", async () => {
  const lake = LAKES["a rough island"];
  const still = await solve({ ...lake, initial: { surface: 0.1 }, method, time: { end: 3 } });
  expect(
    Math.max(
      surfaceError(still, () => 0.1),
      topSpeed(still),
    ),
  ).toBeLessThan(1e-12);
  expect(still.scheme.wet).toBeGreaterThan(0.7);
  expect(Math.max(...(await growthOfRipple(lake, { preset: "conservative" }, 400)))).toBeLessThan(0.3);
});

test.each(DAM_BREAKS.slice(0, 3))("$label is carried through its bore", async ({ set, depth, discharge }) => {
  const score = await scoreDamBreak({ ...set, method });
  expect(score.depth).toBeLessThan(depth);
  expect(score.discharge).toBeLessThan(discharge);
});

test("the thread count changes no bit of the result", async () => {
  const results = [];
  for (const threads of [1, 3]) {
    const simulation = await start({ ...BAY, method }, { threads });
    takeSteps(simulation, 120);
    results.push([...simulation.water.depth, ...simulation.water.meanDepth, ...simulation.water.u]);
  }
  expect(results[1]).toEqual(results[0]);
});
