/**
 * A baseline in 1D whose grid follows the shoreline, at one end or at both. Between the depth nodes it integrates
 *
 *     ∂u/∂t = −g δη / δx − C u,
 *
 * with implicit friction C. Each scheme supplies the grid's motion, continuity and advection.
 */

import type { Water } from "../../../problem/water.js";
import type { Archive } from "../../../solver/archive.js";
import type { SolverSetup } from "../../../solver/method.js";
import type { Maxima, WaterPatches } from "../../../solver/solver.js";
import { Baseline } from "../shared/baseline.js";
import { shorelinePatch } from "../shared/patches.js";
import { WetGrid } from "./wet-grid.js";
import { createWetGrid, type WetGridLayout } from "./wet-interval.js";

export abstract class MovingGridBaseline extends Baseline {
  readonly patches: WaterPatches;
  protected grid: WetGrid;
  /** At the west end and the east: 1 if the last face is the end itself, where the momentum equation is not solved. */
  protected readonly endFaces: readonly number[];
  private readonly runningMaxima: Maxima;

  constructor(
    setup: SolverSetup,
    protected readonly spacing: number,
    layout: WetGridLayout,
  ) {
    const grid = createWetGrid(setup, spacing, layout);
    super(setup, grid.water, 1);
    this.grid = grid;
    this.endFaces = grid.isShore.map((isShore) => (isShore && layout.shoreGap > 0 ? 0 : 1));
    const { count, x } = setup.cloud;
    this.runningMaxima = { depth: new Float64Array(count), speed: new Float64Array(count) };
    grid.updateMaxima(this.runningMaxima, x, setup.start.bed, setup.wetDepth);
    this.patches = {
      around: (node) => this.grid.between(x[Math.max(0, node - 1)], x[Math.min(count - 1, node + 1)]),
      atShore: (wetDepth, above, box) => shorelinePatch(this.water, wetDepth, above, box),
    };
  }

  /** Moves the grid, and advances continuity and advection. Open boundary faces have their velocities already. */
  protected abstract move(step: number): void;
  /** The advective speed relative to the grid in a cell, for the CFL condition. */
  protected abstract relativeSpeed(node: number): number;

  get water(): Water {
    return this.grid.water;
  }

  maxima(): Maxima {
    return this.runningMaxima;
  }

  override persist(archive: Archive): void {
    super.persist(archive);
    const [cells] = archive.numbers("cells", this.grid.cells);
    if (cells !== this.grid.cells) this.grid = new WetGrid(cells, this.grid.isShore);
    const { faces, velocity, x, bed, depth, u } = this.grid;
    archive.fill({
      faces,
      velocity,
      x,
      bed,
      depth,
      u,
      deepest: this.runningMaxima.depth,
      fastest: this.runningMaxima.speed,
    });
    if (archive.isRestoring) this.grid.complete();
  }

  /** The slope of the surface at a face. */
  protected surfaceSlope(f: number): number {
    const { grid } = this;
    return (grid.surface(f + 1) - grid.surface(f)) / (grid.x[f + 1] - grid.x[f]);
  }

  /** A bed from a file has no values beyond the domain. */
  protected bedAt(x: number): number {
    const { bounds } = this.problem.domain;
    return this.problem.bed(x > bounds[0] ? Math.min(x, bounds[2]) : bounds[0], 0);
  }

  /** For a scheme with no velocity of its own at a shoreline: extrapolates it linearly from the last two faces. */
  protected extrapolateShorelineVelocity(): void {
    const { cells, isShore, x, faces, u, velocity } = this.grid;
    for (let end = 0; end < 2; end++) {
      if (!isShore[end]) continue;
      const near = end ? cells - this.endFaces[1] : this.endFaces[0];
      const far = end ? near - 1 : near + 1;
      const node = end * (cells + 1);
      const slope = (velocity[near] - velocity[far]) / (faces[near] - faces[far]);
      u[node] = velocity[near] + slope * (x[node] - faces[near]);
      if (this.endFaces[end] > 0) velocity[end * cells] = u[node];
    }
  }

  protected applySplitSources(): void {
    const { cells, faces, depth, velocity } = this.grid;
    for (let f = this.endFaces[0]; f <= cells - this.endFaces[1]; f++) {
      velocity[f] = this.sources.splitStep(faces[f], 0, (depth[f] + depth[f + 1]) / 2, velocity[f], 0).u;
    }
  }

  protected accelerate(span: number): void {
    const { cells, faces, depth, velocity } = this.grid;
    for (let f = this.endFaces[0]; f <= cells - this.endFaces[1]; f++) {
      const increment = -span * this.g * this.surfaceSlope(f);
      velocity[f] = this.sources.withFriction(faces[f], (depth[f] + depth[f + 1]) / 2, velocity[f], increment, span);
    }
  }

  protected advect(step: number, time: number): void {
    for (const { outward, velocity } of this.openBoundaries)
      this.grid.velocity[outward < 0 ? 0 : this.grid.cells] = velocity[0];
    this.move(step);
    const { x, cells, isShore } = this.grid;
    const [west, , east] = this.problem.domain.bounds;
    const isPastWest = isShore[0] && x[0] < west;
    if (!isPastWest && !(isShore[1] && x[cells + 1] > east)) return;
    const cause = `the shoreline has reached the end of the domain, where ${this.setup.options.name} cannot follow it`;
    this.fail(time, isPastWest ? west : east, `${cause}. Extend domain.interval, or use staggered`);
  }

  protected updateWater(): void {
    const { grid, setup } = this;
    for (const { outward, velocityIncrement } of this.openBoundaries)
      grid.velocity[outward < 0 ? 0 : grid.cells] += velocityIncrement[0];
    grid.complete();
    grid.updateMaxima(this.runningMaxima, setup.cloud.x, setup.start.bed, setup.wetDepth);
    this.geometryVersion++;
  }

  protected boundaryCflLength(): number {
    return this.spacing;
  }

  /** Nodes that have crossed, or a depth below zero, give NaN. */
  protected findCflRate(): void {
    const { grid, g } = this;
    const { cells, x, depth, first } = grid;
    for (let i = 1; i <= cells; i++) {
      const isInOrder = x[i - 1] < x[i] && x[i] < x[i + 1] && grid.width(i) > 0;
      this.includeCflRate(
        isInOrder ? (this.relativeSpeed(i) + Math.sqrt(g * depth[i])) / grid.width(i) : Number.NaN,
        i - first,
      );
    }
  }
}
