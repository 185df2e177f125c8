/**
 * Builds sparse differentiation matrices, (L f)_i ≈ Σ_j w_ij f_j over the nodes nearest to point i, by RBF-FD or
 * weighted least squares. The weights come from `splines.ts` where it applies, and otherwise from `weights.ts`.
 */
import type { Cloud } from "../cloud/cloud.js";
import type { Point } from "../cloud/geometry/polygon.js";
import { stencilPoints } from "../cloud/search/periodic-points.js";
import { InputError, inContext, requireKnownKeys, showPlace } from "../errors.js";
import { type Basis, polyharmonic } from "./basis.js";
import { type Derivative, functionalOf, monomialsUpTo } from "./derivative.js";
import { Rows, type Solved } from "./rows.js";
import type { SparseOperator } from "./sparse.js";
import { solveSplines } from "./splines.js";
import { type StencilWeights, WeightSolver } from "./weights.js";

export interface StencilOptions {
  /** A kernel, or `leastSquares()`. If absent: r³, or the lowest odd power that is smooth enough for the derivatives. */
  readonly basis?: Basis;
  /** The weights are exact for polynomials up to this degree; −1 for none. If absent: 2, or the derivatives' order. */
  readonly degree?: number;
  /** Nodes a stencil. If absent: twice the number of monomials, and one. */
  readonly size?: number;
}

export interface OperatorOptions extends StencilOptions {
  /** The points at which to evaluate, in the case's coordinates; the nodes if absent. */
  readonly at?: readonly Point[];
  /** Which nodes the stencils may use; all if absent. With `at`, this extrapolates from one part of a cloud. */
  readonly from?: (node: number) => boolean;
  /** `false` keeps the stencils of a periodic cloud from wrapping around, for a function that is not periodic. */
  readonly periodic?: boolean;
}

/** A stencil that is not unisolvent grows by this factor at a time, to at most this many times its size. */
const GROWTH = 1.25;
const MAX_GROWTH = 4;

/** Monomials of a higher degree cannot be told apart in double precision. */
const MAX_DEGREE = 16;

export function buildOperator(cloud: Cloud, derivative: Derivative, options: OperatorOptions = {}): SparseOperator {
  return buildOperators(cloud, [derivative], options)[0];
}

/** Several derivatives on the same stencils, each of which is factored once. */
export function buildOperators(
  cloud: Cloud,
  derivatives: readonly Derivative[],
  options: OperatorOptions = {},
): SparseOperator[] {
  requireKnownKeys(options, ["basis", "degree", "size", "at", "from", "periodic"]);
  const { origin, dimension } = cloud;
  const { solver, basis, size, degree } = planStencils(dimension, derivatives, options);
  const candidates = options.from && [...cloud.x.keys()].filter(options.from);
  const searched = options.periodic === false ? { ...cloud, periodic: undefined } : cloud;
  const available = candidates?.length ?? cloud.count;
  if (available < size) throw new InputError(`size: a stencil needs ${size} nodes, but there are only ${available}`);
  const { points: local, nodeOf, nearest } = stencilPoints(searched, size, candidates);
  const points = options.at?.flatMap(([x, y]) => [x - origin[0], dimension === 1 ? 0 : y - origin[1]]) ?? cloud.local;

  const rows = new Rows(points.length / 2, size, derivatives.length);
  const atRow = <Value>(row: number, action: (x: number, y: number) => Value): Value => {
    const [x, y] = [points[2 * row], points[2 * row + 1]];
    try {
      if (!Number.isFinite(x + y)) throw new InputError("its coordinates are not finite");
      return action(x, y);
    } catch (error) {
      const place = showPlace(x + origin[0], y + origin[1], dimension);
      throw inContext(`${options.at ? "point" : "node"} ${row} at ${place}`, error);
    }
  };
  const solveOn = (stencil: ArrayLike<number>, px: number, py: number): StencilWeights | undefined => {
    const [x, y] = [new Float64Array(stencil.length), new Float64Array(stencil.length)];
    for (let k = 0; k < stencil.length; k++) {
      x[k] = local[2 * stencil[k]] - px;
      y[k] = local[2 * stencil[k] + 1] - py;
    }
    return solver.solve(x, y);
  };
  const solveGrowing = (row: number, px: number, py: number): Solved => {
    let stencil: ArrayLike<number> = rows.stencilOf(row);
    for (let wanted = size; ; stencil = nearest(px, py, wanted)) {
      const solved = solveOn(stencil, px, py);
      if (solved) return { stencil, ...solved };
      if (stencil.length < wanted || wanted >= MAX_GROWTH * size) {
        throw new InputError(
          `its ${stencil.length} nearest nodes lie too nearly on lines to carry degree ${degree}; lower the degree`,
        );
      }
      wanted = Math.ceil(wanted * GROWTH);
    }
  };

  for (let row = 0; row < rows.count; row++) {
    atRow(row, (x, y) => {
      const stencil = nearest(x, y, size);
      if (stencil.length < size)
        throw new InputError(`it sees only ${stencil.length} nodes, and a stencil needs ${size}`);
      rows.nodes.set(stencil, size * row);
    });
  }
  for (const row of solveSplines(rows, { local, points, basis, degree, dimension }, derivatives)) {
    const solved = atRow(row, (x, y) => solveGrowing(row, x, y));
    rows.set(row, solved);
  }
  return rows.toOperators(
    cloud.count,
    (row) => atRow(row, (x, y) => solveOn(rows.stencilOf(row), x, y))?.condition ?? Infinity,
    local === cloud.local ? undefined : nodeOf,
  );
}

function planStencils(
  dimension: 1 | 2,
  derivatives: readonly Derivative[],
  options: StencilOptions,
): { solver: WeightSolver; basis: Basis; size: number; degree: number } {
  const functionals = derivatives.map((derivative) => functionalOf(derivative, dimension));
  const order = Math.max(0, ...functionals.map((functional) => functional.order));
  const { basis = polyharmonic(Math.max(3, order + 1) | 1), degree = Math.max(2, order) } = options;
  if (!Number.isInteger(degree) || degree < -1 || degree > MAX_DEGREE) {
    throw new InputError(`degree must be a whole number from -1 to ${MAX_DEGREE}, but is ${degree}`);
  }
  if ("weight" in basis ? degree < order : (basis.smoothness ?? order) < order) {
    const remedy = "weight" in basis ? `least squares of degree ${order} or more` : "a smoother kernel";
    throw new InputError(`a derivative of order ${order} needs ${remedy}`);
  }
  const monomials = monomialsUpTo(degree, dimension);
  const { size = 2 * Math.max(monomials.length, monomialsUpTo(order, dimension).length) + 1 } = options;
  const minSize = Math.max(monomials.length, order + 1);
  if (!Number.isInteger(size) || size < minSize) {
    throw new InputError(
      `size: degree ${degree} and a derivative of order ${order} need ${minSize} nodes or more, not ${size}`,
    );
  }
  return { solver: new WeightSolver(basis, monomials, functionals), basis, size, degree };
}
