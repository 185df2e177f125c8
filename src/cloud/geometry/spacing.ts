import type { Cloud } from "../cloud.js";
import type { Neighbours } from "../topology/mesh.js";

/** The spacing around each node: the mean length of its edges, evened out over its neighbours. */
export function localSpacings({ x, local }: Cloud, { start, nodes }: Neighbours): Float64Array {
  const meanAround = (value: (node: number, other: number) => number): Float64Array =>
    x.map((_, node) => {
      let sum = 0;
      for (let k = start[node]; k < start[node + 1]; k++) sum += value(node, nodes[k]);
      return sum / (start[node + 1] - start[node]);
    });
  const edges = meanAround((a, b) =>
    Math.sqrt((local[2 * b] - local[2 * a]) ** 2 + (local[2 * b + 1] - local[2 * a + 1]) ** 2),
  );
  return meanAround((node, other) => (edges[node] + edges[other]) / 2);
}
