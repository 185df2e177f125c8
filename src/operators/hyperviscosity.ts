/**
 * Hyperviscosity, (−1)^(ℓ+1) ν Δ^ℓ (Fornberg and Lehto, 2011). Too much is unstable under explicit steps,
 * so ν follows from the operator's own spectral radius: ν = strength · speed · s^(2ℓ−1) / ρ(s^(2ℓ) Δ^ℓ) at spacing s.
 */
import type { Cloud } from "../cloud/cloud.js";
import { seededRandom } from "../cloud/generation/random.js";
import type { Subdomain } from "../cloud/subdomain.js";
import { InputError, requireKnownKeys } from "../errors.js";
import { buildBeside, type StencilOptions } from "./build.js";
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
function radiusOf(operator: SparseOperator, scales?: Float64Array, subdomain?: Subdomain): number {
  const random = seededRandom(1);
  let drawn = 0;
  // A subdomain starts from its part of the whole cloud's vector.
  let vector: Float64Array = new Float64Array(operator.rows).map((_, node) => {
    for (; drawn < (subdomain?.numbers[node] ?? node); drawn++) random();
    drawn++;
    return random() - 0.5;
  });
  let logGrowth = 0;
  for (let k = 0; k < ITERATIONS; k++) {
    const next = operator.apply(vector);
    if (scales) for (let node = 0; node < next.length; node++) next[node] *= scales[node];
    subdomain?.exchange(
      1,
      (node, into, at) => into.fill(next[node], at, at + 1),
      (node, from, at) => next.fill(from[at], node, node + 1),
    );
    let squares = 0;
    for (let node = subdomain?.own[0] ?? 0, end = subdomain?.own[1] ?? next.length; node < end; node++)
      squares += next[node] ** 2;
    const length = Math.sqrt(subdomain?.total(squares) ?? squares);
    if (length === 0) return 0;
    if (2 * k >= ITERATIONS) logGrowth += Math.log(length);
    for (let node = 0; node < next.length; node++) next[node] /= length;
    vector = next;
  }
  return Math.exp(logGrowth / (ITERATIONS / 2));
}

export function buildHyperviscosity(cloud: Cloud, options: HyperviscosityOptions = {}): Hyperviscosity {
  requireKnownKeys(options, ["basis", "degree", "size", "power", "speed", "strength"]);
  const { speed = 1, strength = 1 } = options;
  for (const [name, value] of Object.entries({ speed, strength })) {
    if (!(value >= 0 && value < Infinity)) throw new InputError(`${name} must be a number from 0, but is ${value}`);
  }
  return scaledToDamp(cloud, laplacianPower(cloud, options), options);
}

/** @internal */
export function laplacianPower(
  cloud: Cloud,
  { power = 2, basis, degree, size }: HyperviscosityOptions,
  known?: SparseOperator,
): SparseOperator {
  return buildBeside(known, cloud, [{ laplacian: power }], { basis, degree, size })[0];
}

/** @internal Scales the weights of `laplacian` in place. */
export function scaledToDamp(
  cloud: Cloud,
  laplacian: SparseOperator,
  options: HyperviscosityOptions,
  subdomain?: Subdomain,
): Hyperviscosity {
  const { power = 2, speed = 1, strength = 1 } = options;
  const spacing = cloud.area.map((area) => area ** (1 / cloud.dimension));
  const sign = power % 2 === 1 ? 1 : -1;
  // A one-sided Δ^ℓ amplifies the modes that a centred one damps, so nodes whose own weight has the wrong sign get
  // none.
  const scales = spacing.map((s, i) => (sign * laplacian.weights[laplacian.start[i]] < 0 ? s ** (2 * power) : 0));
  // In single precision, so that the order in which ranks add up their parts leaves no trace.
  const radius = Math.fround(radiusOf(laplacian, scales, subdomain));
  const coefficients = scales.map((scale, i) => scale && (strength * speed * scale) / (spacing[i] * radius));
  const { start, weights } = laplacian;
  coefficients.forEach((coefficient, i) => {
    for (let k = start[i]; k < start[i + 1]; k++) weights[k] *= sign * coefficient;
  });
  return { operator: laplacian, coefficients };
}
