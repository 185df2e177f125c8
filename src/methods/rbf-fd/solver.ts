/**
 * Well-balanced RBF-FD after Brecht, Bihlo, MacLachlan and Behrens (2017),
 *
 *   dh/dt = −u·Dh − h D·u + H η,        du/dt = −(u·D) u − g Dη + H u,
 *
 * with D the gradient's weights on fixed stencils and H a hyperviscosity. The surface η and the velocity are
 * extrapolated past the shore. Central stencils cannot carry a bore, a boundary or a shore on unresolved ground. So the
 * finite-volume scheme takes each step first, and RBF-FD replaces its result wherever the water is smooth. The passes
 * are in `kernels/assembly/rbf-fd`.
 */
import { FiniteVolume } from "../../finite-volume/scheme.js";
import { FiniteVolumeSolver } from "../../finite-volume/solver.js";
import { Job } from "../../kernels/assembly/layout.js";
import { depthScale } from "../../problem/water.js";
import type { SolverSetup } from "../../solver/method.js";
import type { Solver } from "../../solver/solver.js";
import { INTEGRATORS } from "../../time/integrators.js";
import { type Phase, type StagePhase, takeHyperbolicStep } from "../../time/step.js";
import { paperExtrapolation, polynomialExtrapolation } from "./extrapolation.js";
import { FIELDS } from "./fields.js";
import { placeStencils, rbfPlanOf } from "./layout.js";
import { buildScheme } from "./operators.js";
import { readOptions } from "./options.js";
import { Shore } from "./shore.js";

/** The paper's δ is this fraction of the depth in its bowl, and this many metres on its 5 km deep beach. */
const PAPER_DRY_FRACTION = 1e-3;
const PAPER_MAX_DRY_DEPTH = 0.1;

/** A ghost may lie under this fraction of its sources' depth before it is taken for land ahead of a front. */
const MAX_GHOST_DEPTH = 0.02;

/** Round-off in a surface, as a fraction of the greatest depth, with room for extrapolation to magnify it. */
const ROUND_OFF = 1e-15;

export function createRbfSolver(setup: SolverSetup): Solver {
  const { problem, cloud, start } = setup;
  const options = readOptions(setup.options);
  const isPaper = options.preset === "paper";
  const operators = buildScheme(cloud, options, setup.subdomain);
  const fallback = new FiniteVolume(setup, { extra: rbfPlanOf(cloud, operators) });
  const { fields, run } = fallback.fieldsOf(FIELDS);
  const { arrays } = fields;
  placeStencils(cloud, operators, arrays);

  const depth = setup.depthScale ?? depthScale(problem, start);
  const paperDry = options.dryDepth ?? Math.min(PAPER_MAX_DRY_DEPTH, PAPER_DRY_FRACTION * depth);
  fields.set("minDepth", Math.max(fallback.dryDepth, isPaper ? paperDry : 0));
  fields.set("roundOff", ROUND_OFF * depth);
  fields.set("hyperviscosity", options.hyperviscosity);
  fields.set("isPaper", isPaper);
  fields.set("isUnbalanced", options.unbalanced);
  const extrapolation = (isPaper ? paperExtrapolation : polynomialExtrapolation)(cloud.dimension);
  const shore = new Shore(cloud, fallback, arrays, extrapolation, isPaper ? Infinity : MAX_GHOST_DEPTH);

  let latest = arrays.start;
  const chooseNodes: Phase = () => {
    latest = arrays.start;
    run(Job.RbfPrepare);
    run(Job.RbfMark);
    shore.findGhosts();
    run(Job.RbfInspect);
    run(Job.RbfChoose);
  };
  const takeFallbackStep: Phase = (time, step) => takeHyperbolicStep(fallback.hyperbolic, time, step);
  const update: StagePhase = ({ startWeight, length, endTime, fromStart }, _, step) => {
    fields.set("startWeight", startWeight);
    fields.set("stageLength", length * step);
    fields.set("stageEnd", endTime);
    fields.point("input", latest);
    fields.point("base", fromStart ? arrays.start : latest);
    latest = latest === arrays.stageA ? arrays.stageB : arrays.stageA;
    fields.point("output", latest);
    run(Job.RbfStage);
  };
  const commit: Phase = () => {
    run(Job.RbfCommit);
    shore.commit(latest);
  };

  const plan = fallback.stepPlan({
    integrator: INTEGRATORS[isPaper ? "midpoint" : "ssp-rk3"],
    beforeStages: [chooseNodes, takeFallbackStep],
    stage: [update],
    afterStage: [() => shore.extrapolate(latest)],
    afterStages: [commit],
  });
  return new FiniteVolumeSolver(fallback, plan);
}
