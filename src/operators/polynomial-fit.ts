/**
 * Weighted least squares on one stencil, by the normal equations: the weights of a linear functional L are
 *
 *   w = W P (Pᵀ W P + R)⁻¹ Lp,    W = diag exp(−sharpness r²),
 *
 * with P the monomials at the nodes, r in stencil radii, and R a ridge on the terms of one degree more than is to be
 * exact. It is several times quicker than the general solver in `weights.ts`.
 */
import { monomialsUpTo } from "./derivative.js";

/** A monomial that the lower ones account for to this fraction of its square cannot be told from them. */
const MIN_PIVOT = 1e-9;

/** Writes the monomials at a point from `into[at]` on, in the order of `monomialsUpTo`. */
export function writeMonomials(
  x: number,
  y: number,
  degree: number,
  dimension: 1 | 2,
  into: Float64Array,
  at = 0,
): void {
  into[at] = 1;
  for (let total = 1, lower = at, next = at + 1; total <= degree; total++) {
    const last = next - 1;
    for (let k = lower; k <= last; k++) into[next++] = into[k] * x;
    if (dimension === 2) into[next++] = into[last] * y;
    lower = last + 1;
  }
}

export class PolynomialFit {
  /** The number of monomials up to the degree that is exact. */
  readonly exactTerms: number;
  private readonly terms: number;
  private readonly ridges: Float64Array;
  private readonly monomials: Float64Array;
  private readonly nodeWeights: Float64Array;
  private readonly factors: Float64Array;
  private readonly solution: Float64Array;

  /** With a `ridge` it also follows the next degree, as far as the nodes can carry that. */
  constructor(
    private readonly dimension: 1 | 2,
    private readonly degree: number,
    readonly size: number,
    private readonly sharpness: number,
    private readonly ridge?: number,
  ) {
    const exponents = monomialsUpTo(ridge ? degree + 1 : degree, dimension);
    // Over the binomial coefficients, so that the ridge has no preferred direction.
    const binomial = (a: number, b: number): number => (b === 0 ? 1 : ((a + b) / b) * binomial(a, b - 1));
    this.ridges = Float64Array.from(exponents, ([a, b]) => (ridge && a + b > degree ? ridge / binomial(a, b) : 0));
    [this.exactTerms, this.terms] = [monomialsUpTo(degree, dimension).length, exponents.length];
    this.monomials = new Float64Array(size * this.terms);
    this.nodeWeights = new Float64Array(size);
    this.factors = new Float64Array(this.terms ** 2);
    this.solution = new Float64Array(this.terms);
  }

  /** Takes the offsets of the first `size` nodes, nearest first. Returns their radius, or NaN if they cannot carry the degree. */
  factor(x: Float64Array, y: Float64Array): number {
    const { size, terms, monomials, nodeWeights, factors } = this;
    const radius = Math.sqrt(x[size - 1] ** 2 + y[size - 1] ** 2);
    factors.fill(0);
    for (let k = 0, at = 0; k < size; k++, at += terms) {
      const p = x[k] / radius;
      const q = y[k] / radius;
      writeMonomials(p, q, this.ridge ? this.degree + 1 : this.degree, this.dimension, monomials, at);
      nodeWeights[k] = Math.exp(-this.sharpness * (p * p + q * q));
      for (let a = 0; a < terms; a++) {
        const weighted = nodeWeights[k] * monomials[at + a];
        for (let b = 0, row = a * terms; b <= a; b++) factors[row + b] += weighted * monomials[at + b];
      }
    }
    // Cholesky's factor takes the place of the lower triangle.
    for (let a = 0; a < terms; a++) {
      for (let b = 0, row = a * terms; b <= a; b++) {
        const whole = factors[row + b];
        let rest = b === a ? whole + this.ridges[a] : whole;
        for (let k = 0, other = b * terms; k < b; k++) rest -= factors[row + k] * factors[other + k];
        if (b === a && !(rest > MIN_PIVOT * whole)) return Number.NaN;
        factors[row + b] = b === a ? Math.sqrt(rest) : rest / factors[b * terms + b];
      }
    }
    return radius;
  }

  /** Adds `scale` times the weights of a functional, given its values for the exact monomials in stencil radii. */
  addWeights(ofMonomials: ArrayLike<number>, scale: number, into: Float64Array, at: number): void {
    const { size, terms, monomials, nodeWeights, factors, solution } = this;
    for (let a = 0; a < terms; a++) {
      let rest = a < ofMonomials.length ? ofMonomials[a] : 0;
      for (let b = 0; b < a; b++) rest -= factors[a * terms + b] * solution[b];
      solution[a] = rest / factors[a * terms + a];
    }
    for (let a = terms - 1; a >= 0; a--) {
      let rest = solution[a];
      for (let b = a + 1; b < terms; b++) rest -= factors[b * terms + a] * solution[b];
      solution[a] = rest / factors[a * terms + a];
    }
    for (let k = 0; k < size; k++) {
      let sum = 0;
      for (let a = 0; a < terms; a++) sum += monomials[k * terms + a] * solution[a];
      into[at + k] += scale * nodeWeights[k] * sum;
    }
  }
}
