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
      const area = isWet ? particles.own(node, Own.Area) : particles.touchesWater(node) ? particles.area(node) : 0;
      const depth = isWet ? this.depth(node) : 0;
      const speedSquared = particles.get(node, State.U) ** 2 + particles.get(node, State.V) ** 2;
      accumulate(budget.volume, area * depth);
      accumulate(budget.energy, area * columnEnergy(bed, depth, speedSquared, gravity));
      if (!isWet) accumulate(budget.energy, columnEnergy(bed, 0, 0, gravity) * this.bareArea(node, level));
      if (depth > budget.deepest) budget.deepest = depth;
    }
    return budget;
  }

  /**
   * ∫ (d / d₀)² dA over the cells of land of which the node is the lowest corner, with d the bed's depth below the level,
   * or 0. These cells stretch as the shoreline retreats, so lumping them at their corners would count too much.
   */
  private bareArea(node: number, level: number): number {
    const { particles } = this;
    const { stars } = particles;
    const own = level - this.bed(node);
    let total = 0;
    for (let slot = 0; slot < stars.cellsAt(node); slot++) {
      const b = stars.at(node, slot);
      const c = stars.at(node, slot + stars.dimension - 1);
      const p = (level - this.bed(b)) / own;
      const q = (level - this.bed(c)) / own;
      if (p > 1 || q > 1 || (p === 1 && b < node) || (q === 1 && c < node) || particles.holdsWater(node, slot))
        continue;
      const mean =
        stars.dimension === 1 ? meanSquareOnSegment(p) : meanSquareOnTriangle(Math.max(p, q), Math.min(p, q));
      total += mean * particles.cellSize(node, slot);
    }
    return total;
  }
}

/** The mean of max(f, 0)², for a linear f that is 1 at one corner, and p ≥ q at the others. */
const meanSquareOnSegment = (p: number): number => (p < 0 ? 1 / (1 - p) : 1 + p + p * p) / 3;

function meanSquareOnTriangle(p: number, q: number): number {
  if (p <= 0) return 1 / (6 * (1 - p) * (1 - q));
  const belowZero = q < 0 ? q ** 4 / ((1 - q) * (p - q)) : 0;
  return (1 + p * p + q * q + p + q + p * q - belowZero) / 6;
}
