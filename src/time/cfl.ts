/**
 * The length of each step: the CFL condition Δt = cfl × the solver's limit, shortened to land on the times that matter.
 * It stops a run that cannot go on.
 */
import { RunError, show } from "../errors.js";
import { type Case, isOpen, placeIn } from "../problem/problem.js";
import { type Site, type Solver, siteOf } from "../solver/solver.js";

/** A run that would need more steps than this has collapsed. */
const MAX_STEPS = 1e10;

/** A step may be this much longer than planned, rather than leave a sliver of round-off before a stop. */
const STRETCH = 1 + 1e-9;

export class StepControl {
  /** When forced boundaries become open. */
  private readonly switchTimes: number[];
  private nextForcingTime = 0;

  /** A step never passes two of the `forcingTimes`, which trace the forcing's shape. See `Method.likelyCause`. */
  constructor(
    private readonly solver: Solver,
    private readonly description: Case,
    private readonly cfl: number,
    private readonly forcingTimes: Float64Array,
    private readonly likelyCause?: string,
  ) {
    this.switchTimes = Object.values(description.problem.boundaries).flatMap(
      (side) => (isOpen(side) && side.until) || [],
    );
  }

  /** The next step from `time` towards `target`, and its `end`, which is `target` exactly if it arrives. */
  next(time: number, target: number): { step: number; end: number } {
    const fixed = this.description.time.step;
    let stop = fixed ? target : Math.min(target, this.forcingStop(time));
    for (const at of this.switchTimes) if (at > time && at < stop) stop = at;
    const found = this.solver.stepLimit(time, Math.min(stop - time, fixed ?? Infinity));
    const limit = found.step;
    if (!(limit > this.description.time.end / MAX_STEPS)) this.failUnstable(time, siteOf(found, this.solver), limit);
    if (fixed !== undefined && Math.min(fixed, stop - time) > limit) {
      const cause = `time.step is ${fixed} s, but the water there is stable only up to ${show(limit, 3)} s`;
      this.fail(time, siteOf(found, this.solver), `${cause}. Shorten time.step, or leave it out to have it chosen`);
    }
    const step = fixed ?? this.cfl * limit;
    return stop - time <= step * STRETCH ? { step: stop - time, end: stop } : { step, end: time + step };
  }

  /** The next forcing time, if a step could pass the one after it; and otherwise that one, which then bounds the step. */
  private forcingStop(time: number): number {
    const { forcingTimes } = this;
    while (forcingTimes[this.nextForcingTime] <= time) this.nextForcingTime++;
    if (this.nextForcingTime + 1 >= forcingTimes.length) return Infinity;
    const [first, second] = [forcingTimes[this.nextForcingTime], forcingTimes[this.nextForcingTime + 1]];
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
    const blame = this.likelyCause ? `The likely cause is ${this.likelyCause}` : `Likely causes are ${causes}`;
    this.fail(time, site, `${what} (${found}). ${blame}`);
  }

  private fail(time: number, { x, y }: Site, reason: string): never {
    const place = placeIn(this.description.problem, x, y);
    throw new RunError(`the run failed at t = ${show(time, 6)} s, near ${place}: ${reason}`);
  }
}
