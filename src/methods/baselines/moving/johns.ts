/**
 * The stretched domain of Johns (1982). The grid is stretched uniformly to the shoreline. With U the velocity relative
 * to it,
 *
 *     ∂F/∂t + ∂(U H)/∂X = 0,    ∂G/∂t + ∂(U H u)/∂X + g H ∂ζ/∂X = 0,    F = l H,    G = F u,
 *
 * where l is the wet length and U = 0 at the shoreline. Differences are centred, and the step is forward for F and
 * backward for G. The shoreline is then put where the surface, extrapolated from the last two depths, meets the bed,
 * and the grid follows it there during the next step.
 *
 * Here either end may be a shoreline, and the seaward end is a velocity point, not a depth point. Three departures
 * hardly change his results, and keep steeper waves and finer grids stable. Advection is iterated once, from the half
 * step. The momentum flux is the mean of U H times that of u, where he has U's times G's. And the surface is
 * extrapolated to the new shoreline, not to the old one, which overshoots at a steep front.
 */
import type { SolverSetup } from "../../../solver/method.js";
import { MovingGridBaseline } from "./moving-grid.js";

export class Johns extends MovingGridBaseline {
  readonly ownGrid = `a staggered grid of ${this.grid.cells.toLocaleString("en-US")} cells, stretched to the shoreline`;
  /** At the start of a step: F at the nodes and G on the faces, each for one cell's width. */
  private readonly volumes = new Float64Array(this.grid.cells + 1);
  private readonly momenta = new Float64Array(this.grid.cells + 1);
  /** On the faces: the displacement in a step; H and u at the half step; and the volume that crosses. */
  private readonly displacement = new Float64Array(this.grid.cells + 1);
  private readonly midDepth = new Float64Array(this.grid.cells + 1);
  private readonly midVelocity = new Float64Array(this.grid.cells + 1);
  private readonly volumeFlux = new Float64Array(this.grid.cells + 1);

  constructor(setup: SolverSetup, spacing: number) {
    super(setup, spacing, { shoreGap: 0 });
  }

  protected move(step: number): void {
    const { grid, volumes, momenta, displacement, midDepth, midVelocity, volumeFlux } = this;
    const { cells, isShore, x, faces, bed, depth, velocity } = grid;
    const widthBefore = (faces[cells] - faces[0]) / cells;
    const width = (x[cells + 1] - x[0]) / cells;
    for (let f = 0; f <= cells; f++) {
      const position = f === cells ? x[cells + 1] : x[0] + f * width;
      const isShoreline = (f === 0 && isShore[0]) || (f === cells && isShore[1]);
      midDepth[f] = isShoreline ? 0 : (depth[f] + depth[f + 1]) / 2;
      midVelocity[f] = velocity[f];
      displacement[f] = position - faces[f];
      volumes[f] = widthBefore * depth[f];
      momenta[f] = widthBefore * midDepth[f] * midVelocity[f];
      faces[f] = position;
    }
    volumeFlux[0] = this.boundaryVolume(-1, step);
    volumeFlux[cells] = this.boundaryVolume(1, step);
    this.iterate(step, width);
    for (let f = 1; f < cells; f++) {
      midDepth[f] = (midDepth[f] + (depth[f] + depth[f + 1]) / 2) / 2;
      midVelocity[f] = (midVelocity[f] + velocity[f]) / 2;
    }
    this.iterate(step, width);
    for (let i = 1; i <= cells; i++) {
      x[i] = (faces[i - 1] + faces[i]) / 2;
      bed[i] = this.bedAt(x[i]);
    }
    if (isShore[0]) this.findShoreline(0, 1);
    if (isShore[1]) this.findShoreline(cells + 1, -1);
  }

  private iterate(step: number, width: number): void {
    const { volumes, momenta, displacement, midDepth: h, midVelocity: u, volumeFlux } = this;
    const { cells, depth, velocity } = this.grid;
    for (let f = 1; f < cells; f++) volumeFlux[f] = (step * u[f] - displacement[f]) * h[f];
    for (let i = 1; i <= cells; i++) depth[i] = (volumes[i] - (volumeFlux[i] - volumeFlux[i - 1])) / width;
    for (let f = 1; f < cells; f++) {
      const westFlux = (volumeFlux[f - 1] + volumeFlux[f]) * (u[f - 1] + u[f]);
      const eastFlux = (volumeFlux[f] + volumeFlux[f + 1]) * (u[f] + u[f + 1]);
      velocity[f] = (momenta[f] - (eastFlux - westFlux) / 4) / ((width * (depth[f] + depth[f + 1])) / 2);
    }
  }

  private findShoreline(shore: number, seaward: number): void {
    const { grid } = this;
    const { x, bed, depth } = grid;
    const near = shore + seaward;
    const height = (3 * grid.surface(near) - grid.surface(near + seaward)) / 2;
    // The depth is taken to vanish within a cell, which bounds the correction at a vertical front.
    const depthDifference = Math.max(depth[near + seaward] - depth[near], depth[near]);
    x[shore] += ((height - bed[shore]) / depthDifference) * (x[near] - x[near + seaward]);
    bed[shore] = this.bedAt(x[shore]);
  }

  protected override updateWater(): void {
    this.extrapolateShorelineVelocity();
    super.updateWater();
  }

  /** The shoreline must not retreat past the last depth node, which is half a cell away. */
  protected relativeSpeed(node: number): number {
    const { cells, u } = this.grid;
    return Math.abs(u[node]) * (node === 1 || node === cells ? 2 : 1);
  }
}
