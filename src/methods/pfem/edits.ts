/**
 * Local mesh operations (edge flip, split and collapse), wetting and drying. Each remaps the water conservatively and
 * says whether it could be made; the remesher decides when to try.
 */

import { NONE } from "../../cloud/topology/stars.js";
import { Kind, Own, REMESH_STRAIN, State } from "../../kernels/assembly/pfem/layout.js";
import { Mobility, type Particles } from "./particles.js";
import { hasRecipient, remapConservatively, UNRESOLVED } from "./remap.js";
import type { Walls } from "./walls.js";

/** No edit makes a cell smaller than this fraction of the spacing squared, unless it replaces a smaller one. */
const MIN_CELL_AREA = 0.02;

/** A new particle interpolates the surface, but stays within this factor of the mean depth, as films follow the bed. */
const DEPTH_FACTOR = 1.5;

/** When an emerged node is wetted, the new shoreline starts between these many spacings beyond it. */
const MIN_SHORE_OFFSET = 0.15;
const MAX_SHORE_OFFSET = 0.6;

/** Of two nodes that merge, the more constrained keeps its place. Being on the shoreline adds 1, and so breaks ties. */
const MERGE_PRIORITY = { [Mobility.Free]: 0, [Mobility.Sliding]: 2, [Mobility.Pinned]: 4 };

export class Edits {
  readonly counts = { flips: 0, insertions: 0, merges: 0 };

  constructor(
    private readonly particles: Particles,
    private readonly walls: Walls,
  ) {}

  flip(a: number, b: number): boolean {
    const { particles } = this;
    const { stars } = particles;
    const [left, right] = [stars.leftOf(a, b), stars.leftOf(b, a)];
    if (!stars.hasRoom(left) || !stars.hasRoom(right) || stars.slotOf(left, right) !== NONE) return false;
    if (!(particles.twiceArea(a, right, left) > 0 && particles.twiceArea(b, left, right) > 0)) return false;
    remapConservatively(particles, [a, b, left, right], () => stars.flip(a, b));
    this.counts.flips++;
    return true;
  }

  /** Inserts a node this fraction of the way from a to b, and returns it. */
  split(a: number, b: number, fraction: number, isDry = false): number {
    const { particles } = this;
    const { stars } = particles;
    const apexes = [stars.leftOf(a, b), stars.leftOf(b, a)].filter((apex) => apex !== NONE);
    if (!particles.hasRoom || !apexes.every((apex) => stars.hasRoom(apex)) || this.walls.isOpenEdge(a, b)) return NONE;
    const middle = particles.add(a);
    if (stars.isBoundaryEdge(a, b)) this.walls.attach(middle, a, b);
    remapConservatively(particles, [a, b, middle, ...apexes], () => {
      stars.split(a, b, middle);
      this.blend(middle, a, b, fraction);
      const depth = Math.min(
        particles.get(middle, State.Depth),
        this.ceilingBetween(a, b) - particles.own(middle, Own.Bed),
      );
      if (isDry || !(depth > 0) || !(particles.isWet(a) || particles.isWet(b))) return;
      particles.kinds[middle] = Kind.Wet;
      particles.setDepth(middle, depth);
    });
    particles.setOwn(middle, Own.Strain, REMESH_STRAIN);
    this.counts.insertions++;
    return middle;
  }

  /** Makes one node of two neighbours: midway if they are alike, and otherwise where the wall or the shoreline is. */
  merge(a: number, b: number): boolean {
    const { mobilities, kinds } = this.particles;
    const priority = (node: number): number =>
      MERGE_PRIORITY[mobilities[node] as Mobility] +
      (kinds[node] === Kind.Shore || kinds[node] === Kind.Emerged ? 1 : 0);
    if (priority(a) !== priority(b)) return priority(a) > priority(b) ? this.collapse(b, a, 0) : this.collapse(a, b, 0);
    return this.collapse(a, b, 0.5) || this.collapse(a, b, 0) || this.collapse(b, a, 0);
  }

  /** Collapses an edge: `removed` merges into `kept`, which moves this fraction of the way towards it. */
  collapse(removed: number, kept: number, fraction: number): boolean {
    const { particles } = this;
    const { stars, kinds } = particles;
    if (particles.mobilities[removed] === Mobility.Pinned || !stars.canCollapse(removed, kept)) return false;
    const x = particles.x(kept) + fraction * (particles.x(removed) - particles.x(kept));
    const y = particles.y(kept) + fraction * (particles.y(removed) - particles.y(kept));
    if (!this.staysPositive(removed, kept, x, y) || !this.staysPositive(kept, removed, x, y)) return false;
    // Under a cliff a corner of the domain may lie deep beside the shoreline, and drying it would dig a hole in the water.
    const staysWet = particles.mobilities[kept] === Mobility.Pinned && particles.eulerianFraction(kept) >= UNRESOLVED;
    const dries = !staysWet && particles.isWet(removed) !== particles.isWet(kept);
    if (dries && !hasRecipient(particles, particles.isWet(removed) ? removed : kept)) return false;

    const patch = [...new Set([...stars.around(removed), ...stars.around(kept)])];
    remapConservatively(particles, patch, () => {
      if (fraction > 0) this.blend(kept, kept, removed, fraction);
      else if (kinds[kept] === Kind.Land) this.mix(kept, kept, removed, 1, [State.U, State.V]);
      if (dries) kinds[kept] = Kind.Emerged;
      stars.collapse(removed, kept);
      particles.remove(removed);
    });
    this.walls.detach(removed);
    particles.setOwn(kept, Own.Strain, REMESH_STRAIN);
    this.counts.merges++;
    return true;
  }

  /** Hands a particle's water to its neighbours, and leaves it on the shoreline. */
  dry(node: number): boolean {
    const { particles } = this;
    if (particles.own(node, Own.Volume) > 0 && !hasRecipient(particles, node)) return false;
    remapConservatively(particles, [node, ...particles.stars.around(node)], () => {
      particles.kinds[node] = Kind.Emerged;
    });
    return true;
  }

  /** Wets a node with its neighbours' water, and puts a shoreline where a level `floodDepth` above it meets the bed. */
  wet(node: number, depth: number, floodDepth: number, u: number, v: number): void {
    const { particles } = this;
    const { stars, kinds } = particles;
    const spacing = particles.spacingAt(node);
    for (const other of stars.around(node)) {
      const length = particles.distance(node, other);
      const bedRise = particles.own(other, Own.Bed) - particles.own(node, Own.Bed);
      const toLevel = bedRise > 0 ? (length * floodDepth) / bedRise : Infinity;
      const offset = Math.min(MAX_SHORE_OFFSET * spacing, Math.max(MIN_SHORE_OFFSET * spacing, toLevel));
      if (kinds[other] === Kind.Land && length > 1.5 * offset) this.split(node, other, offset / length);
    }
    const starting = [node, ...stars.around(node).filter((other) => kinds[other] === Kind.Land)];
    remapConservatively(particles, [node, ...stars.around(node)], () => {
      kinds[node] = Kind.Wet;
      particles.setDepth(node, depth);
      for (const other of starting) {
        particles.set(other, State.U, u);
        particles.set(other, State.V, v);
        particles.clearForces(other);
      }
    });
  }

  /** Whether a node's cells, but for those it has in common with `partner`, keep enough area with it at (x, y). */
  staysPositive(node: number, partner: number, x: number, y: number, minFraction = MIN_CELL_AREA): boolean {
    const { particles } = this;
    const { stars } = particles;
    const minArea = minFraction * particles.spacingAt(node) ** stars.dimension;
    for (let slot = 0; slot < stars.cellsAt(node); slot++) {
      if (stars.at(node, slot) === partner || (stars.dimension === 2 && stars.at(node, slot + 1) === partner)) continue;
      if (!(particles.cellSize(node, slot, x, y) >= Math.min(minArea, particles.cellSize(node, slot)))) return false;
    }
    return true;
  }

  /**
   * The highest surface that a new particle may have. On an unresolved bed that is the higher of the wet ends', since
   * the shoreline there may stand far above the water, and interpolating to it would lift water onto banks and roofs.
   */
  private ceilingBetween(a: number, b: number): number {
    const { particles } = this;
    if (Math.max(particles.own(a, Own.EulerianFraction), particles.own(b, Own.EulerianFraction)) < UNRESOLVED)
      return Infinity;
    return Math.max(...[a, b].map((end) => (particles.isWet(end) ? particles.get(end, State.Surface) : -Infinity)));
  }

  private blend(node: number, a: number, b: number, fraction: number): void {
    const { particles } = this;
    this.mix(node, a, b, fraction, [
      State.X,
      State.Y,
      State.U,
      State.V,
      State.Depth,
      State.Surface,
      State.DisplacementX,
      State.DisplacementY,
    ]);
    const eulerianFraction = Math.max(particles.own(a, Own.EulerianFraction), particles.own(b, Own.EulerianFraction));
    particles.setOwn(node, Own.EulerianFraction, this.walls.isDriven(node) ? 0 : eulerianFraction);
    const [mean, surface] = [particles.get(node, State.Depth), particles.get(node, State.Surface)];
    particles.place(node, particles.x(node), particles.y(node));
    const underSurface = surface - particles.own(node, Own.Bed);
    particles.setDepth(node, Math.min(mean * DEPTH_FACTOR, Math.max(mean / DEPTH_FACTOR, underSurface)));
  }

  private mix(node: number, a: number, b: number, fraction: number, words: readonly State[]): void {
    const { particles } = this;
    for (const word of words) {
      particles.set(node, word, particles.get(a, word) + fraction * (particles.get(b, word) - particles.get(a, word)));
    }
  }
}
