/** How values at a dry node follow from those at wet nodes near it: φ = Σ_k w_k φ_k, after Brecht and others (2017). */
import { multiquadric } from "../../operators/basis.js";
import { functionalOf, monomialsUpTo } from "../../operators/derivative.js";
import { SymmetricLu } from "../../operators/lu.js";
import { WeightSolver } from "../../operators/weights.js";

export interface Extrapolation {
  /** It takes the nearest wet nodes: `maxCount` if it can, and never fewer than `minCount`. */
  readonly maxCount: number;
  readonly minCount: number;
  /**
   * Writes weights for the surface and for the velocity, from the first `count` offsets of wet nodes.
   * They are not finite if those nodes cannot carry the fit.
   */
  weigh(x: Float64Array, y: Float64Array, count: number, surface: Float64Array, velocity: Float64Array): void;
}

/**
 * Least squares: a parabola for the surface, whose curvature drives the shore, and a plane for the velocity. Shores move
 * at every step, so this solves the normal equations, which is several times quicker than the general solver.
 */
export function polynomialExtrapolation(dimension: 1 | 2): Extrapolation {
  const [parabola, plane] = [2, 1].map((degree) => new SymmetricLu(monomialsUpTo(degree, dimension).length));
  const terms = parabola.size;
  const [maxCount, minCount] = dimension === 1 ? [5, 4] : [20, 12];
  const monomials = new Float64Array(maxCount * terms);
  const fitWeights = new Float64Array(maxCount);
  const normal = new Float64Array(terms * terms);
  const atOrigin = new Float64Array(terms);

  const solveWith = (system: SymmetricLu, count: number, weights: Float64Array): void => {
    const { size, matrix } = system;
    for (let a = 0; a < size; a++) {
      for (let b = 0; b <= a; b++) matrix[a * size + b] = matrix[b * size + a] = normal[a * terms + b];
    }
    system.factor();
    atOrigin.fill(0)[0] = 1;
    system.solve(atOrigin);
    for (let k = 0; k < count; k++) {
      let sum = 0;
      for (let a = 0; a < size; a++) sum += monomials[k * terms + a] * atOrigin[a];
      weights[k] = fitWeights[k] * sum;
    }
  };

  return {
    maxCount,
    minCount,
    weigh(x, y, count, surface, velocity) {
      // Offsets are taken in thirds of the farthest, which is about a spacing.
      const scale = 3 / Math.sqrt(x[count - 1] ** 2 + y[count - 1] ** 2);
      normal.fill(0);
      for (let k = 0, at = 0; k < count; k++, at += terms) {
        const p = x[k] * scale;
        const q = y[k] * scale;
        monomials[at] = 1;
        monomials[at + 1] = p;
        monomials[at + 1 + dimension] = p * p;
        if (dimension === 2) {
          monomials[at + 2] = q;
          monomials[at + 4] = p * q;
          monomials[at + 5] = q * q;
        }
        fitWeights[k] = 1 / (1 + p * p + q * q);
        for (let a = 0; a < terms; a++) {
          const scaled = fitWeights[k] * monomials[at + a];
          for (let b = 0; b <= a; b++) normal[a * terms + b] += scaled * monomials[at + b];
        }
      }
      solveWith(parabola, count, surface);
      solveWith(plane, count, velocity);
    },
  };
}

/** The paper's ε = 20 at a spacing of 0.02, in units of the three spacings that its stencil spans. */
const PAPER_SHAPE = 1.2;

/** Multiquadrics with linear terms, through 3 nodes in 1D as in the paper. It does not say how many in 2D. */
export function paperExtrapolation(dimension: 1 | 2): Extrapolation {
  const solver = new WeightSolver(multiquadric(PAPER_SHAPE), monomialsUpTo(1, dimension), [
    functionalOf("value", dimension),
  ]);
  const count = dimension === 1 ? 3 : 9;
  return {
    maxCount: count,
    minCount: count,
    weigh(x, y, _, surface, velocity) {
      surface.set(solver.solve(x, y)?.weights[0] ?? [Number.NaN]);
      velocity.set(surface);
    },
  };
}
