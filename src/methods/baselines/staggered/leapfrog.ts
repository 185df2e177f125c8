/**
 * The leap-frog scheme of TUNAMI-N2 (Imamura, Yalciner and Ozyurt, 2006) and COMCOT (Wang, 2009), in discharges M, N:
 *
 *     ∂η/∂t + ∂M/∂x + ∂N/∂y = 0,    ∂M/∂t + ∂(M²/D)/∂x + ∂(MN/D)/∂y + g D ∂η/∂x + k M = 0,
 *
 * with first-order upwind convection and friction centred in time. The bed is a staircase: water enters a dry cell
 * only while it stands above that cell's ground, and the flow is then as deep as it stands above it.
 *
 * TUNAMI resets a depth that has gone negative, which makes water; here a cell gives no more than it holds.
 */

import type { Forces } from "../../../problem/forces.js";
import type { Archive } from "../../../solver/archive.js";
import type { SolverSetup } from "../../../solver/solver.js";
import { CGrid } from "./c-grid.js";
import { meanAcross, newField } from "./c-grid-layout.js";

export interface LeapfrogOptions {
  readonly dryDepth: number;
  readonly frictionDepth: number;
}

export class Leapfrog extends CGrid {
  /** On each axis's faces: D, which is 0 where no water may pass, and the discharge after convection. */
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

  protected override push(forces: Forces): void {
    super.push(forces);
    this.takeFluxFromVelocity();
  }

  protected kick(span: number): void {
    const { bed, depth, g } = this;
    const { hasDrag } = this.sources;
    const { frictionDepth } = this.options;
    if (hasDrag) this.gatherSideways();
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
        const gain = (-span * g * D * (bed[f] + depth[f] - (bed[f - stride] + depth[f - stride]))) / spacing;
        const mean = (depth[f - stride] + depth[f]) / 2;
        if (hasDrag) {
          // Friction sees the discharge in water of at least `frictionDepth`.
          const felt = Math.max(mean, frictionDepth);
          const loss = ((span / 2) * this.slowing(axis, f, felt) * mean) / felt;
          flux[f] = ((1 - loss) * flux[f] + gain) / (1 + loss);
        } else flux[f] += gain;
        velocity[f] = flux[f] / mean;
      }
    });
  }

  protected drift(step: number): void {
    this.depthBefore.set(this.depth);
    this.admit();
    this.transport(step, 1);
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
      const behind = flux[f] > 0 ? f - stride : f + stride;
      let change = (Math.sign(flux[f]) * (flux[f] * velocity[f] - flux[behind] * velocity[behind])) / spacing;
      if (other) {
        const across = meanAcross(other.flux, f, stride, cross);
        const beside = across > 0 ? f - cross : f + cross;
        const arriving = meanAcross(other.flux, beside, stride, cross);
        change += (Math.sign(across) * (across * velocity[f] - arriving * velocity[beside])) / other.spacing;
      }
      convected[f] -= step * change;
    }
  }

  /** The shore rule. */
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
