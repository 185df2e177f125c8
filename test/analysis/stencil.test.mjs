import { expect, test } from "vitest";
import { buildOperator, outlineOf, stencilFinder } from "../../dist/index.js";
import { start, sum } from "../support/index.mjs";

const L_SHAPE = { polygon: [0, 4, 4, 2, 2, 0].map((x, k) => [x, [0, 0, 1.5, 1.5, 3, 3][k]]) };
const SHAPES = [
  ["a line", { interval: [5e5, 5e5 + 4] }, {}],
  ["a grid", { box: [0, 0, 4, 3] }, { layout: "grid" }],
  ["a bent basin", L_SHAPE, { layout: "scattered" }],
];
const METHODS = ["fpm", "fpm:paper", "rbf-fd", "rbf-fd:paper", "pfem"];

const setUp = (method, domain, nodes) =>
  start({ method, domain, nodes: { spacing: 0.25, ...nodes }, bed: -1, time: { end: 1 } });

test.each(METHODS.flatMap((method) => SHAPES.map((shape) => [method, ...shape])))(
  "the weights shown for %s on %s differentiate a plane",
  async (method, _, domain, layout) => {
    const { description, water } = await setUp(method, domain, layout);
    const { mesh } = water;
    const rim = new Set([0, mesh.count - 1, ...outlineOf(mesh).flat()]);
    const stencilOf = stencilFinder(description.resolved, mesh);
    // A face's flux is the mean of its two nodes'.
    const share = method === "fpm" ? 0.5 : 1;
    for (let node = 0; node < mesh.count; node += 3) {
      if (rim.has(node)) continue;
      const { nodes, weights } = stencilOf(node);
      const plane = (other) => 2 * (mesh.x[other] - mesh.x[node]) - 3 * (mesh.y[other] - mesh.y[node]);
      const slopes = weights.map((along) => share * sum(along, (weight, k) => weight * plane(nodes[k])));
      expect(slopes).toEqual([2, -3].slice(0, mesh.dimension).map((slope) => expect.closeTo(slope, 6)));
    }
    expect(() => stencilOf(mesh.count)).toThrow("there is no node");
  },
);

test("those of rbf-fd are the rows of its operator, and see no further than a wall", async () => {
  const { description, cloud } = await setUp("rbf-fd", L_SHAPE, { layout: "scattered" });
  const [stencilOf, byY] = [stencilFinder(description.resolved, cloud), buildOperator(cloud, "y")];
  const innerCorners = cloud.boundary.nodes.filter(({ turn }) => turn < -1);
  expect(innerCorners).toHaveLength(1);
  for (const { node } of innerCorners) {
    const { nodes, weights } = stencilOf(node);
    const row = byY.row(node);
    expect(nodes.map((other) => row.weights[row.nodes.indexOf(other)])).toEqual(
      weights[1].map((w) => expect.closeTo(w, 8)),
    );
  }
  expect(outlineOf(cloud)).toHaveLength(cloud.boundary.nodes.length);
});
