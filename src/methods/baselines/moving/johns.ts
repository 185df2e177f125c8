/**
 * The stretched domain of Johns (1982). The grid is stretched evenly up to the shoreline, and the water passes it at U:
 *
 *     ∂F/∂t + ∂(U H)/∂X = 0,    ∂G/∂t + ∂(U H u)/∂X + g H ∂ζ/∂X = 0,    F = l H,    G = F u,
 *
 * where l is the water's length and U = 0 at the shore. Differences are centred, and the step is forward for F and
 * backward for G. The shoreline is then put where the surface, extrapolated from the last two depths, meets the bed,
 * and the grid follows it there during the next step.
 *
 * Here either end may be a shore, and the sea's end is a point of velocity, not of depth. Three changes hardly move
 * his results, and keep steeper waves and finer grids from blowing up. The transport takes a second pass, from
 * the middle of the step. Momentum is carried by the mean of U H times that of u, where he has U's times G's. And the
 * surface is extrapolated to the new shoreline, not to the old one, which overshoots at a steep front.
 */
import type { SolverSetup } from "../../../solver/solver.js";
import { MovingBaseline } from "./moving-grid.js";

export class Johns extends MovingBaseline {
  readonly ownGrid = `a staggered grid of ${this.line.cells.toLocaleString("en-US")} cells, stretched to the shoreline`;
  /** At the start of a step: F at the nodes and G on the faces, each for one cell's width. */
  private readonly volumes = new Float64Array(this.line.cells + 1);
  private readonly momenta = new Float64Array(this.line.cells + 1);
  /** On the faces: how far each moves in the step; H and u midway through it; and the volume that passes. */
  private readonly shift = new Float64Array(this.line.cells + 1);
  private readonly midDepth = new Float64Array(this.line.cells + 1);
  private readonly midVelocity = new Float64Array(this.line.cells + 1);
  private readonly passed = new Float64Array(this.line.cells + 1);

  constructor(setup: SolverSetup, spacing: number) {
    super(setup, spacing, { shoreGap: 0 });
  }

  protected move(step: number): void {
    const { line, volumes, momenta, shift, midDepth, midVelocity, passed } = this;
    const { cells, isShore, x, faces, bed, depth, velocity } = line;
    const widthBefore = (faces[cells] - faces[0]) / cells;
    const width = (x[cells + 1] - x[0]) / cells;
    for (let f = 0; f <= cells; f++) {
      const place = f === cells ? x[cells + 1] : x[0] + f * width;
      const isShoreline = (f === 0 && isShore[0]) || (f === cells && isShore[1]);
      midDepth[f] = isShoreline ? 0 : (depth[f] + depth[f + 1]) / 2;
      midVelocity[f] = velocity[f];
      shift[f] = place - faces[f];
      volumes[f] = widthBefore * depth[f];
      momenta[f] = widthBefore * midDepth[f] * midVelocity[f];
      faces[f] = place;
    }
    passed[0] = this.passage(-1, step);
    passed[cells] = this.passage(1, step);
    this.transport(step, width);
    for (let f = 1; f < cells; f++) {
      midDepth[f] = (midDepth[f] + (depth[f] + depth[f + 1]) / 2) / 2;
      midVelocity[f] = (midVelocity[f] + velocity[f]) / 2;
    }
    this.transport(step, width);
    for (let i = 1; i <= cells; i++) {
      x[i] = (faces[i - 1] + faces[i]) / 2;
      bed[i] = this.bedAt(x[i]);
    }
    if (isShore[0]) this.findShoreline(0, 1);
    if (isShore[1]) this.findShoreline(cells + 1, -1);
  }

  private transport(step: number, width: number): void {
    const { volumes, momenta, shift, midDepth: h, midVelocity: u, passed } = this;
    const { cells, depth, velocity } = this.line;
    for (let f = 1; f < cells; f++) passed[f] = (step * u[f] - shift[f]) * h[f];
    for (let i = 1; i <= cells; i++) depth[i] = (volumes[i] - (passed[i] - passed[i - 1])) / width;
    for (let f = 1; f < cells; f++) {
      const behind = (passed[f - 1] + passed[f]) * (u[f - 1] + u[f]);
      const ahead = (passed[f] + passed[f + 1]) * (u[f] + u[f + 1]);
      velocity[f] = (momenta[f] - (ahead - behind) / 4) / ((width * (depth[f] + depth[f + 1])) / 2);
    }
  }

  private findShoreline(shore: number, seaward: number): void {
    const { line } = this;
    const { x, bed, depth } = line;
    const near = shore + seaward;
    const height = (3 * line.surface(near) - line.surface(near + seaward)) / 2;
    // A front as blunt as a wall is taken to run out within a cell.
    const thinning = Math.max(depth[near + seaward] - depth[near], depth[near]);
    x[shore] += ((height - bed[shore]) / thinning) * (x[near] - x[near + seaward]);
    bed[shore] = this.bedAt(x[shore]);
  }

  protected override show(): void {
    this.extendToShores();
    super.show();
  }

  /** A shoreline may not fall back past the last depth, which is half a cell away. */
  protected slip(node: number): number {
    const { cells, u } = this.line;
    return Math.abs(u[node]) * (node === 1 || node === cells ? 2 : 1);
  }
}
