import fc from "fast-check";
import { inverse, Matrix, solve } from "ml-matrix";
import { describe, expect, test } from "vitest";
import {
  buildOperator,
  buildOperators,
  createCloud,
  gaussian,
  inverseMultiquadric,
  leastSquares,
  multiquadric,
  polyharmonic,
} from "../../dist/index.js";
import { largest, SEEDED, sum } from "../support/index.mjs";

const SQUARE = { box: [0, 0, 1, 1] };
const scattered = (spacing, seed = 1) => createCloud(SQUARE, { spacing, layout: "scattered", seed });
const sample = ({ x, y }, f) => x.map((_, i) => f(x[i], y[i]));
const misfit = (found, expected) => largest(found, (value, i) => Math.abs(value - expected[i]));

/** A row's weights in the order of x, then y. */
function inOrder({ x, y }, operator, row) {
  const { nodes, weights } = operator.row(row);
  return [...nodes.keys()]
    .sort((a, b) => x[nodes[a]] - x[nodes[b]] || y[nodes[a]] - y[nodes[b]])
    .map((k) => weights[k]);
}

describe("closed forms", () => {
  const line = createCloud({ interval: [0, 10] }, { spacing: 0.5 });

  test.each([
    ["x", 2, 10, [-1, 0, 1]],
    ["x", 2, 0, [-3, 4, -1]],
    ["x", 4, 10, [1, -8, 0, 8, -1].map((w) => w / 6)],
    ["xx", 4, 10, [-1, 16, -30, 16, -1].map((w) => w / 3)],
    [{ laplacian: 2 }, 4, 10, [1, -4, 6, -4, 1].map((w) => w * 16)],
    [{ laplacian: 3 }, 6, 10, [1, -6, 15, -20, 15, -6, 1].map((w) => w * 64)],
  ])("%j of degree %i at node %i is the classical difference", (derivative, degree, row, expected) => {
    for (const basis of [undefined, gaussian(1), leastSquares()]) {
      const operator = buildOperator(line, derivative, { basis, degree, size: degree + 1 });
      expect(misfit(inOrder(line, operator, row), expected) / largest(expected)).toBeLessThan(1e-11);
    }
  });

  test("three Gaussians with a constant give 2ε²h exp(−ε²h²) / (1 − exp(−4ε²h²)), which is 1 % too much", () => {
    const [left, , right] = inOrder(line, buildOperator(line, "x", { basis: gaussian(0.1), degree: 0, size: 3 }), 10);
    expect(right).toBeCloseTo((2 * 0.04 * 0.5 * Math.exp(-0.01)) / (1 - Math.exp(-0.04)), 10);
    expect((right - left) * 0.5).toBeCloseTo(1.01, 3);
  });

  test("even least squares on five points is Savitzky and Golay's filter", () => {
    const operator = buildOperator(line, "value", { basis: leastSquares(() => 1), size: 5 });
    expect(
      misfit(
        inOrder(line, operator, 10),
        [-3, 12, 17, 12, -3].map((w) => w / 35),
      ),
    ).toBeLessThan(1e-13);
  });
});

describe("against ml-matrix, unscaled and with kernels differentiated numerically", () => {
  const cloud = scattered(0.1);
  const row = 57;
  const offsetsOf = (operator) =>
    Array.from(operator.row(row).nodes, (j) => [cloud.x[j] - cloud.x[row], cloud.y[j] - cloud.y[row]]);
  const quadratics = ([x, y]) => [1, x, y, x * x, x * y, y * y];
  const e = 2e-5;
  const DERIVATIVES = {
    x: (f) => (f(e, 0) - f(-e, 0)) / (2 * e),
    y: (f) => (f(0, e) - f(0, -e)) / (2 * e),
    xy: (f) => (f(e, e) - f(e, -e) - f(-e, e) + f(-e, -e)) / (4 * e * e),
    yy: (f) => (f(0, e) - 2 * f(0, 0) + f(0, -e)) / (e * e),
    laplacian: (f) => (f(e, 0) + f(-e, 0) + f(0, e) + f(0, -e) - 4 * f(0, 0)) / (e * e),
  };
  const ofQuadratics = (derive) => quadratics([0, 0]).map((_, k) => derive((x, y) => quadratics([x, y])[k]));

  test.each([gaussian(1.5), multiquadric(2), inverseMultiquadric(2), polyharmonic(5), polyharmonic(4)])(
    "kernel %#",
    (basis) => {
      for (const [name, derive] of Object.entries(DERIVATIVES)) {
        const operator = buildOperator(cloud, name, { basis });
        const offsets = offsetsOf(operator);
        const radius = Math.hypot(...offsets.at(-1));
        const kernelAt =
          ([cx, cy]) =>
          (x, y) =>
            basis.value(Math.hypot(x - cx, y - cy) / radius);
        const system = [
          ...offsets.map((a) => [...offsets.map((b) => kernelAt(a)(...b)), ...quadratics(a)]),
          ...quadratics([0, 0]).map((_, k) => [...offsets.map((a) => quadratics(a)[k]), 0, 0, 0, 0, 0, 0]),
        ];
        const side = Matrix.columnVector([...offsets.map((a) => derive(kernelAt(a))), ...ofQuadratics(derive)]);
        const { weights } = operator.row(row);
        expect(misfit(weights, solve(system, side).to1DArray()) / largest(weights)).toBeLessThan(1e-4);
      }
    },
  );

  test("least squares", () => {
    for (const [name, derive] of Object.entries(DERIVATIVES)) {
      const operator = buildOperator(cloud, name, { basis: leastSquares((r) => 1 / (0.1 + r)) });
      const offsets = offsetsOf(operator);
      const P = new Matrix(offsets.map(quadratics));
      const WP = Matrix.diag(offsets.map((a) => 1 / (0.1 + Math.hypot(...a) / Math.hypot(...offsets.at(-1))))).mmul(P);
      const expected = WP.mmul(inverse(P.transpose().mmul(WP))).mmul(Matrix.columnVector(ofQuadratics(derive)));
      expect(misfit(operator.row(row).weights, expected.to1DArray()) / expected.max()).toBeLessThan(1e-10);
    }
  });

  test("the condition estimate is within a factor of ten", () => {
    const basis = gaussian(0.5);
    const operator = buildOperator(cloud, "x", { basis, degree: -1, size: 12 });
    const offsets = offsetsOf(operator);
    const radius = Math.hypot(...offsets.at(-1));
    const A = new Matrix(
      offsets.map((a) => offsets.map((b) => basis.value(Math.hypot(a[0] - b[0], a[1] - b[1]) / radius))),
    );
    const norm = (matrix) => Math.max(...Matrix.abs(matrix).sum("column"));
    expect(Math.abs(Math.log10(operator.conditions[row] / (norm(A) * norm(inverse(A)))))).toBeLessThan(1);
  });
});

test("every basis reproduces the polynomials of its degree, on any layout", () => {
  const bases = fc.constantFrom(
    undefined,
    gaussian(0.02),
    gaussian(2),
    multiquadric(1),
    inverseMultiquadric(1),
    leastSquares(),
  );
  const layouts = fc.constantFrom("grid", "hex", "scattered");
  const property = fc.property(bases, layouts, fc.integer({ min: 2, max: 5 }), fc.nat(99), (basis, layout, n, seed) => {
    const cloud = createCloud(SQUARE, { spacing: 0.11, layout, seed });
    const [a, b] = [Math.cos(seed), Math.sin(seed)];
    const power = (k) => sample(cloud, (x, y) => (k < 0 ? 0 : (0.3 + a * x + b * y) ** k));
    const falling = (order) => (order === 0 ? 1 : (n - order + 1) * falling(order - 1));
    const wanted = [
      ["value", 0, 1],
      ["x", 1, a],
      ["y", 1, b],
      ["xx", 2, a * a],
      ["xy", 2, a * b],
      ["laplacian", 2, 1],
    ];
    if (n >= 4) wanted.push([{ laplacian: 2 }, 4, 1]);
    buildOperators(
      cloud,
      wanted.map(([name]) => name),
      { basis, degree: n },
    ).forEach((operator, k) => {
      const [, order, factor] = wanted[k];
      const expected = power(n - order).map((value) => factor * falling(order) * value);
      expect(misfit(operator.apply(power(n)), expected)).toBeLessThan(1e-8 / 0.11 ** order);
    });
  });
  fc.assert(property, { ...SEEDED, numRuns: 25 });
});

describe.each([
  ["r³", undefined],
  ["least squares", leastSquares()],
])("with %s", (_, basis) => {
  test.each([2, 4, 6])("a first derivative on scattered nodes shows order %i, boundaries included", (degree) => {
    const errors = [0.04, 0.01].map((spacing) => {
      const cloud = scattered(spacing);
      const found = buildOperator(cloud, "x", { basis, degree }).apply(
        sample(cloud, (x, y) => Math.sin(5 * x + 3 * y)),
      );
      return sum(found, (value, i) => cloud.area[i] * Math.abs(value - 5 * Math.cos(5 * cloud.x[i] + 3 * cloud.y[i])));
    });
    expect(Math.log(errors[0] / errors[1]) / Math.log(4)).toBeGreaterThan(degree - 0.15);
  });
});

test("interpolation and extrapolation keep a quadratic, at a UTM easting, from the chosen nodes only", () => {
  const [east, north] = [5e5, 45e5];
  const cloud = createCloud({ box: [east, north, east + 10, north + 10] }, { spacing: 0.5, layout: "scattered" });
  const f = (x, y) => (x - east) ** 2 - 3 * (x - east) * (y - north);
  const from = (node) => cloud.x[node] < east + 5;
  const at = [
    [east + 2.2, north + 3.3],
    [east + 5.8, north + 5],
    [east - 0.5, north - 0.5],
  ];
  const values = sample(cloud, f).map((value, node) => (from(node) ? value : Number.NaN));
  expect(
    misfit(
      buildOperator(cloud, "value", { at, from }).apply(values),
      at.map((point) => f(...point)),
    ),
  ).toBeLessThan(1e-7);
});

test("interpolation beside a thin wall takes nothing from behind it", () => {
  const polygon = [
    [0, 0],
    [1, 0],
    [1, 0.9],
    [1.001, 0.9],
    [1.001, 0],
    [2, 0],
    [2, 1],
    [0, 1],
  ];
  const cloud = createCloud({ polygon }, { spacing: 0.05 });
  const found = buildOperator(cloud, "value", {
    at: [
      [0.99, 0.31],
      [1.01, 0.31],
    ],
  }).apply(sample(cloud, (x) => (x < 1.0005 ? 1 : 7)));
  expect(misfit(found, [1, 7])).toBeLessThan(1e-12);
});

describe("a stencil that cannot be solved", () => {
  test("is enlarged where its nodes lie on two rows", () => {
    const cloud = createCloud(SQUARE, { spacing: 0.1, layout: "grid" });
    const operator = buildOperator(cloud, "y", { size: 6 });
    expect(operator.repairs.length).toBeGreaterThan(0);
    for (const { row, remedy } of operator.repairs)
      expect([remedy, operator.row(row).nodes.length > 6]).toEqual(["enlarged", true]);
    expect(
      misfit(
        operator.apply(sample(cloud, (x, y) => x * y + y * y)),
        sample(cloud, (x, y) => x + 2 * y),
      ),
    ).toBeLessThan(1e-10);
  });

  test("is truncated where its kernel is too flat, and stays accurate", () => {
    const cloud = scattered(0.05);
    const operator = buildOperator(cloud, "x", { basis: gaussian(0.1), degree: 0, size: 25 });
    expect(operator.repairs.filter(({ remedy }) => remedy === "truncated")).toHaveLength(cloud.count);
    expect(
      misfit(
        operator.apply(sample(cloud, (x, y) => Math.sin(x + y))),
        sample(cloud, (x, y) => Math.cos(x + y)),
      ),
    ).toBeLessThan(1e-3);
  });

  test("is reported with its node where nothing helps", () => {
    const strip = createCloud({ box: [0, 0, 10, 0.1] }, { spacing: 0.1, layout: "grid" });
    expect(() => buildOperator(strip, "x")).toThrow(/node 0 at \(0, 0\): .* to carry degree 2/);
    const basis = { value: (r) => r * r * Math.log(r), slope: (r) => r * (2 * Math.log(r) + 1) };
    expect(() => buildOperator(scattered(0.2), "x", { basis })).toThrow("node 0 at (0, 0): the kernel gives NaN");
  });
});

test.each([
  ["z", {}, 'no derivative "z"'],
  ["y", {}, "in one dimension"],
  [{ laplacian: 2 }, { basis: gaussian(1), degree: 0, size: 3 }, "5 nodes or more"],
  [{ laplacian: 2 }, { basis: polyharmonic(3) }, "smoother kernel"],
  ["xx", { basis: leastSquares(), degree: 1 }, "degree 2 or more"],
  ["x", { basis: { value: Math.cos } }, "kernel's slope"],
  ["x", { basis: leastSquares((r) => 1 - r) }, "weight is 0"],
  ["x", { size: 50 }, "only 11"],
  ["x", { degree: 1.5 }, "whole number"],
  ["x", { from: () => false }, "only 0"],
])("%#: %j is refused", (derivative, options, message) => {
  expect(() => buildOperator(createCloud({ interval: [0, 1] }, { spacing: 0.1 }), derivative, options)).toThrow(
    message,
  );
});

test("Matrix Market text counts from 1 and loses no digit", () => {
  const operator = buildOperator(scattered(0.3), "x", {
    at: [
      [0.5, 0.5],
      [0.1, 0.2],
    ],
    degree: 1,
  });
  const [banner, sizes, ...entries] = operator.toMatrixMarket().trim().split("\n");
  expect([banner, sizes]).toEqual(["%%MatrixMarket matrix coordinate real general", `2 ${operator.columns} 14`]);
  const { nodes, weights } = operator.row(1);
  expect(entries.slice(7).map((line) => line.split(" ").map(Number))).toEqual(
    Array.from(nodes, (node, k) => [2, node + 1, weights[k]]),
  );
});

test("the kernel for odd powers of r agrees with the general solver, to which a copy of the basis goes", () => {
  const derivatives = ["value", "x", "y", "laplacian", { laplacian: 2 }];
  const layouts = fc.constantFrom("grid", "hex", "scattered", "line");
  const few = fc.nat(2);
  const property = fc.property(layouts, fc.constantFrom(3, 5, 7), few, few, (layout, power, more, seed) => {
    const cloud =
      layout === "line"
        ? createCloud({ interval: [0, 1] }, { spacing: 0.03, layout: "scattered", seed })
        : createCloud(SQUARE, { spacing: 0.11, layout, seed });
    const names = derivatives.slice(0, power + 1).filter((name) => name !== "y" || layout !== "line");
    const [fast, general] = [polyharmonic(power), { ...polyharmonic(power) }].map((basis) =>
      buildOperators(cloud, names, { basis, degree: (power - 1) / 2 + more }),
    );
    for (const [k, { nodes, weights, repairs }] of general.entries()) {
      expect([fast[k].nodes, fast[k].repairs]).toEqual([nodes, repairs]);
      expect(misfit(fast[k].weights, weights) / largest(weights)).toBeLessThan(1e-7);
    }
    expect(fast[0].conditions).toEqual(general[0].conditions);
  });
  fc.assert(property, { ...SEEDED, numRuns: 25 });
});
