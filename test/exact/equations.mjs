// Puts a solution into the shallow-water equations by finite differences, with none of its own derivatives.
import fc from "fast-check";
import { SEEDED } from "../support/index.mjs";

export const between = (min, max) => fc.integer({ min: 0, max: 1e6 }).map((k) => min + (k / 1e6) * (max - min));
export const eitherSign = (min, max) => fc.tuple(between(min, max), fc.boolean()).map(([a, flip]) => (flip ? -a : a));
export const forAll = (shape, check, numRuns = 40) =>
  fc.assert(
    fc.property(fc.record(shape), (drawn) => void check({ ...drawn })),
    { ...SEEDED, numRuns },
  );

export const depthOf = (flow, x, y, t) => flow.surface(x, y, t) - flow.bed(x, y);
export const slopeOf = (f, step) => (8 * (f(step) - f(-step)) - f(2 * step) + f(-2 * step)) / (12 * step);

/** Twelve well-spread triples in (0, 1), each made into a place and a time. */
export const spread = (place) =>
  Array.from({ length: 12 }, (_, k) => place(...[0.8191725, 0.6710436, 0.5497005].map((a) => (0.5 + a * k) % 1)));

/** The largest residual of mass or momentum at the points [x, y, t], as a share of that equation's largest term. */
export function residual(flow, points, { dx, dt, gravity, coriolis = 0, friction = 0 }) {
  const h = (x, y, t) => depthOf(flow, x, y, t);
  const [hu, hv] = [flow.u, flow.v].map((speed) => (x, y, t) => h(x, y, t) * speed(x, y, t));
  const equations = points.map(([x, y, t]) => {
    const byX = (f) => slopeOf((d) => f(x + d, y, t), dx);
    const byY = (f) => slopeOf((d) => f(x, y + d, t), dx);
    const byT = (f) => slopeOf((d) => f(x, y, t + d), dt);
    const [u, v] = [flow.u(x, y, t), flow.v(x, y, t)];
    return {
      mass: [[byT(h), byX(hu), byY(hv)]],
      momentum: [
        [byT(flow.u), u * byX(flow.u), v * byY(flow.u), gravity * byX(flow.surface), -coriolis * v, friction * u],
        [byT(flow.v), u * byX(flow.v), v * byY(flow.v), gravity * byY(flow.surface), coriolis * u, friction * v],
      ],
    };
  });
  const shareOf = (rows) =>
    Math.max(...rows.map((terms) => Math.abs(terms.reduce((a, b) => a + b)))) / Math.max(...rows.flat().map(Math.abs));
  return {
    mass: shareOf(equations.flatMap(({ mass }) => mass)),
    momentum: shareOf(equations.flatMap(({ momentum }) => momentum)),
  };
}

export const worstResidual = (...all) => Math.max(...Object.values(residual(...all)));
