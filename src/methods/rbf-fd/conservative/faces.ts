/**
 * RBF weights in flux form: the mass flux through a face is ∫ q·n ds = Σ_k w_k · q_k, exactly for the interpolant of the
 * discharge q by r³ and polynomials on the nodes nearest to the edge's midpoint. Centring the stencil on the edge gains
 * an order, so its degree is one less than the gradient's.
 */
import { faceQuadrature } from "../../../cloud/geometry/faces.js";
import { monomialsUpTo } from "../../../operators/derivative.js";
import { writeMonomials } from "../../../operators/polynomial-fit.js";
import { Rows } from "../../../operators/rows.js";
import type { SparseOperator } from "../../../operators/sparse.js";
import { SplineSolver } from "../../../operators/splines.js";
import type { NodeStencils } from "../stencils.js";

/** A face has this many nodes a monomial. Larger stencils were less stable at walls. */
const NODES_PER_MONOMIAL = 1.6;

/** Weights whose sizes add up to more than this many lengths of the face are not used. Most have under 2. */
const MAX_GAIN = 6;

export interface FaceWeights {
  /** For the discharge in x and in y: a row for each of the cloud's pairs, on nodes from the stencil of its first. */
  readonly flux: readonly SparseOperator[];
  /** The pairs that have no usable weights. */
  readonly unusable: readonly number[];
}

export function buildFaces(stencils: NodeStencils, gradientDegree: number): FaceWeights {
  const { cloud, boundaryRank, isNarrow } = stencils;
  const { pairs, count, dimension } = cloud;
  const all = Array.from({ length: pairs.count }, (_, pair) => pair);
  const { rows, failed } = solveFaces(stencils, all, Math.max(2, gradientDegree - 1));
  // At the boundary one degree less is more stable, and costs no order overall. On a grid it is all that the rows carry.
  const isOneSided = (node: number): boolean => dimension === 2 && (boundaryRank[node] === 0 || isNarrow[node] > 0);
  const lowered = all.filter(
    (pair) => failed.has(pair) || isOneSided(pairs.nodes[2 * pair]) || isOneSided(pairs.nodes[2 * pair + 1]),
  );
  const lower = solveFaces(stencils, lowered, 2);
  lowered.forEach((pair, row) => {
    const stencil = lower.rows.stencilOf(row);
    rows.stencilOf(pair).fill(stencil[0]).set(stencil);
    rows.weights.forEach((weights, axis) => {
      weights.fill(0, rows.size * pair, rows.size * (pair + 1));
      weights.set(
        lower.rows.weights[axis].subarray(stencil.length * row, stencil.length * (row + 1)),
        rows.size * pair,
      );
    });
  });
  return { flux: rows.toOperators(count, () => Number.NaN), unusable: [...lower.failed].map((row) => lowered[row]) };
}

/** A row for each of some pairs, and the rows that failed. */
function solveFaces(
  stencils: NodeStencils,
  chosen: readonly number[],
  degree: number,
): { rows: Rows; failed: Set<number> } {
  const { dimension, pairs, local } = stencils.cloud;
  const terms = monomialsUpTo(degree, dimension).length;
  // In 1D a centred stencil has an even number.
  const wanted = dimension === 1 ? 2 * Math.ceil(terms / 2) + 2 : Math.round(NODES_PER_MONOMIAL * terms);
  const size = Math.min(wanted, stencils.size);
  const rows = new Rows(chosen.length, size, 2);
  const { nodes, weights } = rows;
  if (chosen.length === 0) return { rows, failed: new Set() };
  const overFace = faceQuadrature(stencils.cloud);
  const [aroundX, aroundY, squares] = [0, 1, 2].map(() => new Float64Array(stencils.size));
  const order = new Uint8Array(stencils.size);
  const monomials = new Float64Array(terms);

  const solver = new SplineSolver({ size, power: 3, degree, dimension, functionals: 2 });
  const singular = solver.solve(chosen.length, weights, (row, x, y, [inX, inY]) => {
    const pair = chosen[row];
    const a = pairs.nodes[2 * pair];
    const b = pairs.nodes[2 * pair + 1];
    const midX = (local[2 * b] - local[2 * a]) / 2;
    const midY = (local[2 * b + 1] - local[2 * a + 1]) / 2;
    stencils.writeOffsets(a, aroundX, aroundY);
    for (let k = 0; k < order.length; k++) {
      squares[k] = (aroundX[k] - midX) ** 2 + (aroundY[k] - midY) ** 2;
      let place = k;
      for (; place > 0 && squares[order[place - 1]] > squares[k]; place--) order[place] = order[place - 1];
      order[place] = k;
    }
    const perRadius = 1 / Math.sqrt(squares[order[size - 1]]);
    for (let k = 0; k < size; k++) {
      nodes[size * row + k] = stencils.nodeAt(a, order[k]);
      x[k] = (aroundX[order[k]] - midX) * perRadius;
      y[k] = (aroundY[order[k]] - midY) * perRadius;
    }
    inX.fill(0);
    inY.fill(0);
    overFace(pair, degree, (atX, atY, normalX, normalY) => {
      const p = (atX - midX) * perRadius;
      const q = (atY - midY) * perRadius;
      writeMonomials(p, q, degree, dimension, monomials);
      for (let k = 0; k < size + terms; k++) {
        const square = k < size ? (x[k] - p) ** 2 + (y[k] - q) ** 2 : 0;
        const value = k < size ? square * Math.sqrt(square) : monomials[k - size];
        inX[k] += normalX * value;
        inY[k] += normalY * value;
      }
    });
  });

  const failed = new Set(singular);
  chosen.forEach((pair, row) => {
    let gain = 0;
    for (let k = size * row; k < size * (row + 1); k++) gain += Math.sqrt(weights[0][k] ** 2 + weights[1][k] ** 2);
    const length = Math.sqrt(pairs.coefficients[2 * pair] ** 2 + pairs.coefficients[2 * pair + 1] ** 2);
    if (!(gain < MAX_GAIN * length)) failed.add(row);
  });
  return { rows, failed };
}
