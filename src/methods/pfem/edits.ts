/** The local changes to the mesh and its water. Each says whether it could be made; when to try is the remesher's choice. */

import { NONE } from "../../cloud/topology/stars.js";
import { Kind, Own, STRAIN_BETWEEN_LOOKS, State } from "../../kernels/assembly/pfem/layout.js";
import { Hold, type Particles } from "./particles.js";
import { hasHeir, keepingWater } from "./transfer.js";
import type { Walls } from "./walls.js";

/** No edit makes a cell smaller than this share of the size's square, unless it replaces a smaller one. */
const LEAST_CELL = 0.02;

/** A new particle continues the surface, but its depth stays within this factor of the depths' mean: films follow the bed. */
const DEPTH_FACTOR = 1.5;

/** Where water spreads to a bank, the new shoreline starts between these many sizes beyond it. */
const NEAREST_REACH = 0.15;
const FARTHEST_REACH = 0.6;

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
    keepingWater(particles, [a, b, left, right], () => stars.flip(a, b));
    this.counts.flips++;
    return true;
  }

  /** Inserts a node this share of the way from a to b, and returns it. */
  split(a: number, b: number, share: number, isDry = false): number {
    const { particles } = this;
    const { stars } = particles;
    const apexes = [stars.leftOf(a, b), stars.leftOf(b, a)].filter((apex) => apex !== NONE);
    if (!particles.hasRoom || !apexes.every((apex) => stars.hasRoom(apex)) || this.walls.isOpenEdge(a, b)) return NONE;
    const middle = particles.add(a);
    if (stars.isRimEdge(a, b)) this.walls.attach(middle, a, b);
    keepingWater(particles, [a, b, middle, ...apexes], () => {
      stars.split(a, b, middle);
      this.blend(middle, a, b, share);
      if (!isDry && (particles.isWet(a) || particles.isWet(b))) particles.kinds[middle] = Kind.Wet;
    });
    particles.setOwn(middle, Own.Strain, STRAIN_BETWEEN_LOOKS);
    this.counts.insertions++;
    return middle;
  }

  /** Makes one node of two neighbours: midway if they are alike, and otherwise where the wall or the shoreline is. */
  merge(a: number, b: number): boolean {
    const { holds, kinds } = this.particles;
    const rank = (node: number): number =>
      2 * holds[node] + (kinds[node] === Kind.Shore || kinds[node] === Kind.Bank ? 1 : 0);
    if (rank(a) !== rank(b)) return rank(a) > rank(b) ? this.collapse(b, a, 0) : this.collapse(a, b, 0);
    return this.collapse(a, b, 0.5) || this.collapse(a, b, 0) || this.collapse(b, a, 0);
  }

  /** Draws `gone` into `kept`, which moves this share of the way to meet it. */
  collapse(gone: number, kept: number, share: number): boolean {
    const { particles } = this;
    const { stars, kinds } = particles;
    if (particles.holds[gone] === Hold.Pinned || !stars.canCollapse(gone, kept)) return false;
    const x = particles.x(kept) + share * (particles.x(gone) - particles.x(kept));
    const y = particles.y(kept) + share * (particles.y(gone) - particles.y(kept));
    if (!this.staysUpright(gone, kept, x, y) || !this.staysUpright(kept, gone, x, y)) return false;
    const dries = particles.isWet(gone) !== particles.isWet(kept);
    if (dries && !hasHeir(particles, particles.isWet(gone) ? gone : kept)) return false;

    const patch = [...new Set([...stars.around(gone), ...stars.around(kept)])];
    keepingWater(particles, patch, () => {
      if (share > 0) this.blend(kept, kept, gone, share);
      else if (kinds[kept] === Kind.Land) this.mix(kept, kept, gone, 1, [State.U, State.V]);
      if (dries) kinds[kept] = Kind.Bank;
      stars.collapse(gone, kept);
      particles.remove(gone);
    });
    this.walls.detach(gone);
    particles.setOwn(kept, Own.Strain, STRAIN_BETWEEN_LOOKS);
    this.counts.merges++;
    return true;
  }

  /** Hands a particle's water to its neighbours, and leaves it on the shoreline. */
  dry(node: number): boolean {
    const { particles } = this;
    if (particles.own(node, Own.Volume) > 0 && !hasHeir(particles, node)) return false;
    keepingWater(particles, [node, ...particles.stars.around(node)], () => {
      particles.kinds[node] = Kind.Bank;
    });
    return true;
  }

  /** Gives water to a node that has none, at its neighbours' cost, and puts a shoreline where water `standing` so deep would end. */
  wet(node: number, depth: number, standing: number, u: number, v: number): void {
    const { particles } = this;
    const { stars, kinds } = particles;
    const size = particles.size(node);
    for (const other of stars.around(node)) {
      const length = particles.distance(node, other);
      const climb = particles.own(other, Own.Bed) - particles.own(node, Own.Bed);
      const toLevel = climb > 0 ? (length * standing) / climb : Infinity;
      const reach = Math.min(FARTHEST_REACH * size, Math.max(NEAREST_REACH * size, toLevel));
      if (kinds[other] === Kind.Land && length > 1.5 * reach) this.split(node, other, reach / length);
    }
    const starting = [node, ...stars.around(node).filter((other) => kinds[other] === Kind.Land)];
    keepingWater(particles, [node, ...stars.around(node)], () => {
      kinds[node] = Kind.Wet;
      particles.setDepth(node, depth);
      for (const other of starting) {
        particles.set(other, State.U, u);
        particles.set(other, State.V, v);
        particles.calm(other);
      }
    });
  }

  /** Whether the cells that a node does not share with `partner` stay the right way up, were it at (x, y). */
  staysUpright(node: number, partner: number, x: number, y: number, least = LEAST_CELL): boolean {
    const { particles } = this;
    const { stars } = particles;
    const enough = least * particles.size(node) ** stars.dimension;
    for (let slot = 0; slot < stars.cellsAt(node); slot++) {
      if (stars.at(node, slot) === partner || (stars.dimension === 2 && stars.at(node, slot + 1) === partner)) continue;
      if (!(particles.cellSize(node, slot, x, y) >= Math.min(enough, particles.cellSize(node, slot)))) return false;
    }
    return true;
  }

  private blend(node: number, a: number, b: number, share: number): void {
    const { particles } = this;
    this.mix(node, a, b, share, [
      State.X,
      State.Y,
      State.U,
      State.V,
      State.Depth,
      State.Surface,
      State.ShiftX,
      State.ShiftY,
    ]);
    const rooted = Math.max(particles.own(a, Own.Rooted), particles.own(b, Own.Rooted));
    particles.setOwn(node, Own.Rooted, this.walls.isDriven(node) ? 0 : rooted);
    const [mean, surface] = [particles.get(node, State.Depth), particles.get(node, State.Surface)];
    particles.place(node, particles.x(node), particles.y(node));
    const underSurface = surface - particles.own(node, Own.Bed);
    particles.setDepth(node, Math.min(mean * DEPTH_FACTOR, Math.max(mean / DEPTH_FACTOR, underSurface)));
  }

  private mix(node: number, a: number, b: number, share: number, words: readonly State[]): void {
    const { particles } = this;
    for (const word of words) {
      particles.set(node, word, particles.get(a, word) + share * (particles.get(b, word) - particles.get(a, word)));
    }
  }
}
