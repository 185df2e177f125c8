import fc from "fast-check";
import { expect, test } from "vitest";
import { damBreak } from "../../src/exact/dam-break.ts";
import { carryDischarge } from "../../src/problem/boundaries/discharge.ts";
import { solveRiemann } from "../../src/problem/boundaries/riemann.ts";
import { SEEDED } from "../support/index.mjs";

const g = 9.81;
const depth = fc.integer({ min: -800, max: 300 }).map((k) => 10 ** (k / 100));
const speed = fc.integer({ min: -3000, max: 3000 }).map((k) => k / 100 + 0.003);

test("the Riemann solver matches Stoker and Ritter, seen from any moving frame", () => {
  const either = fc.oneof(depth, fc.constant(0));
  const property = fc.property(either, either, speed, (left, right, drift) => {
    const expected = damBreak(g, { at: 0, left, right })(-drift, 1);
    const { h, u } = solveRiemann(g, { h: left, u: drift }, { h: right, u: drift });
    expect(Math.abs(h - expected.depth)).toBeLessThanOrEqual(1e-9 * expected.depth);
    if (h > 0) expect(u).toBeCloseTo(expected.u + drift, 7);
  });
  fc.assert(property, { ...SEEDED, numRuns: 3000 });
});

test("streams that collide stop behind bores that keep momentum, and streams that part leave a gap", () => {
  const { h, u } = solveRiemann(g, { h: 1, u: 4 }, { h: 1, u: -4 });
  const boreSpeed = -4 / (h - 1);
  expect(u).toBeCloseTo(0, 12);
  expect((g * h * h) / 2 - (16 + g / 2)).toBeCloseTo(-4 * boreSpeed, 9);
  expect(solveRiemann(g, { h: 1, u: -7 }, { h: 1, u: 7 }).h).toBe(0);
});

test("an inflow is carried exactly, and never faster than its waves", () => {
  const property = fc.property(depth, depth, speed, (inward, h, u) => {
    const carried = carryDischarge(g, inward, { h, u });
    expect((-carried.h * carried.u) / inward).toBeCloseTo(1, 12);
    expect(carried.u ** 2).toBeLessThanOrEqual(g * carried.h * (1 + 1e-9));
  });
  fc.assert(property, { ...SEEDED, numRuns: 1000 });
});
