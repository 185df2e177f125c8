/** The part of the library that needs no file system. */
export { type ErrorNorms, errorNorms, type Norms } from "./analysis/norms.js";
export { type BuiltinCase, builtinCases } from "./case/builtin.js";
export { type CaseOptions, parseCase } from "./case/compile.js";
export { type AlphaOptions, type AlphaShape, alphaShape } from "./cloud/alpha-shape.js";
export type { BoundaryFace, BoundaryNode } from "./cloud/boundary.js";
export { type Cloud, type CloudOptions, createCloud } from "./cloud/cloud.js";
export { createDomain, type Domain, type DomainSpec } from "./cloud/domain.js";
export { type MergedParticles, type MergeOptions, mergeParticles } from "./cloud/merge.js";
export type { Mesh } from "./cloud/mesh.js";
export { findStencils, type Stencils } from "./cloud/stencils.js";
export { InputError, RunError } from "./errors.js";
export * as exact from "./exact/index.js";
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
export type { Case, Problem } from "./problem/problem.js";
export type { Maxima, Method, Solver, SolverSetup, StepLimit } from "./problem/solver.js";
export type { Water } from "./problem/water.js";
export type { ShoreLine, ShorePoint } from "./simulation/shoreline.js";
export { type RunHooks, Simulation, type SimulationOptions } from "./simulation/simulation.js";
