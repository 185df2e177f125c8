/**
 * The conservative staggered scheme of Mihami, Roeber and Morichon (2022):
 *
 *     ∂h/∂t + ∂p/∂x + ∂q/∂y = 0,    ∂(h̄u)/∂t + ∂(p̄û)/∂x + ∂(q̄û)/∂y + g h̄ ∂η/∂x + k h̄u = 0,    p = ĥu,
 *
 * where a bar is a mean of two and a hat the upwind value, limited by the generalised minmod. Advection takes Heun's
 * two stages, and friction is implicit. A face is dry, and at rest, where h̄ is below a threshold.
 *
 * Two departures: a face is also at rest if its upwind cell is dry, as it would otherwise accelerate without bound
 * beside a lake at rest; and a flux limiter preserves positivity, which the paper's CFL condition does at first order only.
 */
import type { SolverSetup } from "../../../solver/method.js";
import { minmod } from "../shared/minmod.js";
import { CGrid } from "./c-grid.js";
import { block, newField } from "./c-grid-layout.js";

export interface StaggeredOptions {
  readonly dryDepth: number;
  readonly theta: number;
}

export class Staggered extends CGrid {
  private readonly depthBefore = newField(this.grid);
  /** h̄u on each axis's faces: now, and at the start of the step. */
  private readonly momenta = this.axes.map(() => newField(this.grid));
  private readonly momentaBefore = this.axes.map(() => newField(this.grid));
  /** The flux of momentum through the centres of cells, or through their south-west corners. */
  private readonly advectiveFlux = newField(this.grid);
  private readonly corners =
    this.axes.length === 1 ? new Int32Array() : block(this.grid, 0, this.grid.columns + 1, 0, this.grid.rows + 1);

  constructor(
    setup: SolverSetup,
    spacing: number,
    private readonly options: StaggeredOptions,
  ) {
    super(setup, spacing);
  }

  /** h̄u on the faces between cells along x, row by row: the discharge where the scheme itself holds it. */
  faceDischarges(): Float64Array {
    const { inner, velocity } = this.axes[0];
    return Float64Array.from(inner, (f) => ((this.depth[f - 1] + this.depth[f]) / 2) * velocity[f]);
  }

  protected accelerate(span: number): void {
    const { bed, depth, g } = this;
    const { hasQuadraticFriction } = this.sources;
    const { dryDepth } = this.options;
    if (hasQuadraticFriction) this.interpolateTransverse();
    for (const axis of this.axes) {
      const { inner, stride, spacing, velocity } = axis;
      for (let n = 0; n < inner.length; n++) {
        const f = inner[n];
        const back = f - stride;
        const mean = (depth[back] + depth[f]) / 2;
        const u = velocity[f] - (span * g * (bed[f] + depth[f] - (bed[back] + depth[back]))) / spacing;
        if (mean < dryDepth || depth[u > 0 ? back : f] < dryDepth) velocity[f] = 0;
        else velocity[f] = hasQuadraticFriction ? u / (1 + span * this.frictionRate(axis, f, mean)) : u;
      }
    }
  }

  protected advect(step: number): void {
    const { axes, cells, depth, depthBefore, momenta, momentaBefore } = this;
    depthBefore.set(depth);
    axes.forEach(({ inner, stride, velocity }, a) => {
      const momentum = momenta[a];
      for (let n = 0; n < inner.length; n++) {
        const f = inner[n];
        momentum[f] = ((depth[f - stride] + depth[f]) / 2) * velocity[f];
      }
      momentaBefore[a].set(momentum);
    });
    this.heunStage(step);
    this.findVelocities();
    this.heunStage(step);
    for (let n = 0; n < cells.length; n++) depth[cells[n]] = (depthBefore[cells[n]] + depth[cells[n]]) / 2;
    momenta.forEach((momentum, a) => {
      const before = momentaBefore[a];
      for (let f = 0; f < momentum.length; f++) momentum[f] = (before[f] + momentum[f]) / 2;
    });
    this.findVelocities();
  }

  /** The scheme's own û: a mean of two faces would smear a bore that the depth holds sharply. */
  protected override atCentre(velocity: Float64Array, k: number, stride: number): number {
    const direction = Math.sign(velocity[k] + velocity[k + stride]);
    return direction * upwindFlux(direction, velocity, k + stride, stride, this.options.theta);
  }

  /** One of Heun's stages. */
  private heunStage(step: number): void {
    const { axes, cells, corners, advectiveFlux, depth } = this;
    const { theta } = this.options;
    this.applyBoundaryFluxes();
    this.fillGhosts();
    for (const { inner, stride, velocity, flux } of axes) {
      for (let n = 0; n < inner.length; n++)
        flux[inner[n]] = upwindFlux(velocity[inner[n]], depth, inner[n], stride, theta);
    }
    this.updateDepth(step, 1 / 2);
    axes.forEach(({ inner, stride, cross, spacing, velocity, flux }, a) => {
      const momentum = this.momenta[a];
      for (let n = 0; n < cells.length; n++) {
        const ahead = cells[n] + stride;
        advectiveFlux[ahead] = upwindFlux((flux[cells[n]] + flux[ahead]) / 2, velocity, ahead, stride, theta);
      }
      subtractDifferences(momentum, advectiveFlux, inner, stride, step / spacing);
      const other = axes[1 - a];
      if (!other) return;
      const across = other.flux;
      for (let n = 0; n < corners.length; n++) {
        const k = corners[n];
        advectiveFlux[k] = upwindFlux((across[k - stride] + across[k]) / 2, velocity, k, cross, theta);
      }
      subtractDifferences(momentum, advectiveFlux, inner, cross, step / other.spacing);
    });
  }

  private findVelocities(): void {
    const { depth } = this;
    const { dryDepth } = this.options;
    this.axes.forEach(({ inner, stride, velocity }, a) => {
      const momentum = this.momenta[a];
      for (let n = 0; n < inner.length; n++) {
        const f = inner[n];
        const mean = (depth[f - stride] + depth[f]) / 2;
        velocity[f] = mean < dryDepth ? 0 : momentum[f] / mean;
      }
    });
  }
}

/** `carrier` times the limited upwind reconstruction midway between `values[k − stride]` and `values[k]`. */
function upwindFlux(carrier: number, values: Float64Array, k: number, stride: number, theta: number): number {
  if (carrier === 0) return 0;
  const from = carrier > 0 ? k - stride : k;
  const downstream = carrier > 0 ? stride : -stride;
  const upwindDifference = values[from] - values[from - downstream];
  const downwindDifference = values[from + downstream] - values[from];
  return (
    carrier *
    (values[from] +
      minmod(theta * minmod(upwindDifference, downwindDifference), (upwindDifference + downwindDifference) / 2) / 2)
  );
}

function subtractDifferences(
  totals: Float64Array,
  fluxes: Float64Array,
  places: Int32Array,
  stride: number,
  factor: number,
): void {
  for (let n = 0; n < places.length; n++)
    totals[places[n]] -= factor * (fluxes[places[n] + stride] - fluxes[places[n]]);
}
