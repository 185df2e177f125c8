// The source terms that act on each node by itself, over half a step (Strang, 1968):
//
//   ∂u/∂t = f (v, −u) − k u + τ / h
//
// Rotation and decay are exact, and the stress acts at the midpoint. `problem/sources/point-sources.ts` is the plain form.
import { add, both, first, mul, second } from "../simd";
import { stepOf } from "./blocks";
import {
  decayOf,
  dryDepthOf,
  hasDecay,
  hasRotation,
  hasStress,
  rotationOf,
  State,
  stateAt,
  stressAt,
  windFadeDepthOf,
} from "./fields.generated";

/** The series below reach round-off up to this argument. The library's functions need static tables, which kernels cannot have. */
const SERIES_RANGE: f64 = 0.125;

/** Below this angle, which the Earth's rotation in a step hardly ever passes, three terms of each are enough. */
const SMALL_ANGLE: f64 = 0.004;

/** The cosine and the sine, by Taylor's series and the formulas for a doubled angle. */
function cosineAndSine(angle: f64): v128 {
  let reduced = angle;
  let halvings = 0;
  for (; abs(reduced) > SERIES_RANGE && abs(reduced) < Infinity; halvings++) reduced *= 0.5;
  const square = both(reduced * reduced);
  let sums = f64x2(-1.0 / 3628800, -1.0 / 39916800);
  sums = add(mul(sums, square), f64x2(1.0 / 40320, 1.0 / 362880));
  sums = add(mul(sums, square), f64x2(-1.0 / 720, -1.0 / 5040));
  sums = add(mul(sums, square), f64x2(1.0 / 24, 1.0 / 120));
  sums = add(mul(sums, square), f64x2(-1.0 / 2, -1.0 / 6));
  let pair = mul(add(mul(sums, square), both(1)), f64x2(1, reduced));
  for (; halvings > 0; halvings--) pair = f64x2(1 - 2 * second(pair) * second(pair), 2 * first(pair) * second(pair));
  return pair;
}

/** exp(−x), likewise. */
function decayFactor(x: f64): f64 {
  let reduced = x;
  let halvings = 0;
  for (; abs(reduced) > SERIES_RANGE && abs(reduced) < Infinity; halvings++) reduced *= 0.5;
  const square = both(reduced * reduced);
  let sums = f64x2(1.0 / 3628800, 1.0 / 39916800);
  sums = add(mul(sums, square), f64x2(1.0 / 40320, 1.0 / 362880));
  sums = add(mul(sums, square), f64x2(1.0 / 720, 1.0 / 5040));
  sums = add(mul(sums, square), f64x2(1.0 / 24, 1.0 / 120));
  sums = add(mul(sums, square), f64x2(1.0 / 2, 1.0 / 6));
  sums = add(mul(sums, square), both(1));
  let factor = first(sums) - reduced * second(sums);
  for (; halvings > 0; halvings--) factor *= factor;
  return factor;
}

/** Turns clockwise, given the cosine and the sine. */
function turned(velocity: v128, turn: v128): v128 {
  const across = mul(v128.shuffle<f64>(velocity, velocity, 1, 0), f64x2(1, -1));
  return add(mul(both(first(turn)), velocity), mul(both(second(turn)), across));
}

/** Coriolis alone, as every run in longitude and latitude has it: one turn by the whole angle. */
function rotateNodes(context: usize, begin: usize, end: usize): void {
  for (let node = begin; node < end; node++) {
    const angle = rotationOf(context, node) * stepOf(context, node);
    const square = angle * angle;
    const turn =
      abs(angle) < SMALL_ANGLE
        ? f64x2(1 - square * (1.0 / 2 - square * (1.0 / 24)), angle * (1 - square * (1.0 / 6 - square * (1.0 / 120))))
        : cosineAndSine(angle);
    v128.store(stateAt(context, node), turned(v128.load(stateAt(context, node), State.U), turn), State.U);
  }
}

export function applyPointSources(context: usize, begin: usize, end: usize): void {
  if (!hasDecay(context) && !hasStress(context)) {
    rotateNodes(context, begin, end);
    return;
  }
  for (let node = begin; node < end; node++) {
    const state = stateAt(context, node);
    const depth = load<f64>(state, State.Depth);
    if (depth <= dryDepthOf(context)) continue;
    const span = stepOf(context, node);
    let turn = hasRotation(context) ? cosineAndSine(0.5 * rotationOf(context, node) * span) : f64x2(1, 0);
    if (hasDecay(context)) turn = mul(turn, both(decayFactor(0.5 * decayOf(context, node) * span)));
    let midway = turned(v128.load(state, State.U), turn);
    if (hasStress(context)) {
      const divisor = max(depth, windFadeDepthOf(context));
      midway = add(midway, mul(both((span * depth) / (divisor * divisor)), v128.load(stressAt(context, node))));
    }
    v128.store(state, turned(midway, turn), State.U);
  }
}

/** The right-hand side itself, for a scheme that does not split it off. */
export function accelerationBySources(context: usize, node: usize, depth: f64, velocity: v128): v128 {
  const decay = hasDecay(context) ? decayOf(context, node) : 0;
  const own = turned(velocity, f64x2(-decay, hasRotation(context) ? rotationOf(context, node) : 0));
  if (!hasStress(context)) return own;
  const divisor = max(depth, windFadeDepthOf(context));
  return add(own, mul(both(max<f64>(0, depth) / (divisor * divisor)), v128.load(stressAt(context, node))));
}
