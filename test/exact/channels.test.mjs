import { expect, test } from "vitest";
import { exact, InputError } from "../../dist/index.js";
import { between, depthOf, eitherSign, forAll, residual, spread, worstResidual } from "./equations.mjs";

const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

/** Mass and momentum cross a jump that has the normal [nx, ny] and moves along it at `speed`. */
function expectJump(flow, gravity, [before, behind], [nx, ny] = [1, 0], speed = 0) {
  const fluxes = ([x, y, t]) => {
    const [h, u, v] = [depthOf(flow, x, y, t), flow.u(x, y, t), flow.v(x, y, t)];
    const [mass, pressure] = [h * (u * nx + v * ny - speed), (gravity * h * h) / 2];
    return [mass, mass * u + pressure * nx, mass * v + pressure * ny];
  };
  expect(Math.abs(depthOf(flow, ...before) - depthOf(flow, ...behind))).toBeGreaterThan(1e-4);
  expect(fluxes(before)).toEqual(near(fluxes(behind), 6));
}

/** Two values of s, a hair apart, between which `isBefore` turns false. */
function straddle(isBefore, low, high) {
  const middle = (low + high) / 2;
  if (high - low < 1e-11) return [low, high];
  return isBefore(middle) ? straddle(isBefore, middle, high) : straddle(isBefore, low, middle);
}

const DAM = { gravity: between(1, 10), at: between(-9, 9), left: between(1, 10), floor: between(-3, 3) };

test("Stoker's fan solves the equations, and his bore the jump conditions", () => {
  forAll({ ...DAM, share: between(0.01, 0.5) }, ({ share, ...dam }) => {
    const { gravity, at, left } = dam;
    const [flow, c] = [exact.damBreak({ ...dam, right: share * left }), Math.sqrt(gravity * left)];
    const fan = spread((a, _, b) => [at - c * (1 + b) * (0.6 + 0.39 * a), 0, 1 + b]);
    expect(worstResidual(flow, fan, { gravity, dx: 1e-4, dt: 1e-4 })).toBeLessThan(1e-8);
    const sides = straddle((x) => flow.u(x, 0, 1) > 0, at, at + 2 * c).map((x) => [x, 0, 1]);
    expectJump(flow, gravity, sides, [1, 0], sides[0][0] - at);
    expect(flow.shoreline).toBeUndefined();
  });
});

test.each([1, -1])("Ritter's fan solves the equations up to its shoreline, in the direction %i", (side) => {
  forAll(DAM, ({ left: depth, ...dam }) => {
    const flow = exact.damBreak({ ...dam, left: side > 0 ? depth : 0, right: side > 0 ? 0 : depth });
    const front = (t) => flow.shoreline(t)[0][0].x;
    const fan = spread((a, _, b) => [dam.at + (front(1 + b) - dam.at) * (1.4 * a - 0.45), 0, 1 + b]);
    expect(worstResidual(flow, fan, { ...dam, dx: 1e-4, dt: 1e-4 })).toBeLessThan(1e-8);
    expect([-1e-3, 1e-3].map((d) => depthOf(flow, front(2) + side * d, 0, 2) > 0)).toEqual([true, false]);
  });
});

test("both fans beside a dry gap solve the equations", () => {
  const streams = { right: between(1, 10), leftVelocity: between(-30, -20), rightVelocity: between(20, 30) };
  forAll({ ...DAM, ...streams }, (gap) => {
    const flow = exact.dryGap(gap);
    for (const [k, reach] of [
      -3 * Math.sqrt(gap.gravity * gap.left),
      3 * Math.sqrt(gap.gravity * gap.right),
    ].entries()) {
      const fan = spread((a, _, b) => [flow.shoreline(1 + b)[k][0].x + reach * (1 + b) * (0.02 + 0.96 * a), 0, 1 + b]);
      expect(worstResidual(flow, fan, { ...gap, dx: 1e-4, dt: 1e-5 })).toBeLessThan(1e-7);
    }
  });
});

test("the dry gap of Vater and others (2015) has its edges, and starts with no dry point", () => {
  const flow = exact.dryGap({ at: 0, left: 5, right: 10, rightVelocity: 40 });
  expect(flow.shoreline(1).map(([{ x }]) => x)).toEqual(near([14.0071, 20.1909], 4));
  expect([-7.01, 17, 49.905].flatMap((x) => [flow.surface(x, 0, 1), flow.u(x, 0, 1)])).toEqual([5, 0, 0, 0, 10, 40]);
  expect([-1e-9, 0].map((x) => flow.surface(x, 0, 0))).toEqual([5, 10]);
});

const goutal = (discharge, tail) => exact.bump({ discharge, tail, centre: 10, height: 0.2, length: 4 });

test.each([
  [4.42, 2, [0, 10, 25], [2, 1.707347, 2]],
  [1.53, 0.66, [0, 10, 25], [1.014447, 0.620256, 0.405781]],
  [0.18, 0.33, [0, 10, 11.66561, 11.66563, 25], [0.413736, 0.148922, 0.07597, 0.259322, 0.33]],
  [0.18, 0.1, [25], [0.068185]],
])("%f m²/s over the bump, against %f m, has the known depths", (discharge, tail, places, depths) => {
  expect(places.map((x) => depthOf(goutal(discharge, tail), x, 0, 0))).toEqual(near(depths, 5));
});

test("flow over a bump solves the equations in every regime, and a jump its conditions", () => {
  const shape = { gravity: between(5, 10), height: between(0.1, 1), length: between(2, 9), centre: between(-9, 9) };
  let jumps = 0;
  forAll(
    { ...shape, floor: between(-1, 1), discharge: between(0.1, 2), share: between(0.4, 1.1) },
    ({ share, ...bump }) => {
      const { gravity, centre, length, height, discharge } = bump;
      const flow = exact.bump({ ...bump, tail: share * (height + 1.5 * Math.cbrt(discharge ** 2 / gravity)) });
      const isFast = (x) => flow.u(x, 0, 0) ** 2 > gravity * depthOf(flow, x, 0, 0);
      const hasJump = isFast(centre + 1e-4) && !isFast(centre + length);
      const sides = hasJump ? straddle(isFast, centre + 1e-4, centre + length).map((x) => [x, 0, 0]) : [];
      const points = spread((a) => [centre + 0.98 * (a - 0.49) * length, 0, 0]);
      expect(residual(flow, points, { gravity, dx: 1e-5, dt: 1 }).momentum).toBeLessThan(1e-6);
      for (const point of points) expect(depthOf(flow, ...point) * flow.u(...point)).toBeCloseTo(discharge, 12);
      if (hasJump) expectJump(flow, gravity, sides);
      jumps += hasJump;
    },
  );
  expect(jumps).toBeGreaterThan(3);
});

test("a small tide solves the equations, follows its forcing, and stops at the closed end", () => {
  const channel = {
    gravity: between(1, 10),
    depth: between(5, 50),
    length: between(1e4, 1e6),
    mouth: between(-99, 99),
  };
  forAll({ ...channel, period: between(2e4, 9e4), friction: between(1e-5, 1e-3) }, (tide) => {
    const { length, mouth, period } = tide;
    const flow = exact.tidalChannel({ ...tide, amplitude: 1e-5 });
    const points = spread((a, _, c) => [mouth + a * a * length, 0, c * period]);
    expect(worstResidual(flow, points, { ...tide, dx: 200, dt: period / 300 })).toBeLessThan(1e-4);
    expect([flow.surface(mouth, 0, period / 12), flow.u(mouth + length, 0, 1000)]).toEqual(near([0.5e-5, 0], 15));
  });
});

test("an oblique jump meets the jump conditions, and sends the stream along the wall", () => {
  const stream = { gravity: between(1, 10), depth: between(0.1, 5), angle: eitherSign(0.01, 0.3) };
  forAll(
    { ...stream, froude: between(2, 8), x0: between(-9, 9), y0: between(-9, 9) },
    ({ froude, x0, y0, ...given }) => {
      const { gravity, depth, angle } = given;
      const flow = exact.obliqueJump({ ...given, speed: froude * Math.sqrt(gravity * depth), corner: [x0, y0] });
      const onRay = (bearing) => [x0 + Math.cos(bearing), y0 + Math.sign(angle) * Math.sin(bearing), 0];
      const bearings = straddle((bearing) => flow.v(...onRay(bearing)) !== 0, Math.abs(angle), Math.PI / 2);
      expectJump(flow, gravity, bearings.map(onRay), [
        Math.sin(bearings[0]),
        -Math.sign(angle) * Math.cos(bearings[0]),
      ]);
      expect(flow.v(...onRay(Math.abs(angle))) / flow.u(...onRay(Math.abs(angle)))).toBeCloseTo(Math.tan(angle), 12);
    },
  );
});

test("the oblique jump of Alcrudo and García-Navarro (1993) has their depth, speed and angle", () => {
  const { surface, u, v } = exact.obliqueJump({ depth: 1, speed: 8.57, angle: (8.95 * Math.PI) / 180 });
  const onRay = (degrees) => [1, Math.tan((degrees * Math.PI) / 180)];
  expect([surface(...onRay(30.1)), surface(...onRay(29.9)), Math.hypot(u(1, 0.3), v(1, 0.3))]).toEqual(
    near([1, 1.5, 7.956], 2),
  );
});

const BEACH = { depth: 1, slope: 0.05 };

test.each([
  ["damBreak", { at: 0, left: -1, right: 0 }, "left: must be 0 or more, but is -1"],
  ["damBreak", { at: 0, left: 1 }, "right: this parameter is required"],
  ["damBreak", { at: "0", left: 1, right: 0 }, 'at: must be a number, but is "0"'],
  ["damBreak", { at: 0, left: 1, right: 0, gravity: Number.NaN }, "gravity: must be above 0, but is NaN"],
  ["damBreak", { at: 0, left: 1, right: 0, g: 1 }, 'no option "g"'],
  ["damBreak", undefined, "at: this parameter is required"],
  ["dryGap", { at: 0, left: 5, right: 10, rightVelocity: 30 }, /^rightVelocity: no gap .* 33\.816/],
  ["planarBowl", { depth: 1, radius: 1, offset: 0, centre: 2 }, "centre: must be a point"],
  ["radialBowl", { depth: 1, radius: 1, height: -1 }, "height: must be above the bed"],
  ["obliqueJump", { depth: 1, speed: 3, angle: 0.1 }, "speed: must be supercritical"],
  ["obliqueJump", { depth: 1, speed: 8.57, angle: 8.95 }, /^angle: .* radians at most/],
  ["tidalChannel", { gravity: 1, depth: 1, length: 1, period: 4, amplitude: 0.01 }, /^amplitude: .* bare the bed/],
  ["carrierGreenspan", { depth: 1, slope: 0, amplitude: 1, period: 1 }, "slope: must be a number other than 0"],
  ["synolakis", { ...BEACH, height: 0.3, crest: -40 }, /^height: .* breaks/],
  ["synolakis", { ...BEACH, height: 0.01, crest: 40 }, "crest: must lie seaward of the toe, at x = -20"],
  ["linearRunup", { ...BEACH, incident: () => Number.NaN, duration: 9 }, /^incident: .* NaN at t = 0/],
  ["linearRunup", { ...BEACH, incident: () => 0, duration: 9, samples: 1e6 }, "samples: at most"],
])("%s refuses %j", (name, parameters, message) => {
  expect(() => exact[name](parameters)).toThrow(InputError);
  expect(() => exact[name](parameters)).toThrow(message);
});
