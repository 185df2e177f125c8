import { expect, test } from "vitest";
import { createCloud, findStencils } from "../../dist/index.js";

const stencilOf = ({ size, nodes }, i) => [...nodes.subarray(i * size, (i + 1) * size)];

test.each([{ box: [0, 0, 2, 1] }, { interval: [0, 9] }])(
  "stencils in %j are the nearest nodes by brute force",
  (shape) => {
    const cloud = createCloud(shape, { spacing: 0.1, layout: "scattered" });
    const stencils = findStencils(cloud, 9);
    for (let i = 0; i < cloud.count; i++) {
      const distance = (j) => Math.hypot(cloud.x[j] - cloud.x[i], cloud.y[j] - cloud.y[i]);
      const nearest = cloud.x.map((_, j) => distance(j)).sort();
      for (const [k, j] of stencilOf(stencils, i).entries()) expect(distance(j)).toBeCloseTo(nearest[k], 12);
    }
  },
);

test.each(["grid", "hex", "scattered"])(
  "no %s stencil reaches through a wall much thinner than the spacing",
  (layout) => {
    const [west, east, tip] = [1, 1.001, 0.8];
    const polygon = [
      [0, 0],
      [west, 0],
      [west, tip],
      [east, tip],
      [east, 0],
      [2, 0],
      [2, 1],
      [0, 1],
    ];
    const cloud = createCloud({ polygon }, { spacing: 0.1, layout });
    const { x, y } = cloud;
    const stencils = findStencils(cloud, 21);
    const middle = (west + east) / 2;
    let overTheTip = 0;
    for (let i = 0; i < cloud.count; i++) {
      expect(new Set(stencilOf(stencils, i)).size).toBe(21);
      for (const j of stencilOf(stencils, i).filter((other) => x[i] < middle !== x[other] < middle)) {
        expect(y[i] + ((middle - x[i]) / (x[j] - x[i])) * (y[j] - y[i])).toBeGreaterThan(tip - 1e-9);
        overTheTip++;
      }
    }
    expect(overTheTip).toBeGreaterThan(0);
  },
);

test("a stencil larger than the cloud is refused", () => {
  expect(() => findStencils(createCloud({ interval: [0, 1] }, { spacing: 0.5 }), 4)).toThrow("from 1 to the 3 nodes");
});
