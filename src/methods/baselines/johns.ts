/**
 * The stretched domain of Johns (1982). The grid is stretched evenly up to the shoreline, and the water passes it at U:
 *
 *     ∂F/∂t + ∂(U H)/∂X = 0,    ∂G/∂t + ∂(U H u)/∂X + g H ∂ζ/∂X = 0,    F = l H,    G = F u,
 *
 * where l is the water's length and U = 0 at the shore. Differences are centred, and the step is forward for F and
 * backward for G. The shoreline is then put at the height of the surface, extrapolated from the last two depths, and
 * the grid follows it there during the next step.
 *
 * The paper has a plane beach and one shore. Here the beach's slope is that of the last half cell, and either end may
 * be a shore. The sea's end is a point of velocity, not of depth, which keeps the volume.
 */
import { InputError, show } from "../../errors.js";
import type { Problem } from "../../problem/problem.js";
import type { SolverSetup } from "../../problem/solver.js";
import { MovingBaseline } from "./moving.js";
import type { Reach } from "./reach.js";

export class Johns extends MovingBaseline {
  readonly ownGrid = `a staggered grid of ${this.line.cells.toLocaleString("en-US")} cells, stretched to the shoreline`;
  /** On faces: U times the step, the volume that passes, and H u. */
  private readonly travel = new Float64Array(this.line.cells + 1);
  private readonly passed = new Float64Array(this.line.cells + 1);
  private readonly discharge = new Float64Array(this.line.cells + 1);

  constructor(setup: SolverSetup, spacing: number) {
    super(setup, spacing, { shoreGap: 0 });
  }

  protected move(step: number): void {
    const { line, travel, passed, discharge } = this;
    const { cells, isShore, x, faces, bed, depth, velocity } = line;
    const widthBefore = (faces[cells] - faces[0]) / cells;
    const [west, width] = [x[0], (x[cells + 1] - x[0]) / cells];
    for (let f = 0; f <= cells; f++) {
      const place = f === cells ? x[cells + 1] : west + f * width;
      const isShoreline = (f === 0 && isShore[0]) || (f === cells && isShore[1]);
      const mean = isShoreline ? 0 : (depth[f] + depth[f + 1]) / 2;
      travel[f] = isShoreline ? 0 : step * velocity[f] - (place - faces[f]);
      passed[f] = travel[f] * mean;
      discharge[f] = mean * velocity[f];
      faces[f] = place;
    }
    passed[0] = this.passage(0, step);
    passed[cells] = this.passage(1, step);
    for (let i = 1; i <= cells; i++) {
      depth[i] = (widthBefore * depth[i] - (passed[i] - passed[i - 1])) / width;
      x[i] = (faces[i - 1] + faces[i]) / 2;
      bed[i] = this.bedAt(x[i]);
    }
    for (let f = 1; f < cells; f++) {
      const behind = (travel[f - 1] + travel[f]) * (discharge[f - 1] + discharge[f]);
      const ahead = (travel[f] + travel[f + 1]) * (discharge[f] + discharge[f + 1]);
      velocity[f] = (widthBefore * discharge[f] - (ahead - behind) / 4) / ((width * (depth[f] + depth[f + 1])) / 2);
    }
    if (isShore[0]) this.findShoreline(0, 1);
    if (isShore[1]) this.findShoreline(cells + 1, -1);
  }

  /** A bed that no longer rises gives NaN: the water would spill over it. */
  private findShoreline(shore: number, seaward: number): void {
    const { line } = this;
    const { x, bed } = line;
    const near = shore + seaward;
    const height = (3 * line.surface(near) - line.surface(near + seaward)) / 2;
    const rise = bed[shore] - bed[near];
    x[shore] += rise > 0 ? ((height - bed[shore]) / rise) * (x[shore] - x[near]) : Number.NaN;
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

export function requireBeaches({ bed }: Problem, { ends, isShore }: Reach, spacing: number): void {
  ends.forEach((x, end) => {
    if (!isShore[end] || bed(x, 0) > bed(x + (end ? -spacing : spacing) / 2, 0)) return;
    throw new InputError(
      `bed: stretched puts the shoreline where the surface meets a rising bed, but it does not rise at x = ${show(x)}; ` +
        "use lagrangian or staggered",
    );
  });
}
