import type { Neighbours } from "../../cloud/topology/mesh.js";
import type { Water } from "../../problem/water.js";
import type { WaterGraph } from "../../solver/solver.js";
import { shoreNodesOf } from "../shoreline/lines.js";

/** The graph of water whose whole mesh is at hand. */
export class MeshGraph implements WaterGraph {
  readonly count: number;
  readonly hasShoreParticles: boolean;

  constructor(
    private readonly water: Water,
    private readonly neighbours: Neighbours,
    private readonly knownShore?: Uint32Array,
  ) {
    this.count = water.mesh.count;
    this.hasShoreParticles = water.onShoreline !== undefined;
  }

  bed(node: number): number {
    return this.water.bed[node];
  }

  depth(node: number): number {
    return this.water.depth[node];
  }

  degree(node: number): number {
    return this.neighbours.start[node + 1] - this.neighbours.start[node];
  }

  neighbour(node: number, slot: number): number {
    return this.neighbours.nodes[this.neighbours.start[node] + slot];
  }

  shoreNodes(wetDepth: number): Uint32Array {
    return this.knownShore ?? shoreNodesOf(this.water.depth, this.neighbours, wetDepth);
  }

  around(node: number): ReturnType<WaterGraph["around"]> {
    return { water: this.water, neighbours: this.neighbours, node };
  }
}
