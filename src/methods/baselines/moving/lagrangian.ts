/**
 * The Lagrangian scheme of Pedersen (2011) at normal incidence. Faces move with the water, and each cell keeps its
 * volume K:
 *
 *     ∂x/∂t = u,    H δx = K,    ∂u/∂t = −g (H̄ / K̄) δH − g ∂z/∂x.
 *
 * The shoreline is a depth's point, half a cell beyond the last face, with H = 0: it needs no threshold.
 *
 * The paper joins a strip of these cells to a fixed grid offshore. Here they cover all the water, and at an open end
 * the last face stays on the boundary: its cell fills or drains, and is split or merged to stay near the spacing.
 */
import type { Archive } from "../../../solver/archive.js";
import type { SolverSetup } from "../../../solver/solver.js";
import { MovingBaseline } from "./moving-grid.js";
import { Line } from "./wet-grid.js";
import { FEWEST_CELLS } from "./wet-interval.js";

/** In spacings. Halves of the widest are wider than the narrowest, so that a split is not undone at once. */
const WIDEST = 1.7;
const NARROWEST = 0.65;

export class Lagrangian extends MovingBaseline {
  readonly ownGrid = `${this.line.cells.toLocaleString("en-US")} cells that move with the water`;
  /** K at each node, which is 0 at the ends. */
  private volumes = this.line.depth.map((depth, i) => (i > 0 && i <= this.line.cells ? depth * this.line.width(i) : 0));

  constructor(setup: SolverSetup, spacing: number) {
    super(setup, spacing, { shoreGap: 1 / 2 });
  }

  override persist(archive: Archive): void {
    super.persist(archive);
    this.volumes = archive.swap("volumes", this.volumes);
  }

  protected override tilt(f: number): number {
    const { x, bed, depth } = this.line;
    const perLength = (depth[f] + depth[f + 1]) / (this.volumes[f] + this.volumes[f + 1]);
    return perLength * (depth[f + 1] - depth[f]) + (bed[f + 1] - bed[f]) / (x[f + 1] - x[f]);
  }

  protected move(step: number): void {
    const { cells, faces, velocity } = this.line;
    for (let f = this.heldFaces[0]; f <= cells - this.heldFaces[1]; f++) faces[f] += step * velocity[f];
    this.volumes[1] += this.passage(-1, step);
    this.volumes[cells] -= this.passage(1, step);
    this.findDepths();
    for (const { outward } of this.sides) this.regrid(outward);
  }

  private findDepths(): void {
    const { line, volumes } = this;
    const { cells, isShore, x, faces, bed, depth } = line;
    x[0] = faces[0] - (isShore[0] ? line.width(1) / 2 : 0);
    x[cells + 1] = faces[cells] + (isShore[1] ? line.width(cells) / 2 : 0);
    for (let i = 1; i <= cells; i++) {
      x[i] = (faces[i - 1] + faces[i]) / 2;
      depth[i] = volumes[i] / line.width(i);
    }
    for (let i = 0; i <= cells + 1; i++) bed[i] = this.bedAt(x[i]);
  }

  /** Splits the cell at an open end, or merges it with the next. */
  private regrid(outward: number): void {
    const { line } = this;
    const edge = outward < 0 ? 1 : line.cells;
    const width = line.width(edge);
    const isWide = width > WIDEST * this.spacing;
    if (!isWide && !(width < NARROWEST * this.spacing && line.cells > FEWEST_CELLS)) return;
    const [faces, velocity, volumes] = [[...line.faces], [...line.velocity], [...this.volumes]];
    if (isWide) {
      // The halves keep the slope of the surface, so that a split sends out no wave.
      const { x } = line;
      const tilt = (line.surface(edge - outward) - line.surface(edge)) / (x[edge - outward] - x[edge]);
      const deepening = (tilt * width) / 2 - (this.bedAt(x[edge] + width / 4) - this.bedAt(x[edge] - width / 4));
      const shift = Math.max(-volumes[edge] / 4, Math.min(volumes[edge] / 4, (deepening * width) / 4));
      faces.splice(edge, 0, x[edge]);
      velocity.splice(edge, 0, (velocity[edge - 1] + velocity[edge]) / 2);
      volumes.splice(edge, 1, volumes[edge] / 2 - shift, volumes[edge] / 2 + shift);
    } else {
      const between = outward < 0 ? 1 : edge - 1;
      faces.splice(between, 1);
      velocity.splice(between, 1);
      volumes.splice(between, 2, volumes[between] + volumes[between + 1]);
    }
    this.line = new Line(faces.length - 1, line.isShore);
    this.line.faces.set(faces);
    this.line.velocity.set(velocity);
    this.volumes = Float64Array.from(volumes);
    this.findDepths();
  }

  protected override show(): void {
    this.extendToShores();
    super.show();
  }

  /** How fast a cell's faces close in. */
  protected slip(node: number): number {
    const { velocity } = this.line;
    return Math.abs(velocity[node] - velocity[node - 1]);
  }

  /** A step that rose and fell with the width of a cell at an open end would pump up short waves. */
  protected override measureWaves(): void {
    super.measureWaves();
    const { cells, depth, u, first } = this.line;
    for (const { outward } of this.sides) {
      const edge = outward < 0 ? 1 : cells;
      this.limitBy((Math.abs(u[edge]) + Math.sqrt(this.g * depth[edge])) / (NARROWEST * this.spacing), edge - first);
    }
  }
}
