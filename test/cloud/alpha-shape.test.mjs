import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { alphaShape, mergeParticles } from "../../dist/index.js";
import { SEEDED, sum } from "../support/index.mjs";

const twiceArea = (ring) =>
  sum(ring, ([x, y], k) => x * ring[(k + 1) % ring.length][1] - y * ring[(k + 1) % ring.length][0]);
const trianglesOf = (points, { triangles }) =>
  Array.from({ length: triangles.length / 3 }, (_, k) =>
    [...triangles.subarray(3 * k, 3 * k + 3)].map((node) => points[node]),
  );
const areaOf = (points, shape) => sum(trianglesOf(points, shape), twiceArea) / 2;
const turned = (points, angle, [x0, y0] = [0, 0]) =>
  points.map(([x, y]) => [
    x0 + x * Math.cos(angle) - y * Math.sin(angle),
    y0 + x * Math.sin(angle) + y * Math.cos(angle),
  ]);
const lattice = (columns, rows) =>
  Array.from({ length: columns * rows }, (_, k) => [k % columns, Math.floor(k / columns)]);

const angle = fc.double({ min: 0, max: 7, noNaN: true });
// Few enough places that duplicates, lines and shared circles are common.
const coarsePoints = fc.array(fc.tuple(fc.integer({ min: 0, max: 9 }), fc.integer({ min: 0, max: 9 })), {
  maxLength: 70,
  size: "max",
});

function circleThrough([[ax, ay], [bx, by], [cx, cy]]) {
  const d = 2 * (ax * (by - cy) + bx * (cy - ay) + cx * (ay - by));
  const [a, b, c] = [ax * ax + ay * ay, bx * bx + by * by, cx * cx + cy * cy];
  const [x, y] = [
    (a * (by - cy) + b * (cy - ay) + c * (ay - by)) / d,
    (a * (cx - bx) + b * (ax - cx) + c * (bx - ax)) / d,
  ];
  return { x, y, radius: Math.hypot(ax - x, ay - y) };
}

describe("alphaShape", () => {
  test("its triangles have small, empty circles, its loops enclose them, and every point is used or loose", () => {
    const property = (raw, turn, radius) => {
      const points = turned(raw, turn);
      const shape = alphaShape(points, { radius });
      for (const triangle of trianglesOf(points, shape)) {
        const circle = circleThrough(triangle);
        expect(twiceArea(triangle)).toBeGreaterThan(0);
        expect(circle.radius).toBeLessThan(radius + 1e-6);
        expect(points.every(([x, y]) => Math.hypot(x - circle.x, y - circle.y) > circle.radius - 1e-6)).toBe(true);
      }
      const enclosed = sum(shape.boundaries, (loop) => twiceArea(loop.map((node) => points[node]))) / 2;
      expect(enclosed).toBeCloseTo(areaOf(points, shape), 9);
      expect(new Set(shape.triangles).size + shape.loose.length).toBe(points.length);
      expect(areaOf(points, shape)).toBeCloseTo(areaOf(raw, alphaShape(raw, { radius })), 9);
    };
    fc.assert(fc.property(coarsePoints, angle, fc.constantFrom(0.6, Math.SQRT1_2, 1, 2.3, 9), property), {
      ...SEEDED,
      numRuns: 300,
    });
  });

  test("a rotated lattice with a hole, far from the origin, has its exact area and two loops", () => {
    const holed = lattice(14, 11).filter(([x, y]) => Math.abs(x - 6) > 2 || Math.abs(y - 5) > 2);
    const property = (turn, east) => {
      const shape = alphaShape(turned(holed, turn, [east, 0]), { alpha: 0.8 });
      // The hole's four corners are cut off by half a cell each.
      expect(areaOf(holed, shape)).toBe(13 * 10 - 36 + 2);
      expect(shape.boundaries.map((loop) => Math.sign(twiceArea(loop.map((node) => holed[node])))).sort()).toEqual([
        -1, 1,
      ]);
    };
    fc.assert(fc.property(angle, fc.constantFrom(0, 5e5), property), SEEDED);
  });

  test("points on a line, or all in one place, have no shape", () => {
    fc.assert(
      fc.property(angle, (turn) => alphaShape(turned(lattice(30, 1), turn), { radius: 100 }).loose.length === 30),
      SEEDED,
    );
    expect(alphaShape(Array(50_000).fill([1, 2]), { alpha: 2 }).loose).toHaveLength(50_000);
    expect(alphaShape([], { alpha: 2 }).boundaries).toEqual([]);
  });

  test("a local radius keeps a coarse part whole and still finds the gap in a fine one", () => {
    const fine = lattice(21, 11)
      .filter(([x]) => Math.abs(x - 10) > 2)
      .map(([x, y]) => [x / 10, y / 10]);
    const points = [...fine, ...lattice(4, 4).map(([x, y]) => [x + 9, y])];
    expect(alphaShape(points, { alpha: 1.5 }).boundaries).toHaveLength(3);
    expect(alphaShape(points, { radius: 1.5 }).boundaries).toHaveLength(2);
  });

  test("bad input is named", () => {
    expect(() => alphaShape([[0, Number.NaN]], { alpha: 1 })).toThrow("point 0");
    expect(() => alphaShape(lattice(2, 2), { radius: [1] })).toThrow("one for each point");
    expect(() => alphaShape(lattice(2, 2), { radios: 1 })).toThrow('no option "radios"');
  });
});

describe("mergeParticles", () => {
  test("it leaves no close pair, and keeps every particle, the volume, the momentum and the centre of mass", () => {
    const property = (raw, turn, distance) => {
      const points = turned(raw, turn);
      const [volumes, u] = [points.map((_, k) => (k * 7) % 5), points.map((_, k) => Math.sin(k))];
      const merged = mergeParticles(points, { distance, volumes, fields: { u } });
      merged.points.forEach(([x, y], a) => {
        expect(merged.points.every(([px, py], b) => a === b || Math.hypot(px - x, py - y) >= distance)).toBe(true);
      });
      expect(merged.members.flat().sort((a, b) => a - b)).toEqual([...points.keys()]);
      expect(sum(merged.volumes)).toBe(sum(volumes));
      expect(sum(merged.volumes, (volume, k) => volume * merged.fields.u[k])).toBeCloseTo(
        sum(volumes, (volume, k) => volume * u[k]),
        10,
      );
      expect(sum(merged.volumes, (volume, k) => volume * merged.points[k][0])).toBeCloseTo(
        sum(volumes, (volume, k) => volume * points[k][0]),
        9,
      );
    };
    fc.assert(fc.property(coarsePoints, angle, fc.constantFrom(0, 0.5, 1.2, 3), property), { ...SEEDED, numRuns: 300 });
  });

  test("it averages a pair, leaves the rest, and keeps an anchor in place", () => {
    const points = [
      [0, 0],
      [0.2, 0],
      [5, 0],
    ];
    const plain = mergeParticles(points, { distance: 1, fields: { u: [1, 3, 7] } });
    expect([plain.points, [...plain.fields.u]]).toEqual([
      [
        [0.1, 0],
        [5, 0],
      ],
      [2, 7],
    ]);
    expect(mergeParticles(points, { distance: 1, anchors: [0, 1, 0] }).points[0]).toEqual([0.2, 0]);
    expect(mergeParticles(Array(50_000).fill([1, 2]), { distance: 1 }).volumes).toEqual(Float64Array.of(50_000));
  });

  test("bad input is named", () => {
    expect(() => mergeParticles([[0, 0]], { distance: 1, volumes: [-1] })).toThrow("volume 0");
    expect(() => mergeParticles([[0, 0]], { distance: 1, fields: { u: [] } })).toThrow("u has 0 values");
    expect(() => mergeParticles([[0, 0]], {})).toThrow("distance");
  });
});
