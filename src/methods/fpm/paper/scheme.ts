/**
 * The finite-point method as Ortega and others (2011) published it, their equations (18), (22) and (24):
 *
 *   Σ_j N_j(x_i) dU_j/dt = −2 Σ_j ∇N_j(x_i) · (F_ij − F_i)
 *
 * with one-sided Roe fluxes on least-squares clouds, and Jameson's stages. They leave wetting and drying open. Here the
 * finite-volume scheme takes each step first, and keeps the boundary and a band along the shore. Without that
 * fall-back, walls cancel the normal discharge, as in the paper. The passes are in
 * `kernels/assembly/fpm-paper`.
 */
import type { Cloud } from "../../../cloud/cloud.js";
import { RunError, show } from "../../../errors.js";
import type { FiniteVolume } from "../../../finite-volume/scheme.js";
import { Role } from "../../../kernels/assembly/fpm-paper/roles.js";
import { Job } from "../../../kernels/assembly/layout.js";
import { type ArraysOf, offsetsOf, planOf } from "../../../kernels/fields.js";
import type { Plan } from "../../../kernels/workspace.js";
import { placeIn } from "../../../problem/problem.js";
import type { SolverSetup } from "../../../solver/method.js";
import { INTEGRATORS, type Integrator } from "../../../time/integrators.js";
import { type HyperbolicStep, type Phase, type StagePhase, takeHyperbolicStep } from "../../../time/step.js";
import type { FpmOptions } from "../options.js";
import { isLopsided, type LocalCloud } from "./clouds.js";
import { FIELDS } from "./fields.js";

const BY_STAGES: Readonly<Record<number, Integrator>> = {
  2: INTEGRATORS.midpoint,
  3: INTEGRATORS["jameson-3"],
  4: INTEGRATORS["jameson-4"],
};

/** The mass matrix's diagonal is mostly above 0.9, so each iteration gains about a digit. */
const ITERATIONS = 2;

const Entry = offsetsOf(FIELDS.fields.entry);

export function paperPlanOf(clouds: readonly LocalCloud[]): Plan {
  const entry = clouds.reduce((sum, { nodes }) => sum + nodes.length, 0);
  return planOf(FIELDS, { node: clouds.length, nodeAndEnd: clouds.length + 1, entry });
}

export function paperStep(
  fallback: FiniteVolume,
  { problem, cloud }: SolverSetup,
  clouds: readonly LocalCloud[],
  { stages = 2, fallback: hasFallback = true }: FpmOptions,
): HyperbolicStep {
  const { fields, run } = fallback.fieldsOf(FIELDS);
  const { rightHandSide, iterateA, iterateB } = fields.arrays;
  placeClouds(fallback, cloud, clouds, fields.arrays);
  fields.set("hasFallback", hasFallback);
  if (!hasFallback) fields.arrays.isExcluded.fill(0);
  const { role } = fields.arrays;

  const requireNoShore: Phase = (time) => {
    const node = role.findIndex((own, k) => own === Role.Shore && fallback.states.depth(k) > fallback.dryDepth);
    if (node < 0) return;
    const [when, place] = [show(time, 6), placeIn(problem, cloud.x[node], cloud.y[node])];
    const reason = "fpm:paper has no wetting and drying of its own, and method.fallback is false";
    throw new RunError(`the run failed at t = ${when} s, near ${place}: ${reason}`);
  };
  // The paper extrapolates from inside. The Riemann problem does so for the outgoing waves alone.
  const imposeOpenSides: Phase = (time, step) => {
    fallback.openFaces.forEachState(time + step, fallback.states.values, (node, _, { nx, ny }, __, { h, u, along }) => {
      if (role[node] === Role.Solved) fallback.overwrite(node, h, u * nx - along * ny, u * ny + along * nx);
    });
  };
  const reconstruct: StagePhase = () => run(Job.WlsqGradients);
  const computeFluxes: StagePhase = ({ length }) => {
    fields.set("stageFraction", length);
    run(Job.WlsqChanges);
  };
  const solveMassMatrix: StagePhase = () => {
    fields.point("iterate", rightHandSide);
    for (let iteration = 0; iteration < ITERATIONS; iteration++) {
      const next = iteration % 2 ? iterateB : iterateA;
      fields.point("nextIterate", next);
      run(Job.WlsqRelax);
      fields.point("iterate", next);
    }
  };
  const update: StagePhase = () => run(Job.WlsqStage);

  return {
    integrator: BY_STAGES[stages],
    beforeStages: [
      () => run(Job.WlsqStart),
      ...(hasFallback ? [] : [requireNoShore]),
      (time, step) => takeHyperbolicStep(fallback.hyperbolic, time, step),
    ],
    stage: [reconstruct, computeFluxes, solveMassMatrix, update],
    afterStage: [],
    afterStages: [() => run(Job.WlsqCommit), ...(hasFallback ? [] : [imposeOpenSides])],
  };
}

function placeClouds(
  { halfEdges, representative }: FiniteVolume,
  { local, boundary }: Cloud,
  clouds: readonly LocalCloud[],
  { firstEntry, cloudNode, entry, isExcluded }: ArraysOf<typeof FIELDS>,
): void {
  for (const { node } of boundary.nodes) {
    isExcluded[node] = 1;
    // On an open boundary the finite-volume velocity is a mean over half a cell, too coarse for a neighbour's cloud.
    const neighbours = halfEdges.neighbour.subarray(halfEdges.first[node], halfEdges.first[node + 1]);
    if (neighbours.includes(node)) for (const other of neighbours) isExcluded[other] = 1;
  }
  clouds.forEach(({ nodes, shapes: [shape, byX, byY] }, star) => {
    if (isLopsided(clouds[star], local, halfEdges.inverseSize(representative[star]))) isExcluded[star] = 1;
    firstEntry[star + 1] = firstEntry[star] + nodes.length;
    nodes.forEach((node, k) => {
      const [dx, dy] = [local[2 * node] - local[2 * star], local[2 * node + 1] - local[2 * star + 1]];
      const at = Entry.stride * (firstEntry[star] + k);
      cloudNode[firstEntry[star] + k] = representative[node];
      entry[at + Entry.byX] = byX[k];
      entry[at + Entry.byY] = byY?.[k] ?? 0;
      entry[at + Entry.offsetX] = dx;
      entry[at + Entry.offsetY] = dy;
      entry[at + Entry.shape] = shape[k];
      entry[at + Entry.inverseLength] = 1 / Math.hypot(dx, dy);
    });
  });
}
