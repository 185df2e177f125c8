/**
 * The limiter of Vater, Beisiegel and Behrens (2015). It keeps each cell's mean depth and momentum, and imposes
 *
 *     min η̄ⱼ ≤ η ≤ max η̄ⱼ,    h ≥ 0,    min ūⱼ ≤ u ≤ max ūⱼ,
 *
 * over the cell and its two neighbours; the last at one end only. Cell i has its values at indices 2i and 2i + 1.
 *
 * The paper prints a slope limit that does not vanish at an extremum. This is the one that its text describes, after
 * Barth and Jespersen.
 */

import { minmod } from "../shared/minmod.js";

export interface DgOptions {
  readonly dryDepth: number;
  /** `blended` limits the depth, not the surface, as far as the surface dips below the cell's highest bed. */
  readonly limiter: "surface" | "blended";
}

export class DgLimiter {
  /** Cell means, with a ghost at each end. */
  private readonly surfaces: Float64Array;
  private readonly depths: Float64Array;
  private readonly velocities: Float64Array;

  /** `bed` is at the ends of cells; `isOpen` is of the west end and the east. */
  constructor(
    private readonly bed: Float64Array,
    private readonly isOpen: readonly boolean[],
    private readonly options: DgOptions,
  ) {
    [this.surfaces, this.depths, this.velocities] = [0, 1, 2].map(() => new Float64Array(bed.length + 1));
  }

  apply(h: Float64Array, q: Float64Array): void {
    const { bed, surfaces, depths, velocities } = this;
    const { dryDepth } = this.options;
    const cells = bed.length - 1;
    for (let i = 0; i < cells; i++) {
      const depth = (h[2 * i] + h[2 * i + 1]) / 2;
      depths[i + 1] = depth;
      surfaces[i + 1] = depth + (bed[i] + bed[i + 1]) / 2;
      velocities[i + 1] = depth < dryDepth ? 0 : (q[2 * i] + q[2 * i + 1]) / (2 * depth);
    }
    this.fillGhosts(surfaces, 1);
    this.fillGhosts(depths, 1);
    this.fillGhosts(velocities, -1);
    for (let i = 0; i < cells; i++) {
      this.limitDepth(h, i);
      this.limitMomentum(h, q, i);
    }
  }

  /** Ghost means are mirrored at a wall, and extrapolated linearly at an open boundary. */
  private fillGhosts(means: Float64Array, mirror: number): void {
    const last = means.length - 2;
    means[0] = this.isOpen[0] ? 2 * means[1] - means[2] : mirror * means[1];
    means[last + 1] = this.isOpen[1] ? 2 * means[last] - means[last - 1] : mirror * means[last];
  }

  private limitDepth(h: Float64Array, i: number): void {
    const { bed } = this;
    const mean = this.depths[i + 1];
    const slope = (h[2 * i + 1] - h[2 * i]) / 2;
    const bedSlope = (bed[i + 1] - bed[i]) / 2;
    const surfaceSlope = clampMagnitude(slope + bedSlope, maxDeviation(this.surfaces, i + 1));
    let limited = surfaceSlope - bedSlope;
    if (this.options.limiter === "blended" && bedSlope !== 0) {
      const wetFraction = (mean - Math.abs(surfaceSlope) + Math.abs(bedSlope)) / (2 * Math.abs(bedSlope));
      const weight = Math.max(0, Math.min(1, wetFraction));
      limited = weight * limited + (1 - weight) * clampMagnitude(slope, maxDeviation(this.depths, i + 1));
    }
    // Positivity: the depth is scaled about its mean.
    limited = clampMagnitude(limited, mean);
    h[2 * i] = mean - limited;
    h[2 * i + 1] = mean + limited;
  }

  /**
   * Limits the velocity at one end and conserves momentum with the other; of the two choices, takes the smaller jump in
   * u.
   */
  private limitMomentum(h: Float64Array, q: Float64Array, i: number): void {
    const { velocities } = this;
    const { dryDepth } = this.options;
    const west = 2 * i;
    const east = west + 1;
    const total = q[west] + q[east];
    if (h[west] < dryDepth || h[east] < dryDepth) {
      q[west] = h[west] < dryDepth ? 0 : total;
      q[east] = h[east] < dryDepth ? 0 : total;
      return;
    }
    const uMin = Math.min(velocities[i], velocities[i + 1], velocities[i + 2]);
    const uMax = Math.max(velocities[i], velocities[i + 1], velocities[i + 2]);
    const uWest = Math.max(uMin, Math.min(uMax, q[west] / h[west]));
    const uEast = Math.max(uMin, Math.min(uMax, q[east] / h[east]));
    const jumpIfWest = Math.abs((total - h[west] * uWest) / h[east] - uWest);
    const jumpIfEast = Math.abs((total - h[east] * uEast) / h[west] - uEast);
    q[west] = jumpIfEast < jumpIfWest ? total - h[east] * uEast : h[west] * uWest;
    q[east] = total - q[west];
  }
}

const clampMagnitude = (value: number, bound: number): number => Math.max(-bound, Math.min(bound, value));

/** How far a cell's values may lie either side of its mean. */
function maxDeviation(means: Float64Array, i: number): number {
  return Math.abs(minmod(means[i] - means[i - 1], means[i + 1] - means[i]));
}
