import { expect, test } from "vitest";
import { exact } from "../../dist/index.js";
import { largest } from "../support/index.mjs";
import { between, depthOf, eitherSign, forAll, spread, worstResidual } from "./equations.mjs";

const BOWL = {
  gravity: between(1, 10),
  depth: between(0.1, 50),
  radius: between(1, 1e4),
  level: between(-5, 5),
  x0: between(-9, 9),
  y0: between(-9, 9),
  share: eitherSign(0.05, 0.6),
  spin: eitherSign(0.1, 2),
};

const FAMILIES = {
  parabolicCanal: ({ radius }, share, [centre]) => ({ centre, offset: share * radius }),
  planarBowl: ({ radius }, share, centre) => ({ centre, offset: share * radius }),
  rotatingBowl: ({ radius }, share, centre, coriolis) => ({ centre, offset: share * radius, coriolis }),
  radialBowl: ({ depth }, share, centre) => ({ centre, height: share * depth }),
};

test.each(Object.keys(FAMILIES))(
  "%s solves the equations, and its shoreline, period and run-up are its own",
  (name) => {
    const check = ({ x0, y0, share, spin, ...basin }) => {
      const { gravity, depth, radius } = basin;
      const seconds = radius / Math.sqrt(2 * gravity * depth);
      const parameters = { ...basin, ...FAMILIES[name](basin, share, [x0, y0], spin / seconds) };
      const flow = exact[name](parameters);
      const points = spread((a, b, c) => [x0 + (a - 0.5) * radius, y0 + (b - 0.5) * radius, 10 * c * seconds]);
      expect(worstResidual(flow, points, { ...parameters, dx: 1e-3 * radius, dt: 1e-3 * seconds })).toBeLessThan(1e-7);

      const [x, y, t] = points[1];
      const shore = flow.shoreline(t).flat();
      expect(largest(shore, (p) => Math.abs(depthOf(flow, p.x, p.y, t))) / depth).toBeLessThan(1e-11);
      expect(largest(shore, (p) => Math.abs(flow.bed(p.x, p.y) - p.z))).toBe(0);
      const heights = [0, (Math.PI / 2) * seconds].flatMap((time) => flow.shoreline(time).flat()).map(({ z }) => z);
      expect(Math.max(...heights, ...shore.map(({ z }) => z))).toBeCloseTo(flow.runup, 9);
      if (name !== "rotatingBowl") expect(flow.surface(x, y, t + flow.period)).toBeCloseTo(flow.surface(x, y, t), 9);
    };
    forAll(BOWL, check, 20);
  },
);

test("a circle is closed, has the water on its left, and has chords within 1e-6 of its radius", () => {
  const [line] = exact.radialBowl({ depth: 0.1, radius: 1, height: 0.025 }).shoreline(0);
  const [a, b] = line;
  expect(line.at(-1)).toEqual(a);
  expect(a.x * b.y - a.y * b.x).toBeGreaterThan(0);
  expect(1 - Math.hypot(a.x + b.x, a.y + b.y) / 2 / Math.hypot(a.x, a.y)).toBeLessThan(1e-6);
});

test("the radial bowl of Mihami and others (2022) has its period and radii", () => {
  const { period, shoreline } = exact.radialBowl({ depth: 0.1, radius: 1, height: 0.025 });
  expect([period, shoreline(0)[0][0].x, shoreline(period / 2)[0][0].x]).toEqual(
    [2.242851, 0.894427, 1.118034].map((value) => expect.closeTo(value, 6)),
  );
});

test("the canal of Vater and others (2015) has its period, shores and speed", () => {
  const { period, shoreline, u } = exact.parabolicCanal({ depth: 10, radius: 3000, offset: -1070.88 });
  expect([period, ...shoreline(0).map(([{ x }]) => x), u(0, 0, period / 4)]).toEqual(
    [1345.71, -4070.88, 1929.12, 5].map((value) => expect.closeTo(value, 2)),
  );
});

test("Ball's bowl is let go from rest", () => {
  const { u, v, shoreline } = exact.rotatingBowl({ depth: 10, radius: 14_000, offset: 3400, coriolis: 1e-3 });
  expect([u(0, 0, 0), v(0, 0, 0), shoreline(0)[0][0].x]).toEqual(
    [0, 0, 17_400].map((value) => expect.closeTo(value, 9)),
  );
});
