/** The part of the library that needs no file system. */
export { type ErrorNorms, errorNorms, type Norms } from "./analysis/norms.js";
export { type ShoreDistance, shoreDistance } from "./analysis/shore-distance.js";
export { stencilFinder } from "./analysis/stencil.js";
export { type BuiltinCase, builtinCases } from "./case/builtin.js";
export { type CaseOptions, parseCase } from "./case/compile.js";
export { type Cloud, type CloudOptions, createCloud } from "./cloud/cloud.js";
export type { BoundaryFace, BoundaryNode } from "./cloud/geometry/boundary.js";
export { createDomain, type Domain, type DomainSpec } from "./cloud/geometry/domain.js";
export { findStencils, type Stencils } from "./cloud/search/stencils.js";
export { type AlphaOptions, type AlphaShape, alphaShape } from "./cloud/topology/alpha-shape.js";
export { type MergedParticles, type MergeOptions, mergeParticles } from "./cloud/topology/merge.js";
export type { Mesh } from "./cloud/topology/mesh.js";
export { outlineOf } from "./cloud/topology/sides.js";
export { InputError, RunError } from "./errors.js";
export * as exact from "./exact/index.js";
export type { Summary } from "./io/format.js";
export { type ReadFile, readRun, type StoredRun, type StoredWater } from "./io/read-run.js";
export { type Plugin, usePlugin } from "./methods/plugins.js";
export { methodNames } from "./methods/registry.js";
export {
  type BalanceDefect,
  type BalancedOperators,
  type BalanceOptions,
  balanceDefect,
  buildBalancedOperators,
  FluxTensor,
} from "./operators/balance.js";
export {
  type Basis,
  gaussian,
  inverseMultiquadric,
  type Kernel,
  leastSquares,
  multiquadric,
  polyharmonic,
} from "./operators/basis.js";
export { buildOperator, buildOperators, type OperatorOptions } from "./operators/build.js";
export type { Derivative } from "./operators/derivative.js";
export { buildHyperviscosity, type HyperviscosityOptions, spectralRadius } from "./operators/hyperviscosity.js";
export type { SparseOperator } from "./operators/sparse.js";
export type { Curve, Measured } from "./problem/measured.js";
export type { Case, Problem } from "./problem/problem.js";
export type { Water } from "./problem/water.js";
export type { FinestMaxima } from "./simulation/finest/finest.js";
export type { History } from "./simulation/observers/history.js";
export { type ShoreLine, type ShorePoint, shorelineOf } from "./simulation/shoreline/lines.js";
export { type RunHooks, Simulation, type SimulationOptions } from "./simulation/simulation.js";
export type { Method, SolverSetup } from "./solver/method.js";
export type { NodeStencil } from "./solver/node-stencil.js";
export type { Maxima, Solver, StepLimit } from "./solver/solver.js";
