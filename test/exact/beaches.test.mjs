import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { exact } from "../../dist/index.js";
import { besselJ } from "../../src/exact/bessel.ts";
import { DATA, largest } from "../support/index.mjs";
import { withData } from "../support/needs.mjs";
import { between, depthOf, eitherSign, forAll, slopeOf, spread, worstResidual } from "./equations.mjs";

const BEACH = {
  gravity: between(1, 10),
  slope: eitherSign(0.02, 0.2),
  depth: between(1, 500),
  shoreline: between(-100, 100),
  level: between(-1, 1),
};
const secondsOf = ({ gravity, slope, depth }) => Math.sqrt(depth / gravity) / Math.abs(slope);
const shoreAt = (flow, t) => flow.shoreline(t)[0][0];

/** The equations hold from near the shore to near the given depth, and the shoreline is the water's edge and moves with it. */
function expectRunup(flow, beach, duration, tolerance = 1e-6) {
  const [length, dt] = [beach.depth / beach.slope, 1e-4 * secondsOf(beach)];
  const points = spread((a, _, c) => [
    shoreAt(flow, c * duration).x - length * (0.002 + 0.8 * a ** 3),
    0,
    c * duration,
  ]);
  expect(worstResidual(flow, points, { ...beach, dx: 1e-4 * Math.abs(length), dt })).toBeLessThan(tolerance);
  for (const [, , t] of points) {
    const { x, z } = shoreAt(flow, t);
    expect((z - flow.bed(x, 0)) / beach.depth).toBeCloseTo(0, 11);
    expect(z).toBeLessThanOrEqual(flow.runup + 1e-12);
    expect(depthOf(flow, x + 1e-9 * length, 0, t)).toBeLessThan(0);
    expect(depthOf(flow, x - 1e-9 * length, 0, t) / beach.depth).toSatisfy((h) => h > 0 && h < 1e-7);
    const lag = slopeOf((d) => shoreAt(flow, t + d).x, dt) - flow.u(x - 1e-9 * length, 0, t);
    expect(Math.abs(lag) / Math.sqrt(beach.gravity * beach.depth)).toBeLessThan(1e-6);
  }
}

describe("Carrier and Greenspan's periodic wave", () => {
  const johns = (amplitude, period) =>
    exact.carrierGreenspan({ depth: 500, slope: 0.01, shoreline: 50_000, amplitude, period });

  test("solves the equations, up to nine tenths of breaking", () => {
    forAll({ ...BEACH, omega: between(1, 15), steepness: eitherSign(0.05, 0.9) }, ({ omega, steepness, ...beach }) => {
      const period = (2 * Math.PI * secondsOf(beach)) / omega;
      const amplitude = (beach.depth * steepness * besselJ(2 * omega)[0]) / omega ** 2;
      expectRunup(exact.carrierGreenspan({ ...beach, amplitude, period }), beach, 2 * period, 1e-5);
    });
  });

  // Mungkasi and Roberts (2011), tables I and III: the mean error of Johns' linear surface at x = 0.
  test.each([
    [1, 900, 4.09118, 1.35e-3],
    [5, 3600, 112.543, 1.83],
  ])("of %f m and %f s has the published run-up and nonlinearity", (amplitude, period, runup, departure) => {
    const flow = johns(amplitude, period);
    const linear = (share) => amplitude * Math.cos(2 * Math.PI * share);
    const errors = Array.from({ length: 1000 }, (_, k) => flow.surface(0, 0, (k * period) / 1000) - linear(k / 1000));
    expect(errors.reduce((sum, error) => sum + Math.abs(error), 0) / 1000 / departure).toBeCloseTo(1, 2);
    expect([flow.runup / runup, shoreAt(flow, period / 2).z / runup]).toEqual(Array(2).fill(expect.closeTo(1, 5)));
  });

  test("meets its implicit equation at the very edge of breaking, and is refused past it", () => {
    const flow = johns(0.983, 1020);
    const speed = Math.sqrt(9.81 * 500);
    const omega = (2 * Math.PI * 50_000) / (1020 * speed);
    const mismatch = (x, t) => {
      const [w, u] = [flow.surface(x, 0, t) / 500, flow.u(x, 0, t) / speed];
      const shape = besselJ(2 * omega * Math.sqrt(w + 1 - x / 50_000))[0] / besselJ(2 * omega)[0];
      return Math.abs(w + (u * u) / 2 - (0.983 / 500) * shape * Math.cos((2 * Math.PI * t) / 1020 + omega * u));
    };
    const distances = Array.from({ length: 100 }, (_, k) => 1e-5 * 1.25 ** k);
    for (const t of [-1, 0, 0.01, 3, 300, 102_000]) {
      expect(Math.max(...distances.map((distance) => mismatch(shoreAt(flow, t).x - distance, t)))).toBeLessThan(1e-11);
    }
    expect(() => johns(1, 1020)).toThrow(/^amplitude: .* breaks; .* under 0\.983/);
  });
});

describe("Carrier and Greenspan's transient wave", () => {
  const unit = (height) => exact.carrierGreenspanTransient({ gravity: 1, slope: 1, depth: 1, height });

  test("solves the equations", () => {
    forAll({ ...BEACH, share: between(0.01, 0.2) }, ({ share, ...beach }) => {
      const flow = exact.carrierGreenspanTransient({ ...beach, height: share * beach.depth });
      expectRunup(flow, beach, 3 * secondsOf(beach));
    });
  });

  test("starts at rest from the published profile, and has the known shoreline", () => {
    const flow = unit(0.2);
    for (const s of [0.1, 1, 5]) {
      const surface = 0.2 * (1 - 2.5 * (1 + s * s) ** -1.5 + 1.5 * (1 + s * s) ** -2.5);
      const x = surface - (1.629417 * s) ** 2 / 16;
      expect([flow.surface(x, 0, 0), flow.u(x, 0, 0)]).toEqual([expect.closeTo(surface, 6), expect.closeTo(0, 12)]);
    }
    expect([...[0.25, 0.5, 1, 1.8217, 4].map((t) => shoreAt(flow, t).x), flow.runup]).toEqual(
      [0.02848, 0.10214, 0.19674, 0.231481, 0.21378, 0.231481].map((x) => expect.closeTo(x, 4.9)),
    );
  });

  test("breaks from a height of 0.212", () => {
    expect(() => unit(0.22)).toThrow(/^height: .* under 0\.21[12]/);
  });
});

describe("Synolakis' solitary wave", () => {
  const crest = 19.85 + Math.acosh(Math.sqrt(20)) / Math.sqrt(0.75 * 0.019);
  const canonical = (height) => exact.synolakis({ gravity: 1, depth: 1, slope: -1 / 19.85, height, crest });

  test("solves the equations on the slope", () => {
    const check = ({ share, ...beach }) => {
      const height = share * beach.depth * Math.abs(beach.slope) ** (10 / 9);
      const flow = exact.synolakis({ ...beach, height, crest: beach.shoreline - (1.5 * beach.depth) / beach.slope });
      expectRunup(flow, beach, 5 * secondsOf(beach));
    };
    forAll({ ...BEACH, share: between(0.05, 0.4) }, check, 8);
  });

  test("is the solitary wave alone far out, solves the linear equations there, and leaves still water", () => {
    const flow = canonical(0.019);
    expect([flow.surface(crest + 500, 0, -500), flow.u(crest + 500, 0, -500)]).toEqual([
      expect.closeTo(0.019, 10),
      expect.closeTo(-0.019, 10),
    ]);
    const offshore = spread((a, _, c) => [20 + 40 * a, 0, 100 * c]);
    expect(worstResidual(canonical(1e-5), offshore, { gravity: 1, dx: 0.01, dt: 0.01 })).toBeLessThan(1e-4);
    for (const t of [-300, 700, 1000, 5000]) expect(shoreAt(flow, t).z).toBeCloseTo(0, 9);
  });

  test("runs up as the law says on a long beach, and 2.6 % higher on his own", () => {
    const long = { depth: 4000, slope: 0.001, height: 1.2, level: 2 };
    const { runup } = exact.synolakis({ ...long, crest: -5e6 });
    expect((runup - 2) / (exact.runupLaw(long) - 2)).toBeCloseTo(1, 2);
    expect(exact.runupLaw({ depth: 1, slope: 1 / 19.85, height: 0.0185 })).toBeCloseTo(0.0861, 4);
    expect(canonical(0.0185).runup).toBeCloseTo(0.0883, 4);
  });

  withData.suite("against his tables", () => {
    const table = (name) =>
      readFileSync(join(DATA, "simple_beach", name), "utf8")
        .trim()
        .split("\n")
        .slice(5)
        .map((line) => line.trim().split(/\s+/).map(Number));
    const flow = canonical(0.019);
    const profiles = () =>
      table("canonical_profiles.txt").flatMap(([x, ...levels]) => levels.map((level, k) => [x, 35 + 5 * k, level]));
    const series = () =>
      table("canonical_ts.txt").flatMap((row) => [
        [0.25, row[0], row[1]],
        [9.95, row[2], row[3]],
      ]);

    test.each([
      ["profiles", profiles],
      ["time series", series],
    ])("the %s agree to 0.5 percent of the height, and to 0.03 on average", (_, read) => {
      const wet = read().filter(([, , level]) => Number.isFinite(level));
      const misfits = wet.map(([x, t, level]) => Math.abs(flow.surface(x, 0, t) - level) / 0.019);
      expect(wet.length).toBeGreaterThan(1500);
      expect(largest(misfits)).toBeLessThan(5e-3);
      expect(misfits.reduce((a, b) => a + b) / wet.length).toBeLessThan(3e-4);
    });
  });
});

describe("the linear run-up", () => {
  const beach = { depth: 10, slope: -0.2 };

  test("solves the equations for a small wave, on the slope and beyond its toe", () => {
    const check = ({ width, ...beach }) => {
      const [seconds, length] = [secondsOf(beach), beach.depth / beach.slope];
      const incident = (t) => 1e-6 * beach.depth * (t / seconds - 3) * Math.exp(-(((t / seconds - 3) / width) ** 2));
      const flow = exact.linearRunup({ ...beach, incident, duration: 6 * seconds, samples: 100 });
      const points = spread((a, _, c) => [beach.shoreline - length * (0.03 + 1.5 * a), 0, (3 + 4 * c) * seconds]);
      const steps = { dx: 1e-3 * Math.abs(length), dt: 1e-3 * seconds };
      expect(worstResidual(flow, points, { ...beach, ...steps })).toBeLessThan(1e-3);
      const [inner, outer] = [1 - 1e-9, 1 + 1e-9].map((share) => beach.shoreline - share * length);
      for (const part of [flow.surface, flow.u]) {
        expect((part(inner, 0, 3.2 * seconds) - part(outer, 0, 3.2 * seconds)) / incident(3.2 * seconds)).toBeCloseTo(
          0,
          4,
        );
      }
    };
    forAll({ ...BEACH, width: between(0.3, 0.6) }, check, 8);
  });

  // The second and third cases of Kristina, Bokhove and van Groesen (2014).
  test("has the known heights for a hump, and for a train that is cut off", () => {
    const incident = (t) => 0.1 / Math.cosh(0.04 * (Math.sqrt(98.1) * t - 200)) ** 2;
    const hump = exact.linearRunup({ ...beach, incident, duration: 50, samples: 200 });
    const levels = Array.from({ length: 600 }, (_, k) => shoreAt(hump, k / 10).z);
    expect([hump.runup, Math.min(...levels)]).toEqual([expect.closeTo(0.443, 3), expect.closeTo(-0.15, 3)]);

    const train = exact.linearRunup({ ...beach, incident: (t) => 0.05 * Math.sin(0.1 * Math.PI * t), duration: 205 });
    expect(Math.hypot(shoreAt(train, 195).z, shoreAt(train, 200).z)).toBeCloseTo(0.241, 3);
  });

  test.each([
    [3, 5.942],
    [10.54, 3.297],
  ])("of Pedersen's (2010) solitary wave on %f° is %f heights", (degrees, ratio) => {
    const incident = (t) => 0.05 / Math.cosh(Math.sqrt(0.0375) * (t - 60)) ** 2;
    const slope = Math.tan((degrees * Math.PI) / 180);
    const { runup } = exact.linearRunup({ gravity: 1, depth: 1, slope, incident, duration: 120, samples: 200 });
    expect(runup / 0.05).toBeCloseTo(ratio, 2.7);
  });
});
