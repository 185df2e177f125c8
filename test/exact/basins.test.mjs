import { expect, test } from "vitest";
import { exact } from "../../dist/index.js";
import { largest } from "../support/index.mjs";
import { between, eitherSign, forAll, spread, worstResidual } from "./equations.mjs";

const STEPS = { dx: 1e-3, dt: 1e-3 };
const POINTS = spread((a, b, c) => [a - 0.5, b - 0.5, c]);
const WATER = { gravity: between(1, 3), depth: between(0.5, 2) };

test("a standing wave solves the equations to the order of its height", () => {
  forAll({ ...WATER, k: between(0, 9), l: between(1, 9) }, ({ k, l, ...water }) => {
    const flow = exact.standingWave({ ...water, amplitude: 1e-6, wavenumbers: [k, l] });
    expect(worstResidual(flow, POINTS, { ...water, ...STEPS })).toBeLessThan(1e-5);
  });
});

test("a Bessel mode does too, and nothing crosses its wall", () => {
  forAll(
    { ...WATER, m: between(0, 4), n: between(1, 3) },
    ({ m, n, ...water }) => {
      const flow = exact.besselMode({
        ...water,
        amplitude: 1e-6,
        radius: 0.8,
        diameters: Math.round(m),
        root: Math.round(n),
      });
      expect(worstResidual(flow, POINTS, { ...water, ...STEPS })).toBeLessThan(1e-5);
      const across = (angle) => {
        const [x, y] = [0.8 * Math.cos(angle), 0.8 * Math.sin(angle)];
        return x * flow.u(x, y, 0.3) + y * flow.v(x, y, 0.3);
      };
      expect(largest([0.3, 1, 2, 4].map(across))).toBeLessThan(1e-19);
    },
    15,
  );
});

// The tabulated zeros of Jₘ′.
test.each([
  [0, 1, 3.83171],
  [1, 1, 1.84118],
  [2, 2, 6.70613],
  [3, 3, 11.34592],
])("the mode with %i diameters and root %i has κR = %f", (diameters, root, published) => {
  const { period } = exact.besselMode({ gravity: 1, depth: 1, amplitude: 1, radius: 1, diameters, root });
  expect((2 * Math.PI) / period).toBeCloseTo(published, 4.5);
});

test("a vortex solves the full equations, and comes back around periodic sides", () => {
  forAll({ ...WATER, speed: eitherSign(0.1, 0.5), u: eitherSign(0.1, 1) }, ({ u, ...rest }) => {
    const parameters = { ...rest, radius: 0.4, stream: [u, 0.3] };
    expect(worstResidual(exact.vortex(parameters), POINTS, { ...rest, ...STEPS })).toBeLessThan(1e-7);
    const { surface } = exact.vortex({ ...parameters, stream: [u, 0], repeat: [5, 0] });
    expect(surface(0.1, 0.2, 5 / u)).toBeCloseTo(surface(0.1, 0.2, 0), 12);
  });
});

test("Carrier and Greenspan's wave solves them in a turned strip, whose shoreline is dry", () => {
  const flow = exact.carrierGreenspanStrip({
    shoreline: 8000,
    slope: 0.01,
    depth: 500,
    amplitude: 1,
    period: 900,
    angle: 30,
    width: 4000,
  });
  const points = spread((a, b, c) => [5000 * a, 3000 * b, 900 * c]);
  expect(worstResidual(flow, points, { gravity: 9.81, dx: 2, dt: 0.2 })).toBeLessThan(1e-6);
  for (const { x, y, z } of flow.shoreline(200)[0])
    expect([flow.bed(x, y), flow.surface(x, y, 200)]).toEqual([expect.closeTo(z, 9), expect.closeTo(z, 6)]);
});
