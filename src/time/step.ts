/** A time step of a scheme on a fixed cloud, as a list of phases. Adapting and the CFL condition come before it, observers after. */
import type { Integrator, Stage } from "./integrators.js";

export type Phase = (time: number, step: number) => void;
export type StagePhase = (stage: Stage, time: number, step: number) => void;

/** The shallow-water equations without their split source terms. */
export interface HyperbolicStep {
  readonly integrator: Integrator;
  readonly beforeStages: readonly Phase[];
  /** Such as: reconstruct, take the fluxes, limit them, update. */
  readonly stage: readonly StagePhase[];
  /** Hooks, which find a whole state. */
  readonly afterStage: readonly StagePhase[];
  readonly afterStages: readonly Phase[];
}

export interface SplitSource {
  /** Strang's (1968) is half a step before and half after, which is second order. Lie's is a whole step after, for a costly term. */
  readonly splitting: "strang" | "lie";
  /** The inverse of the longest step that it allows. */
  readonly rate: number;
  advance(from: number, span: number): void;
}

export interface StepPlan {
  readonly beforeStep: readonly Phase[];
  /** The outermost first. */
  readonly sources: readonly SplitSource[];
  readonly hyperbolic: HyperbolicStep;
  readonly afterStep: readonly Phase[];
}

export function takeHyperbolicStep(plan: HyperbolicStep, time: number, step: number): void {
  for (const phase of plan.beforeStages) phase(time, step);
  for (const stage of plan.integrator.stages) {
    for (const phase of plan.stage) phase(stage, time, step);
    for (const hook of plan.afterStage) hook(stage, time, step);
  }
  for (const phase of plan.afterStages) phase(time, step);
}

export function takeStep({ beforeStep, sources, hyperbolic, afterStep }: StepPlan, time: number, step: number): void {
  for (const phase of beforeStep) phase(time, step);
  for (const source of sources) if (source.splitting === "strang") source.advance(time, step / 2);
  takeHyperbolicStep(hyperbolic, time, step);
  for (let k = sources.length - 1; k >= 0; k--) {
    if (sources[k].splitting === "strang") sources[k].advance(time + step / 2, step / 2);
    else sources[k].advance(time, step);
  }
  for (const phase of afterStep) phase(time, step);
}
