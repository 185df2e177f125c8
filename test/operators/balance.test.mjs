import { describe, expect, test } from "vitest";
import { seededRandom } from "../../dist/cloud/generation/random.js";
import {
  balanceDefect,
  buildBalancedOperators,
  buildOperator,
  createCloud,
  FluxTensor,
  gaussian,
} from "../../dist/index.js";
import { largest, sum } from "../support/index.mjs";

describe.each([
  ["a line, with the paper's Gaussians", { interval: [0, 1] }, { basis: gaussian(0.1), degree: 0, size: 3 }],
  ["a plane", { box: [0, 0, 1, 1] }, {}],
])("on scattered nodes in %s", (_, shape, options) => {
  const cloud = createCloud(shape, { spacing: 0.06, layout: "scattered" });
  const { average, source, flux } = buildBalancedOperators(cloud, options);
  const bed = cloud.x.map(seededRandom(5));
  const h = bed.map((z) => 2 - z);
  const derivatives = ["x", "y"].slice(0, cloud.dimension).map((axis) => buildOperator(cloud, axis, options));

  /** The manual's filter: a Gaussian of half the stencil's radius. */
  const meanDepth = (row) => {
    const nodes = [...derivatives[0].row(row).nodes];
    const distances = nodes.map((j) => Math.hypot(cloud.x[j] - cloud.x[row], cloud.y[j] - cloud.y[row]));
    const shares = distances.map((distance) => Math.exp(-(((2 * distance) / Math.max(...distances)) ** 2)));
    return sum(shares, (share, k) => share * h[nodes[k]]) / sum(shares);
  };
  const imbalance = (pressure, derivative) => {
    const slope = derivative.apply(bed);
    return largest(pressure, (value, i) => Math.abs(value + meanDepth(i) * slope[i]));
  };

  test("the tensor balances any bed, and a matrix applied to h² does not", () => {
    expect(flux).toHaveLength(cloud.dimension);
    derivatives.forEach((derivative, axis) => {
      expect(imbalance(flux[axis].apply(h), derivative)).toBeLessThan(1e-12);
      expect(imbalance(derivative.apply(h.map((depth) => depth ** 2 / 2)), derivative)).toBeGreaterThan(1);
    });
  });

  test("the tensor in full gives what its factors give", () => {
    flux[0].apply(h).forEach((expected, row) => {
      const { nodes, matrix } = flux[0].slice(row);
      expect(sum(matrix, (line, j) => sum(line, (w, k) => h[nodes[j]] * w * h[nodes[k]])) / 2).toBeCloseTo(
        expected,
        11,
      );
    });
  });

  test("the defect tells balanced pairs from others", () => {
    const stronger = new FluxTensor(
      average,
      source[0].mapRows((weights) => weights.map((weight) => 1.25 * weight)),
    );
    expect(balanceDefect(stronger, source[0], average)).toMatchObject({
      constant: expect.closeTo(0, 14),
      product: expect.closeTo(0.25, 12),
    });
    expect(balanceDefect(source[0], source[0], average).product).toBeGreaterThan(0.5);
    const other = buildOperator(cloud, "x", { basis: gaussian(2), degree: -1, size: 5 });
    const { constant, product } = balanceDefect(flux[0], other, average);
    expect(Math.min(constant, product)).toBeGreaterThan(0.01);
  });
});

test("the tensor converges to the derivative of h² / 2", () => {
  const errorsAt = (spacing) => {
    const cloud = createCloud({ box: [0, 0, 1, 1] }, { spacing, layout: "scattered" });
    const phase = cloud.x.map((x, i) => 3 * x - 2 * cloud.y[i]);
    const h = phase.map((angle) => 2 + Math.sin(angle));
    return buildBalancedOperators(cloud).flux.map((tensor, axis) =>
      sum(tensor.apply(h), (value, i) => cloud.area[i] * Math.abs(value - h[i] * [3, -2][axis] * Math.cos(phase[i]))),
    );
  };
  const [coarse, fine] = [errorsAt(0.08), errorsAt(0.02)];
  for (const axis of [0, 1]) expect(fine[axis]).toBeLessThan(coarse[axis] / 8);
});

test("on three even nodes, the mean of the two neighbours balances the plain central difference", () => {
  const cloud = createCloud({ interval: [0, 1] }, { spacing: 0.1 });
  const central = buildOperator(cloud, "x", { size: 3, at: [[0.5, 0]] });
  const mean = central.mapRows(() => [0, 0.5, 0.5]);
  expect(balanceDefect(central, central, mean).product).toBeLessThan(1e-13);
  // With the node's own value, W has each weight twice off its diagonal, and the matrix has it once on the diagonal.
  const own = central.mapRows(() => [1, 0, 0]);
  expect(balanceDefect(central, central, own).product).toBeCloseTo(Math.sqrt(3 / 2), 12);
});

test("an average of no width is the node's own value", () => {
  const cloud = createCloud({ box: [0, 0, 1, 1] }, { spacing: 0.2 });
  expect(buildBalancedOperators(cloud, { filterWidth: 0 }).average.apply(cloud.x)).toEqual(cloud.x);
});
