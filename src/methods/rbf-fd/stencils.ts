/** Each node's nearest nodes, around periodic sides and never through a wall, and how near the boundary it is. */
import type { Cloud } from "../../cloud/cloud.js";
import type { BoundaryFace } from "../../cloud/geometry/boundary.js";
import { type StencilPoints, stencilPoints } from "../../cloud/search/periodic-points.js";
import { isJoined } from "../../cloud/topology/periodic.js";
import { InputError } from "../../errors.js";
import { Rows } from "../../operators/rows.js";

/** Normals whose cosine is under this belong to opposite sides. */
const OPPOSITE = -0.7;

/** So many nodes span about six spacings. */
const NARROW_REACH = 31;

export class NodeStencils {
  /** Their `nodes` are points; see `StencilPoints`. They have room for the gradient's weights. */
  readonly rows: Rows;
  readonly points: StencilPoints;
  /** 1 at a node that sees too few others. */
  readonly isShort: Uint8Array;
  /** The place in each stencil of its first boundary node, or `size` if it has none. */
  readonly boundaryRank: Uint8Array;
  /** 1 in a channel that a stencil can reach across. */
  readonly isNarrow: Uint8Array;

  constructor(
    readonly cloud: Cloud,
    readonly size: number,
  ) {
    const { count, local, dimension, boundary } = cloud;
    if (count < size) throw new InputError(`size: a stencil needs ${size} nodes, but there are only ${count}`);
    this.points = stencilPoints(cloud, size);
    this.rows = new Rows(count, size, dimension);
    [this.isShort, this.boundaryRank] = [new Uint8Array(count), new Uint8Array(count)];
    const reachesAcross = new Uint8Array(count);
    const faceAt: (BoundaryFace | undefined)[] = new Array(count);
    for (const face of boundary.faces) if (!isJoined(cloud, face.name)) faceAt[face.node] = face;
    for (let node = 0; node < count; node++) {
      const found = this.points.nearest(local[2 * node], local[2 * node + 1], size);
      this.isShort[node] = Number(found.length < size);
      this.rows.stencilOf(node).fill(found[0]).set(found);
      let rank = 0;
      while (rank < found.length && !faceAt[this.points.nodeOf(found[rank])]) rank++;
      this.boundaryRank[node] = rank;
      if (rank === found.length) continue;
      const reach = found.slice(0, NARROW_REACH);
      const met = reach.flatMap((point) => faceAt[this.points.nodeOf(point)] ?? []);
      reachesAcross[node] = Number(
        dimension === 2 && met.some((a) => met.some((b) => a.nx * b.nx + a.ny * b.ny < OPPOSITE)),
      );
    }
    this.isNarrow = reachesAcross.map((_, node) => {
      for (let rank = 0; this.boundaryRank[node] < size && rank < Math.min(size, NARROW_REACH); rank++)
        if (reachesAcross[this.nodeAt(node, rank)]) return 1;
      return 0;
    });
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
