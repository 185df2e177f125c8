import { describe, expect, test } from "vitest";
import { seededRandom } from "../../dist/cloud/generation/random.js";
import { balanceDefect, buildBalancedOperators, buildOperator, createCloud, gaussian } from "../../dist/index.js";
import { largest, sum } from "../support/index.mjs";

describe.each([
  ["a line, with the paper's Gaussians", { interval: [0, 1] }, { basis: gaussian(0.1), degree: 0, size: 3 }],
  ["a plane", { box: [0, 0, 1, 1] }, {}],
])("on scattered nodes in %s", (_, shape, options) => {
  const cloud = createCloud(shape, { spacing: 0.06, layout: "scattered" });
  const { average, source, flux } = buildBalancedOperators(cloud, options);
  const bed = cloud.x.map(seededRandom(5));
  const h = bed.map((z) => 2 - z);
  const imbalance = (pressure, derivative) => {
    const [mean, slope] = [average.apply(h), derivative.apply(bed)];
    return largest(pressure, (value, i) => Math.abs(value + mean[i] * slope[i]));
  };

  test("the tensor balances any bed, and a matrix applied to h² does not", () => {
    expect(flux).toHaveLength(cloud.dimension);
    source.forEach((derivative, axis) => {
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
    expect(balanceDefect(flux[0], source[0], average)).toMatchObject({ constant: expect.closeTo(0, 14), product: 0 });
    expect(balanceDefect(source[0], source[0], average).product).toBeGreaterThan(0.5);
    const other = buildOperator(cloud, "x", { basis: gaussian(2), degree: -1, size: 5 });
    const { constant, product } = balanceDefect(flux[0], other, average);
    expect(Math.min(constant, product)).toBeGreaterThan(0.01);
  });
});

test("on three even nodes, the mean of the two neighbours balances the plain central difference", () => {
  const cloud = createCloud({ interval: [0, 1] }, { spacing: 0.1 });
  const central = buildOperator(cloud, "x", { size: 3, at: [[0.5, 0]] });
  const mean = central.mapRows(() => [0, 0.5, 0.5]);
  expect(balanceDefect(central, central, mean).product).toBeLessThan(1e-13);
});

test("an average of no width is the node's own value", () => {
  const cloud = createCloud({ box: [0, 0, 1, 1] }, { spacing: 0.2 });
  expect(buildBalancedOperators(cloud, { filterWidth: 0 }).average.apply(cloud.x)).toEqual(cloud.x);
});
