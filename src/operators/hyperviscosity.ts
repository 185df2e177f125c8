/**
 * Hyperviscosity, (−1)^(ℓ+1) ν Δ^ℓ (Fornberg and Lehto, 2011). Too much is unstable under explicit steps,
 * so ν follows from the operator's own spectral radius: ν = strength · speed · s^(2ℓ−1) / ρ(s^(2ℓ) Δ^ℓ) at spacing s.
 */
import type { Cloud } from "../cloud/cloud.js";
import { seededRandom } from "../cloud/generation/random.js";
import { InputError, requireKnownKeys } from "../errors.js";
import { buildOperator, type StencilOptions } from "./build.js";
import type { SparseOperator } from "./sparse.js";

export interface HyperviscosityOptions extends StencilOptions {
  /** ℓ; 2 if absent. */
  readonly power?: number;
  /** The speed of the waves to be stabilised; 1 if absent. */
  readonly speed?: number;
  /** The finest mode's rate of decay, in units of speed / spacing; 1 if absent. */
  readonly strength?: number;
}

export interface Hyperviscosity {
  /** The term to add to a time derivative, with its sign and coefficient. */
  readonly operator: SparseOperator;
  /** ν at each node. */
  readonly coefficients: Float64Array;
}

/** Power iterations, of which the first half only lets the start's other modes die away. */
const ITERATIONS = 60;

/** The size of a square operator's largest eigenvalue, from its mean growth, which also settles on a complex pair. */
export function spectralRadius(operator: SparseOperator): number {
  if (operator.rows !== operator.columns) throw new InputError("only a square operator has a spectral radius");
  return radiusOf(operator);
}

/** That of the operator with each row multiplied by its scale. */
function radiusOf(operator: SparseOperator, scales?: Float64Array): number {
  const random = seededRandom(1);
  let vector: Float64Array = new Float64Array(operator.rows).map(() => random() - 0.5);
  let logGrowth = 0;
  for (let k = 0; k < ITERATIONS; k++) {
    const next = operator.apply(vector);
    if (scales) for (let node = 0; node < next.length; node++) next[node] *= scales[node];
    const length = Math.sqrt(next.reduce((sum, value) => sum + value ** 2, 0));
    if (length === 0) return 0;
    if (2 * k >= ITERATIONS) logGrowth += Math.log(length);
    for (let node = 0; node < next.length; node++) next[node] /= length;
    vector = next;
  }
  return Math.exp(logGrowth / (ITERATIONS / 2));
}

export function buildHyperviscosity(cloud: Cloud, options: HyperviscosityOptions = {}): Hyperviscosity {
  requireKnownKeys(options, ["basis", "degree", "size", "power", "speed", "strength"]);
  const { power = 2, speed = 1, strength = 1, basis, degree, size } = options;
  for (const [name, value] of Object.entries({ speed, strength })) {
    if (!(value >= 0 && value < Infinity)) throw new InputError(`${name} must be a number from 0, but is ${value}`);
  }
  const laplacian = buildOperator(cloud, { laplacian: power }, { basis, degree, size });
  const spacing = cloud.area.map((area) => area ** (1 / cloud.dimension));
  const sign = power % 2 === 1 ? 1 : -1;
  // A one-sided Δ^ℓ amplifies the modes that a centred one damps, so nodes whose own weight has the wrong sign get
  // none.
  const scales = spacing.map((s, i) => (sign * laplacian.weights[laplacian.start[i]] < 0 ? s ** (2 * power) : 0));
  const radius = radiusOf(laplacian, scales);
  const coefficients = scales.map((scale, i) => scale && (strength * speed * scale) / (spacing[i] * radius));
  const { start, weights } = laplacian;
  coefficients.forEach((coefficient, i) => {
    for (let k = start[i]; k < start[i + 1]; k++) weights[k] *= sign * coefficient;
  });
  return { operator: laplacian, coefficients };
}
