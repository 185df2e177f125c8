/**
 * A baseline on Arakawa's C-grid, in 1D and 2D: depths at cell centres, normal velocities on faces. Continuity is
 *
 *     hⁿ⁺¹ = hⁿ − Δt (δp / Δx + δq / Δy),
 *
 * with each scheme's own mass fluxes p and q. Unlike in the papers, a flux limiter preserves positivity: it scales a
 * cell's outgoing fluxes by min(1, h / outflow).
 */

import type { Archive } from "../../../solver/archive.js";
import type { SolverSetup } from "../../../solver/method.js";
import type { GridBoundary } from "../shared/boundary-conditions.js";
import { FixedGridBaseline } from "../shared/fixed-grid.js";
import { cellCentredGrid, describeCells } from "../shared/uniform-grid.js";
import { type Axis, axesOf, block, extendToGhosts, meanAcross, newField } from "./c-grid-layout.js";

export abstract class CGrid extends FixedGridBaseline {
  readonly ownGrid = `a staggered grid of ${describeCells(this.grid)}`;
  /** The index of each node of `water`. */
  protected readonly cells = block(this.grid, 0, this.grid.columns, 0, this.grid.rows);
  protected readonly axes = axesOf(this.grid);
  protected readonly depth = newField(this.grid);
  protected readonly bed = newField(this.grid);
  private readonly x = newField(this.grid);
  private readonly y = newField(this.grid);
  /** The positivity limiter's factor on each cell's outgoing fluxes. */
  private readonly outflowFactor = newField(this.grid).fill(1);

  constructor(setup: SolverSetup, spacing: number) {
    super(setup, cellCentredGrid(setup.problem.domain, spacing));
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

  protected faceOf(boundary: GridBoundary, k: number): number {
    return this.cells[boundary.faces[k].node] + (boundary.outward > 0 ? this.axes[boundary.axis].stride : 0);
  }

  /** The quadratic friction coefficient on a face, in 1/s. */
  protected frictionRate({ stride, velocity, transverse }: Axis, f: number, depth: number): number {
    const { x, y } = this;
    return this.sources.frictionRate(
      (x[f - stride] + x[f]) / 2,
      (y[f - stride] + y[f]) / 2,
      depth,
      velocity[f],
      transverse[f],
    );
  }

  protected interpolateTransverse(): void {
    if (this.axes.length === 1) return;
    for (let a = 0; a < 2; a++) {
      const { inner, stride, cross, transverse } = this.axes[a];
      const other = this.axes[1 - a].velocity;
      for (let n = 0; n < inner.length; n++) transverse[inner[n]] = meanAcross(other, inner[n], stride, cross);
    }
  }

  protected applySplitSources(): void {
    const { x, y, depth } = this;
    this.interpolateTransverse();
    this.axes.forEach(({ inner, stride, velocity, transverse }, north) => {
      const u = north ? transverse : velocity;
      const v = north ? velocity : transverse;
      for (let n = 0; n < inner.length; n++) {
        const f = inner[n];
        const h = (depth[f - stride] + depth[f]) / 2;
        if (h === 0) continue;
        const next = this.sources.splitStep((x[f - stride] + x[f]) / 2, (y[f - stride] + y[f]) / 2, h, u[f], v[f]);
        velocity[f] = north ? next.v : next.u;
      }
    });
  }

  /** Gives the faces of open boundaries their state at the half step. */
  protected applyBoundaryFluxes(): void {
    for (const boundary of this.openBoundaries) {
      const { flux, velocity } = this.axes[boundary.axis];
      for (let k = 0; k < boundary.faces.length; k++) {
        velocity[this.faceOf(boundary, k)] = boundary.velocity[k];
        flux[this.faceOf(boundary, k)] = boundary.depth[k] * boundary.velocity[k];
      }
    }
  }

  /** Ghost cells beyond an open boundary take the tangential velocity of its Riemann solution. */
  protected fillGhosts(): void {
    extendToGhosts(this.grid, this.cells[0], this.axes, this.depth);
    for (const boundary of this.openBoundaries) {
      const other = this.axes[1 - boundary.axis];
      const out = boundary.outward * this.axes[boundary.axis].stride;
      for (let k = 1; other && k < boundary.faces.length; k++) {
        const edge = this.cells[boundary.faces[k].node];
        other.velocity[edge + out] = other.velocity[edge + 2 * out] =
          (boundary.transverse[k - 1] + boundary.transverse[k]) / 2;
      }
    }
  }

  /** Limits the mass fluxes and advances the depth. `weight` is the Runge–Kutta stage's, for the mass budget. */
  protected updateDepth(step: number, weight: number): void {
    const { axes, cells, depth, outflowFactor } = this;
    const [xAxis, yAxis] = [axes[0], axes[axes.length - 1]];
    const [p, q, north] = [xAxis.flux, yAxis.flux, yAxis.stride];
    const [perDx, perDy] = [step / xAxis.spacing, axes.length === 1 ? 0 : step / yAxis.spacing];
    for (let n = 0; n < cells.length; n++) {
      const k = cells[n];
      const outflow =
        perDx * (positivePart(p[k + 1]) + positivePart(-p[k])) +
        perDy * (positivePart(q[k + north]) + positivePart(-q[k]));
      outflowFactor[k] = outflow > depth[k] ? depth[k] / outflow : 1;
    }
    for (const { faces, stride, flux } of axes) {
      for (let n = 0; n < faces.length; n++)
        flux[faces[n]] *= outflowFactor[flux[faces[n]] > 0 ? faces[n] - stride : faces[n]];
    }
    for (let n = 0; n < cells.length; n++) {
      const k = cells[n];
      const remaining = depth[k] - (perDx * (p[k + 1] - p[k]) + perDy * (q[k + north] - q[k]));
      // Only round-off can be below zero.
      depth[k] = Math.max(remaining, 0);
    }
    for (const boundary of this.openBoundaries) {
      const { flux } = axes[boundary.axis];
      const scale = -boundary.outward * weight * step * boundary.faces[0].length;
      for (let k = 0; k < boundary.faces.length; k++) this.netInflow.add(scale * flux[this.faceOf(boundary, k)]);
    }
  }

  /** The velocity at the centre of cell k, from that on the faces. */
  protected atCentre(velocity: Float64Array, k: number, stride: number): number {
    return (velocity[k] + velocity[k + stride]) / 2;
  }

  protected updateWater(): void {
    const { axes, cells, depth, water } = this;
    for (const boundary of this.openBoundaries) {
      const { velocity } = axes[boundary.axis];
      for (let k = 0; k < boundary.faces.length; k++)
        velocity[this.faceOf(boundary, k)] = boundary.velocity[k] + boundary.velocityIncrement[k];
    }
    for (let node = 0; node < cells.length; node++) water.depth[node] = depth[cells[node]];
    this.fillGhosts();
    axes.forEach(({ stride, velocity }, north) => {
      const nodal = north ? water.v : water.u;
      for (let node = 0; node < cells.length; node++) {
        const k = cells[node];
        nodal[node] = depth[k] > 0 ? this.atCentre(velocity, k, stride) : 0;
      }
    });
    this.recordMaxima();
  }

  protected findCflRate(): void {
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
      this.includeCflRate(Math.sqrt(squared), node);
    }
  }
}

const positivePart = (flux: number): number => (flux + Math.abs(flux)) / 2;
