/**
 * What the baselines share: their boundaries, their step limit and the order of a step.
 *
 * The papers keep the velocity half a step ahead of the depth. Here the surface's push is cut in two, one half before
 * the water moves and one after. At a constant step that is the same scheme, but the step may change, and depth and
 * velocity are of one time whenever they are looked at.
 */

import { RunError, show, showPlace } from "../../../errors.js";
import { type Forces, turningRate } from "../../../problem/forces.js";
import type { Problem } from "../../../problem/problem.js";
import { depthScale, ExactSum, type Water } from "../../../problem/water.js";
import type { Archive } from "../../../solver/archive.js";
import type { Maxima, Solver, SolverSetup, StepLimit } from "../../../solver/solver.js";
import { type OpenSide, openSidesOf } from "./boundary-conditions.js";
import { Sources } from "./source-terms.js";

export abstract class Baseline implements Solver {
  abstract readonly water: Water;
  abstract readonly ownGrid: string;
  geometryVersion = 0;
  readonly threads = 1;
  protected readonly problem: Problem;
  protected readonly g: number;
  protected readonly sides: readonly OpenSide[];
  protected readonly sources: Sources;
  protected readonly entered = new ExactSum();
  private readonly turning: number;
  /** The inverse of the longest stable step inside the grid, and where it is set. */
  private readonly pace = { isKnown: false, rate: 0, node: 0 };

  /** `reaches` are how far a wave from a side may go in a step, along each axis. */
  constructor(
    protected readonly setup: SolverSetup,
    start: Water,
    rows: number,
    private readonly reaches: readonly number[],
  ) {
    this.problem = setup.problem;
    this.g = setup.problem.gravity;
    this.sides = openSidesOf(setup.problem, start, rows);
    this.sources = new Sources(setup.problem, depthScale(setup.problem, start));
    this.turning = turningRate(setup.problem, start.mesh);
  }

  /** Changes the velocity as Coriolis, wind and linear friction do. */
  protected abstract push(forces: Forces): void;
  /** Changes the velocity as the slope of the surface and friction do over `span`. */
  protected abstract kick(span: number): void;
  /** Moves the water, and its momentum with it. */
  protected abstract drift(step: number, time: number): void;
  /** Brings `water` and the maxima up to date. */
  protected abstract show(): void;
  /** Calls `limitBy` for each place whose waves bound the step. */
  protected abstract measureWaves(): void;
  abstract maxima(): Maxima;

  get inflow(): number {
    return this.entered.value;
  }

  /** In 1D, the west side (−1) or the east (1), if it is open. */
  protected sideAt(way: number): OpenSide | undefined {
    return this.sides.find(({ outward }) => outward === way);
  }

  /** The volume that such a side lets eastwards in a step, which joins the budget. */
  protected passage(way: number, step: number): number {
    const side = this.sideAt(way);
    const volume = side ? step * side.depth[0] * side.velocity[0] : 0;
    this.entered.add(-way * volume);
    return volume;
  }

  /** A rate that is NaN stays, and stops the run. */
  protected limitBy(rate: number, node: number): void {
    const { pace } = this;
    if (rate <= pace.rate || Number.isNaN(pace.rate)) return;
    pace.rate = rate;
    pace.node = node;
  }

  /** Stops a run that has come to something that the scheme cannot do. */
  protected fail(time: number, x: number, reason: string): never {
    throw new RunError(`the run failed at t = ${show(time, 6)} s, near ${showPlace(x, 0, 1)}: ${reason}`);
  }

  stepLimit(time: number, horizon: number): StepLimit {
    const { pace, water } = this;
    if (!pace.isKnown) {
      [pace.isKnown, pace.rate] = [true, this.turning];
      this.measureWaves();
    }
    let limit = { step: 1 / pace.rate, node: pace.node };
    if (!(limit.step > 0)) return limit;
    // The water that a side will let in may be faster than any inside, as it is over dry land.
    for (const side of this.sides) {
      side.predict(water, time + Math.min(horizon, limit.step) / 2, 0);
      const { speed, node } = side.fastestWave(water.mesh.count);
      const step = this.reaches[side.axis] / (speed * Math.sqrt(water.mesh.dimension));
      if (step < limit.step) limit = { step, node };
    }
    return limit;
  }

  advance(time: number, step: number): void {
    const half = step / 2;
    for (const side of this.sides) side.predict(this.water, time, half);
    this.pushDuring(time, half);
    this.kick(half);
    this.drift(step, time);
    this.kick(half);
    this.pushDuring(time + half, half);
    this.show();
    this.pace.isKnown = false;
  }

  persist(archive: Archive): void {
    this.entered.persist(archive, "inflow");
    [this.geometryVersion] = archive.numbers("moves", this.geometryVersion);
    this.pace.isKnown = false;
  }

  dispose(): void {}

  private pushDuring(from: number, span: number): void {
    const { forces } = this.sources;
    if (!forces) return;
    forces.during(from, span);
    this.push(forces);
  }
}
