/**
 * The limiter of Vater, Beisiegel and Behrens (2015). Cell i has its west value at index 2i and its east value at 2i + 1,
 * and keeps its mean depth and momentum.
 *
 * The paper prints a slope limit that does not vanish at a crest. This is the one that its text describes, after Barth
 * and Jespersen: no value lies beyond the means of its cell and the two beside it.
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

  /** A wall is a mirror, and beyond an open end the means go on as they came. */
  private fillGhosts(means: Float64Array, mirror: number): void {
    const last = means.length - 2;
    means[0] = this.isOpen[0] ? 2 * means[1] - means[2] : mirror * means[1];
    means[last + 1] = this.isOpen[1] ? 2 * means[last] - means[last - 1] : mirror * means[last];
  }

  private limitDepth(h: Float64Array, i: number): void {
    const { bed } = this;
    const mean = this.depths[i + 1];
    const rise = (h[2 * i + 1] - h[2 * i]) / 2;
    const bedRise = (bed[i + 1] - bed[i]) / 2;
    const surfaceRise = within(rise + bedRise, roomAround(this.surfaces, i + 1));
    let limited = surfaceRise - bedRise;
    if (this.options.limiter === "blended" && bedRise !== 0) {
      const cover = (mean - Math.abs(surfaceRise) + Math.abs(bedRise)) / (2 * Math.abs(bedRise));
      const share = Math.max(0, Math.min(1, cover));
      limited = share * limited + (1 - share) * within(rise, roomAround(this.depths, i + 1));
    }
    // Scaled about its mean, the depth is nowhere negative.
    limited = within(limited, mean);
    h[2 * i] = mean - limited;
    h[2 * i + 1] = mean + limited;
  }

  /** Bounds the velocity at one end, keeps the mean with the other, and takes the end that leaves the evener velocity. */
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
    const least = Math.min(velocities[i], velocities[i + 1], velocities[i + 2]);
    const most = Math.max(velocities[i], velocities[i + 1], velocities[i + 2]);
    const uWest = Math.max(least, Math.min(most, q[west] / h[west]));
    const uEast = Math.max(least, Math.min(most, q[east] / h[east]));
    const spreadByWest = Math.abs((total - h[west] * uWest) / h[east] - uWest);
    const spreadByEast = Math.abs((total - h[east] * uEast) / h[west] - uEast);
    q[west] = spreadByEast < spreadByWest ? total - h[east] * uEast : h[west] * uWest;
    q[east] = total - q[west];
  }
}

const within = (value: number, bound: number): number => Math.max(-bound, Math.min(bound, value));

/** How far a cell's values may lie either side of its mean. */
function roomAround(means: Float64Array, i: number): number {
  return Math.abs(minmod(means[i] - means[i - 1], means[i + 1] - means[i]));
}
