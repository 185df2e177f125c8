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

  const rules = derivatives.flatMap((derivative) => ruleOf(derivative, power, dimension, degree));
  const solver = new SplineSolver({ size, power, degree, dimension, functionals: derivatives.length }, rules);
  return solver.solve(rows, weights, (row, x, y) => {
    for (let n = 0; n < size; n++) {
      x[n] = local[2 * nodes[size * row + n]] - points[2 * row];
      y[n] = local[2 * nodes[size * row + n] + 1] - points[2 * row + 1];
    }
  });
}

interface SplineShape {
  readonly size: number;
  readonly power: number;
  readonly degree: number;
  readonly dimension: 1 | 2;
  readonly functionals: number;
}

/**
 * Writes a stencil's offsets. For a solver without rules their radius must be 1, and it also writes each functional's
 * values for the kernels at the nodes, and then for the monomials.
 */
type Describe = (row: number, x: Float64Array, y: Float64Array, targets: readonly Float64Array[]) => void;

/** Only the one that was made last can be used, since they share their memory. */
export class SplineSolver {
  private readonly workspace: Workspace<ReturnType<typeof planOf>>;
  private readonly targetLength: number;

  constructor(
    private readonly shape: SplineShape,
    rules?: readonly number[],
  ) {
    const monomials = monomialsUpTo(shape.degree, shape.dimension);
    this.targetLength = rules ? 0 : shape.size + monomials.length;
    this.workspace = new Workspace(planOf(shape, monomials.length, this.targetLength), sharedWorkspace ?? 1);
    sharedWorkspace = this.workspace;
    const { Targets, ...arrays } = this.workspace.arrays;
    const { context, Exponents, Rules } = arrays;
    context[Spline.Size] = shape.size;
    context[Spline.Monomials] = monomials.length;
    context[Spline.Derivatives] = shape.functionals;
    context[Spline.Power] = shape.power;
    bindContext(context, Spline, rules ? arrays : { ...arrays, Targets });
    Exponents.set(monomials.flat());
    Rules.set(rules ?? []);
  }

  /** Fills each functional's weights, and returns the rows whose systems are too nearly singular. */
  solve(rows: number, weights: readonly Float64Array[], describe: Describe): number[] {
    const { workspace, targetLength } = this;
    const { size, functionals } = this.shape;
    const { context, Offsets, Targets, Weights, PivotMargin } = workspace.arrays;
    const [x, y] = [new Float64Array(size), new Float64Array(size)];
    const targets = Array.from({ length: functionals }, () => new Float64Array(targetLength));
    // The two stencils of a pair lie side by side.
    const place = (values: Float64Array, into: Float64Array, k: number, column: number, columns: number): void => {
      const to = ((k >> 1) * columns + column) * 2 * values.length + (k & 1);
      for (let n = 0; n < values.length; n++) into[to + 2 * n] = values[n];
    };
    const unsolved: number[] = [];
    for (let first = 0; first < rows; first += 2 * PAIRS) {
      const count = Math.min(2 * PAIRS, rows - first);
      for (let k = 0; k < count; k++) {
        describe(first + k, x, y, targets);
        place(x, Offsets, k, 0, 2);
        place(y, Offsets, k, 1, 2);
        for (let d = 0; d < functionals; d++) place(targets[d], Targets, k, d, functionals);
      }
      context[Spline.Pairs] = Math.ceil(count / 2);
      workspace.run(Job.SplineWeights, context, 1);
      for (let k = 0, row = first; k < count; k++, row++) {
        if (!(PivotMargin[k] >= 1)) unsolved.push(row);
        for (let d = 0; d < functionals; d++) {
          const from = ((k >> 1) * functionals + d) * 2 * size + (k & 1);
          for (let n = 0, into = weights[d]; n < size; n++) into[size * row + n] = Weights[from + 2 * n];
        }
      }
    }
    return unsolved;
  }
}

function planOf({ size, functionals }: SplineShape, monomials: number, targetLength: number) {
  const columns = (count: number) => [Float64Array, 2 * size * count] as const;
  return {
    context: [Float64Array, Spline.Words],
    Exponents: [Uint32Array, 2 * monomials],
    Rules: [Float64Array, functionals * (Rule.OfMonomials + monomials)],
    Targets: [Float64Array, 2 * PAIRS * functionals * targetLength],
    Offsets: columns(2 * PAIRS),
    Weights: columns(functionals * PAIRS),
    PivotMargin: [Float64Array, 2 * PAIRS],
    Reflectors: columns(monomials),
    Diagonal: columns(1),
    Matrix: columns(size),
    Residuals: columns(functionals),
    Product: columns(1),
  } as const;
}
