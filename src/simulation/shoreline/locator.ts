/**
 * Where the shoreline crosses the edge from a wet node to a dry one: the root s, from 0 to 1, of
 *
 *   η(s) = z_wet + s (z_dry − z_wet).
 *
 * In smooth water η is a parabola fitted to the wet nodes around, which puts the point right to second order. Elsewhere
 * it keeps its slope if that falls and is level otherwise: a film parallel to a cliff says nothing of how far it climbs.
 */
import { SlopeFit } from "../../cloud/geometry/slope.js";
import type { Neighbours } from "../../cloud/topology/mesh.js";
import type { Water } from "../../problem/water.js";
import { SurfaceFit } from "./surface-fit.js";

export interface ShorePoint {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

/** A shoreline particle may lie off the extrapolated surface by this fraction of that surface's rise, and by its velocity head. */
const PARTICLE_LEEWAY = 0.25;

/** Water that would pass a particle by more than this fraction of the edge is a front, and ends at the particle. */
const MAX_PARTICLE_LAG = 0.25;

/** The velocity head of a particle is judged on the Earth, since a mesh does not know its gravity. */
const GRAVITY = 9.81;

/**
 * The parabola fades out as its misfit (see `SurfaceFit`) grows between these. A surface that rises by r of the bed's
 * rise puts the root 1 / (1 − r) times as far out, and so magnifies an error by the square of that, which counts too.
 */
const MISFIT = [0.004, 0.012] as const;

/** It also fades out as the fitted depth at the dry node grows between these fractions of the wet node's: the bed has a step. */
const DEPTH_LEFT = [0.25, 0.5] as const;

/** The surface is lifted by at most this many times its greatest difference to a wet neighbour. */
export const MAX_RISE = 2;

/** 1 up to the first bound, and 0 from the second, or for NaN. */
const fade = (value: number, [from, to]: readonly [number, number]): number =>
  value <= from ? 1 : value < to ? (to - value) / (to - from) : 0;

export class ShoreLocator {
  private readonly fit: SurfaceFit;
  private fitted = -1;

  /** It holds for the water as it is now. */
  constructor(
    private readonly water: Water,
    private readonly neighbours: Neighbours,
    private readonly wetDepth: number,
  ) {
    this.fit = new SurfaceFit(water, neighbours, wetDepth);
  }

  /** No point on an edge from this wet node lies higher, unless it is a shoreline particle. */
  ceiling(wet: number): number {
    const { bed, depth } = this.water;
    const { start, nodes } = this.neighbours;
    const surface = bed[wet] + depth[wet];
    let difference = 0;
    for (let k = start[wet]; k < start[wet + 1]; k++) {
      if (depth[nodes[k]] > this.wetDepth)
        difference = Math.max(difference, Math.abs(bed[nodes[k]] + depth[nodes[k]] - surface));
    }
    return surface + MAX_RISE * difference;
  }

  between(wet: number, dry: number): ShorePoint {
    const { bed, depth, mesh, onShoreline } = this.water;
    const [dx, dy, dz] = [mesh.x[dry] - mesh.x[wet], mesh.y[dry] - mesh.y[wet], bed[dry] - bed[wet]];
    const rise = this.planeChange(wet, dx, dy, bed);
    let fraction = firstRoot(depth[wet], Math.min(0, rise) - dz, 0);
    if (!onShoreline) fraction = this.refined(fraction, wet, dx, dy, dz);
    else if (onShoreline[dry]) fraction = this.towardsParticle(fraction, wet, rise, dx, dy, dz);
    else if (fraction === 1) fraction = pastTheEnd(depth[wet] + Math.min(0, rise), dz);
    if (fraction === 1) return { x: mesh.x[dry], y: mesh.y[dry], z: bed[dry] };
    return { x: mesh.x[wet] + fraction * dx, y: mesh.y[wet] + fraction * dy, z: bed[wet] + fraction * dz };
  }

  /**
   * The particle is the shoreline as far as the water bears it out: it has no mass, and on a steep shore it may
   * overshoot the surface or lag behind it.
   */
  private towardsParticle(cautious: number, wet: number, rise: number, dx: number, dy: number, dz: number): number {
    const { depth, u, v } = this.water;
    if (!(dz > 0)) return 1;
    const trusted = rise < 0 ? rise : rise * fade(Math.abs(1 + this.planeChange(wet, dx, dy) / depth[wet]), DEPTH_LEFT);
    const leeway = PARTICLE_LEEWAY * Math.abs(trusted) + (u[wet] ** 2 + v[wet] ** 2) / (2 * GRAVITY);
    const [lowest, highest] = [depth[wet] + Math.min(0, trusted) - leeway, depth[wet] + trusted + leeway];
    if (dz > highest) return Math.max(cautious, highest / dz);
    return pastTheEnd(lowest, dz);
  }

  private refined(cautious: number, wet: number, dx: number, dy: number, dz: number): number {
    const { fit } = this;
    const { bed, depth } = this.water;
    if (this.fitted !== wet) fit.centreOn(wet);
    this.fitted = wet;
    if (!(fit.misfit < MISFIT[1])) return cautious;
    const [linear, quadratic] = fit.surfaceRise(dx, dy);
    const closing = dz > 0 ? Math.min(1, Math.max(0, 1 - (linear + quadratic) / dz)) : 1;
    const trust = fade(fit.misfit / closing ** 2, MISFIT) * fade(1 + fit.depthChange(dx, dy) / depth[wet], DEPTH_LEFT);
    const fraction = cautious + trust * (firstRoot(depth[wet], linear - dz, quadratic) - cautious);
    return dz > 0 ? Math.min(fraction, (this.ceiling(wet) - bed[wet]) / dz) : fraction;
  }

  /** Of the plane through the node and its wet neighbours: for the depth, or with the `bed` for the surface. */
  private planeChange(wet: number, dx: number, dy: number, bed?: Float64Array): number {
    const { depth, mesh } = this.water;
    const { start, nodes } = this.neighbours;
    const plane = new SlopeFit();
    for (let k = start[wet]; k < start[wet + 1]; k++) {
      const other = nodes[k];
      if (depth[other] <= this.wetDepth) continue;
      const rise = (bed?.[other] ?? 0) + depth[other] - ((bed?.[wet] ?? 0) + depth[wet]);
      plane.add(mesh.x[other] - mesh.x[wet], mesh.y[other] - mesh.y[wet], rise);
    }
    return plane.riseOver(dx, dy);
  }
}

/** On a mesh that ends with the water, whose last node may lag: where a height over the wet node's bed is reached. */
function pastTheEnd(height: number, dz: number): number {
  return height > dz && height < (1 + MAX_PARTICLE_LAG) * dz ? height / dz : 1;
}

/** The least positive root of c + b s + a s², with c > 0; or 1 if there is none before it. */
function firstRoot(c: number, b: number, a: number): number {
  const divisor = Math.sqrt(b * b - 4 * a * c) - b;
  return divisor > 2 * c ? (2 * c) / divisor : 1;
}
