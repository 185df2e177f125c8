import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { buildHyperviscosity, buildOperator, createCloud, gaussian, spectralRadius } from "../../dist/index.js";
import { largest } from "../support/index.mjs";

function dense(operator) {
  const matrix = Matrix.zeros(operator.rows, operator.columns);
  for (let row = 0; row < operator.rows; row++) {
    const { nodes, weights } = operator.row(row);
    for (const [k, node] of nodes.entries()) matrix.set(row, node, weights[k]);
  }
  return matrix;
}

const eigenvalues = (matrix) => new EigenvalueDecomposition(matrix);

test("the spectral radius is that of ml-matrix's eigenvalues", () => {
  const cloud = createCloud({ box: [0, 0, 1, 1] }, { spacing: 0.1, layout: "scattered" });
  for (const derivative of ["x", "laplacian"]) {
    const operator = buildOperator(cloud, derivative);
    const { realEigenvalues: re, imaginaryEigenvalues: im } = eigenvalues(dense(operator));
    expect(spectralRadius(operator) / largest(re, (_, k) => Math.hypot(re[k], im[k]))).toBeCloseTo(1, 1);
  }
});

test.each([1, 2, 3])("Δ^%i on an even line damps a sawtooth at the rate asked for, and spares a line", (power) => {
  const cloud = createCloud({ interval: [0, 200] }, { spacing: 2 });
  const { operator } = buildHyperviscosity(cloud, { power, speed: 3, strength: 0.5, size: 2 * power + 1 });
  expect(operator.apply(cloud.x.map((_, i) => (-1) ** i))[50] / -0.75).toBeCloseTo(1, 1);
  expect(largest(operator.apply(cloud.x))).toBeLessThan(1e-9);
});

test.each([
  ["polyharmonic", {}],
  ["Gaussian", { basis: gaussian(2), degree: 2, size: 13 }],
])("%s hyperviscosity steadies rotation on scattered nodes, with no tuning at any scale", (_, options) => {
  for (const [seed, unit] of [
    [1, 1],
    [2, 1e-2],
    [3, 1e4],
  ]) {
    const cloud = createCloud({ box: [-unit, -unit, unit, unit] }, { spacing: 0.12 * unit, layout: "scattered", seed });
    const { x, y } = cloud;
    // A swirl that comes to rest at the walls, whose nodes are held fixed.
    const bubble = (at) => 1 - (at / unit) ** 2;
    const [u, v] = [y.map((_, i) => (-y[i] / unit) * bubble(x[i])), x.map((_, i) => (x[i] / unit) * bubble(y[i]))];
    const advection = dense(buildOperator(cloud, "x"))
      .mulColumnVector(u)
      .add(dense(buildOperator(cloud, "y")).mulColumnVector(v))
      .neg();
    const inner = [...x.keys()].filter((i) => !cloud.boundary.nodes.some(({ node }) => node === i));
    const growth = (matrix) => unit * Math.max(...eigenvalues(matrix.selection(inner, inner)).realEigenvalues);
    expect(growth(advection)).toBeGreaterThan(0.1);
    expect(growth(Matrix.add(advection, dense(buildHyperviscosity(cloud, options).operator)))).toBeLessThan(1e-3);
  }
});
