import type { Mesh } from "../../cloud/topology/mesh.js";
import type { NodeStencil } from "../../solver/node-stencil.js";

/** The mean of the linear elements' gradients around a particle, weighted by their areas. */
export function stencilAt({ dimension, x, y, cells }: Mesh, node: number): NodeStencil {
  const corners = dimension + 1;
  const sums = new Map<number, number[]>([[node, [0, 0]]]);
  let measure = 0;
  for (let at = cells.indexOf(node); at >= 0; at = cells.indexOf(node, at + 1)) {
    const cell = [...cells.subarray(at - (at % corners), at - (at % corners) + corners)];
    cell.forEach((corner, k) => {
      const [b, c] = [cell[(k + 1) % corners], cell[(k + 2) % corners]];
      const coefficient = dimension === 1 ? [k === 0 ? -1 : 1, 0] : [y[b] - y[c], x[c] - x[b]];
      const [byX, byY] = sums.get(corner) ?? [0, 0];
      sums.set(corner, [byX + coefficient[0], byY + coefficient[1]]);
      measure += coefficient[0] * (x[corner] - x[node]);
    });
  }
  return {
    meaning: "Galerkin weights of the first derivatives on linear elements with lumped mass, in 1/m.",
    nodes: [...sums.keys()],
    weights: [0, 1].slice(0, dimension).map((axis) => [...sums.values()].map((sum) => sum[axis] / (measure || 1))),
  };
}
