/**
 * The leap-frog scheme of TUNAMI-N2 (Imamura, Yalciner and Ozyurt, 2006) and COMCOT (Wang, 2009), in discharges M, N:
 *
 *     ∂η/∂t + ∂M/∂x + ∂N/∂y = 0,    ∂M/∂t + ∂(M²/D)/∂x + ∂(MN/D)/∂y + g D ∂η/∂x + k M = 0,
 *
 * with first-order upwind convection and friction centred in time. The bed is a staircase: a dry cell floods only
 * while its neighbour's surface is above its bed, and the difference is then the flow depth D.
 *
 * TUNAMI resets a negative depth to zero, which adds mass; here a flux limiter preserves positivity.
 */

import type { Archive } from "../../../solver/archive.js";
import type { SolverSetup } from "../../../solver/method.js";
import { CGrid } from "./c-grid.js";
import { meanAcross, newField } from "./c-grid-layout.js";

export interface LeapfrogOptions {
  readonly dryDepth: number;
  readonly frictionDepth: number;
}

export class Leapfrog extends CGrid {
  /** On each axis's faces: D, which is 0 on a closed face, and the discharge after convection. */
  private readonly flowDepths = this.axes.map(() => newField(this.grid));
  private readonly convected = this.axes.map(() => newField(this.grid));
  private readonly depthBefore = newField(this.grid);

  constructor(
    setup: SolverSetup,
    spacing: number,
    private readonly options: LeapfrogOptions,
  ) {
    super(setup, spacing);
    this.findFlowDepths();
    this.takeFluxFromVelocity();
  }

  override persist(archive: Archive): void {
    super.persist(archive);
    for (const [k, flowDepth] of this.flowDepths.entries()) archive.part("xy"[k]).fill({ flowDepth });
  }

  protected override applySplitSources(): void {
    super.applySplitSources();
    this.takeFluxFromVelocity();
  }

  protected accelerate(span: number): void {
    const { bed, depth, g } = this;
    const { hasQuadraticFriction } = this.sources;
    const { frictionDepth } = this.options;
    if (hasQuadraticFriction) this.interpolateTransverse();
    this.axes.forEach((axis, a) => {
      const { inner, stride, spacing, flux, velocity } = axis;
      const flowDepth = this.flowDepths[a];
      for (let n = 0; n < inner.length; n++) {
        const f = inner[n];
        const D = flowDepth[f];
        if (D === 0) {
          flux[f] = velocity[f] = 0;
          continue;
        }
        const increment = (-span * g * D * (bed[f] + depth[f] - (bed[f - stride] + depth[f - stride]))) / spacing;
        const mean = (depth[f - stride] + depth[f]) / 2;
        if (hasQuadraticFriction) {
          // The friction term is desingularised: its depth is at least `frictionDepth`.
          const boundedDepth = Math.max(mean, frictionDepth);
          const loss = ((span / 2) * this.frictionRate(axis, f, boundedDepth) * mean) / boundedDepth;
          flux[f] = ((1 - loss) * flux[f] + increment) / (1 + loss);
        } else flux[f] += increment;
        velocity[f] = flux[f] / mean;
      }
    });
  }

  protected advect(step: number): void {
    this.depthBefore.set(this.depth);
    this.applyBoundaryFluxes();
    this.updateDepth(step, 1);
    this.centreVelocities();
    for (let a = 0; a < this.axes.length; a++) this.convect(a, step);
    this.axes.forEach(({ inner, flux }, a) => {
      const convected = this.convected[a];
      for (let n = 0; n < inner.length; n++) flux[inner[n]] = convected[inner[n]];
    });
    this.findFlowDepths();
  }

  /** M/D midway through the step, where D is the mean of the two cells' depths before and after it. */
  private centreVelocities(): void {
    const { depth, depthBefore } = this;
    const { dryDepth } = this.options;
    for (const { inner, stride, flux, velocity } of this.axes) {
      for (let n = 0; n < inner.length; n++) {
        const f = inner[n];
        const D = (depth[f] + depth[f - stride] + (depthBefore[f] + depthBefore[f - stride])) / 4;
        velocity[f] = D < dryDepth ? 0 : flux[f] / D;
      }
    }
    this.fillGhosts();
  }

  private convect(a: number, step: number): void {
    const { inner, stride, cross, spacing, flux, velocity } = this.axes[a];
    const other = this.axes[1 - a];
    const convected = this.convected[a];
    for (let n = 0; n < inner.length; n++) {
      const f = inner[n];
      convected[f] = flux[f];
      if (velocity[f] === 0) continue;
      const upwind = flux[f] > 0 ? f - stride : f + stride;
      let change = (Math.sign(flux[f]) * (flux[f] * velocity[f] - flux[upwind] * velocity[upwind])) / spacing;
      if (other) {
        const across = meanAcross(other.flux, f, stride, cross);
        const upwindAcross = across > 0 ? f - cross : f + cross;
        const upwindFlux = meanAcross(other.flux, upwindAcross, stride, cross);
        change += (Math.sign(across) * (across * velocity[f] - upwindFlux * velocity[upwindAcross])) / other.spacing;
      }
      convected[f] -= step * change;
    }
  }

  /** Wetting and drying. */
  private findFlowDepths(): void {
    const { bed, depth } = this;
    const { dryDepth } = this.options;
    this.axes.forEach(({ inner, stride }, a) => {
      const flowDepth = this.flowDepths[a];
      for (let n = 0; n < inner.length; n++) {
        const f = inner[n];
        const back = f - stride;
        let D = (depth[back] + depth[f]) / 2;
        if (depth[back] < dryDepth || depth[f] < dryDepth) {
          const wetter = depth[back] > depth[f] ? back : f;
          D = bed[wetter] + depth[wetter] - Math.max(bed[back], bed[f]);
        }
        flowDepth[f] = D < dryDepth ? 0 : D;
      }
    });
  }

  private takeFluxFromVelocity(): void {
    const { depth } = this;
    for (const { inner, stride, flux, velocity } of this.axes) {
      for (let n = 0; n < inner.length; n++) {
        const f = inner[n];
        flux[f] = ((depth[f - stride] + depth[f]) / 2) * velocity[f];
      }
    }
  }
}
