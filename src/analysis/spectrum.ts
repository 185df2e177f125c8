/** The eigenvalues of linearised RBF-FD, times the step, beside its integrator's stability region. */
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import type { Cloud } from "../cloud/cloud.js";
import { InputError, within } from "../errors.js";
import { fpm } from "../methods/fpm/method.js";
import { linearise } from "../methods/rbf-fd/linearise.js";
import { buildScheme } from "../methods/rbf-fd/operators.js";
import { readOptions, stencilShapeOf } from "../methods/rbf-fd/options.js";
import { buildPaperScheme } from "../methods/rbf-fd/paper/operators.js";
import { methodFor } from "../methods/registry.js";
import type { SparseOperator } from "../operators/sparse.js";
import type { Case } from "../problem/problem.js";
import { Simulation } from "../simulation/simulation.js";
import { orderFrom } from "../time/tableaux.js";

export interface Eigenvalue {
  readonly real: number;
  readonly imaginary: number;
  /** The factor by which one step multiplies this mode; above 1 it grows. */
  readonly growth: number;
}

export interface Spectrum {
  readonly cloud: Cloud;
  readonly patchNodes: number;
  readonly step: number;
  /** The integrator's order. */
  readonly order: number;
  readonly bare: readonly Eigenvalue[];
  readonly damped: readonly Eigenvalue[];
  readonly gradient: SparseOperator;
  readonly damping: SparseOperator;
}

/** |1 + z + ... + z^order / order!| */
export function growthOf(real: number, imaginary: number, order: number): number {
  let [re, im] = [1, 0];
  for (let k = order; k > 0; k--) [re, im] = [1 + (re * real - im * imaginary) / k, (re * imaginary + im * real) / k];
  return Math.hypot(re, im);
}

export function findSpectrum(description: Case): Spectrum {
  if (description.method.name !== "rbf-fd")
    throw new InputError(`method: ${description.method.name}'s limiter has no linear form; use --method rbf-fd`);
  const method = methodFor(description);
  const options = readOptions(description.method);
  if (options.preset === "conservative")
    throw new InputError("method: spectrum does not cover the flux form; its stages are those of rbf-fd with degree 4");
  // The finite-volume scheme sets the step, and is quicker to set up alone.
  const { cloud, water, solver, cfl } = new Simulation(description, {
    threads: 1,
    method: {
      ...method,
      isHybrid: undefined,
      create: (setup) => fpm.create({ ...setup, options: { name: fpm.name } }),
    },
  });
  const step = description.time.step ?? cfl * solver.stepLimit(0, 0).step;
  const isPaper = options.preset === "paper";
  const operators = within("method", () => (isPaper ? buildPaperScheme : buildScheme)(cloud, options));
  const { nodes, waves, damping } = linearise(description.problem.gravity, cloud, operators, options, water, step);
  const order = isPaper ? 2 : orderFrom(stencilShapeOf(cloud.dimension, options).degree);
  const eigenvaluesOf = (matrix: Matrix): Eigenvalue[] => {
    // ml-matrix judges convergence against the diagonal, and iterates for ever where that is zero, as it is for waves.
    const shift = 2 * step * Math.max(...Matrix.abs(matrix).sum("row"));
    const shifted = Matrix.mul(matrix, step).add(Matrix.eye(matrix.rows, matrix.rows, shift));
    const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(shifted);
    return realEigenvalues.map((value, k) => {
      const [real, imaginary] = [value - shift, imaginaryEigenvalues[k]];
      return { real, imaginary, growth: growthOf(real, imaginary, order) };
    });
  };
  const [bare, damped] = [waves, Matrix.add(waves, damping)].map(eigenvaluesOf);
  return {
    cloud,
    patchNodes: nodes.length,
    step,
    order,
    bare,
    damped,
    gradient: operators.gradient[0],
    damping: operators.damping,
  };
}
