import { describe, expect, test } from "vitest";
import { gaussian, inverseMultiquadric, multiquadric, polyharmonic } from "../../dist/index.js";

const STEP = 1e-3;
const differences = (f, r) => [-2, -1, 0, 1, 2].map((k) => f(r + k * STEP));
const slopeOf = (f, r) => differences(f, r).reduce((sum, v, k) => sum + v * [1, -8, 0, 8, -1][k], 0) / (12 * STEP);
const curvatureOf = (f, r) =>
  differences(f, r).reduce((sum, v, k) => sum + v * [-1, 16, -30, 16, -1][k], 0) / (12 * STEP ** 2);

describe.each([
  ["gaussian", gaussian(1.3), (r) => Math.exp(-1.69 * r * r)],
  ["multiquadric", multiquadric(1.3), (r) => Math.hypot(1, 1.3 * r)],
  ["inverse multiquadric", inverseMultiquadric(1.3), (r) => 1 / Math.hypot(1, 1.3 * r)],
  ["r^9", polyharmonic(9), (r) => r ** 9],
  ["r^10 log r", polyharmonic(10), (r) => r ** 10 * Math.log(r)],
])("%s", (_, kernel, formula) => {
  test.each([0.3, 0.9, 1.7])("has the value and derivatives of its formula at r = %f", (r) => {
    expect(kernel.value(r) / formula(r)).toBeCloseTo(1, 12);
    expect(kernel.slope(r) / slopeOf(formula, r)).toBeCloseTo(1, 6);
    expect(kernel.curvature(r) / curvatureOf(formula, r)).toBeCloseTo(1, 6);
  });

  test.each([1, 2])("has Laplacians in %iD that are each the Laplacian of the last", (d) => {
    for (let power = 1; power <= 4; power++) {
      const last = power === 1 ? formula : (r) => kernel.laplacian(r, power - 1, d);
      for (const r of [0.35, 1.1]) {
        expect(kernel.laplacian(r, power, d) / (curvatureOf(last, r) + ((d - 1) / r) * slopeOf(last, r))).toBeCloseTo(
          1,
          5,
        );
      }
    }
  });
});
