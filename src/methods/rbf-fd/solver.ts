/**
 * Well-balanced RBF-FD after Brecht, Bihlo, MacLachlan and Behrens (2017): derivatives from fixed stencils, steadied
 * by hyperviscosity, with the surface and velocity extrapolated past the shore.
 *
 * Central stencils cannot carry a bore, a boundary or a shore on unresolved ground. So the upwind scheme takes each step
 * first, and RBF-FD replaces its result wherever the water is smooth. The passes are in `kernels/assembly/rbf`.
 */

import type { UpwindArrays } from "../../finite-volume/layout.js";
import { UpwindSolver } from "../../finite-volume/solver.js";
import { Fpm, Job, Rbf } from "../../kernels/assembly/layout.js";
import { bindContext } from "../../kernels/workspace.js";
import { depthScale, type Water } from "../../problem/water.js";
import type { Archive } from "../../solver/archive.js";
import type { Maxima, Solver, SolverSetup, StepLimit } from "../../solver/solver.js";
import { paperExtrapolation, polynomialExtrapolation } from "./extrapolation.js";
import { placeStencils, planOf, type RbfArrays, type RbfPlan } from "./layout.js";
import { buildScheme } from "./operators.js";
import { readOptions } from "./options.js";
import { Shore } from "./shore.js";

/** One stage; see `Rbf.Keep`. It steps on from the last stage, or else from the start. */
interface Stage {
  readonly keep: number;
  readonly length: number;
  readonly share: number;
  readonly fromStart?: boolean;
}

/** Shu and Osher (1988). */
const THIRD_ORDER: readonly Stage[] = [
  { keep: 0, length: 1, share: 1 },
  { keep: 3 / 4, length: 1, share: 1 / 2 },
  { keep: 1 / 3, length: 1, share: 1 },
];

const MIDPOINT: readonly Stage[] = [
  { keep: 0, length: 1 / 2, share: 1 / 2 },
  { keep: 0, length: 1, share: 1, fromStart: true },
];

/** The paper's δ is this share of the depth in its bowl, and this many metres on its 5 km deep beach. */
const PAPER_DRY_SHARE = 1e-3;
const PAPER_DRY_MOST = 0.1;

/** A ghost may lie under this share of its sources' depth before it is taken for land ahead of a front. */
const FLOOD_SHARE = 0.02;

/** Round-off in a surface, as a share of the greatest depth or elevation, with room for extrapolation to magnify it. */
const ROUND_OFF = 1e-15;

export class RbfSolver implements Solver {
  readonly water: Water;
  readonly threads: number;
  private readonly upwind: UpwindSolver<RbfPlan>;
  private readonly arrays: RbfArrays & UpwindArrays;
  private readonly shore: Shore;
  private readonly stages: readonly Stage[];

  constructor(setup: SolverSetup) {
    const { problem, cloud, start } = setup;
    const options = readOptions(setup.options);
    const isPaper = options.preset === "paper";
    const operators = buildScheme(cloud, options, setup.share);
    this.upwind = new UpwindSolver(setup, planOf(cloud, operators));
    this.arrays = this.upwind.layout.workspace.arrays;
    [this.water, this.threads] = [this.upwind.water, this.upwind.threads];
    placeStencils(cloud, operators, this.arrays);

    const { RbfContext, Context } = this.arrays;
    const depth = setup.depthScale ?? depthScale(problem, start);
    bindContext(RbfContext, Rbf, this.arrays);
    const paperDry = options.dryDepth ?? Math.min(PAPER_DRY_MOST, PAPER_DRY_SHARE * depth);
    RbfContext[Rbf.WetAbove] = Math.max(Context[Fpm.DryDepth], isPaper ? paperDry : 0);
    RbfContext[Rbf.RoundOff] = ROUND_OFF * depth;
    RbfContext[Rbf.Hyperviscosity] = options.hyperviscosity;
    RbfContext[Rbf.IsPaper] = Number(isPaper);
    RbfContext[Rbf.IsUnbalanced] = Number(options.unbalanced);
    const extrapolation = (isPaper ? paperExtrapolation : polynomialExtrapolation)(cloud.dimension);
    this.shore = new Shore(cloud, this.water.bed, this.arrays, extrapolation, isPaper ? Infinity : FLOOD_SHARE);
    this.stages = isPaper ? MIDPOINT : THIRD_ORDER;
  }

  get geometryVersion(): number {
    return this.upwind.geometryVersion;
  }

  get inflow(): number {
    return this.upwind.inflow;
  }

  stepLimit(time: number, horizon: number): StepLimit {
    return this.upwind.stepLimit(time, horizon);
  }

  advance(time: number, step: number): void {
    this.upwind.amidSources(time, step, () => this.transport(time, step));
  }

  private transport(time: number, step: number): void {
    const { RbfContext, Start, StageA, StageB } = this.arrays;
    const run = (job: Job): void => this.upwind.run(job, RbfContext);
    run(Job.RbfPrepare);
    run(Job.RbfMark);
    this.shore.find();
    run(Job.RbfInspect);
    run(Job.RbfChoose);
    this.upwind.transport(time, step);

    let From = Start;
    for (const { keep, length, share, fromStart } of this.stages) {
      const To = From === StageA ? StageB : StageA;
      RbfContext.set([keep, length * step, share], Rbf.Keep);
      bindContext(RbfContext, Rbf, { From, To, Base: fromStart ? Start : From });
      run(Job.RbfStage);
      this.shore.fill(To);
      From = To;
    }
    run(Job.RbfCommit);
    this.shore.commit(From);
  }

  maxima(): Maxima {
    return this.upwind.maxima();
  }

  watchRise(depths: Float64Array): () => number[] {
    return this.upwind.watchRise(depths);
  }

  completeHalo(): void {
    this.upwind.completeHalo();
  }

  moveBed(bed: Float64Array): void {
    this.upwind.moveBed(bed);
  }

  persist(archive: Archive): void {
    this.upwind.persist(archive);
  }

  dispose(): void {
    this.upwind.dispose();
  }
}
