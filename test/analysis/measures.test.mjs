import fc from "fast-check";
import { expect, test } from "vitest";
import { restingLevel, waveEnergy, wetArea } from "../../dist/analysis/budgets.js";
import { misfitOf } from "../../dist/analysis/records.js";
import { shoreDistance } from "../../dist/index.js";
import { SEEDED, start } from "../support/index.mjs";

const circle = (x, y, radius, count) => [
  Array.from({ length: count + 1 }, (_, k) => ({
    x: x + radius * Math.cos((2 * Math.PI * k) / count),
    y: y + radius * Math.sin((2 * Math.PI * k) / count),
    z: 0,
  })),
];

test("two circles are as far apart as geometry says, wherever they lie and however they are sampled", () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const property = fc.property(
    between(0, 5e6),
    between(1e-3, 0.03),
    fc.integer({ min: 900, max: 1500 }),
    (at, off, count) => {
      const [a, b] = [circle(at, at, 1, count), circle(at + off, at, 1, 1000)];
      const { mean, hausdorff } = shoreDistance(a, b);
      expect([mean / off, hausdorff / off]).toEqual([expect.closeTo(2 / Math.PI, 1.7), expect.closeTo(1, 1.7)]);
      expect(shoreDistance(b, a)).toEqual({ mean, hausdorff });
    },
  );
  fc.assert(property, { ...SEEDED, numRuns: 12 });
});

test("a stray puddle sets the Hausdorff distance from either side, and points on a line count alike", () => {
  const shore = circle(0, 0, 1, 500);
  expect(shoreDistance(shore, [...shore, ...circle(3, 0, 0.01, 8)]).hausdorff).toBeCloseTo(2.01, 6);
  const points = (...xs) => xs.map((x) => [{ x, y: 0, z: 0 }]);
  expect(shoreDistance(points(0, 10), points(1, 13))).toEqual({ mean: 2, hausdorff: 3 });
  expect(shoreDistance([], shore)).toBeUndefined();
});

test("Thacker's planar bowl has its known area, resting level and energy", async () => {
  const omega = Math.sqrt(0.2 * 9.81);
  const { water, wetDepth } = await start({
    domain: { box: [-2, -2, 2, 2] },
    nodes: { spacing: 0.03, layout: "scattered" },
    bed: "0.1 * (x^2 + y^2 - 1)",
    initial: { surface: "0.1 * (x - 0.25)", v: 0.5 * omega },
    time: { end: 1 },
  });
  const volume = 0.05 * Math.PI;
  expect(wetArea(water, wetDepth)).toBeCloseTo(Math.PI, 1.4);
  expect(restingLevel(water, volume)).toBeCloseTo(0, 4);
  // A mass on a circle of radius 0.5 has as much potential energy as kinetic.
  expect(waveEnergy(water, water, 0, 9.81) / (volume * (0.5 * omega) ** 2)).toBeCloseTo(1, 2);
});

test("a misfit is taken at the record's times, within the window and the run", () => {
  const model = { at: [0, 4], surface: [1, 5] };
  const record = { at: [-1, 0, 1, 2, 3, 9], surface: [50, 50, 1, 4, 5, 50] };
  expect(misfitOf(model, record, [1, 20])).toEqual({ error: 0.25, peak: 0 });
  expect(misfitOf(model, record, [5, 6])).toBeUndefined();
});
