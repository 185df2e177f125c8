/** A baseline whose nodes stay where they are. */

import type { Point } from "../../../cloud/geometry/polygon.js";
import { cellLocator, interpolate, type Location } from "../../../cloud/topology/mesh.js";
import { initialWater, type Water } from "../../../problem/water.js";
import type { Archive } from "../../../solver/archive.js";
import type { Maxima, SolverSetup } from "../../../solver/solver.js";
import { Baseline } from "./baseline.js";
import type { Grid } from "./uniform-grid.js";

/** A smaller weight is the round-off of a point on a cell's edge. */
const LEAST_SHARE = 1e-6;

export abstract class FixedBaseline extends Baseline {
  readonly water: Water;
  /** At each of the grid's own nodes: the greatest depth, and the square of the greatest speed. */
  private readonly deepest: Float64Array;
  private readonly fastest: Float64Array;
  private locations: (Location | undefined)[] | undefined;

  /** `sideCourant` is the Courant number up to which an open side is stable. */
  constructor(
    setup: SolverSetup,
    protected readonly grid: Grid,
    sideCourant = 1,
  ) {
    const water = initialWater(setup.problem, grid);
    super(setup, water, grid.rows, [sideCourant * grid.dx, sideCourant * grid.dy]);
    this.water = water;
    [this.deepest, this.fastest] = [new Float64Array(grid.count), new Float64Array(grid.count)];
    this.recordMaxima();
  }

  nearestOnMesh([px, py]: Point): Point {
    const { x, y, count } = this.grid;
    return [Math.min(Math.max(px, x[0]), x[count - 1]), Math.min(Math.max(py, y[0]), y[count - 1])];
  }

  override persist(archive: Archive): void {
    super.persist(archive);
    const { depth, u, v } = this.water;
    archive.fill({ depth, u, v, deepest: this.deepest, fastest: this.fastest });
  }

  protected recordMaxima(): void {
    const { depth, u, v } = this.water;
    const { deepest, fastest } = this;
    const { wetDepth } = this.setup;
    for (let i = 0; i < depth.length; i++) {
      if (depth[i] <= wetDepth) continue;
      const squared = u[i] * u[i] + v[i] * v[i];
      if (depth[i] > deepest[i]) deepest[i] = depth[i];
      if (squared > fastest[i]) fastest[i] = squared;
    }
  }

  /** Each node of the cloud takes the highest surface and speed from those around it that have been wet. */
  maxima(): Maxima {
    const { deepest, fastest } = this;
    const { cloud, start, wetDepth } = this.setup;
    this.locations ??= this.locateCloud();
    const wasWet = deepest.map(Math.sign);
    const highest = deepest.map((depth, i) => wasWet[i] * (this.water.bed[i] + depth));
    const topSpeed = fastest.map(Math.sqrt);
    const maxima = { depth: new Float64Array(cloud.count), speed: new Float64Array(cloud.count) };
    for (let i = 0; i < cloud.count; i++) {
      const location = this.locations[i];
      const share = location ? interpolate(location, wasWet) : 0;
      if (!location || share < LEAST_SHARE) continue;
      const depth = interpolate(location, highest) / share - start.bed[i];
      if (depth > wetDepth) [maxima.depth[i], maxima.speed[i]] = [depth, interpolate(location, topSpeed) / share];
    }
    return maxima;
  }

  private locateCloud(): (Location | undefined)[] {
    const [{ x, y }, locate] = [this.setup.cloud, cellLocator(this.grid)];
    return Array.from(x, (_, i) => locate(...this.nearestOnMesh([x[i], y[i]])));
  }
}
