/**
 * The fast path to the weights of an odd polyharmonic spline, for values, first derivatives and Laplacians. The
 * equations are in `kernels/assembly/spline/solve.ts`.
 */
import { Job } from "../kernels/assembly/layout.js";
import { Rule, Spline } from "../kernels/assembly/spline/layout.js";
import { bindContext, type Plan, Workspace } from "../kernels/workspace.js";
import { type Basis, polyharmonic, powerOf } from "./basis.js";
import { type Derivative, functionalOf, monomialsUpTo } from "./derivative.js";
import type { Rows } from "./rows.js";

/** Stencils go to the kernel in batches that stay in the cache. */
const PAIRS = 32;

/** Making a memory costs as much as some hundreds of stencils, so one serves every call. */
let sharedWorkspace: Workspace<Plan> | undefined;

interface Setting {
  /** The nodes and the rows' points, as x and y in turn from the cloud's origin. */
  readonly local: ArrayLike<number>;
  readonly points: ArrayLike<number>;
  readonly basis: Basis;
  readonly degree: number;
  readonly dimension: 1 | 2;
}

function ruleOf(derivative: Derivative, power: number, dimension: 1 | 2, degree: number): number[] {
  const { order, ofKernel, ofMonomial } = functionalOf(derivative, dimension);
  const given = ofKernel(polyharmonic(power));
  const ofPower = order === 1 ? [2, 0, given(1, 0), given(0, 1)] : [order, given(1, 0), 0, 0];
  return [order, ...ofPower, ...monomialsUpTo(degree, dimension).map(([a, b]) => ofMonomial(a, b))];
}

/** Fills each derivative's weights, and returns the rows that it leaves to the general solver: all, if it does not apply. */
export function solveSplines(
  { count: rows, size, nodes, weights }: Rows,
  { local, points, basis, degree, dimension }: Setting,
  derivatives: readonly Derivative[],
): Iterable<number> {
  const power = powerOf(basis) ?? 0;
  const isDefinite = power % 2 === 1 && 2 * degree + 1 >= power;
  if (!isDefinite || size < 2 || derivatives.some((name) => name === "xx" || name === "xy" || name === "yy"))
    return Array(rows).keys();

  const monomials = monomialsUpTo(degree, dimension);
  const columns = (count: number) => [Float64Array, 2 * size * count] as const;
  const workspace = new Workspace(
    {
      context: [Float64Array, Spline.Words],
      Exponents: [Uint32Array, 2 * monomials.length],
      Rules: [Float64Array, derivatives.length * (Rule.OfMonomials + monomials.length)],
      Offsets: columns(2 * PAIRS),
      Weights: columns(derivatives.length * PAIRS),
      PivotMargin: [Float64Array, 2 * PAIRS],
      Reflectors: columns(monomials.length),
      Diagonal: columns(1),
      Matrix: columns(size),
      Residuals: columns(derivatives.length),
      Product: columns(1),
    } as const,
    sharedWorkspace ?? 1,
  );
  sharedWorkspace = workspace;
  const { context, Exponents, Rules, Offsets, Weights, PivotMargin } = workspace.arrays;
  context[Spline.Size] = size;
  context[Spline.Monomials] = monomials.length;
  context[Spline.Derivatives] = derivatives.length;
  context[Spline.Power] = power;
  bindContext(context, Spline, workspace.arrays);
  Exponents.set(monomials.flat());
  Rules.set(derivatives.flatMap((derivative) => ruleOf(derivative, power, dimension, degree)));

  const unsolved: number[] = [];
  for (let first = 0; first < rows; first += 2 * PAIRS) {
    const count = Math.min(2 * PAIRS, rows - first);
    for (let k = 0, row = first; k < count; k++, row++) {
      const to = (k >> 1) * 4 * size + (k & 1);
      for (let n = 0; n < size; n++) {
        Offsets[to + 2 * n] = local[2 * nodes[size * row + n]] - points[2 * row];
        Offsets[to + 2 * (size + n)] = local[2 * nodes[size * row + n] + 1] - points[2 * row + 1];
      }
    }
    context[Spline.Pairs] = Math.ceil(count / 2);
    workspace.run(Job.SplineWeights, context, 1);
    for (let k = 0, row = first; k < count; k++, row++) {
      if (!(PivotMargin[k] >= 1)) unsolved.push(row);
      for (let d = 0; d < weights.length; d++) {
        const from = ((k >> 1) * weights.length + d) * 2 * size + (k & 1);
        for (let n = 0, into = weights[d]; n < size; n++) into[size * row + n] = Weights[from + 2 * n];
      }
    }
  }
  return unsolved;
}
