/**
 * Scheme III of Sielecki and Wurtele (1970), with their shore: depth and velocity at the same points, and
 *
 *     ∂h/∂t + ∂(hu)/∂x = 0,    ∂u/∂t + u ∂u/∂x + g ∂η/∂x = 0
 *
 * by centred differences, forward for the first and backward for the second, with no smoothing. The first point
 * underground takes h and u from the line through the last two under water, so its depth may be negative. That depth
 * is advanced by a one-sided difference, and the point is under water once it exceeds a threshold.
 *
 * The velocity takes a second pass with the mean of its old and new values, which is how their scheme II does it.
 */
import type { Forces } from "../../problem/forces.js";
import type { SolverSetup } from "../../problem/solver.js";
import { FixedBaseline } from "./fixed.js";
import { describeCells, layGrid } from "./grid.js";

export class Extrapolated extends FixedBaseline {
  readonly ownGrid = `a grid of ${describeCells(this.grid)}`;
  /** On the faces midway between points; face i is west of point i. Their differences are the centred ones. */
  private readonly flux = new Float64Array(this.grid.count + 1);
  private readonly nextDepth = new Float64Array(this.grid.count);
  private readonly midVelocity = new Float64Array(this.grid.count);
  private readonly change = new Float64Array(this.grid.count);

  constructor(
    setup: SolverSetup,
    spacing: number,
    private readonly dryDepth: number,
  ) {
    super(setup, layGrid(setup.problem.domain, spacing));
  }

  private isWet(i: number): boolean {
    return i >= 0 && i < this.grid.count && this.water.depth[i] >= this.dryDepth;
  }

  /** The value one point from wet point i: its own under water, and otherwise on the line from the point before. */
  private beyond(values: Float64Array, i: number, way: number): number {
    if (this.isWet(i + way)) return values[i + way];
    return this.isWet(i - way) ? 2 * values[i] - values[i - way] : values[i];
  }

  /** Likewise for the surface, which is level at a wall. */
  private surfaceBeyond(i: number, way: number): number {
    const { bed, depth } = this.water;
    if (this.isWet(i + way)) return bed[i + way] + depth[i + way];
    const isWall = (i + way < 0 || i + way === depth.length) && !this.isOpen[way < 0 ? 0 : 1];
    const own = bed[i] + depth[i];
    return isWall || !this.isWet(i - way) ? own : 2 * own - (bed[i - way] + depth[i - way]);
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
      const gain = factor * (this.surfaceBeyond(i, 1) - this.surfaceBeyond(i, -1));
      u[i] = this.sources.accelerate(mesh.x[i], depth[i], u[i], gain, span);
    }
  }

  protected drift(step: number): void {
    const { flux, nextDepth, midVelocity, change } = this;
    const { bed, depth, u } = this.water;
    const { count, dx } = this.grid;
    for (let f = 1; f < count; f++) {
      const i = this.isWet(f - 1) ? f - 1 : f;
      const way = i === f ? -1 : 1;
      flux[f] = this.isWet(i)
        ? (depth[i] * u[i] + (this.surfaceBeyond(i, way) - bed[i + way]) * this.beyond(u, i, way)) / 2
        : 0;
    }
    for (const { outward, depth: h, velocity } of this.sides) {
      flux[outward < 0 ? 0 : count] = h[0] * velocity[0];
      this.entered.add(-outward * step * h[0] * velocity[0]);
    }
    for (let i = 0; i < count; i++) nextDepth[i] = depth[i] - (step * (flux[i + 1] - flux[i])) / dx;

    this.advect(u, step);
    for (let i = 0; i < count; i++) midVelocity[i] = u[i] + change[i] / 2;
    this.advect(midVelocity, step);
    for (let i = 0; i < count; i++) midVelocity[i] = u[i] + change[i];

    for (let i = 0; i < count; i++) if (!this.isWet(i)) this.flood(i, step);
    for (let i = 0; i < count; i++) {
      const isDry = nextDepth[i] < this.dryDepth;
      depth[i] = isDry ? 0 : nextDepth[i];
      u[i] = isDry ? 0 : midVelocity[i];
    }
  }

  /** The shore rule, at a point that is underground. */
  private flood(i: number, step: number): void {
    const { bed, depth, u } = this.water;
    let deepest = -Infinity;
    for (let way = -1; way <= 1; way += 2) {
      const last = i - way;
      if (!this.isWet(last)) continue;
      const h = this.surfaceBeyond(last, way) - bed[i];
      const next = h - (way * step * (h * this.beyond(u, last, way) - depth[last] * u[last])) / this.grid.dx;
      if (next <= deepest) continue;
      this.nextDepth[i] = deepest = next;
      this.midVelocity[i] = this.beyond(this.midVelocity, last, way);
    }
  }

  private advect(velocity: Float64Array, step: number): void {
    const { count, dx } = this.grid;
    for (let i = 0; i < count; i++) {
      if (!this.isWet(i)) {
        this.change[i] = 0;
        continue;
      }
      const west = i === 0 && !this.isOpen[0] ? -velocity[i] : this.beyond(velocity, i, -1);
      const east = i === count - 1 && !this.isOpen[1] ? -velocity[i] : this.beyond(velocity, i, 1);
      this.change[i] = (-step * velocity[i] * (east - west)) / (2 * dx);
    }
  }

  protected show(): void {
    this.recordMaxima();
  }

  protected measureWaves(): void {
    const { depth, u } = this.water;
    for (let i = 0; i < depth.length; i++)
      this.limitBy((Math.abs(u[i]) + Math.sqrt(this.g * depth[i])) / this.grid.dx, i);
  }
}
