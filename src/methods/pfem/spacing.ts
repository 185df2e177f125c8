import type { Cloud } from "../../cloud/cloud.js";
import { localSpacings } from "../../cloud/geometry/spacing.js";
import type { Neighbours } from "../../cloud/topology/mesh.js";

/** The starting cloud's spacing wherever a particle goes: a graded cloud stays graded while water flows through it. */
export class Spacing {
  private readonly spacings: Float64Array;
  /** For each particle, the node of the cloud that was last nearest to it. */
  readonly nearestNodes: Uint32Array;

  constructor(
    private readonly cloud: Cloud,
    private readonly neighbours: Neighbours,
    capacity: number,
  ) {
    this.spacings = localSpacings(cloud, neighbours);
    this.nearestNodes = Uint32Array.from({ length: capacity }, (_, node) => node);
  }

  inherit(particle: number, from: number): void {
    this.nearestNodes[particle] = this.nearestNodes[from];
  }

  /** The spacing at a particle's new place, in local coordinates. */
  follow(particle: number, x: number, y: number): number {
    const { start, nodes } = this.neighbours;
    let nearest = this.nearestNodes[particle];
    let minDistance = this.squaredDistance(nearest, x, y);
    for (let previous = -1; previous !== nearest && 4 * minDistance > this.spacings[nearest] ** 2; ) {
      previous = nearest;
      for (let k = start[previous]; k < start[previous + 1]; k++) {
        const distance = this.squaredDistance(nodes[k], x, y);
        if (distance >= minDistance) continue;
        nearest = nodes[k];
        minDistance = distance;
      }
    }
    this.nearestNodes[particle] = nearest;
    return this.spacings[nearest];
  }

  private squaredDistance(node: number, x: number, y: number): number {
    const { local } = this.cloud;
    return (local[2 * node] - x) ** 2 + (local[2 * node + 1] - y) ** 2;
  }
}
