/**
 * Scheme III of Sielecki and Wurtele (1970), with their shore: depth and velocity at the same points, and
 *
 *     ∂h/∂t + ∂(hu)/∂x = 0,    ∂u/∂t + u ∂u/∂x + g ∂η/∂x = 0
 *
 * by centred differences, forward for the first and backward for the second, with no smoothing. The first point
 * underground takes η and u from the line through the last two under water, so its depth may be negative. That depth
 * is advanced by a one-sided difference, and the point is under water once it exceeds a threshold.
 *
 * The paper gives the velocity a second pass, from the middle of the step. Here the depth takes it too, since a single
 * pass amplifies short waves in a current. The paper extrapolates h, which is the same on a plane beach, but sets
 * still water moving on a curved one.
 */

import { InputError, show } from "../../../errors.js";
import type { Forces } from "../../../problem/forces.js";
import type { Problem } from "../../../problem/problem.js";
import { initialWater } from "../../../problem/water.js";
import type { Archive } from "../../../solver/archive.js";
import type { SolverSetup } from "../../../solver/solver.js";
import { refuseForcingLand } from "../shared/boundary-conditions.js";
import { FixedBaseline } from "../shared/fixed-grid.js";
import { refuseDrag } from "../shared/source-terms.js";
import { describeCells, layGrid, MOST_SAMPLES } from "../shared/uniform-grid.js";

/** Where the first point underground would be this share as deep as the last under water, there is no shore. */
const NO_SHORE = 0.99;

/** A side that reflects waves is stable up to this Courant number. */
const SIDE_COURANT = 0.7;

export class Extrapolated extends FixedBaseline {
  readonly ownGrid = `a grid of ${describeCells(this.grid)}`;
  /** Midway between points, where face i is west of point i. Its differences are the centred ones. */
  private readonly flux = new Float64Array(this.grid.count + 1);
  /** The surface and the velocity that a pass works from, and the depth and the velocity that it gives. */
  private readonly surface = this.water.bed.map((bed, i) => bed + this.water.depth[i]);
  private readonly velocity = new Float64Array(this.grid.count);
  private readonly nextDepth = new Float64Array(this.grid.count);
  private readonly nextVelocity = new Float64Array(this.grid.count);

  constructor(
    setup: SolverSetup,
    spacing: number,
    private readonly dryDepth: number,
  ) {
    super(setup, layGrid(setup.problem.domain, spacing), SIDE_COURANT);
  }

  private isWet(i: number): boolean {
    return i >= 0 && i < this.grid.count && this.water.depth[i] >= this.dryDepth;
  }

  /** The value next to wet point i: its own under water, and otherwise extrapolated. */
  private beside(values: Float64Array, i: number, way: number): number {
    if (this.isWet(i + way)) return values[i + way];
    return this.isWet(i - way) ? 2 * values[i] - values[i - way] : values[i];
  }

  /** Beyond an end, the line goes through the value on the boundary, which at a wall is that of a mirror. */
  private surfaceBeside(i: number, way: number): number {
    const { surface } = this;
    if (i + way >= 0 && i + way < surface.length) return this.beside(surface, i, way);
    return surface[i] + 2 * (this.sideAt(way)?.rise[0] ?? 0);
  }

  private velocityBeside(i: number, way: number): number {
    const { velocity } = this;
    if (i + way >= 0 && i + way < velocity.length) return this.beside(velocity, i, way);
    return 2 * (this.sideAt(way)?.velocity[0] ?? 0) - velocity[i];
  }

  override persist(archive: Archive): void {
    super.persist(archive);
    archive.fill({ surface: this.surface, velocity: this.velocity });
  }

  protected push(forces: Forces): void {
    const { mesh, depth, u } = this.water;
    for (let i = 0; i < u.length; i++) {
      if (!this.isWet(i)) continue;
      forces.push(mesh.x[i], 0, depth[i], u[i], 0);
      u[i] = forces.u;
    }
  }

  protected kick(span: number): void {
    const { mesh, depth, u } = this.water;
    const factor = (-span * this.g) / (2 * this.grid.dx);
    for (let i = 0; i < u.length; i++) {
      if (!this.isWet(i)) continue;
      const gain = factor * (this.surfaceBeside(i, 1) - this.surfaceBeside(i, -1));
      u[i] = this.sources.accelerate(mesh.x[i], depth[i], u[i], gain, span);
    }
  }

  protected drift(step: number, time: number): void {
    const { flux, surface, velocity, nextDepth, nextVelocity } = this;
    const { bed, depth, u } = this.water;
    const { count } = this.grid;
    flux[0] = this.passage(-1, step) / step;
    flux[count] = this.passage(1, step) / step;
    if ((flux[0] > 0 && !this.isWet(0)) || (flux[count] < 0 && !this.isWet(count - 1))) {
      const cause = "water comes in over dry land, where extrapolated has nothing to extrapolate from";
      this.fail(time, this.grid.x[this.isWet(0) ? count - 1 : 0], `${cause}. Use staggered or dg`);
    }
    velocity.set(u);
    this.pass(step);
    for (let i = 0; i < count; i++) if (!this.isWet(i)) this.flood(i, step, time);
    for (let i = 0; i < count; i++) {
      if (!this.isWet(i)) continue;
      surface[i] = bed[i] + (depth[i] + nextDepth[i]) / 2;
      velocity[i] = (u[i] + nextVelocity[i]) / 2;
    }
    this.pass(step);
    for (let i = 0; i < count; i++) {
      const isDry = nextDepth[i] < this.dryDepth;
      depth[i] = isDry ? 0 : nextDepth[i];
      u[i] = isDry ? 0 : nextVelocity[i];
      surface[i] = bed[i] + depth[i];
    }
  }

  /** The discharge next to wet point i. */
  private dischargeBeside(i: number, way: number): number {
    return (this.surfaceBeside(i, way) - this.water.bed[i + way]) * this.velocityBeside(i, way);
  }

  private pass(step: number): void {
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

  /** The shore rule, at a point that is underground. Between two waters, the one that would stand higher has it. */
  private flood(i: number, step: number, time: number): void {
    const { bed, depth, u } = this.water;
    this.nextDepth[i] = 0;
    for (let way = -1; way <= 1; way += 2) {
      const last = i - way;
      if (!this.isWet(last)) continue;
      const convergence = (way * (depth[last] * u[last] - this.dischargeBeside(last, way))) / this.grid.dx;
      const next = this.surfaceBeside(last, way) - bed[i] + step * convergence;
      if (next <= this.nextDepth[i]) continue;
      if (next > depth[last] * NO_SHORE && depth[last] > this.setup.wetDepth) {
        const cause = "the water does not thin out towards its edge, so extrapolated would make more of it";
        this.fail(time, this.grid.x[i], `${cause}. Use staggered or dg for a bore, or where water spills`);
      }
      this.nextDepth[i] = next;
      this.nextVelocity[i] = this.beside(this.nextVelocity, last, way);
    }
  }

  protected show(): void {
    this.recordMaxima();
  }

  protected measureWaves(): void {
    const { depth, u } = this.water;
    const { dx } = this.grid;
    for (let i = 0; i < depth.length; i++) this.limitBy((Math.abs(u[i]) + Math.sqrt(this.g * depth[i])) / dx, i);
  }
}

/** Refuses water that ends in a wall of itself, as behind a dam, and what else leaves no shore to extrapolate. */
export function requireShores(problem: Problem, spacing: number, dryDepth: number): void {
  const grid = layGrid(problem.domain, Math.max(spacing, problem.domain.measure / MOST_SAMPLES));
  const { bed, depth } = initialWater(problem, grid);
  refuseForcingLand(problem, [depth[0] < dryDepth, depth[grid.count - 1] < dryDepth], "extrapolated");
  if (depth.some((h) => h < dryDepth)) refuseDrag(problem, "extrapolated");
  depth.forEach((h, i) => {
    const spills = (dry: number): boolean => depth[dry] < dryDepth && bed[i] + h - bed[dry] > NO_SHORE * h;
    if (h < dryDepth || !(spills(i - 1) || spills(i + 1))) return;
    throw new InputError(
      `initial.surface: extrapolated needs the surface to meet a rising bed, but it stands above dry land at ` +
        `x = ${show(grid.x[i])}; use staggered or dg`,
    );
  });
}
