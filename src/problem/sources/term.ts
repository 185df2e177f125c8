/**
 * A source term is a contribution to the coefficients of one equation, which the schemes know how to integrate:
 *
 *   ∂u/∂t = f (v, −u) − k u + τ / h − (c_M / h^(4/3) + c_C / h) |u| u + ∇·(ν h (∇u + ∇uᵀ)) / h
 */
import type { Field, Problem, Wind } from "../problem.js";

export interface SourceCoefficients {
  /** f, in 1/s. */
  readonly rotation?: Field;
  /** k, in 1/s. */
  readonly decay?: Field;
  /** τ. */
  readonly stress?: Wind;
  /** c_M and c_C. A problem has one of them at most. */
  readonly manningDrag?: Field;
  readonly chezyDrag?: Field;
  /** ν, in m²/s. */
  readonly viscosity?: Field;
}

export interface SourceTerm {
  /** The case's key that asks for it, by which a method declares that it supports it. */
  readonly key: string;
  /** Undefined if the problem does not have it. */
  coefficients(problem: Problem): SourceCoefficients | undefined;
}
