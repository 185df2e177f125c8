import { Indicators } from "../../adapt/indicators.js";
import { FiniteVolume, type SchemeSetup } from "../../finite-volume/scheme.js";
import { FiniteVolumeSolver } from "../../finite-volume/solver.js";
import { Limiter } from "../../kernels/assembly/finite-volume/choices.js";
import type { Indicator } from "../../problem/problem.js";
import { INTEGRATORS } from "../../time/integrators.js";
import type { StepPlan } from "../../time/step.js";
import { FLUXES, type FpmOptions, LIMITERS } from "./options.js";
import { type KnownShapes, localClouds } from "./paper/clouds.js";
import { paperPlanOf, paperStep } from "./paper/scheme.js";

/** Euler steps keep limited slopes free of new extremes up to this Courant number; and the paper's own. */
const EULER_CFL = 0.5;
const PAPER_CFL = 0.75;

/** The finite-point method on one cloud, with the indicators that it stores or adapts by. */
export class FpmSolver extends FiniteVolumeSolver {
  readonly indicators: Indicators;
  private readonly stored: readonly Indicator[];

  constructor(
    { fields = [], adapt }: SchemeSetup,
    scheme: FiniteVolume,
    plan: StepPlan,
    readonly defaultCfl: number | undefined,
  ) {
    const stored = fields.filter((name) => name !== "scheme");
    const indicators = new Indicators(scheme, [...stored, ...(adapt?.indicators ?? [])]);
    super(scheme, { ...plan, beforeStep: [(_, step) => indicators.beforeStep(step), ...plan.beforeStep] });
    [this.indicators, this.stored] = [indicators, stored];
  }

  override fields(): Record<string, Float64Array> {
    return { ...super.fields(), ...Object.fromEntries(this.stored.map((name) => [name, this.indicators.field(name)])) };
  }
}

export function createFpmSolver(setup: SchemeSetup, options: FpmOptions, knownShapes?: KnownShapes): FpmSolver {
  const { integrator = "hancock", order, localSteps } = options;
  if (options.preset) {
    const clouds = localClouds(setup.cloud, knownShapes);
    const scheme = new FiniteVolume(setup, { localSteps, extra: paperPlanOf(clouds) });
    return new FpmSolver(setup, scheme, scheme.stepPlan(paperStep(scheme, setup, clouds, options)), PAPER_CFL);
  }
  const scheme = new FiniteVolume(setup, {
    integrator: INTEGRATORS[integrator],
    riemannSolver: FLUXES[options.flux ?? "roe"],
    limiter: order === 1 ? Limiter.FirstOrder : LIMITERS[options.limiter ?? "mc"],
    isDeviationForm: options.form === "deviation",
    isBlended: options.reconstruction === "blended",
    localSteps,
  });
  return new FpmSolver(
    setup,
    scheme,
    scheme.stepPlan(),
    integrator === "hancock" || order === 1 ? undefined : EULER_CFL,
  );
}
