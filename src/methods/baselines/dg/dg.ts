/**
 * The discontinuous Galerkin scheme of Vater, Beisiegel and Behrens (2015): h and q = hu are linear in each cell, and
 *
 *     ∫ Uₜ φ − ∫ F(U) φₓ + [F* φ] = ∫ S φ,    F = (q, q²/h + g h²/2),    S = (0, −g h zₓ),
 *
 * with Rusanov's flux F*, two Gauss points, and Heun's method with the limiter after each stage. To be well-balanced,
 * it drops the gravity terms inside a semi-dry cell, whose surface is nowhere above its highest bed.
 *
 * The paper has no friction; here it acts before and after the step. A node of `water` shows the mean of its two cells.
 */

import type { Archive } from "../../../solver/archive.js";
import type { SolverSetup } from "../../../solver/method.js";
import { FixedGridBaseline } from "../shared/fixed-grid.js";
import { describeCells, vertexCentredGrid } from "../shared/uniform-grid.js";
import { DgLimiter, type DgOptions } from "./limiter.js";

/** The Gauss points lie this fraction of a cell's width either side of its centre. */
const GAUSS = 0.5 / Math.sqrt(3);

/** The Courant numbers for linear stability, and for positivity of the mean depth. */
const STABLE_COURANT = 1 / 3;
const POSITIVE_COURANT = 1 / 2;

export class Dg extends FixedGridBaseline {
  readonly ownGrid = `a grid of ${describeCells(this.grid)}, with two values in each`;
  /** Cell i has its west value at index 2i and its east value at 2i + 1. */
  private readonly h = this.newField().map((_, k) => this.water.depth[(k + 1) >> 1]);
  private readonly q = this.h.map((h, k) => h * this.water.u[(k + 1) >> 1]);
  private readonly hBefore = this.newField();
  private readonly qBefore = this.newField();
  private readonly massFlux = new Float64Array(this.grid.count);
  private readonly momentumFlux = new Float64Array(this.grid.count);
  private readonly limiter: DgLimiter;
  private readonly dryDepth: number;

  constructor(setup: SolverSetup, spacing: number, options: DgOptions) {
    super(setup, vertexCentredGrid(setup.problem.domain, spacing), STABLE_COURANT);
    this.dryDepth = options.dryDepth;
    const isOpen = [-1, 1].map((direction) => this.openBoundaryAt(direction) !== undefined);
    this.limiter = new DgLimiter(this.water.bed, isOpen, options);
  }

  private newField(): Float64Array {
    return new Float64Array(2 * this.grid.columns);
  }

  private velocityOf(h: number, q: number): number {
    return h < this.dryDepth ? 0 : q / h;
  }

  override persist(archive: Archive): void {
    super.persist(archive);
    archive.fill({ h: this.h, q: this.q });
  }

  protected applySplitSources(): void {
    const { h, q } = this;
    for (let k = 0; k < h.length; k++) {
      q[k] = h[k] * this.sources.splitStep(this.grid.x[(k + 1) >> 1], 0, h[k], this.velocityOf(h[k], q[k]), 0).u;
    }
  }

  /** Friction alone: the pressure is part of the flux. */
  protected accelerate(span: number): void {
    const { h, q, sources } = this;
    for (let k = 0; sources.hasQuadraticFriction && k < h.length; k++) {
      if (h[k] >= this.dryDepth)
        q[k] = h[k] * sources.withFriction(this.grid.x[(k + 1) >> 1], h[k], q[k] / h[k], 0, span);
    }
  }

  protected advect(step: number, time: number): void {
    const { h, q, hBefore, qBefore } = this;
    hBefore.set(h);
    qBefore.set(q);
    this.stage(time, step);
    this.limiter.apply(h, q);
    this.stage(time + step, step);
    for (let k = 0; k < h.length; k++) {
      h[k] = (hBefore[k] + h[k]) / 2;
      q[k] = (qBefore[k] + q[k]) / 2;
    }
    this.limiter.apply(h, q);
  }

  private findFluxes(time: number, step: number): void {
    const { h, q, g, massFlux, momentumFlux } = this;
    const { columns } = this.grid;
    for (let node = 0; node <= columns; node++) {
      // A wall is a reflecting boundary: the exterior state is the mirror image.
      const left = Math.max(0, 2 * node - 1);
      const right = Math.min(h.length - 1, 2 * node);
      const qL = node === 0 ? -q[left] : q[left];
      const qR = node === columns ? -q[right] : q[right];
      const uL = this.velocityOf(h[left], qL);
      const uR = this.velocityOf(h[right], qR);
      const speed = Math.max(Math.abs(uL) + Math.sqrt(g * h[left]), Math.abs(uR) + Math.sqrt(g * h[right]));
      massFlux[node] = (qL + qR - speed * (h[right] - h[left])) / 2;
      momentumFlux[node] = (qL * uL + qR * uR + (g * (h[left] ** 2 + h[right] ** 2)) / 2 - speed * (qR - qL)) / 2;
    }
    for (const boundary of this.openBoundaries) {
      const [node, k] = boundary.outward < 0 ? [0, 0] : [columns, h.length - 1];
      boundary.solveFrom(time, h[k], this.velocityOf(h[k], q[k]));
      const [depth, u] = [boundary.depth[0], boundary.velocity[0]];
      massFlux[node] = depth * u;
      momentumFlux[node] = depth * u * u + (g * depth * depth) / 2;
      this.netInflow.add((-boundary.outward * step * massFlux[node]) / 2);
    }
  }

  /** A forward Euler stage. */
  private stage(time: number, step: number): void {
    const { h, q, g, massFlux, momentumFlux } = this;
    const { bed } = this.water;
    const ratio = step / this.grid.dx;
    this.findFluxes(time, step);
    for (let i = 0; i < this.grid.columns; i++) {
      const west = 2 * i;
      const east = west + 1;
      const depth = (h[west] + h[east]) / 2;
      const discharge = (q[west] + q[east]) / 2;
      const hOff = GAUSS * (h[east] - h[west]);
      const qOff = GAUSS * (q[east] - q[west]);
      const advectiveFlux =
        ((discharge - qOff) * this.velocityOf(depth - hOff, discharge - qOff) +
          (discharge + qOff) * this.velocityOf(depth + hOff, discharge + qOff)) /
        2;
      // In the strong form, pressure and bed slope combine to −g h ∂η/∂x, and each flux loses its end's own pressure.
      const westFlux = momentumFlux[i] - (g * h[west] ** 2) / 2;
      const eastFlux = momentumFlux[i + 1] - (g * h[east] ** 2) / 2;
      const westSurface = bed[i] + h[west];
      const eastSurface = bed[i + 1] + h[east];
      const isSemiDry = Math.max(westSurface, eastSurface) - Math.max(bed[i], bed[i + 1]) < this.dryDepth;
      const gravityTerm = isSemiDry ? 0 : -g * (eastSurface - westSurface);
      q[west] += ratio * (4 * westFlux + 2 * eastFlux - 6 * advectiveFlux + gravityTerm * h[west]);
      q[east] += ratio * (6 * advectiveFlux - 2 * westFlux - 4 * eastFlux + gravityTerm * h[east]);
      h[west] += ratio * (4 * massFlux[i] + 2 * massFlux[i + 1] - 6 * discharge);
      h[east] += ratio * (6 * discharge - 2 * massFlux[i] - 4 * massFlux[i + 1]);
    }
  }

  protected updateWater(): void {
    const { h, q } = this;
    const { depth, u } = this.water;
    for (let node = 0; node < depth.length; node++) {
      const left = Math.max(0, 2 * node - 1);
      const right = Math.min(h.length - 1, 2 * node);
      depth[node] = (h[left] + h[right]) / 2;
      u[node] = this.velocityOf(depth[node], (q[left] + q[right]) / 2);
    }
    this.recordMaxima();
  }

  protected findCflRate(): void {
    const { h, q } = this;
    const { dx } = this.grid;
    for (let k = 0; k < h.length; k++) {
      const ofMean = this.speedOf((h[k] + h[k ^ 1]) / 2, (q[k] + q[k ^ 1]) / 2) / STABLE_COURANT;
      this.includeCflRate(Math.max(ofMean, this.speedOf(h[k], q[k]) / POSITIVE_COURANT) / dx, (k + 1) >> 1);
    }
  }

  private speedOf(h: number, q: number): number {
    return Math.abs(this.velocityOf(h, q)) + Math.sqrt(this.g * h);
  }
}
