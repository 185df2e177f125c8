import type { Cloud } from "../../cloud/cloud.js";
import type { Case } from "../../problem/problem.js";
import type { NodeStencil } from "../../solver/node-stencil.js";
import { localCloudFinder } from "./paper/clouds.js";

export function stencilAt(cloud: Cloud, node: number, { preset }: Case["method"]): NodeStencil {
  if (preset) {
    const { nodes, shapes } = localCloudFinder(cloud)(node);
    const meaning = "Least-squares weights of the first derivatives, in 1/m. Shores and boundaries use fpm's faces.";
    return { meaning, nodes, weights: shapes.slice(1).map((shape) => [...shape]) };
  }
  const { pairs, area, dimension } = cloud;
  const ends = [...pairs.nodes.keys()].filter((end) => pairs.nodes[end] === node);
  const along = (axis: number): number[] =>
    ends.map((end) => ((end % 2 ? -1 : 1) * pairs.coefficients[end - (end % 2) + axis]) / area[node]);
  return {
    meaning: "Weights of the flux to each neighbour: its face's normal times its length, over the node's area, in 1/m.",
    nodes: ends.map((end) => pairs.nodes[end ^ 1]),
    weights: [0, 1].slice(0, dimension).map(along),
  };
}
