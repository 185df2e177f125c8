/**
 * Scheme III of Sielecki and Wurtele (1970), with their shoreline extrapolation. Depth and velocity are collocated, and
 *
 *     ∂h/∂t + ∂(hu)/∂x = 0,    ∂u/∂t + u ∂u/∂x + g ∂η/∂x = 0
 *
 * take centred differences and a forward–backward step, with no smoothing. At the first dry point (their "underground"
 * point), η and u are extrapolated linearly from the last two wet ones, so its depth may be negative. That depth is
 * advanced by a one-sided difference, and the point is wet once it exceeds a threshold.
 *
 * The paper iterates once on the velocity, from the half step. Here the depth is iterated too, since it is otherwise
 * linearly unstable in a current. The paper extrapolates h, which is the same on a plane beach, but is not well-
 * balanced on a curved one.
 */

import { InputError, show } from "../../../errors.js";
import type { Problem } from "../../../problem/problem.js";
import { initialWater } from "../../../problem/water.js";
import type { Archive } from "../../../solver/archive.js";
import type { SolverSetup } from "../../../solver/method.js";
import { refuseForcedDryBoundary } from "../shared/boundary-conditions.js";
import { FixedGridBaseline } from "../shared/fixed-grid.js";
import { refuseQuadraticFriction } from "../shared/source-terms.js";
import { cellCentredGrid, describeCells, MAX_SAMPLES } from "../shared/uniform-grid.js";

/** If the first dry point would exceed this fraction of the last wet depth, there is no shoreline to extrapolate to. */
const MAX_DEPTH_RATIO = 0.99;

/** A reflecting open boundary is stable up to this Courant number. */
const BOUNDARY_COURANT = 0.7;

export class Extrapolated extends FixedGridBaseline {
  readonly ownGrid = `a grid of ${describeCells(this.grid)}`;
  /** Midway between points, where face i is west of point i. Its differences are the centred ones. */
  private readonly flux = new Float64Array(this.grid.count + 1);
  /** The surface and the velocity that an iteration starts from, and the depth and the velocity that it gives. */
  private readonly surface = this.water.bed.map((bed, i) => bed + this.water.depth[i]);
  private readonly velocity = new Float64Array(this.grid.count);
  private readonly nextDepth = new Float64Array(this.grid.count);
  private readonly nextVelocity = new Float64Array(this.grid.count);

  constructor(
    setup: SolverSetup,
    spacing: number,
    private readonly dryDepth: number,
  ) {
    super(setup, cellCentredGrid(setup.problem.domain, spacing), BOUNDARY_COURANT);
  }

  private isWet(i: number): boolean {
    return i >= 0 && i < this.grid.count && this.water.depth[i] >= this.dryDepth;
  }

  /** The value next to wet point i: its own if it is wet, and otherwise extrapolated. */
  private beside(values: Float64Array, i: number, direction: number): number {
    if (this.isWet(i + direction)) return values[i + direction];
    return this.isWet(i - direction) ? 2 * values[i] - values[i - direction] : values[i];
  }

  /** A ghost value is extrapolated through the value on the boundary, which at a wall mirrors it. */
  private surfaceBeside(i: number, direction: number): number {
    const { surface } = this;
    if (i + direction >= 0 && i + direction < surface.length) return this.beside(surface, i, direction);
    return surface[i] + 2 * (this.openBoundaryAt(direction)?.surfaceOffset[0] ?? 0);
  }

  private velocityBeside(i: number, direction: number): number {
    const { velocity } = this;
    if (i + direction >= 0 && i + direction < velocity.length) return this.beside(velocity, i, direction);
    return 2 * (this.openBoundaryAt(direction)?.velocity[0] ?? 0) - velocity[i];
  }

  override persist(archive: Archive): void {
    super.persist(archive);
    archive.fill({ surface: this.surface, velocity: this.velocity });
  }

  protected applySplitSources(): void {
    const { mesh, depth, u } = this.water;
    for (let i = 0; i < u.length; i++) {
      if (!this.isWet(i)) continue;
      u[i] = this.sources.splitStep(mesh.x[i], 0, depth[i], u[i], 0).u;
    }
  }

  protected accelerate(span: number): void {
    const { mesh, depth, u } = this.water;
    const factor = (-span * this.g) / (2 * this.grid.dx);
    for (let i = 0; i < u.length; i++) {
      if (!this.isWet(i)) continue;
      const increment = factor * (this.surfaceBeside(i, 1) - this.surfaceBeside(i, -1));
      u[i] = this.sources.withFriction(mesh.x[i], depth[i], u[i], increment, span);
    }
  }

  protected advect(step: number, time: number): void {
    const { flux, surface, velocity, nextDepth, nextVelocity } = this;
    const { bed, depth, u } = this.water;
    const { count } = this.grid;
    flux[0] = this.boundaryVolume(-1, step) / step;
    flux[count] = this.boundaryVolume(1, step) / step;
    if ((flux[0] > 0 && !this.isWet(0)) || (flux[count] < 0 && !this.isWet(count - 1))) {
      const cause = "water comes in over dry land, where extrapolated has nothing to extrapolate from";
      this.fail(time, this.grid.x[this.isWet(0) ? count - 1 : 0], `${cause}. Use staggered or dg`);
    }
    velocity.set(u);
    this.iterate(step);
    for (let i = 0; i < count; i++) if (!this.isWet(i)) this.wetDryPoint(i, step, time);
    for (let i = 0; i < count; i++) {
      if (!this.isWet(i)) continue;
      surface[i] = bed[i] + (depth[i] + nextDepth[i]) / 2;
      velocity[i] = (u[i] + nextVelocity[i]) / 2;
    }
    this.iterate(step);
    for (let i = 0; i < count; i++) {
      const isDry = nextDepth[i] < this.dryDepth;
      depth[i] = isDry ? 0 : nextDepth[i];
      u[i] = isDry ? 0 : nextVelocity[i];
      surface[i] = bed[i] + depth[i];
    }
  }

  /** The discharge next to wet point i. */
  private dischargeBeside(i: number, direction: number): number {
    return (this.surfaceBeside(i, direction) - this.water.bed[i + direction]) * this.velocityBeside(i, direction);
  }

  private iterate(step: number): void {
    const { flux, surface, velocity, nextDepth, nextVelocity } = this;
    const { bed, depth, u } = this.water;
    const { count, dx } = this.grid;
    for (let f = 1; f < count; f++) {
      const i = this.isWet(f - 1) ? f - 1 : f;
      flux[f] = this.isWet(i)
        ? ((surface[i] - bed[i]) * velocity[i] + this.dischargeBeside(i, i === f ? -1 : 1)) / 2
        : 0;
    }
    for (let i = 0; i < count; i++) {
      if (!this.isWet(i)) continue;
      nextDepth[i] = depth[i] - (step * (flux[i + 1] - flux[i])) / dx;
      const gradient = (this.velocityBeside(i, 1) - this.velocityBeside(i, -1)) / (2 * dx);
      nextVelocity[i] = u[i] - step * velocity[i] * gradient;
    }
  }

  /** Advances a dry point beside a wet one. With wet points on both sides, the greater depth is taken. */
  private wetDryPoint(i: number, step: number, time: number): void {
    const { bed, depth, u } = this.water;
    this.nextDepth[i] = 0;
    for (let direction = -1; direction <= 1; direction += 2) {
      const last = i - direction;
      if (!this.isWet(last)) continue;
      const convergence = (direction * (depth[last] * u[last] - this.dischargeBeside(last, direction))) / this.grid.dx;
      const next = this.surfaceBeside(last, direction) - bed[i] + step * convergence;
      if (next <= this.nextDepth[i]) continue;
      if (next > depth[last] * MAX_DEPTH_RATIO && depth[last] > this.setup.wetDepth) {
        const cause = "the water does not thin out towards its edge, so extrapolated would make more of it";
        this.fail(time, this.grid.x[i], `${cause}. Use staggered or dg for a bore, or where water spills`);
      }
      this.nextDepth[i] = next;
      this.nextVelocity[i] = this.beside(this.nextVelocity, last, direction);
    }
  }

  protected updateWater(): void {
    this.recordMaxima();
  }

  protected findCflRate(): void {
    const { depth, u } = this.water;
    const { dx } = this.grid;
    for (let i = 0; i < depth.length; i++) this.includeCflRate((Math.abs(u[i]) + Math.sqrt(this.g * depth[i])) / dx, i);
  }
}

/** Refuses a vertical front, as behind a dam, and what else leaves no shoreline to extrapolate to. */
export function requireShores(problem: Problem, spacing: number, dryDepth: number): void {
  const grid = cellCentredGrid(problem.domain, Math.max(spacing, problem.domain.measure / MAX_SAMPLES));
  const { bed, depth } = initialWater(problem, grid);
  refuseForcedDryBoundary(problem, [depth[0] < dryDepth, depth[grid.count - 1] < dryDepth], "extrapolated");
  if (depth.some((h) => h < dryDepth)) refuseQuadraticFriction(problem, "extrapolated");
  depth.forEach((h, i) => {
    const spills = (dry: number): boolean => depth[dry] < dryDepth && bed[i] + h - bed[dry] > MAX_DEPTH_RATIO * h;
    if (h < dryDepth || !(spills(i - 1) || spills(i + 1))) return;
    throw new InputError(
      `initial.surface: extrapolated needs the surface to solveFrom a rising bed, but it stands above dry land at ` +
        `x = ${show(grid.x[i])}; use staggered or dg`,
    );
  });
}
