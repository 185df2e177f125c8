/**
 * What the baselines share: boundary conditions, the CFL condition and the time integration. A step is Strang's (1968)
 * splitting,
 *
 *     S(Δt/2) P(Δt/2) A(Δt) P(Δt/2) S(Δt/2),
 *
 * of S, the split source terms; P, the pressure gradient −g ∇η with quadratic friction; and A, continuity and
 * advection.
 *
 * The papers stagger velocity and depth in time. At a constant step the two halves of P give that same scheme, but here
 * the step may vary, and depth and velocity are output at one time level.
 */

import { RunError, show, showPlace } from "../../../errors.js";
import type { Problem } from "../../../problem/problem.js";
import { depthScale, ExactSum, type Water } from "../../../problem/water.js";
import type { Archive } from "../../../solver/archive.js";
import type { SolverSetup } from "../../../solver/method.js";
import type { Maxima, Solver, StepLimit } from "../../../solver/solver.js";
import { type GridBoundary, openBoundariesOf } from "./boundary-conditions.js";
import { SourceTerms } from "./source-terms.js";

export abstract class Baseline implements Solver {
  abstract readonly water: Water;
  abstract readonly ownGrid: string;
  geometryVersion = 0;
  readonly threads = 1;
  protected readonly problem: Problem;
  protected readonly g: number;
  protected readonly openBoundaries: readonly GridBoundary[];
  protected readonly sources: SourceTerms;
  protected readonly netInflow = new ExactSum();
  private readonly coriolisRate: number;
  /** The CFL rate, which is the inverse of the longest stable step in the interior, and the node that sets it. */
  private readonly cfl = { isKnown: false, rate: 0, node: 0 };

  constructor(
    protected readonly setup: SolverSetup,
    start: Water,
    rows: number,
  ) {
    this.problem = setup.problem;
    this.g = setup.problem.gravity;
    this.openBoundaries = openBoundariesOf(setup.problem, start, rows);
    this.sources = new SourceTerms(setup.problem, depthScale(setup.problem, start));
    this.coriolisRate = this.sources.coriolisRate(start.mesh);
  }

  /** S: applies `sources.splitStep` to each velocity. */
  protected abstract applySplitSources(): void;
  /** P: applies the pressure gradient and quadratic friction over `span`. */
  protected abstract accelerate(span: number): void;
  /** A: advances the continuity equation and the advection of momentum. */
  protected abstract advect(step: number, time: number): void;
  /** Brings `water` and the maxima up to date. */
  protected abstract updateWater(): void;
  /** Calls `includeCflRate` for each cell. */
  protected abstract findCflRate(): void;
  /** How far a wave from an open boundary may travel in a step. */
  protected abstract boundaryCflLength(boundary: GridBoundary): number;
  abstract maxima(): Maxima;

  get inflow(): number {
    return this.netInflow.value;
  }

  /** In 1D, the west boundary (−1) or the east (1), if it is open. */
  protected openBoundaryAt(direction: number): GridBoundary | undefined {
    return this.openBoundaries.find(({ outward }) => outward === direction);
  }

  /** The eastward volume through that boundary in a step, which is also added to the mass budget. */
  protected boundaryVolume(direction: number, step: number): number {
    const boundary = this.openBoundaryAt(direction);
    const volume = boundary ? step * boundary.depth[0] * boundary.velocity[0] : 0;
    this.netInflow.add(-direction * volume);
    return volume;
  }

  /** Keeps the greatest rate. NaN is kept too, and stops the run. */
  protected includeCflRate(rate: number, node: number): void {
    const { cfl } = this;
    if (rate <= cfl.rate || Number.isNaN(cfl.rate)) return;
    cfl.rate = rate;
    cfl.node = node;
  }

  /** Stops a run that has left the scheme's range of validity. */
  protected fail(time: number, x: number, reason: string): never {
    throw new RunError(`the run failed at t = ${show(time, 6)} s, near ${showPlace(x, 0, 1)}: ${reason}`);
  }

  stepLimit(time: number, horizon: number): StepLimit {
    const { cfl, water } = this;
    if (!cfl.isKnown) {
      [cfl.isKnown, cfl.rate] = [true, this.coriolisRate];
      this.findCflRate();
    }
    let limit = { step: 1 / cfl.rate, node: cfl.node };
    if (!(limit.step > 0)) return limit;
    // The inflow may be faster than any wave in the interior, as it is over a dry bed.
    for (const boundary of this.openBoundaries) {
      boundary.predict(water, time + Math.min(horizon, limit.step) / 2, 0);
      const { speed, node } = boundary.maxWaveSpeed(water.mesh.count);
      const step = this.boundaryCflLength(boundary) / (speed * Math.sqrt(water.mesh.dimension));
      if (step < limit.step) limit = { step, node };
    }
    return limit;
  }

  advance(time: number, step: number): void {
    const half = step / 2;
    for (const boundary of this.openBoundaries) boundary.predict(this.water, time, half);
    this.integrateSplitSources(time, half);
    this.accelerate(half);
    this.advect(step, time);
    this.accelerate(half);
    this.integrateSplitSources(time + half, half);
    this.updateWater();
    this.cfl.isKnown = false;
  }

  persist(archive: Archive): void {
    this.netInflow.persist(archive, "inflow");
    [this.geometryVersion] = archive.numbers("moves", this.geometryVersion);
    this.cfl.isKnown = false;
  }

  dispose(): void {}

  private integrateSplitSources(from: number, span: number): void {
    if (!this.sources.hasSplitSources) return;
    this.sources.setInterval(from, span);
    this.applySplitSources();
  }
}
