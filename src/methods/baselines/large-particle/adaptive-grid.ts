/**
 * The grid of Kofanov, Liseikin and Rychkov (2015), which covers land and water and clusters at the shorelines. In 1D
 * their inverted diffusion equation (6) integrates to equidistribution, with the monitor function (7):
 *
 *     ∂x/∂ξ = const · Z(x),    Z = φ^α + ε,
 *
 * where φ is the distance to the nearest shoreline. The paper gives φ no unit; here it is the domain's length.
 *
 * The paper clusters at a smooth curve that follows the shoreline "on average", and does not say how it is found. Here
 * each cluster point trails its shoreline by at most two cells, so that a lake at rest keeps its grid. The nodes' speed
 * is bounded too, since the target grid jumps when a shoreline appears or vanishes.
 */
import type { Mesh } from "../../../cloud/topology/mesh.js";
import type { Problem } from "../../../problem/problem.js";
import type { Archive } from "../../../solver/archive.js";
import { vertexCentredGrid } from "../shared/uniform-grid.js";
import { BedIntegral } from "./bed-integral.js";

export interface Monitor {
  readonly alpha: number;
  readonly epsilon: number;
}

/** The most that a node moves in a step, in cells. With the paper's Courant number of 1/2, the total stays below 1. */
const MAX_GRID_COURANT = 1 / 4;

/** In cells. A shoreline is located only to within a cell, so two estimates of one may differ by this much. */
const MAX_LAG = 2;

/** A bank counts as vertical if it rises this many times as much over two cells as the bed does on either side. */
const BANK_RATIO = 20;

export class AdaptiveGrid {
  /** Its `area` is J Δξ: the width between the faces, which lie midway between nodes. The end nodes do not move. */
  readonly mesh: Mesh;
  /** Face f lies between nodes f − 1 and f. The first and the last are the boundaries. */
  readonly faces: Float64Array;
  /** The mean over each cell, and ∫ z dx up to each face. */
  readonly bed: Float64Array;
  readonly bedToFace: Float64Array;
  private readonly bedIntegral: BedIntegral;
  private readonly uniform: Float64Array;
  /** The equidistributed nodes, and the points at which they cluster, in ascending order. */
  private readonly target: Float64Array;
  private clusterPoints: number[] = [];
  /** ∫ dx / Z, up to each uniform node. */
  private readonly integral: Float64Array;

  constructor(
    problem: Problem,
    spacing: number,
    private readonly monitor: Monitor,
  ) {
    this.mesh = vertexCentredGrid(problem.domain, spacing);
    const { x, count } = this.mesh;
    [this.uniform, this.target, this.integral, this.bed] = [0, 1, 2, 3].map(() => x.slice());
    [this.faces, this.bedToFace] = [0, 1].map(() => new Float64Array(count + 1));
    this.bedIntegral = new BedIntegral(problem, count - 1);
    this.updateCells();
  }

  persist(archive: Archive): void {
    archive.fill({ x: this.mesh.x, target: this.target });
    archive.refill({ clusterPoints: this.clusterPoints });
    if (archive.isRestoring) this.updateCells();
  }

  /** Finds the shorelines of water on this grid, and keeps a cluster point within `lag` cells of each. */
  track(depth: Float64Array, dryDepth: number, lag = MAX_LAG): void {
    const { bed } = this;
    const { x, count } = this.mesh;
    const before = this.clusterPoints;
    const points: number[] = [];
    for (let i = 0; i < count - 1; i++) {
      if (depth[i] < dryDepth === depth[i + 1] < dryDepth) continue;
      // The wet node's level surface meets the bed, at the dry node if not before.
      const [wet, dry] = depth[i] < dryDepth ? [i + 1, i] : [i, i + 1];
      const shoreline = x[wet] + ((x[dry] - x[wet]) * depth[wet]) / Math.max(bed[dry] - bed[wet], depth[wet]);
      const band = lag * (x[i + 1] - x[i]);
      points.push(Math.max(shoreline - band, Math.min(shoreline + band, nearest(before, shoreline))));
    }
    points.sort((a, b) => a - b);
    if (points.length === before.length && points.every((point, k) => point === before[k])) return;
    this.clusterPoints = points;
    this.equidistribute();
  }

  /** Where water stands against a vertical bank that rises above it, if anywhere. Cell means spread a step over two edges. */
  bankAtShoreline(depth: Float64Array, dryDepth: number): number | undefined {
    const { bed } = this;
    const { x, count } = this.mesh;
    const rise = (from: number, to: number): number => Math.abs(bed[to] - bed[from]);
    for (let i = 1; i < count - 3; i++) {
      if (depth[i] < dryDepth === depth[i + 2] < dryDepth) continue;
      const beside = Math.max(rise(i - 1, i), rise(i + 2, i + 3));
      const [wet, dry] = depth[i] < dryDepth ? [i + 2, i] : [i, i + 2];
      if (bed[dry] - bed[wet] > Math.max(BANK_RATIO * beside, depth[wet])) return x[i + 1];
    }
    return undefined;
  }

  /** Moves the nodes towards the target by at most `courant` cells, and returns whether any moved. */
  move(courant = MAX_GRID_COURANT): boolean {
    const { target } = this;
    const { x, count } = this.mesh;
    let cells = 0;
    for (let i = 1; i < count - 1; i++) {
      cells = Math.max(cells, Math.abs(target[i] - x[i]) / Math.min(x[i] - x[i - 1], x[i + 1] - x[i]));
    }
    if (cells === 0) return false;
    // One fraction for all nodes keeps them in order.
    if (cells <= courant) x.set(target);
    else for (let i = 1; i < count - 1; i++) x[i] += (courant / cells) * (target[i] - x[i]);
    this.updateCells();
    return true;
  }

  private updateCells(): void {
    const { faces, bed, bedToFace } = this;
    const { x, area, count } = this.mesh;
    for (let f = 0; f <= count; f++) {
      faces[f] = (x[Math.max(f - 1, 0)] + x[Math.min(f, count - 1)]) / 2;
      bedToFace[f] = this.bedIntegral.at(faces[f]);
    }
    for (let i = 0; i < count; i++) {
      area[i] = faces[i + 1] - faces[i];
      bed[i] = (bedToFace[i + 1] - bedToFace[i]) / area[i];
    }
  }

  /** Integrates 1 / Z by the midpoint rule, and inverts the integral. With no shoreline the grid is uniform. */
  private equidistribute(): void {
    const { uniform, target, integral, clusterPoints } = this;
    const { alpha, epsilon } = this.monitor;
    const cells = uniform.length - 1;
    const length = uniform[cells] - uniform[0];
    if (clusterPoints.length === 0) {
      target.set(uniform);
      return;
    }
    integral[0] = 0;
    for (let k = 0; k < cells; k++) {
      const middle = (uniform[k] + uniform[k + 1]) / 2;
      const distance = Math.abs(middle - nearest(clusterPoints, middle)) / length;
      integral[k + 1] = integral[k] + 1 / (distance ** alpha + epsilon);
    }
    for (let i = 1, k = 0; i < cells; i++) {
      const level = (integral[cells] * i) / cells;
      while (integral[k + 1] < level) k++;
      target[i] =
        uniform[k] + ((uniform[k + 1] - uniform[k]) * (level - integral[k])) / (integral[k + 1] - integral[k]);
    }
  }
}

/** The nearest of some points, or `x` itself if there are none. */
function nearest(points: readonly number[], x: number): number {
  let best = points.length > 0 ? points[0] : x;
  for (let k = 1; k < points.length; k++) if (Math.abs(points[k] - x) < Math.abs(best - x)) best = points[k];
  return best;
}
