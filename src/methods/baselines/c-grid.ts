/**
 * Arakawa's C-grid, in 1D and 2D: depths at the centres of cells, and each velocity on the faces that it crosses.
 * A face has the index of the cell east or north of it, so that one loop with two strides serves both axes.
 */
import type { Forces } from "../../problem/forces.js";
import type { SolverSetup } from "../../problem/solver.js";
import { FixedBaseline } from "./fixed.js";
import { describeCells, layGrid } from "./grid.js";
import type { OpenSide } from "./sides.js";

/** Rings of ghost cells, for stencils that reach two cells upstream. */
export const GHOSTS = 2;

export interface Axis {
  /** From a cell to the next along this axis, and to the next across it. */
  readonly stride: number;
  readonly cross: number;
  readonly spacing: number;
  /** The faces between two cells, and those together with the boundary's. */
  readonly inner: Int32Array;
  readonly faces: Int32Array;
  readonly velocity: Float64Array;
  /** Volume a second, per unit width. */
  readonly flux: Float64Array;
  /** The other axis's velocity on these faces, as of the last `gatherSideways`. */
  readonly sideways: Float64Array;
}

export abstract class CGrid extends FixedBaseline {
  readonly ownGrid = `a staggered grid of ${describeCells(this.grid)}`;
  /** The index of each node of `water`. */
  protected readonly cells: Int32Array;
  protected readonly axes: readonly Axis[];
  protected readonly depth = this.newField();
  protected readonly bed = this.newField();
  private readonly x = this.newField();
  private readonly y = this.newField();
  /** The share of its outflow that each cell can supply. */
  private readonly supply = this.newField().fill(1);

  constructor(setup: SolverSetup, spacing: number) {
    super(setup, layGrid(setup.problem.domain, spacing));
    const { grid, water } = this;
    const { columns, rows } = grid;
    const width = columns + 2 * GHOSTS;
    this.cells = this.block(0, columns, 0, rows);
    this.cells.forEach((k, node) => {
      this.depth[k] = water.depth[node];
      this.bed[k] = water.bed[node];
      this.x[k] = grid.x[node];
      this.y[k] = grid.y[node];
    });
    this.axes = [0, 1].slice(0, grid.dimension).map((north) => ({
      stride: north ? width : 1,
      cross: north ? 1 : width,
      spacing: north ? grid.dy : grid.dx,
      inner: this.block(1 - north, columns, north, rows),
      faces: this.block(0, columns + 1 - north, 0, rows + north),
      velocity: this.newField(),
      flux: this.newField(),
      sideways: this.newField(),
    }));
    this.axes.forEach(({ inner, stride, velocity }, north) => {
      const initial = north ? setup.problem.initial.v : setup.problem.initial.u;
      for (const f of inner) {
        // Beside dry land, where the case need give no velocity, a face takes its wet cell's.
        const [a, b] = [this.depth[f - stride] > 0 ? f - stride : f, this.depth[f] > 0 ? f : f - stride];
        if (this.depth[a] > 0) velocity[f] = initial((this.x[a] + this.x[b]) / 2, (this.y[a] + this.y[b]) / 2);
      }
    });
  }

  protected newField(): Float64Array {
    const { columns, rows, dimension } = this.grid;
    return new Float64Array((columns + 2 * GHOSTS) * (dimension === 1 ? 1 : rows + 2 * GHOSTS));
  }

  /** The indices of a block of cells, from its first column and row up to, but without, its last. */
  protected block(west: number, east: number, south: number, north: number): Int32Array {
    const width = this.grid.columns + 2 * GHOSTS;
    const first = (this.grid.dimension === 1 ? 0 : south + GHOSTS) * width + west + GHOSTS;
    const columns = east - west;
    const indices = new Int32Array(columns * (north - south));
    return indices.map((_, k) => first + Math.floor(k / columns) * width + (k % columns));
  }

  protected faceOf(side: OpenSide, k: number): number {
    return this.cells[side.faces[k].node] + (side.outward > 0 ? this.axes[side.axis].stride : 0);
  }

  /** The rate at which friction slows the water on a face. */
  protected slowing({ stride, velocity, sideways }: Axis, f: number, depth: number): number {
    const { x, y } = this;
    return this.sources.slowing(
      (x[f - stride] + x[f]) / 2,
      (y[f - stride] + y[f]) / 2,
      depth,
      velocity[f],
      sideways[f],
    );
  }

  protected gatherSideways(): void {
    if (this.axes.length === 1) return;
    for (let a = 0; a < 2; a++) {
      const { inner, stride, cross, sideways } = this.axes[a];
      const other = this.axes[1 - a].velocity;
      for (let n = 0; n < inner.length; n++) sideways[inner[n]] = meanAcross(other, inner[n], stride, cross);
    }
  }

  protected push(forces: Forces): void {
    const { x, y, depth } = this;
    this.gatherSideways();
    this.axes.forEach(({ inner, stride, velocity, sideways }, north) => {
      const u = north ? sideways : velocity;
      const v = north ? velocity : sideways;
      for (let n = 0; n < inner.length; n++) {
        const f = inner[n];
        const h = (depth[f - stride] + depth[f]) / 2;
        if (h === 0) continue;
        forces.push((x[f - stride] + x[f]) / 2, (y[f - stride] + y[f]) / 2, h, u[f], v[f]);
        velocity[f] = north ? forces.v : forces.u;
      }
    });
  }

  /** Gives the faces of open sides their state midway through the step. */
  protected admit(): void {
    for (const side of this.sides) {
      const { flux, velocity } = this.axes[side.axis];
      for (let k = 0; k < side.faces.length; k++) {
        velocity[this.faceOf(side, k)] = side.velocity[k];
        flux[this.faceOf(side, k)] = side.depth[k] * side.velocity[k];
      }
    }
  }

  /** The velocity across a side goes on in a line, and that along an open side is its own. The rest is repeated. */
  protected fillGhosts(): void {
    this.axes.forEach(({ stride, cross, velocity, flux }, a) => {
      const other = this.axes[1 - a];
      const [lines, length] = a === 0 ? [this.grid.rows, this.grid.columns] : [this.grid.columns, this.grid.rows];
      for (let line = 0; line < lines; line++) {
        const first = this.cells[0] + line * cross;
        const end = first + length * stride;
        repeat(this.depth, first, end - stride, stride, GHOSTS);
        velocity[first - stride] = 2 * velocity[first] - velocity[first + stride];
        velocity[end + stride] = 2 * velocity[end] - velocity[end - stride];
        repeat(flux, first, end, stride, 1);
        if (other) repeat(other.velocity, first, end - stride, stride, GHOSTS);
      }
    });
    for (const side of this.sides) {
      const other = this.axes[1 - side.axis];
      const out = side.outward * this.axes[side.axis].stride;
      for (let k = 1; other && k < side.faces.length; k++) {
        const edge = this.cells[side.faces[k].node];
        other.velocity[edge + out] = other.velocity[edge + 2 * out] = (side.sideways[k - 1] + side.sideways[k]) / 2;
      }
    }
  }

  /** Moves water by the fluxes, of which none takes more from a cell than it holds. `weight` is that of a stage. */
  protected transport(step: number, weight: number): void {
    const { axes, cells, depth, supply } = this;
    const [along, up] = [axes[0], axes[axes.length - 1]];
    const [p, q, north] = [along.flux, up.flux, up.stride];
    const [perDx, perDy] = [step / along.spacing, axes.length === 1 ? 0 : step / up.spacing];
    for (let n = 0; n < cells.length; n++) {
      const k = cells[n];
      const outflow = perDx * (forward(p[k + 1]) + forward(-p[k])) + perDy * (forward(q[k + north]) + forward(-q[k]));
      supply[k] = outflow > depth[k] ? depth[k] / outflow : 1;
    }
    for (const { faces, stride, flux } of axes) {
      for (let n = 0; n < faces.length; n++)
        flux[faces[n]] *= supply[flux[faces[n]] > 0 ? faces[n] - stride : faces[n]];
    }
    for (let n = 0; n < cells.length; n++) {
      const k = cells[n];
      const left = depth[k] - (perDx * (p[k + 1] - p[k]) + perDy * (q[k + north] - q[k]));
      // Only round-off can be below zero.
      depth[k] = Math.max(left, 0);
    }
    for (const side of this.sides) {
      const { flux } = axes[side.axis];
      const scale = -side.outward * weight * step * side.faces[0].length;
      for (let k = 0; k < side.faces.length; k++) this.entered.add(scale * flux[this.faceOf(side, k)]);
    }
  }

  /** The velocity at the centre of cell k, from that on the faces. */
  protected atCentre(velocity: Float64Array, k: number, stride: number): number {
    return (velocity[k] + velocity[k + stride]) / 2;
  }

  protected show(): void {
    const { axes, cells, depth, water } = this;
    for (const side of this.sides) {
      const { velocity } = axes[side.axis];
      for (let k = 0; k < side.faces.length; k++) velocity[this.faceOf(side, k)] = side.velocity[k] + side.lateGain[k];
    }
    for (let node = 0; node < cells.length; node++) water.depth[node] = depth[cells[node]];
    this.fillGhosts();
    axes.forEach(({ stride, velocity }, north) => {
      const shown = north ? water.v : water.u;
      for (let node = 0; node < cells.length; node++) {
        const k = cells[node];
        shown[node] = depth[k] > 0 ? this.atCentre(velocity, k, stride) : 0;
      }
    });
    this.recordMaxima();
  }

  protected measureWaves(): void {
    const { axes, cells, depth, g } = this;
    for (let node = 0; node < cells.length; node++) {
      const k = cells[node];
      if (depth[k] === 0) continue;
      const celerity = Math.sqrt(g * depth[k]);
      let squared = 0;
      for (let a = 0; a < axes.length; a++) {
        const { velocity, stride, spacing } = axes[a];
        const rate = (celerity + Math.max(Math.abs(velocity[k]), Math.abs(velocity[k + stride]))) / spacing;
        squared += rate * rate;
      }
      this.limitBy(Math.sqrt(squared), node);
    }
  }
}

function repeat(values: Float64Array, first: number, last: number, stride: number, times: number): void {
  for (let k = 1; k <= times; k++) {
    values[first - k * stride] = values[first];
    values[last + k * stride] = values[last];
  }
}

const forward = (flux: number): number => (flux + Math.abs(flux)) / 2;

/** The mean over the four faces of the other axis that touch face f. */
export function meanAcross(values: Float64Array, f: number, stride: number, cross: number): number {
  return (values[f] + values[f - stride] + (values[f + cross] + values[f + cross - stride])) / 4;
}
