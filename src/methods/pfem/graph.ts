/** What the history reads of the particles, in place: a snapshot of them all would cost as much as a step. */
import { naturalNeighbours } from "../../cloud/topology/mesh.js";
import { columnEnergy } from "../../kernels/assembly/energy.js";
import { Kind, Own, State } from "../../kernels/assembly/pfem/layout.js";
import { accumulate, type Budget, emptyBudget } from "../../solver/budget.js";
import type { WaterGraph } from "../../solver/solver.js";
import type { Particles } from "./particles.js";
import type { Snapshots } from "./snapshot.js";

export class ParticleGraph implements WaterGraph {
  readonly hasShoreParticles = true;

  constructor(
    private readonly particles: Particles,
    private readonly snapshots: Snapshots,
  ) {}

  get count(): number {
    return this.particles.count;
  }

  bed(node: number): number {
    return this.particles.own(node, Own.Bed);
  }

  depth(node: number): number {
    return this.particles.get(node, State.Depth);
  }

  degree(node: number): number {
    return this.particles.stars.degrees[node];
  }

  neighbour(node: number, slot: number): number {
    return this.particles.stars.at(node, slot);
  }

  shoreNodes(wetDepth: number): number[] {
    const found = new Set<number>();
    for (let thin = 0; thin < this.count; thin++) {
      if (!this.particles.touchesWater(thin) || this.depth(thin) > wetDepth) continue;
      for (let slot = 0; slot < this.degree(thin); slot++)
        if (this.depth(this.neighbour(thin, slot)) > wetDepth) found.add(this.neighbour(thin, slot));
    }
    return [...found];
  }

  around(node: number): ReturnType<WaterGraph["around"]> {
    const water = this.snapshots.of([node, ...this.particles.stars.around(node)]);
    return { water, neighbours: naturalNeighbours(water.mesh), node: 0 };
  }

  /** The mesh covers the land too, so ground that lies bare below the still level is summed on it. */
  budget(level: number, gravity: number): Budget {
    const { particles } = this;
    const budget = emptyBudget();
    for (let node = 0; node < particles.count; node++) {
      const isWet = particles.isWet(node);
      const bed = this.bed(node) - level;
      if (!isWet && (bed >= 0 || particles.kinds[node] === Kind.Removed)) continue;
      const area = isWet ? particles.own(node, Own.Area) : this.lumpedArea(node);
      const depth = isWet ? this.depth(node) : 0;
      const speedSquared = particles.get(node, State.U) ** 2 + particles.get(node, State.V) ** 2;
      accumulate(budget.volume, area * depth);
      accumulate(budget.energy, area * columnEnergy(bed, depth, speedSquared, gravity));
      if (depth > budget.deepest) budget.deepest = depth;
    }
    return budget;
  }

  private lumpedArea(node: number): number {
    const { particles } = this;
    let total = 0;
    for (let slot = 0; slot < particles.stars.cellsAt(node); slot++) total += particles.cellSize(node, slot);
    return total / (particles.stars.dimension + 1);
  }
}
