import { expect, test } from "vitest";
import { besselJ } from "../../src/exact/bessel.ts";
import { between, forAll } from "./equations.mjs";

// Abramowitz and Stegun, table 9.1.
test.each([
  [0, 1, 0],
  [1, 0.765197686557967, 0.4400505857],
  [5, -0.177596771314338, -0.3275791376],
  [10, -0.245935764451348, 0.0434727462],
])("J0 and J1 of %f are as tabulated", (x, j0, j1) => {
  expect(besselJ(x)).toEqual([expect.closeTo(j0, 14), expect.closeTo(j1, 9)]);
});

test("both equal Bessel's integral, from 1e-6 to 200", () => {
  const angles = Array.from({ length: 256 }, (_, k) => (Math.PI * (k + 0.5)) / 256);
  const integral = (order, x) => angles.reduce((sum, a) => sum + Math.cos(order * a - x * Math.sin(a)), 0) / 256;
  const check = (x) => expect(besselJ(x)).toEqual([0, 1].map((order) => expect.closeTo(integral(order, x), 13.5)));
  forAll({ power: between(-6, 2.3) }, ({ power }) => check(10 ** power), 200);
  forAll({ x: between(0, 30) }, ({ x }) => check(x), 200);
});
