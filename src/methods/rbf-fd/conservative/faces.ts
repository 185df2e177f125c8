/**
 * RBF weights in flux form: the mass flux through a face is ∫ q·n ds = Σ_k w_k · q_k, exactly for the interpolant of the
 * discharge q by r³ and polynomials on the nodes nearest to the edge's midpoint. Centring the stencil on the edge gains
 * an order, so its degree is one less than the gradient's.
 */
import { faceQuadrature } from "../../../cloud/geometry/faces.js";
import { monomialsUpTo } from "../../../operators/derivative.js";
import { writeMonomials } from "../../../operators/polynomial-fit.js";
import { SplineSolver } from "../../../operators/splines.js";
import type { NodeStencils } from "../stencils.js";

/** A face has this many nodes a monomial. Larger stencils were less stable at walls. */
const NODES_PER_MONOMIAL = 1.6;

/** Weights whose sizes add up to more than this many lengths of the face are not used. Most have under 2. */
const MAX_GAIN = 6;

/** For each of the cloud's pairs, `size` nodes from the stencil of its first. */
export interface FaceWeights {
  readonly size: number;
  readonly nodes: Uint32Array;
  /** For the discharge in x and in y. */
  readonly weights: readonly Float64Array[];
  /** The pairs that have no usable weights. */
  readonly unusable: readonly number[];
}

export function buildFaces(stencils: NodeStencils, gradientDegree: number): FaceWeights {
  const { dimension, pairs, local } = stencils.cloud;
  const degree = Math.max(2, gradientDegree - 1);
  const terms = monomialsUpTo(degree, dimension).length;
  // In 1D a centred stencil has an even number.
  const size = Math.min(stencils.size, dimension === 1 ? 2 * Math.ceil(terms / 2) + 2 : Math.round(NODES_PER_MONOMIAL * terms));
  const nodes = new Uint32Array(size * pairs.count);
  const weights = [0, 1].map(() => new Float64Array(size * pairs.count));
  const overFace = faceQuadrature(stencils.cloud);
  const [aroundX, aroundY, squares] = [0, 1, 2].map(() => new Float64Array(stencils.size));
  const order = new Uint8Array(stencils.size);
  const monomials = new Float64Array(terms);

  const solver = new SplineSolver({ size, power: 3, degree, dimension, functionals: 2 });
  const singular = solver.solve(pairs.count, weights, (pair, x, y, [inX, inY]) => {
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
      nodes[size * pair + k] = stencils.nodeAt(a, order[k]);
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

  const unusable = new Set(singular);
  for (let pair = 0; pair < pairs.count; pair++) {
    let gain = 0;
    for (let k = size * pair; k < size * (pair + 1); k++) gain += Math.sqrt(weights[0][k] ** 2 + weights[1][k] ** 2);
    if (!(gain < MAX_GAIN * Math.hypot(pairs.coefficients[2 * pair], pairs.coefficients[2 * pair + 1]))) unusable.add(pair);
  }
  return { size, nodes, weights, unusable: [...unusable] };
}
