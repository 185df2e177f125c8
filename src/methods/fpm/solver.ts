import { Indicators } from "../../adapt/indicators.js";
import { type UpwindSetup, UpwindSolver } from "../../finite-volume/solver.js";
import { Fpm, Limiter } from "../../kernels/assembly/layout.js";
import type { Plan } from "../../kernels/workspace.js";
import type { Indicator } from "../../problem/problem.js";
import type { Water } from "../../problem/water.js";
import type { Archive } from "../../solver/archive.js";
import type { Maxima, Solver, StepLimit } from "../../solver/solver.js";
import { INTEGRATORS, RungeKutta } from "./integrators.js";
import { FLUXES, type FpmOptions, LIMITERS } from "./options.js";
import { setPaces } from "./paces.js";
import { type KnownShapes, localClouds } from "./paper/clouds.js";
import { PaperScheme, planOf } from "./paper/scheme.js";

/** Euler steps keep limited slopes free of new extremes up to this Courant number; and the paper's own. */
const EULER_CFL = 0.5;
const PAPER_CFL = 0.75;

/** The upwind scheme on one cloud, with an experimenter's choices or the paper's scheme around it. */
export class FpmSolver implements Solver {
  readonly water: Water;
  readonly threads: number;
  readonly defaultCfl: number | undefined;
  readonly upwind: UpwindSolver<Plan>;
  readonly indicators: Indicators;
  private readonly scheme: { transport(time: number, step: number): void } | undefined;
  /** A step may be this many of the upwind scheme's. */
  private readonly stride: number = 1;
  private readonly stored: readonly Indicator[];

  constructor(
    setup: UpwindSetup,
    private readonly options: FpmOptions,
    knownShapes?: KnownShapes,
  ) {
    const { cloud } = setup;
    const { integrator = "hancock", order, localSteps } = options;
    if (options.preset) {
      const clouds = localClouds(cloud, knownShapes);
      const upwind = new UpwindSolver({ ...setup, localSteps }, planOf(clouds));
      [this.upwind, this.scheme, this.defaultCfl] = [
        upwind,
        new PaperScheme(upwind, cloud, clouds, options.stages),
        PAPER_CFL,
      ];
    } else this.upwind = new UpwindSolver({ ...setup, localSteps }, {});
    if (integrator !== "hancock") {
      this.scheme = new RungeKutta(this.upwind, INTEGRATORS[integrator]);
      this.stride = 1 / INTEGRATORS[integrator][0].length;
      this.defaultCfl = order === 1 ? undefined : EULER_CFL;
    }
    const { Context } = this.upwind.layout.arrays;
    Context[Fpm.Flux] = FLUXES[options.flux ?? "roe"];
    Context[Fpm.Limiter] = order === 1 ? Limiter.FirstOrder : LIMITERS[options.limiter ?? "mc"];
    Context[Fpm.IsDeviation] = Number(options.form === "deviation");
    Context[Fpm.IsBlended] = Number(options.reconstruction === "blended");
    [this.water, this.threads, this.stored] = [this.upwind.water, this.upwind.threads, setup.fields ?? []];
    this.indicators = new Indicators(this.upwind, [...this.stored, ...(setup.adapt?.indicators ?? [])]);
  }

  get geometryVersion(): number {
    return this.upwind.geometryVersion;
  }

  get inflow(): number {
    return this.upwind.inflow;
  }

  stepLimit(time: number, horizon: number): StepLimit {
    const { step, node } = this.upwind.stepLimit(time, horizon);
    return { step: this.stride * step, node };
  }

  advance(time: number, step: number): void {
    const { upwind, scheme } = this;
    this.indicators.beforeStep(step);
    if (this.options.localSteps) setPaces(upwind.layout.arrays);
    if (scheme) upwind.amidSources(time, step, () => scheme.transport(time, step));
    else upwind.advance(time, step);
  }

  maxima(): Maxima {
    return this.upwind.maxima();
  }

  fields(): Record<string, Float64Array> {
    return Object.fromEntries(this.stored.map((name) => [name, this.indicators.field(name)]));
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
