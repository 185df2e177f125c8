/** A step of `rbf-fd:paper`: the midpoint rule, with extrapolation past the shore after each stage. */
import { Job } from "../../../kernels/assembly/layout.js";
import type { SolverSetup } from "../../../solver/method.js";
import { INTEGRATORS } from "../../../time/integrators.js";
import { type Phase, type StagePhase, type StepPlan, takeHyperbolicStep } from "../../../time/step.js";
import { Boundaries } from "../boundaries.js";
import type { Parts } from "../step.js";

export function paperPlanOf(
  { problem, cloud }: SolverSetup,
  { fallback, fields, run, shore }: Required<Parts>,
): StepPlan {
  const { arrays } = fields;
  const boundaries = new Boundaries(problem, cloud, fallback, arrays);
  let latest = arrays.start;
  const chooseNodes: Phase = (_, step) => {
    fields.set("stepLength", step);
    latest = arrays.start;
    run(Job.RbfPrepare);
    run(Job.RbfMark);
    shore.findGhosts();
    run(Job.RbfPaperInspect);
    run(Job.RbfChoose);
  };
  const update: StagePhase = ({ length, inputTime, endTime }, time, step) => {
    boundaries.beforeStage(time + inputTime * step, step, latest, 0);
    fields.set("stepLength", length * step);
    fields.set("stageEnd", endTime);
    fields.point("input", latest);
    latest = latest === arrays.stageA ? arrays.stageB : arrays.stageA;
    fields.point("output", latest);
    run(Job.RbfPaperStage);
  };
  const commit: Phase = () => {
    run(Job.RbfCommit);
    shore.commit(latest);
  };
  chooseNodes(0, 0);
  shore.forgetGhosts();
  run(Job.RbfStart);
  return fallback.stepPlan({
    integrator: INTEGRATORS.midpoint,
    beforeStages: [chooseNodes, (time, step) => takeHyperbolicStep(fallback.hyperbolic, time, step)],
    stage: [update],
    afterStage: [() => shore.extrapolate(latest)],
    afterStages: [commit],
  });
}
