import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createCloud, createDomain } from "../../dist/index.js";
import { expectSound } from "../support/cloud.mjs";
import { largest, SEEDED, sum } from "../support/index.mjs";

const BOX = { box: [1, 2, 5, 5] };
const LAYOUTS = ["grid", "hex", "scattered"];
const ring = (...xy) => xy.flatMap((x, k) => (k % 2 ? [] : [[x, xy[k + 1]]]));
const ELL = ring(0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2);

describe.each(LAYOUTS)("a %s cloud", (layout) => {
  test("has as many nodes as its spacing promises", () => {
    const cloud = createCloud(BOX, { spacing: 0.04, layout });
    expectSound(cloud);
    const expected = 12 / 0.04 ** 2 / (layout === "grid" ? 1 : Math.sqrt(3) / 2);
    expect(Math.abs(cloud.count / expected - 1)).toBeLessThan(0.04);
  });

  test("is sound in any star-shaped polygon with a hole, at any easting", () => {
    const radii = fc.array(fc.double({ min: 0.45, max: 1.5, noNaN: true }), { minLength: 4, maxLength: 14 });
    const property = fc.property(radii, fc.boolean(), fc.constantFrom(0, 5e5), fc.nat(), (rs, flip, east, seed) => {
      const place = (r, share) => [
        east + r * Math.cos(2 * Math.PI * share),
        9 * east + r * Math.sin(2 * Math.PI * share),
      ];
      const polygon = rs.map((r, k) => place(r, ((flip ? -1 : 1) * k) / rs.length));
      const holes = [[0.1, 0.4, 0.8].map((share) => place(0.2, share))];
      expectSound(createCloud({ polygon, holes }, { spacing: 0.13, layout, seed }));
    });
    fc.assert(property, { ...SEEDED, numRuns: 40 });
  });

  test("has pair coefficients that differentiate a plane exactly at inner nodes", () => {
    const { pairs, x, y, area, boundary } = createCloud(BOX, { spacing: 0.2, layout });
    const slope = new Float64Array(area.length);
    for (let k = 0; k < 2 * pairs.count; k += 2) {
      const [i, j] = pairs.nodes.subarray(k, k + 2);
      const half = (pairs.coefficients[k] * (3 * (x[j] - x[i]) - 2 * (y[j] - y[i]))) / 2;
      slope[i] += half / area[i];
      slope[j] += half / area[j];
    }
    for (const { node } of boundary.nodes) slope[node] = 3;
    expect(largest(slope, (value) => Math.abs(value - 3))).toBeLessThan(1e-11);
  });

  test("is sound when the spacing is larger than the domain", () => {
    expectSound(createCloud(BOX, { spacing: 50, layout }));
    expectSound(createCloud({ interval: [0, 1] }, { spacing: 50, layout }));
  });
});

test("a square grid joins each node to four others, with no diagonal", () => {
  const cloud = createCloud({ box: [0, 0, 1, 1] }, { spacing: 0.1, layout: "grid" });
  expect([cloud.count, cloud.pairs.count]).toEqual([121, 220]);
});

test("boundary nodes have outward normals, and corners are marked", () => {
  const { boundary, x, y, domain } = createCloud(
    { polygon: ELL, holes: [ring(0.3, 0.3, 0.7, 0.3, 0.5, 0.7)] },
    { spacing: 0.1 },
  );
  for (const { node, nx, ny } of boundary.nodes) {
    expect(Math.hypot(nx, ny)).toBeCloseTo(1, 12);
    expect(domain.contains(x[node] + 1e-3 * nx, y[node] + 1e-3 * ny)).toBe(false);
    expect(domain.contains(x[node] - 1e-3 * nx, y[node] - 1e-3 * ny)).toBe(true);
  }
  const corners = boundary.nodes.filter(({ corner }) => corner);
  expect([corners.length, corners.filter(({ turn }) => turn > 0).length]).toEqual([9, 5]);
});

test("polygon edges take their given names, or their side's, whichever way the polygon turns", () => {
  const lengths = (spec) => {
    const { faces } = createCloud(spec, { spacing: 0.25 }).boundary;
    return ["inlet", "south", "default"].map((name) => sum(faces, (face) => (face.name === name ? face.length : 0)));
  };
  expect(lengths({ polygon: ELL, edges: { inlet: 2 } })).toEqual([1, 2, 1]);
  expect(lengths({ polygon: [...ELL, ELL[0]].reverse(), edges: { inlet: [3] } })).toEqual([1, 2, 1]);
});

test.each(["hex", "scattered"])("a graded %s cloud follows its spacing", (layout) => {
  const spacing = (x) => 0.02 * x;
  const cloud = createCloud(BOX, { spacing, layout });
  expectSound(cloud);
  for (const [from, to] of [
    [1.2, 2],
    [3.5, 4.8],
  ]) {
    const expected = ((3 / (Math.sqrt(3) / 2)) * (1 / from - 1 / to)) / 0.02 ** 2;
    expect(Math.abs(cloud.x.filter((x) => x > from && x < to).length / expected - 1)).toBeLessThan(0.08);
  }
});

test("a graded line follows its spacing", () => {
  const { x } = createCloud({ interval: [1, 10] }, { spacing: (at) => 0.01 * at });
  expect(largest(x.subarray(1), (end, i) => Math.abs((end - x[i]) / (0.005 * (end + x[i])) - 1))).toBeLessThan(0.01);
});

test("the seed, and nothing else, decides a scattered cloud", () => {
  const make = (seed) => createCloud(BOX, { spacing: 0.3, layout: "scattered", seed }).x;
  expect(make(7)).toEqual(make(7));
  expect(make(7)).not.toEqual(make(8));
});

test("nodes that follow each other in memory are close in space", () => {
  const { x, y } = createCloud(BOX, { spacing: 0.05, layout: "scattered" });
  expect(sum(x.subarray(1), (_, i) => Math.hypot(x[i + 1] - x[i], y[i + 1] - y[i])) / x.length).toBeLessThan(0.08);
});

describe("given nodes", () => {
  const grid = (n, offset) =>
    Array.from({ length: n * n }, (_, k) => [((k % n) + offset) / 10, (Math.floor(k / n) + offset) / 10]);
  const square = { box: [0, 0, 1, 1] };

  test("are used as they are, less duplicates", () => {
    const cloud = createCloud(square, {
      points: [...grid(11, 0), ...Array(5000).fill([0.5, 0.5]), [0.3 + 1e-13, 0.3]],
    });
    expectSound(cloud);
    expect([cloud.count, cloud.repairs]).toEqual([121, { merged: 5001, added: 0 }]);
  });

  test("get a boundary where they have none", () => {
    const cloud = createCloud(square, { points: grid(10, 0.5) });
    expectSound(cloud);
    expect(cloud.repairs.added).toBe(cloud.count - 100);
    expect(cloud.repairs.added).toBeGreaterThanOrEqual(28);
  });

  test("may be anywhere, also on the boundary or in a row", () => {
    const coordinate = fc.oneof(fc.double({ min: 0, max: 1, noNaN: true }), fc.constantFrom(0, 0.5, 1));
    const points = fc.array(fc.tuple(coordinate, coordinate), { minLength: 2, maxLength: 60 });
    const property = fc.property(points, (given) => {
      expectSound(createCloud(square, { points: given }));
      expectSound(createCloud({ interval: [0, 1] }, { points: given }));
    });
    fc.assert(property, { ...SEEDED, numRuns: 300 });
  });

  test("must be inside", () => {
    expect(() => createCloud(square, { points: [...grid(11, 0), [1.5, 0.2]] })).toThrow("(1.5, 0.2) is outside");
  });
});

test.each([
  [{ box: [0, 4, 0, 4] }, "xmin, ymin, xmax, ymax"],
  [{ polygon: ELL, hole: [] }, 'no option "hole"'],
  [{ interval: [1, 0] }, "lower end first"],
  [{ polygon: ring(0, 0, 1, 1, 1, 0, 0, 1) }, "itself at (0.5, 0.5)"],
  [{ polygon: ring(0, 0, 1, 1, 2, 2) }, "itself"],
  [{ polygon: ELL, holes: [ring(5, 5, 6, 5, 5, 6)] }, "hole 1 lies outside"],
  [{ polygon: ELL, edges: { sea: 6 } }, "no edge 6"],
])("the domain %j is refused", (spec, message) => {
  expect(() => createDomain(spec)).toThrow(message);
});

test("a spacing that is negative somewhere, or vanishes, is refused", () => {
  expect(() => createCloud(BOX, { spacing: (x) => x - 2 })).toThrow(/positive number, but is -.* at \(1/);
  const vanishing = (x) => 1e-300 + Math.abs(x - 0.3) ** 1.5;
  expect(() => createCloud({ interval: [0, 1] }, { spacing: vanishing, maxNodes: 1e5 })).toThrow(
    "more than 100,000 nodes",
  );
});

test.each([
  [{ spacing: 1, layuot: "grid" }, '"layuot"'],
  [{ spacing: 1, layout: "hexagonal" }, '"hexagonal"'],
  [{ spacing: "0.2 + x" }, "a number or a function"],
])("the options %j are refused", (options, message) => {
  expect(() => createCloud(BOX, options)).toThrow(message);
});
