/** What a stencil's weights are exact for, beside polynomials. Distances are in stencil radii, so shapes have no unit. */
import { InputError } from "../errors.js";

/** A radial function φ(r). Only the members that the wanted derivatives call for are needed. */
export interface Kernel {
  value(r: number): number;
  /** φ′, for first and second derivatives. */
  slope?(r: number): number;
  /** φ″, for second derivatives. */
  curvature?(r: number): number;
  /** The Laplacian applied `power` times, for powers above 1. */
  laplacian?(r: number, power: number, dimension: 1 | 2): number;
  /** The highest order of derivative that is continuous at r = 0; unlimited if absent. */
  readonly smoothness?: number;
}

/** A polynomial fitted by least squares, each node counting by its weight. */
export interface LeastSquares {
  weight(r: number): number;
}

export type Basis = Kernel | LeastSquares;

function squaredShape(shape: number): number {
  if (shape > 0 && shape < Infinity) return shape * shape;
  throw new InputError(`a kernel's shape must be a positive number, but is ${shape}`);
}

/**
 * exp(−(εr)²). Its Laplacians are ε^(2ℓ) p_ℓ φ by recurrence (7) of Brecht and others (2017), which is printed for two
 * dimensions. In d: p₁ = 4(εr)² − 2d, and p_(k+1) = 4((εr)² − 2k − d/2) p_k − 8k(2k − 2 + d) p_(k−1).
 */
export function gaussian(shape: number): Kernel {
  const e2 = squaredShape(shape);
  const value = (r: number): number => Math.exp(-e2 * r * r);
  return {
    value,
    slope: (r) => -2 * e2 * r * value(r),
    curvature: (r) => 2 * e2 * (2 * e2 * r * r - 1) * value(r),
    laplacian(r, power, d) {
      let [before, p] = [0, 1];
      for (let k = 0; k < power; k++) {
        [before, p] = [p, 4 * (e2 * r * r - 2 * k - d / 2) * p - 8 * k * (2 * k - 2 + d) * before];
      }
      return e2 ** power * p * value(r);
    },
  };
}

/** s^β with s = 1 + (εr)², whose Laplacian is ε² (2β(d + 2β − 2) s^(β−1) − 4β(β − 1) s^(β−2)). */
function quadric(shape: number, exponent: number): Kernel {
  const e2 = squaredShape(shape);
  const raised = (r: number, b: number): number => (1 + e2 * r * r) ** b;
  const laplacianOf = (r: number, b: number, power: number, d: number): number => {
    if (power === 0) return raised(r, b);
    const [once, twice] = [laplacianOf(r, b - 1, power - 1, d), laplacianOf(r, b - 2, power - 1, d)];
    return 2 * e2 * b * ((d + 2 * b - 2) * once - 2 * (b - 1) * twice);
  };
  return {
    value: (r) => raised(r, exponent),
    slope: (r) => 2 * exponent * e2 * r * raised(r, exponent - 1),
    curvature: (r) => laplacianOf(r, exponent, 1, 1),
    laplacian: (r, power, d) => laplacianOf(r, exponent, power, d),
  };
}

/** √(1 + (εr)²) */
export function multiquadric(shape: number): Kernel {
  return quadric(shape, 0.5);
}

/** 1 / √(1 + (εr)²) */
export function inverseMultiquadric(shape: number): Kernel {
  return quadric(shape, -0.5);
}

const powers = new WeakMap<Basis, number>();

/** The m of a kernel that `polyharmonic` made. */
export const powerOf = (basis: Basis): number | undefined => powers.get(basis);

/** r^m for odd m, and r^m log r for even m. */
export function polyharmonic(m: number): Kernel {
  if (!Number.isInteger(m) || m < 1)
    throw new InputError(`a polyharmonic power must be a whole number from 1, but is ${m}`);
  // Every derivative has the form (plain + logged · log r) r^p.
  const [plain, logged] = m % 2 === 1 ? [1, 0] : [0, 1];
  const term = (r: number, a: number, b: number, p: number): number => {
    let product = r === 0 ? 0 : b === 0 ? a : a + b * Math.log(r);
    for (let k = 0; k < p; k++) product *= r;
    return product;
  };
  const laplacian = (r: number, power: number, d: number): number => {
    let [a, b] = [plain, logged];
    for (let p = m; p > m - 2 * power; p -= 2)
      [a, b] = [p * (p + d - 2) * a + (2 * p + d - 2) * b, p * (p + d - 2) * b];
    return term(r, a, b, m - 2 * power);
  };
  const kernel: Kernel = {
    smoothness: m - 1,
    value: (r) => term(r, plain, logged, m),
    slope: (r) => term(r, m * plain + logged, m * logged, m - 1),
    curvature: (r) => laplacian(r, 1, 1),
    laplacian,
  };
  powers.set(kernel, m);
  return kernel;
}

/** Weighted least squares. By default the stencil's farthest node counts a fiftieth as much as its centre. */
export function leastSquares(weight = (r: number): number => Math.exp(-4 * r * r)): LeastSquares {
  return { weight };
}
