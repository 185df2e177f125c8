/** Each node's nearest nodes, around periodic sides and never through a wall, and how near the boundary it is. */
import type { Cloud } from "../../cloud/cloud.js";
import { type StencilPoints, stencilPoints } from "../../cloud/search/periodic-points.js";
import { InputError } from "../../errors.js";
import { Rows } from "../../operators/rows.js";

export class NodeStencils {
  /** Their `nodes` are points; see `StencilPoints`. They have room for the gradient's weights. */
  readonly rows: Rows;
  readonly points: StencilPoints;
  /** 1 at a node that sees too few others. */
  readonly isShort: Uint8Array;
  /** The place in each stencil of its first boundary node, or `size` if it has none. */
  readonly boundaryRank: Uint8Array;

  constructor(
    readonly cloud: Cloud,
    readonly size: number,
  ) {
    const { count, local, dimension, boundary, periodic } = cloud;
    if (count < size) throw new InputError(`size: a stencil needs ${size} nodes, but there are only ${count}`);
    this.points = stencilPoints(cloud, size);
    this.rows = new Rows(count, size, dimension);
    [this.isShort, this.boundaryRank] = [new Uint8Array(count), new Uint8Array(count)];
    const joined = [...(periodic?.x ? ["west", "east"] : []), ...(periodic?.y ? ["south", "north"] : [])];
    const isOnBoundary = new Uint8Array(count);
    for (const { node, name } of boundary.faces) if (!joined.includes(name)) isOnBoundary[node] = 1;
    for (let node = 0; node < count; node++) {
      const found = this.points.nearest(local[2 * node], local[2 * node + 1], size);
      this.isShort[node] = Number(found.length < size);
      this.rows.stencilOf(node).fill(found[0]).set(found);
      let rank = 0;
      while (rank < found.length && !isOnBoundary[this.points.nodeOf(found[rank])]) rank++;
      this.boundaryRank[node] = rank;
    }
  }

  nodeAt(node: number, rank: number): number {
    return this.points.nodeOf(this.rows.nodes[this.size * node + rank]);
  }

  writeOffsets(node: number, x: Float64Array, y: Float64Array): void {
    const { size, cloud, rows } = this;
    const { points } = this.points;
    for (let k = 0; k < size; k++) {
      x[k] = points[2 * rows.nodes[size * node + k]] - cloud.local[2 * node];
      y[k] = points[2 * rows.nodes[size * node + k] + 1] - cloud.local[2 * node + 1];
    }
  }
}
