/** A baseline on Arakawa's C-grid, in 1D and 2D: depths at the centres of cells, velocities on the faces they cross. */

import type { Forces } from "../../../problem/forces.js";
import type { Archive } from "../../../solver/archive.js";
import type { SolverSetup } from "../../../solver/solver.js";
import type { OpenSide } from "../shared/boundary-conditions.js";
import { FixedBaseline } from "../shared/fixed-grid.js";
import { describeCells, layGrid } from "../shared/uniform-grid.js";
import { type Axis, axesOf, block, extendToGhosts, meanAcross, newField } from "./c-grid-layout.js";

export abstract class CGrid extends FixedBaseline {
  readonly ownGrid = `a staggered grid of ${describeCells(this.grid)}`;
  /** The index of each node of `water`. */
  protected readonly cells = block(this.grid, 0, this.grid.columns, 0, this.grid.rows);
  protected readonly axes = axesOf(this.grid);
  protected readonly depth = newField(this.grid);
  protected readonly bed = newField(this.grid);
  private readonly x = newField(this.grid);
  private readonly y = newField(this.grid);
  /** The share of its outflow that each cell can supply. */
  private readonly supply = newField(this.grid).fill(1);

  constructor(setup: SolverSetup, spacing: number) {
    super(setup, layGrid(setup.problem.domain, spacing));
    const { grid, water } = this;
    this.cells.forEach((k, node) => {
      this.depth[k] = water.depth[node];
      this.bed[k] = water.bed[node];
      this.x[k] = grid.x[node];
      this.y[k] = grid.y[node];
    });
    this.axes.forEach(({ inner, stride, velocity }, north) => {
      const initial = north ? setup.problem.initial.v : setup.problem.initial.u;
      for (const f of inner) {
        // Beside dry land, where the case need give no velocity, a face takes its wet cell's.
        const [a, b] = [this.depth[f - stride] > 0 ? f - stride : f, this.depth[f] > 0 ? f : f - stride];
        if (this.depth[a] > 0) velocity[f] = initial((this.x[a] + this.x[b]) / 2, (this.y[a] + this.y[b]) / 2);
      }
    });
  }

  override persist(archive: Archive): void {
    super.persist(archive);
    archive.fill({ cells: this.depth });
    for (const [k, { velocity, flux }] of this.axes.entries()) archive.part("xy"[k]).fill({ velocity, flux });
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

  /** Beyond an open side, the velocity along it is that of the water that crosses it. */
  protected fillGhosts(): void {
    extendToGhosts(this.grid, this.cells[0], this.axes, this.depth);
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

const forward = (flux: number): number => (flux + Math.abs(flux)) / 2;
