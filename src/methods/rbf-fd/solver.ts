/**
 * Well-balanced RBF-FD after Brecht, Bihlo, MacLachlan and Behrens (2017),
 *
 *   dh/dt = −D·(h u) + H η,        du/dt = −(u·D) u − g Dη + H u,
 *
 * with D the gradient's weights on fixed stencils and H a hyperviscosity. The surface η and the velocity are
 * extrapolated past the shore. Central stencils cannot carry a bore or a shore on unresolved ground, so the
 * finite-volume scheme keeps those nodes. The passes are in `kernels/assembly/rbf-fd`.
 */
import type { Cloud } from "../../cloud/cloud.js";
import { isOwn, onEveryRank } from "../../cloud/subdomain.js";
import { RunError, show, within } from "../../errors.js";
import { FiniteVolume } from "../../finite-volume/scheme.js";
import { FiniteVolumeSolver } from "../../finite-volume/solver.js";
import { NodeKind, Trait } from "../../kernels/assembly/rbf-fd/kinds.js";
import { placeIn } from "../../problem/problem.js";
import { depthScale } from "../../problem/water.js";
import type { SolverSetup } from "../../solver/method.js";
import type { Solver } from "../../solver/solver.js";
import type { Phase } from "../../time/step.js";
import { orderFrom, TABLEAUX } from "../../time/tableaux.js";
import { buildFaces } from "./conservative/faces.js";
import { paperExtrapolation, polynomialExtrapolation } from "./extrapolation.js";
import { FIELDS } from "./fields.js";
import { MARGIN, placeFaces, placeStencils, type RbfArrays, rbfPlanOf } from "./layout.js";
import { buildScheme, type SchemeOperators } from "./operators.js";
import { type RbfOptions, readOptions, stencilShapeOf } from "./options.js";
import { buildPaperScheme } from "./paper/operators.js";
import { paperPlanOf } from "./paper/step.js";
import { Shore } from "./shore.js";
import { type Parts, stepPlanOf } from "./step.js";

/** The paper's δ is this fraction of the depth in its bowl, and this many metres on its 5 km deep beach. */
const PAPER_DRY_FRACTION = 1e-3;
const PAPER_MAX_DRY_DEPTH = 0.1;

/** What the fastest wave crosses of a spacing in a step at the default CFL number, where the cloud is even. */
const PAPER_MAX_CROSSINGS = { 1: 0.9, 2: 0.45 };

/** A ghost may lie under this fraction of its sources' depth before it is taken for land ahead of a front. */
const MAX_GHOST_DEPTH = 0.02;

/** Round-off in a surface, as a fraction of the greatest depth, with room for extrapolation to magnify it. */
const ROUND_OFF = 1e-15;

/** A wall that turns by more than this (radians) at a node is not straight. */
const STRAIGHT = 1e-6;

export function createRbfSolver(setup: SolverSetup): Solver {
  const options = readOptions(setup.options);
  return options.preset === "paper" ? createPaperSolver(setup, options) : createOwnSolver(setup, options);
}

function createOwnSolver(setup: SolverSetup, options: RbfOptions): Solver {
  const { cloud } = setup;
  const { degree } = stencilShapeOf(cloud.dimension, options);
  const isScattered = "layout" in setup.nodes && setup.nodes.layout === "scattered";
  const operators = onEveryRank(setup.subdomain, () =>
    within("method", () => buildScheme(cloud, options, isScattered)),
  );
  const faces = options.preset === "conservative" ? buildFaces(operators.stencils, degree) : undefined;
  const tableau = TABLEAUX[orderFrom(degree)];
  const extra = rbfPlanOf(cloud, operators, tableau.length, faces);
  const parts = partsOf(setup, options, operators, new FiniteVolume(setup, { extra, hasMeans: faces !== undefined }));
  const { fallback, fields } = parts;
  fields.set("minDepth", fallback.dryDepth);
  fields.set("margin", MARGIN[cloud.dimension]);
  if (faces) {
    placeFaces(cloud, faces, fallback, fields.arrays);
    if (options.fallback) excludeBends(cloud, fields.arrays);
  }
  const extrapolation = polynomialExtrapolation(cloud.dimension);
  const maxGhostDepth = options.fallback ? MAX_GHOST_DEPTH : undefined;
  const shore = faces ? undefined : new Shore(cloud, fallback, fields.arrays, extrapolation, maxGhostDepth);
  const afterChoice: Phase = options.fallback ? () => {} : (time) => requireAllSolved(setup, fields.arrays, time);
  return new FiniteVolumeSolver(fallback, stepPlanOf(setup, { ...parts, shore }, tableau, afterChoice));
}

function createPaperSolver(setup: SolverSetup, options: RbfOptions): Solver {
  const { cloud, problem, start } = setup;
  const operators = within("method", () => buildPaperScheme(cloud, options));
  const parts = partsOf(setup, options, operators, new FiniteVolume(setup, { extra: rbfPlanOf(cloud, operators, 0) }));
  const { fallback, fields } = parts;
  const { dryDepth = Math.min(PAPER_MAX_DRY_DEPTH, PAPER_DRY_FRACTION * depthScale(problem, start)) } = options;
  fields.set("minDepth", Math.max(fallback.dryDepth, dryDepth));
  // All of a stencil is its margin.
  fields.set("margin", operators.damping.nodes.length);
  fields.set("commonSignal", Math.sqrt(problem.gravity * depthScale(problem, start)));
  fields.set("maxCrossings", PAPER_MAX_CROSSINGS[cloud.dimension]);
  const shore = new Shore(
    cloud,
    fallback,
    fields.arrays,
    paperExtrapolation(cloud.dimension),
    options.fallback ? Infinity : undefined,
  );
  return new FiniteVolumeSolver(fallback, paperPlanOf(setup, { ...parts, shore }));
}

function partsOf(setup: SolverSetup, options: RbfOptions, operators: SchemeOperators, fallback: FiniteVolume): Parts {
  const { problem, cloud, start } = setup;
  const { fields, run } = fallback.fieldsOf(FIELDS);
  placeStencils(cloud, start.bed, operators, fields.arrays);
  fields.set("roundOff", ROUND_OFF * (setup.depthScale ?? depthScale(problem, start)));
  fields.set("hyperviscosity", options.hyperviscosity);
  fields.set("hasFallback", options.fallback);
  fields.set("isUnbalanced", options.unbalanced);
  return { fallback, fields, run };
}

/** The cells end at a polygon, which is of second order for a curve; and there the flux form lets a wall jet grow. */
function excludeBends({ boundary }: Cloud, { traits }: RbfArrays): void {
  for (const { node, turn, corner } of boundary.nodes)
    if (Math.abs(turn) > STRAIGHT && !(corner && turn > 0)) traits[node] |= Trait.Excluded;
}

function requireAllSolved({ problem, cloud, subdomain }: SolverSetup, arrays: RbfArrays, time: number): void {
  const { kind, isSolved, traits } = arrays;
  const node = isSolved.findIndex((solved, k) => !solved && kind[k] === NodeKind.Wet && isOwn(subdomain, k));
  if (node < 0) return;
  const place = placeIn(problem, cloud.x[node], cloud.y[node]);
  const reason =
    traits[node] & Trait.Excluded
      ? "the nodes there cannot carry a stencil of this degree"
      : "rbf-fd:conservative has no flux of its own beside dry land";
  throw new RunError(
    `the run failed at t = ${show(time, 6)} s, near ${place}: ${reason}, and method.fallback is false`,
  );
}
