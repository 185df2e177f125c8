/**
 * A step of our two schemes. They choose their nodes and damp them; the finite-volume scheme takes its step; and
 * Runge–Kutta stages of an order to match the degree replace its result at the chosen nodes. The conservative scheme
 * then replaces the upwind mass flux between two such nodes too, and moves the cells' means by those fluxes alone.
 */
import type { FiniteVolume } from "../../finite-volume/scheme.js";
import { Job } from "../../kernels/assembly/layout.js";
import type { Fields } from "../../kernels/fields.js";
import type { SolverSetup } from "../../solver/method.js";
import type { Phase, StepPlan } from "../../time/step.js";
import type { Tableau } from "../../time/tableaux.js";
import { Boundaries } from "./boundaries.js";
import type { FIELDS } from "./fields.js";
import type { Shore } from "./shore.js";

export interface Parts {
  readonly fallback: FiniteVolume;
  readonly fields: Fields<typeof FIELDS>;
  run(job: Job): void;
  /** The conservative scheme has none: it leaves the shore to the upwind flux. */
  readonly shore?: Shore;
}

export function stepPlanOf(
  { problem, cloud, subdomain }: SolverSetup,
  { fallback, fields, run, shore }: Parts,
  tableau: Tableau,
  afterChoice: Phase,
): StepPlan {
  const { arrays } = fields;
  const boundaries = new Boundaries(problem, cloud, fallback, arrays);
  const isConservative = fallback.water.meanDepth !== undefined;
  const resultWeights = tableau[tableau.length - 1];
  let latest = arrays.base;

  const chooseNodes: Phase = (_, step) => {
    fields.set("stepLength", step);
    run(Job.RbfPrepare);
    if (shore) run(Job.RbfMark);
    shore?.findGhosts();
    run(Job.RbfInspect);
    run(Job.RbfChoose);
    run(Job.RbfViscosity);
    shore?.extrapolate(arrays.base);
  };
  const takeStages: Phase = (time, step) => {
    latest = arrays.base;
    let inputTime = time;
    tableau.forEach((row, stage) => {
      const end = row.reduce((a, b) => a + b);
      arrays.rateWeight.set(row.map((weight) => weight * step));
      fields.set("stage", stage);
      fields.set("stageEnd", end);
      fields.set("resultWeight", resultWeights[stage]);
      fallback.pointSources?.evaluateAt(inputTime);
      boundaries.beforeStage(inputTime, step, latest, resultWeights[stage]);
      fields.point("input", latest);
      latest = latest === arrays.stageA ? arrays.stageB : arrays.stageA;
      fields.point("output", latest);
      run(Job.RbfStage);
      shore?.extrapolate(latest);
      inputTime = time + end * step;
    });
  };
  const replaceFluxes: Phase = (_, step) => {
    run(Job.RbfFaceFluxes);
    boundaries.replaceFluxes(step, subdomain, () => run(Job.RbfLimitFluxes));
  };
  const commit: Phase = () => {
    run(Job.RbfCommit);
    shore?.commit(latest);
  };

  fields.set("stageCount", tableau.length);
  chooseNodes(0, 0);
  shore?.forgetGhosts();
  run(Job.RbfStart);
  fallback.exchangeHalo?.();
  fallback.copyToImages();
  const plan = fallback.stepPlan(undefined, [takeStages, ...(isConservative ? [replaceFluxes] : []), commit]);
  return { ...plan, beforeStep: [chooseNodes, afterChoice] };
}
