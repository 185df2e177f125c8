/**
 * The Lagrangian scheme of Pedersen (2011) at normal incidence. Faces move with the water, and each cell keeps its
 * volume K:
 *
 *     ∂x/∂t = u,    H δx = K,    ∂u/∂t = −g (H̄ / K̄) δH − g ∂z/∂x.
 *
 * The shoreline is a depth point, half a cell beyond the last face, with H = 0: it needs no threshold.
 *
 * The paper joins a strip of these cells to a fixed grid offshore. Here they cover all the water, and at an open boundary
 * the last face stays fixed: its cell fills or drains, and is split or merged to stay near the spacing.
 */
import type { Archive } from "../../../solver/archive.js";
import type { SolverSetup } from "../../../solver/method.js";
import { MovingGridBaseline } from "./moving-grid.js";
import { WetGrid } from "./wet-grid.js";
import { MIN_CELLS } from "./wet-interval.js";

/** Of a boundary cell, in spacings. Half the greatest exceeds the least, so that a split is not undone at once. */
const MAX_WIDTH = 1.7;
const MIN_WIDTH = 0.65;

export class Lagrangian extends MovingGridBaseline {
  readonly ownGrid = `${this.grid.cells.toLocaleString("en-US")} cells that move with the water`;
  /** K at each node, which is 0 at the ends. */
  private volumes = this.grid.depth.map((depth, i) => (i > 0 && i <= this.grid.cells ? depth * this.grid.width(i) : 0));

  constructor(setup: SolverSetup, spacing: number) {
    super(setup, spacing, { shoreGap: 1 / 2 });
  }

  override persist(archive: Archive): void {
    super.persist(archive);
    this.volumes = archive.swap("volumes", this.volumes);
  }

  protected override surfaceSlope(f: number): number {
    const { x, bed, depth } = this.grid;
    const depthPerVolume = (depth[f] + depth[f + 1]) / (this.volumes[f] + this.volumes[f + 1]);
    return depthPerVolume * (depth[f + 1] - depth[f]) + (bed[f + 1] - bed[f]) / (x[f + 1] - x[f]);
  }

  protected move(step: number): void {
    const { cells, faces, velocity } = this.grid;
    for (let f = this.endFaces[0]; f <= cells - this.endFaces[1]; f++) faces[f] += step * velocity[f];
    this.volumes[1] += this.boundaryVolume(-1, step);
    this.volumes[cells] -= this.boundaryVolume(1, step);
    this.findDepths();
    for (const { outward } of this.openBoundaries) this.regrid(outward);
  }

  private findDepths(): void {
    const { grid, volumes } = this;
    const { cells, isShore, x, faces, bed, depth } = grid;
    x[0] = faces[0] - (isShore[0] ? grid.width(1) / 2 : 0);
    x[cells + 1] = faces[cells] + (isShore[1] ? grid.width(cells) / 2 : 0);
    for (let i = 1; i <= cells; i++) {
      x[i] = (faces[i - 1] + faces[i]) / 2;
      depth[i] = volumes[i] / grid.width(i);
    }
    for (let i = 0; i <= cells + 1; i++) bed[i] = this.bedAt(x[i]);
  }

  /** Splits the cell at an open boundary, or merges it with the next. */
  private regrid(outward: number): void {
    const { grid } = this;
    const edge = outward < 0 ? 1 : grid.cells;
    const width = grid.width(edge);
    const isWide = width > MAX_WIDTH * this.spacing;
    if (!isWide && !(width < MIN_WIDTH * this.spacing && grid.cells > MIN_CELLS)) return;
    const [faces, velocity, volumes] = [[...grid.faces], [...grid.velocity], [...this.volumes]];
    if (isWide) {
      // The halves keep the slope of the surface, so that a split sends out no wave.
      const { x } = grid;
      const surfaceSlope = (grid.surface(edge - outward) - grid.surface(edge)) / (x[edge - outward] - x[edge]);
      const depthDifference =
        (surfaceSlope * width) / 2 - (this.bedAt(x[edge] + width / 4) - this.bedAt(x[edge] - width / 4));
      const shift = Math.max(-volumes[edge] / 4, Math.min(volumes[edge] / 4, (depthDifference * width) / 4));
      faces.splice(edge, 0, x[edge]);
      velocity.splice(edge, 0, (velocity[edge - 1] + velocity[edge]) / 2);
      volumes.splice(edge, 1, volumes[edge] / 2 - shift, volumes[edge] / 2 + shift);
    } else {
      const between = outward < 0 ? 1 : edge - 1;
      faces.splice(between, 1);
      velocity.splice(between, 1);
      volumes.splice(between, 2, volumes[between] + volumes[between + 1]);
    }
    this.grid = new WetGrid(faces.length - 1, grid.isShore);
    this.grid.faces.set(faces);
    this.grid.velocity.set(velocity);
    this.volumes = Float64Array.from(volumes);
    this.findDepths();
  }

  protected override updateWater(): void {
    this.extrapolateShorelineVelocity();
    super.updateWater();
  }

  /** The relative velocity of a cell's two faces. */
  protected relativeSpeed(node: number): number {
    const { velocity } = this.grid;
    return Math.abs(velocity[node] - velocity[node - 1]);
  }

  /**
   * A time step that oscillated with the width of a boundary cell would amplify short waves by parametric resonance.
   */
  protected override findCflRate(): void {
    super.findCflRate();
    const { cells, depth, u, first } = this.grid;
    for (const { outward } of this.openBoundaries) {
      const edge = outward < 0 ? 1 : cells;
      this.includeCflRate(
        (Math.abs(u[edge]) + Math.sqrt(this.g * depth[edge])) / (MIN_WIDTH * this.spacing),
        edge - first,
      );
    }
  }
}
