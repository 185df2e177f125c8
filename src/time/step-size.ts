/** Chooses each step's length, and stops a run that cannot go on. */
import { RunError, show } from "../errors.js";
import { type Case, isOpen, placeIn } from "../problem/problem.js";
import type { MovingBed } from "../simulation/moving-bed.js";
import { type Site, type Solver, siteOf } from "../solver/solver.js";

/** A run that would need more steps than this has collapsed. */
const MOST_STEPS = 1e10;

/** A step may be this much longer than planned, rather than leave a sliver of round-off before a stop. */
const STRETCH = 1 + 1e-9;

export class Stepper {
  private readonly switchTimes: number[];
  private nextMark = 0;

  /** A step never passes two of the `marks`, which trace the forcing. */
  constructor(
    private readonly solver: Solver,
    private readonly description: Case,
    private readonly cfl: number,
    private readonly marks: Float64Array,
    private readonly bed?: MovingBed,
  ) {
    this.switchTimes = Object.values(description.problem.boundaries).flatMap(
      (side) => (isOpen(side) && side.until) || [],
    );
  }

  /** Takes one step from `time` towards `target`, landing on it exactly, and returns the new time. */
  stepTowards(time: number, target: number): number {
    const fixed = this.description.time.step;
    const stop = Math.min(
      target,
      ...this.switchTimes.filter((at) => at > time),
      fixed ? Infinity : this.markToLandOn(time),
    );
    const found = this.solver.stepLimit(time, Math.min(stop - time, fixed ?? Infinity));
    const limit = found.step;
    if (!(limit > this.description.time.end / MOST_STEPS)) this.failUnstable(time, siteOf(found, this.solver), limit);
    if (fixed !== undefined && Math.min(fixed, stop - time) > limit) {
      const cause = `time.step is ${fixed} s, but the water there is stable only up to ${show(limit, 3)} s`;
      this.fail(time, siteOf(found, this.solver), `${cause}. Shorten time.step, or leave it out to have it chosen`);
    }
    const step = fixed ?? this.cfl * limit;
    const arrives = stop - time <= step * STRETCH;
    const end = arrives ? stop : time + step;
    // The water is moved over the bed as that is half way through the step, which keeps second order.
    this.bed?.moveTo((time + end) / 2);
    this.solver.advance(time, arrives ? stop - time : step);
    this.bed?.moveTo(end);
    return end;
  }

  /** The next mark, if a step could pass the one after it; and otherwise that one, which then bounds the step. */
  private markToLandOn(time: number): number {
    while (this.marks[this.nextMark] <= time) this.nextMark++;
    const [first, second] = [this.marks[this.nextMark], this.marks[this.nextMark + 1]];
    if (second === undefined) return Infinity;
    return time + this.cfl * this.solver.stepLimit(time, 0).step >= second ? first : second;
  }

  /** Stops a run whose last step left a value that is not finite. */
  requireFinite(time: number): void {
    const { mesh, depth, u, v } = this.solver.water;
    for (let node = 0; node < mesh.count; node++) {
      if (!Number.isFinite(depth[node] + u[node] + v[node]))
        this.failUnstable(time, siteOf({ node }, this.solver), Number.NaN);
    }
  }

  private failUnstable(time: number, site: Site, limit: number): never {
    const found = `depth ${show(site.depth, 3)} m, speed ${show(site.speed, 3)} m/s`;
    const broken = site.depth < 0 ? "the depth fell below zero" : "the solution is no longer finite";
    const what = limit > 0 ? `the time step fell to ${show(limit, 3)} s` : broken;
    const causes = "a value of the case far out of scale, nodes almost on top of each other, or a high time.cfl";
    this.fail(time, site, `${what} (${found}). Likely causes are ${causes}`);
  }

  private fail(time: number, { x, y }: Site, reason: string): never {
    const place = placeIn(this.description.problem, x, y);
    throw new RunError(`the run failed at t = ${show(time, 6)} s, near ${place}: ${reason}`);
  }
}
