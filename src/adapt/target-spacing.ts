/** Turns the indicators into the spacing that each place needs until the next adaptation. */
import type { Cloud } from "../cloud/cloud.js";
import { localSpacings } from "../cloud/geometry/spacing.js";
import { type Neighbours, naturalNeighbours } from "../cloud/topology/mesh.js";
import { type AdaptPlan, MAX_LEVELS } from "../problem/problem.js";
import type { Water } from "../problem/water.js";
import type { SolverSetup } from "../solver/method.js";
import type { Indicators } from "./indicators.js";

/** What one refinement does to the spacing: new nodes halve a segment, and stand at the centres of triangles. */
export const LEVEL_RATIO = { 1: 2, 2: Math.sqrt(3) };

/** A place keeps its level until the next coarser one would leave it under this fraction of the tolerance. */
const HYSTERESIS = 0.6;

/** Waves lower than this fraction of the greatest depth are round-off, or not worth a node. */
export const MIN_WAVE = 1e-6;

/** Waves count as at least this fraction of the greatest so far, so that the wake of one that has left is not refined. */
const MIN_HEIGHT = 0.03;

/** Times at which the boundaries' surfaces are looked at. */
const SAMPLES = 2000;

/** The height of the waves that the boundaries will send in. */
export function expectedWaves({ problem, cloud, end = 0 }: SolverSetup, depthScale: number): number {
  const ranges = Object.entries(problem.boundaries).map(([name, side]) => {
    const faces = cloud.boundary.faces.filter((face) => face.name === name);
    if (!("surface" in side)) return 0;
    const { node } = faces[faces.length >> 2];
    const until = Math.min(end, side.until ?? end);
    const levels = Array.from({ length: SAMPLES + 1 }, (_, k) =>
      side.surface(cloud.x[node], cloud.y[node], (k / SAMPLES) * until),
    );
    return Math.min(depthScale, Math.max(...levels) - Math.min(...levels));
  });
  return Math.max(MIN_WAVE * depthScale, ...ranges);
}

export class TargetSpacing {
  /** The spacing at each node of the starting cloud. */
  readonly spacings: Float64Array;
  /** The greatest range of the surface that is known. */
  greatestRange: number;
  private readonly neighbours: Neighbours;
  private readonly maxLevels: Uint8Array;
  private readonly ratio: number;

  constructor(
    private readonly base: Cloud,
    private readonly plan: AdaptPlan,
    private readonly gravity: number,
    private readonly expectedHeight: number,
  ) {
    this.greatestRange = expectedHeight;
    this.neighbours = naturalNeighbours(base);
    this.spacings = localSpacings(base, this.neighbours);
    this.ratio = LEVEL_RATIO[base.dimension];
    const { spacing, levels } = plan;
    const levelsAt = (own: number): number =>
      spacing ? Math.min(MAX_LEVELS, Math.max(0, Math.round(Math.log(own / spacing) / Math.log(this.ratio)))) : levels;
    this.maxLevels = Uint8Array.from(this.spacings, levelsAt);
  }

  /** The level that each node of the starting cloud needs for `span` seconds. `homes` gives each present node's. */
  levels(water: Water, indicators: Indicators, homes: Uint32Array, span: number): Uint8Array {
    const { mesh, depth, u, v } = water;
    const { maxLevels, spacings, ratio } = this;
    const deepest = maxLevels.reduce((a, b) => Math.max(a, b));
    // For each level, how far beyond each node it must reach.
    const extents = Array.from({ length: deepest + 1 }, () => new Float64Array(maxLevels.length).fill(-1));
    const ask = (node: number, level: number): void => {
      const home = homes[node];
      const extent = extents[Math.min(level, maxLevels[home])];
      extent[home] = Math.max(
        extent[home],
        span * (Math.sqrt(u[node] ** 2 + v[node] ** 2) + Math.sqrt(this.gravity * depth[node])),
      );
    };

    const tolerance = this.plan.tolerance * this.measureWaves(water, indicators.filmDepth);
    for (const name of this.plan.indicators) {
      if (name === "shore") {
        for (const node of indicators.shoreNodes()) ask(node, deepest);
        continue;
      }
      indicators.surfaceError(name).forEach((error, node) => {
        // The error that the starting cloud would have here, since it goes as the spacing squared.
        const coarsening =
          mesh.dimension === 1
            ? (spacings[homes[node]] / mesh.area[node]) ** 2
            : (0.866 * spacings[homes[node]] ** 2) / mesh.area[node];
        const excess = (error * coarsening) / tolerance;
        if (!(excess > HYSTERESIS)) return;
        const [present, needed] = [coarsening, excess].map((value) => Math.log(value) / Math.log(ratio * ratio));
        const kept = Math.min(Math.round(present), Math.ceil(needed - Math.log(HYSTERESIS) / Math.log(ratio * ratio)));
        if (Math.max(kept, needed) > 0) ask(node, Math.max(kept, Math.ceil(needed)));
      });
    }

    const levels = new Uint8Array(maxLevels.length);
    for (let level = deepest; level > 0; level--) {
      this.spread(extents[level]);
      extents[level].forEach((extent, node) => {
        if (extent < 0) return;
        levels[node] = Math.max(levels[node], Math.min(level, maxLevels[node]));
        // Each level lies inside the next coarser one.
        extents[level - 1][node] = Math.max(extents[level - 1][node], extent + spacings[node] / ratio ** (level - 1));
      });
    }
    return levels;
  }

  /**
   * The height of the waves that now carry the energy. With ζ the surface over its mean and e = ζ² + h |u|² / g, it is
   * 2 √(Σ A e² √(h / h_max) / Σ A e). By Green's law the root gives each the height that it would have in the deepest
   * water. So a tsunami on the ocean counts for its own height, and not for its source's or its run-up's.
   */
  private measureWaves({ mesh: { area }, bed, depth, u, v }: Water, filmDepth: number): number {
    let [low, high, deepest, wetArea, moment] = [Infinity, -Infinity, 0, 0, 0];
    for (let node = 0; node < bed.length; node++) {
      if (depth[node] <= filmDepth) continue;
      low = Math.min(low, bed[node] + depth[node]);
      high = Math.max(high, bed[node] + depth[node]);
      deepest = Math.max(deepest, depth[node]);
      wetArea += area[node];
      moment += area[node] * (bed[node] + depth[node]);
    }
    // A river's surface falls by more than any wave in it is high.
    this.greatestRange = Math.max(this.greatestRange, Math.min(high - low, deepest));

    let [energy, squares] = [0, 0];
    for (let node = 0; node < bed.length; node++) {
      if (depth[node] <= filmDepth) continue;
      const own =
        (bed[node] + depth[node] - moment / wetArea) ** 2 +
        (depth[node] * (u[node] ** 2 + v[node] ** 2)) / this.gravity;
      energy += area[node] * own;
      squares += area[node] * own * own * Math.sqrt(depth[node] / deepest);
    }
    const present = energy > 0 ? 2 * Math.sqrt(squares / energy) : 0;
    return Math.min(this.greatestRange, Math.max(present, this.expectedHeight, MIN_HEIGHT * this.greatestRange));
  }

  /** Carries each extent along the starting cloud's edges, as far as it goes and half an edge more. */
  private spread(extents: Float64Array): void {
    const { start, nodes } = this.neighbours;
    const { local } = this.base;
    const queue = [...extents.keys()].filter((node) => extents[node] >= 0).sort((a, b) => extents[b] - extents[a]);
    for (const node of queue) {
      for (let k = start[node]; k < start[node + 1]; k++) {
        const other = nodes[k];
        const length = Math.sqrt(
          (local[2 * other] - local[2 * node]) ** 2 + (local[2 * other + 1] - local[2 * node + 1]) ** 2,
        );
        const left = Math.max(0, extents[node] - length);
        if (extents[node] < length / 2 || (extents[other] >= 0 && left <= extents[other] + length / 4)) continue;
        extents[other] = left;
        queue.push(other);
      }
    }
  }
}
