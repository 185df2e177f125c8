/** A baseline on a fixed grid. It records maxima there, and interpolates them to the case's cloud. */

import type { Point } from "../../../cloud/geometry/polygon.js";
import { cellLocator, interpolate, type Location } from "../../../cloud/topology/mesh.js";
import { initialWater, type Water } from "../../../problem/water.js";
import type { Archive } from "../../../solver/archive.js";
import type { SolverSetup } from "../../../solver/method.js";
import type { Maxima } from "../../../solver/solver.js";
import { Baseline } from "./baseline.js";
import type { GridBoundary } from "./boundary-conditions.js";
import type { Grid } from "./uniform-grid.js";

/** A smaller weight is the round-off of a point on a cell's edge. */
const MIN_WET_WEIGHT = 1e-6;

export abstract class FixedGridBaseline extends Baseline {
  readonly water: Water;
  /** At each of the grid's own nodes: the greatest depth, and the square of the greatest speed. */
  private readonly maxDepth: Float64Array;
  private readonly maxSpeedSquared: Float64Array;
  private locations: (Location | undefined)[] | undefined;

  /** `boundaryCourant` is the Courant number up to which an open boundary is stable. */
  constructor(
    setup: SolverSetup,
    protected readonly grid: Grid,
    private readonly boundaryCourant = 1,
  ) {
    const water = initialWater(setup.problem, grid);
    super(setup, water, grid.rows);
    this.water = water;
    [this.maxDepth, this.maxSpeedSquared] = [new Float64Array(grid.count), new Float64Array(grid.count)];
    this.recordMaxima();
  }

  nearestOnMesh([px, py]: Point): Point {
    const { x, y, count } = this.grid;
    return [Math.min(Math.max(px, x[0]), x[count - 1]), Math.min(Math.max(py, y[0]), y[count - 1])];
  }

  override persist(archive: Archive): void {
    super.persist(archive);
    const { depth, u, v } = this.water;
    archive.fill({ depth, u, v, deepest: this.maxDepth, fastest: this.maxSpeedSquared });
  }

  protected boundaryCflLength({ axis }: GridBoundary): number {
    return this.boundaryCourant * (axis === 0 ? this.grid.dx : this.grid.dy);
  }

  protected recordMaxima(): void {
    const { depth, u, v } = this.water;
    const { maxDepth, maxSpeedSquared } = this;
    const { wetDepth } = this.setup;
    for (let i = 0; i < depth.length; i++) {
      if (depth[i] <= wetDepth) continue;
      const squared = u[i] * u[i] + v[i] * v[i];
      if (depth[i] > maxDepth[i]) maxDepth[i] = depth[i];
      if (squared > maxSpeedSquared[i]) maxSpeedSquared[i] = squared;
    }
  }

  /** Each node of the cloud takes the highest surface and speed from those around it that have been wet. */
  maxima(): Maxima {
    const { maxDepth, maxSpeedSquared } = this;
    const { cloud, start, wetDepth } = this.setup;
    this.locations ??= this.locateCloud();
    const wasWet = maxDepth.map(Math.sign);
    const maxSurface = maxDepth.map((depth, i) => wasWet[i] * (this.water.bed[i] + depth));
    const maxSpeed = maxSpeedSquared.map(Math.sqrt);
    const maxima = { depth: new Float64Array(cloud.count), speed: new Float64Array(cloud.count) };
    for (let i = 0; i < cloud.count; i++) {
      const location = this.locations[i];
      const wetWeight = location ? interpolate(location, wasWet) : 0;
      if (!location || wetWeight < MIN_WET_WEIGHT) continue;
      const depth = interpolate(location, maxSurface) / wetWeight - start.bed[i];
      if (depth > wetDepth) [maxima.depth[i], maxima.speed[i]] = [depth, interpolate(location, maxSpeed) / wetWeight];
    }
    return maxima;
  }

  private locateCloud(): (Location | undefined)[] {
    const [{ x, y }, locate] = [this.setup.cloud, cellLocator(this.grid)];
    return Array.from(x, (_, i) => locate(...this.nearestOnMesh([x[i], y[i]])));
  }
}
