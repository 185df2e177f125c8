/**
 * Wetting and drying. Birknes and Pedersen (2006) find the shoreline by the alpha shape alone, which opens false holes
 * in stretched water. Here a node dries only if its depth has vanished too.
 */
import { passesAlpha } from "../../cloud/topology/alpha-shape.js";
import { Own, State } from "../../kernels/assembly/pfem/layout.js";
import type { Edits } from "./edits.js";
import type { Particles } from "./particles.js";

/** An emerged node is wetted when the surface beside it is above its bed by this fraction of the depth there. */
const WETTING_FRACTION = 0.1;

export class Wetting {
  /** `alpha` is the test's radius in spacings, and `dryDepth` the depth (m) below which water has vanished. */
  constructor(
    private readonly particles: Particles,
    private readonly edits: Edits,
    private readonly alpha: number,
    readonly dryDepth: number,
  ) {}

  flood(emerged: number): void {
    const { particles } = this;
    let [volume, area, level, u, v] = [0, 0, 0, 0, 0];
    for (const other of particles.stars.around(emerged)) {
      if (!particles.isWet(other)) continue;
      const weight = particles.own(other, Own.Volume);
      volume += weight;
      area += particles.own(other, Own.Area);
      level += weight * particles.get(other, State.Surface);
      u += weight * particles.get(other, State.U);
      v += weight * particles.get(other, State.V);
    }
    const depth = Math.min(level / volume - particles.own(emerged, Own.Bed), volume / area);
    if (depth > Math.max(2 * this.dryDepth, (WETTING_FRACTION * volume) / area)) {
      this.edits.wet(emerged, depth / 2, depth, u / volume, v / volume);
    }
  }

  /** Land appears only where the depth has vanished, and there at the shoreline or in a cell that fails the alpha test. */
  dryOut(node: number): boolean {
    const { particles } = this;
    const { stars } = particles;
    if (!particles.isWet(node) || !this.hasVanished(node) || particles.inflowNodes.has(node)) return false;
    for (let slot = 0; slot < stars.cellsAt(node); slot++) {
      const [b, c] = [stars.at(node, slot), stars.at(node, slot + stars.dimension - 1)];
      if (!particles.isWet(b) || !particles.isWet(c) || !this.isWithinAlpha(node, b, c)) return this.edits.dry(node);
    }
    return false;
  }

  hasVanished(node: number): boolean {
    return this.particles.get(node, State.Depth) < this.dryDepth;
  }

  isWithinAlpha(a: number, b: number, c: number): boolean {
    const { particles } = this;
    const radius = this.alpha * particles.spacingAt(a);
    if (b === c) return particles.distance(a, b) <= 2 * radius;
    return passesAlpha(
      particles.x(a),
      particles.y(a),
      particles.x(b),
      particles.y(b),
      particles.x(c),
      particles.y(c),
      radius,
    );
  }
}
