/**
 * The well-balanced operators of Brecht, Bihlo, MacLachlan and Behrens (2017). A lake at rest is preserved if,
 * for every h,
 *
 *   Dˢ 1 = 0   and   ½ Dᶠ h² = (M h)(Dˢ h)                                (5)
 *
 * where M is an average and Dˢ the derivative in the bed's source term. No matrix Dᶠ does that, but a tensor does:
 *
 *   ½ (Dᶠ h²)_i = ½ hᵀ W_i h   with   W_i = m_i w_iᵀ + w_i m_iᵀ           (6)
 */
import type { Cloud } from "../cloud/cloud.js";
import { InputError, requireKnownKeys } from "../errors.js";
import { buildOperators, type StencilOptions } from "./build.js";
import type { SparseOperator } from "./sparse.js";

/** A symmetric matrix over some nodes. */
export interface Slice {
  readonly nodes: readonly number[];
  readonly matrix: readonly (readonly number[])[];
}

/** A row's weight at any node. */
function weightsByNode(operator: SparseOperator, row: number): (node: number) => number {
  const { nodes, weights } = operator.row(row);
  return (node) => weights[nodes.indexOf(node)] ?? 0;
}

/** Tensor (6). It has rank two at each node, so it is applied through its factors and built in full only to be seen. */
export class FluxTensor {
  constructor(
    readonly average: SparseOperator,
    readonly source: SparseOperator,
  ) {
    if (average.rows !== source.rows || average.columns !== source.columns) {
      throw new InputError("the average and the source derivative must be built on the same cloud");
    }
  }

  /** The derivative of h² / 2. */
  apply(h: ArrayLike<number>): Float64Array {
    const slopes = this.source.apply(h);
    return this.average.apply(h).map((mean, i) => mean * slopes[i]);
  }

  /** W_i in full. */
  slice(row: number): Slice {
    const nodes = [...new Set([...this.source.row(row).nodes, ...this.average.row(row).nodes])];
    const [m, w] = [this.average, this.source].map((operator) => nodes.map(weightsByNode(operator, row)));
    return { nodes, matrix: nodes.map((_, j) => nodes.map((_, k) => m[j] * w[k] + w[j] * m[k])) };
  }
}

export interface BalanceOptions extends StencilOptions {
  /** The distance, in stencil radii, at which the average's Gaussian falls to 1 / e. At 0 the average is the node's value. */
  readonly filterWidth?: number;
}

export interface BalancedOperators {
  readonly average: SparseOperator;
  /** One for x and, in 2D, one for y. */
  readonly source: readonly SparseOperator[];
  readonly flux: readonly FluxTensor[];
}

/** The paper does not give its width. At this one a stencil's farthest node counts a fiftieth as much as its centre. */
const FILTER_WIDTH = 0.5;

export function buildBalancedOperators(cloud: Cloud, options: BalanceOptions = {}): BalancedOperators {
  requireKnownKeys(options, ["basis", "degree", "size", "filterWidth"]);
  const { filterWidth = FILTER_WIDTH, basis, degree, size } = options;
  if (!(filterWidth >= 0)) throw new InputError(`filterWidth cannot be negative, but is ${filterWidth}`);
  if (degree === -1) throw new InputError("degree: a balanced derivative must be exact for constants, so 0 or more");
  const source = buildOperators(cloud, cloud.dimension === 1 ? ["x"] : ["x", "y"], { basis, degree, size });
  const { local } = cloud;
  const average = source[0].mapRows((_, nodes, i) => {
    const distances = Array.from(nodes, (j) =>
      Math.hypot(local[2 * j] - local[2 * i], local[2 * j + 1] - local[2 * i + 1]),
    );
    const width = filterWidth * Math.max(...distances);
    const weights = distances.map((distance) => (distance === 0 ? 1 : Math.exp(-((distance / width) ** 2))));
    const total = weights.reduce((sum, weight) => sum + weight);
    return weights.map((weight) => weight / total);
  });
  return { average, source, flux: source.map((derivative) => new FluxTensor(average, derivative)) };
}

export interface BalanceDefect {
  /** The largest |Dˢ 1|, over the sum of the row's weights' sizes. */
  readonly constant: number;
  /** The largest distance of the flux's slice from that of (6), over the size of the latter (Frobenius norms). */
  readonly product: number;
  /** Where `product` is largest. */
  readonly node: number;
}

/** How far a flux derivative, be it a tensor or a matrix applied to h², is from condition (5) for all h at once. */
export function balanceDefect(
  flux: FluxTensor | SparseOperator,
  source: SparseOperator,
  average: SparseOperator,
): BalanceDefect {
  const balanced = new FluxTensor(average, source);
  if ((flux instanceof FluxTensor ? flux.source : flux).rows !== source.rows) {
    throw new InputError("the flux and the source derivative must be built on the same cloud");
  }
  const defect = { constant: 0, product: 0, node: 0 };
  for (let row = 0; row < source.rows; row++) {
    const { weights } = source.row(row);
    const sum = weights.reduce((total, weight) => total + weight);
    defect.constant = Math.max(defect.constant, Math.abs(sum) / weights.reduce((total, w) => total + Math.abs(w), 0));

    const wanted = balanced.slice(row);
    const given = flux instanceof FluxTensor ? flux.slice(row) : diagonalSlice(flux, row);
    const nodes = [...new Set([...wanted.nodes, ...given.nodes])];
    const [a, b] = [wanted, given].map((slice) => {
      const places = nodes.map((node) => slice.nodes.indexOf(node));
      return places.flatMap((j) => places.map((k) => slice.matrix[j]?.[k] ?? 0));
    });
    const product = Math.sqrt(
      a.reduce((total, v, k) => total + (v - b[k]) ** 2, 0) / a.reduce((total, v) => total + v * v, 0),
    );
    if (product > defect.product) Object.assign(defect, { product, node: row });
  }
  return defect;
}

function diagonalSlice(operator: SparseOperator, row: number): Slice {
  const { nodes, weights } = operator.row(row);
  return {
    nodes: [...nodes],
    matrix: Array.from(weights, (weight, j) => Array.from(nodes, (_, k) => (j === k ? weight : 0))),
  };
}
