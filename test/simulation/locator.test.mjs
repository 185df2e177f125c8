import { expect, test } from "vitest";
import { loadCase, Simulation, shoreDistance, shorelineOf } from "../../dist/index.js";
import { start } from "../support/index.mjs";

/** The locator's mean distance from the exact shoreline, in metres, when it is handed the exact water. */
async function errorOnExactWater(name, spacing) {
  const description = await loadCase(name, { set: { "nodes.layout": "scattered", "nodes.spacing": spacing } });
  const { water, wetDepth } = new Simulation(description, { threads: 1 });
  const { exact } = description.problem;
  const times = [0, 1, 2, 3, 4, 5, 6, 7].map((k) => (description.time.end * k) / 19);
  const errors = times.map((time) => {
    const depth = water.bed.map((z, i) => Math.max(0, exact.surface(water.mesh.x[i], water.mesh.y[i], time) - z));
    return shoreDistance(shorelineOf({ ...water, depth }, wetDepth), exact.shoreline(time)).mean;
  });
  return errors.reduce((a, b) => a + b) / times.length;
}

test.each(["planar-bowl", "radial-bowl"])("the exact water of %s has its shoreline to second order", async (name) => {
  const [coarse, fine] = [await errorOnExactWater(name, 0.087), await errorOnExactWater(name, 0.0435)];
  expect(fine / 0.0435).toBeLessThan(0.01);
  expect(Math.log2(coarse / fine)).toBeGreaterThan(1.8);
});

test("a surface that is no polynomial, and rises to the shore, has it to second order too", async () => {
  const surface = (x, y) => 0.1 * Math.exp(x - 2) * Math.cos(y);
  const errorAt = async (spacing) => {
    const { water, wetDepth } = await start({
      domain: { box: [0, 0, 4, 2] },
      nodes: { spacing, layout: "scattered" },
      bed: "0.5 * (x - 2)",
      initial: { surface: "0.1 * exp(x - 2) * cos(y)" },
      output: { wetDepth: 1e-9 },
      time: { end: 1 },
    });
    const points = shorelineOf(water, wetDepth).flat();
    return points.reduce((sum, { x, y, z }) => sum + Math.abs(surface(x, y) - z), 0) / points.length;
  };
  expect(Math.log2((await errorAt(0.16)) / (await errorAt(0.04))) / 2).toBeGreaterThan(1.8);
});

test.each(["hex", "grid", "scattered"])("a film on a cliff gains no height on %s nodes", async (layout) => {
  const { water } = await start({
    domain: { box: [0, 0, 10, 6] },
    nodes: { spacing: 0.4, layout },
    bed: "3 * (x - 3)",
    time: { end: 1 },
  });
  const depth = water.bed.map((z) => (z < 6 ? Math.max(-z, 0.002) : 0));
  const reached = Math.max(...water.bed.filter((z) => z < 6)) + 0.002;
  const highest = Math.max(...shorelineOf({ ...water, depth }, 0.001).flatMap((line) => line.map(({ z }) => z)));
  expect(highest).toBeCloseTo(reached, 2);
});
