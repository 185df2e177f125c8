/** The phases of the scheme's hyperbolic step, for any of the integrators. */
import { Job } from "../kernels/assembly/layout.js";
import type { Features } from "../kernels/fields.js";
import type { Integrator } from "../time/integrators.js";
import type { HyperbolicStep, StagePhase } from "../time/step.js";
import type { Memory } from "./memory.js";
import type { OpenFaces } from "./open-faces.js";

export function featuresOf({ stages }: Integrator): Features {
  return { stages: stages.length > 1, fluxSum: stages.some(({ sumWeight }) => sumWeight > 0) };
}

/** `countInflow` takes the time for which the limited fluxes count in the step's result. */
export function hyperbolicStepOf(
  integrator: Integrator,
  memory: Memory,
  openFaces: OpenFaces,
  countInflow: (span: number) => void,
): HyperbolicStep {
  const { fields } = memory;
  fields.set("predictor", integrator.predictor);

  const reconstruct: StagePhase = ({ length }, _, step) => {
    fields.set("timeStep", length * step);
    memory.run(Job.FvReconstruct);
  };
  const computeFluxes: StagePhase = ({ inputTime, length }, time, step) => {
    const predictedTime = time + inputTime * step + integrator.predictor * (length * step);
    memory.runBeside(Job.FvFluxes, () => openFaces.computeFluxes(predictedTime));
  };
  // The sum of the stages' fluxes is limited as one stage's are, so RK4 too keeps depths positive.
  const chooseBase: StagePhase = ({ sumWeight, isLast, fromStart }) => {
    if (sumWeight > 0) {
      fields.set("fluxWeight", sumWeight);
      memory.run(Job.FvAddFluxes);
      if (isLast) memory.run(Job.FvTakeFluxSum);
    }
    if (!fromStart) return;
    memory.run(Job.FvRestoreStart);
    memory.activateAllBlocks();
  };
  const limitFluxes: StagePhase = ({ baseTime, length, resultWeight }, time, step) => {
    openFaces.imposeLevels(time + baseTime * step + length * step, length * step);
    memory.run(Job.FvLimitFluxes);
    countInflow(resultWeight * (length * step));
  };
  const update: StagePhase = ({ startWeight }) => {
    memory.run(Job.FvUpdate);
    if (startWeight === 0) return;
    fields.set("startWeight", startWeight);
    memory.run(Job.FvCombineWithStart);
    memory.activateAllBlocks();
    memory.run(Job.FvDerive);
    memory.run(Job.FvApplyWalls);
  };

  return {
    integrator,
    beforeStages: featuresOf(integrator).stages ? [() => memory.run(Job.FvSaveStart)] : [],
    stage: [reconstruct, computeFluxes, chooseBase, limitFluxes, update],
    afterStage: [],
    afterStages: [],
  };
}
