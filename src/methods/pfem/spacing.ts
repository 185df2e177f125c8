import type { Cloud } from "../../cloud/cloud.js";
import { localSpacings } from "../../cloud/geometry/spacing.js";
import type { Neighbours } from "../../cloud/topology/mesh.js";

/** The starting cloud's spacing wherever a particle goes: a graded cloud stays graded while water flows through it. */
export class Spacing {
  private readonly sizes: Float64Array;
  /** For each particle, the node of the cloud that was last nearest to it. */
  readonly homes: Uint32Array;

  constructor(
    private readonly cloud: Cloud,
    private readonly neighbours: Neighbours,
    capacity: number,
  ) {
    this.sizes = localSpacings(cloud, neighbours);
    this.homes = Uint32Array.from({ length: capacity }, (_, node) => node);
  }

  inherit(particle: number, from: number): void {
    this.homes[particle] = this.homes[from];
  }

  /** The spacing at a particle's new place, in local coordinates. */
  follow(particle: number, x: number, y: number): number {
    const { start, nodes } = this.neighbours;
    let nearest = this.homes[particle];
    let least = this.squaredDistance(nearest, x, y);
    for (let home = -1; home !== nearest && 4 * least > this.sizes[nearest] ** 2; ) {
      home = nearest;
      for (let k = start[home]; k < start[home + 1]; k++) {
        const distance = this.squaredDistance(nodes[k], x, y);
        if (distance >= least) continue;
        nearest = nodes[k];
        least = distance;
      }
    }
    this.homes[particle] = nearest;
    return this.sizes[nearest];
  }

  private squaredDistance(node: number, x: number, y: number): number {
    const { local } = this.cloud;
    return (local[2 * node] - x) ** 2 + (local[2 * node + 1] - y) ** 2;
  }
}
