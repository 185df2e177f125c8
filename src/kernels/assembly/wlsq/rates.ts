// Equations (18) and (19) of Ortega and others (2011):
//
//   dÛ_i/dt = −2 Σ_j ∇N_j · (F_ij − F_i),    F_ij = (F⁺ + F⁻) / 2 − |A_n| (U⁻ − U⁺) n / 2
//
// with third-order MUSCL states under van Albada's limiter. The paper measures the surface from one resting level;
// here each cloud measures it from its own star point, so the bed's source term is zero and any lake stays at rest.
import { addressOf, indexAt, numberOf } from "../context";
import { stepOf } from "../fpm/blocks";
import { Fpm } from "../layout";
import { add, both, dot, first, firsts, greater, inner, mul, second, seconds, sub } from "../simd";
import { ENTRY_WORDS, Role, Wlsq } from "./layout";

/** κ of the third-order scheme. */
const THIRD: f64 = 1.0 / 3;

/** Differences below this share of the depth, or of depth times wave speed, are not limited. */
const UNLIMITED: f64 = 1e-6;

export function findGradients(context: usize, node: usize): void {
  const records = addressOf(context, Wlsq.Now);
  const starts = addressOf(context, Wlsq.CloudStart);
  let ofSurface = both(0);
  let byX = both(0);
  let byY = both(0);
  if (load<u8>(addressOf(context, Wlsq.Roles) + node) !== Role.Shore) {
    for (let k = indexAt(starts, node) + 1, end = indexAt(starts, node + 1); k < end; k++) {
      const other = records + 32 * indexAt(addressOf(context, Wlsq.CloudNode), k);
      const weights = v128.load(addressOf(context, Wlsq.CloudEntries) + k * (8 * ENTRY_WORDS));
      const change = sub(v128.load(other, 16), v128.load(records + 32 * node, 16));
      ofSurface = add(ofSurface, mul(weights, both(load<f64>(other, 8) - load<f64>(records + 32 * node, 8))));
      byX = add(byX, mul(firsts(weights, weights), change));
      byY = add(byY, mul(seconds(weights, weights), change));
    }
  }
  const gradients = addressOf(context, Wlsq.Gradients) + 48 * node;
  v128.store(gradients, ofSurface);
  v128.store(gradients, byX, 16);
  v128.store(gradients, byY, 32);
}

/** From a node to the midpoint, given the difference to the other node and what its own gradient makes of that way. */
function extrapolation(ahead: v128, fitted: v128, floor: v128): v128 {
  const behind = sub(add(fitted, fitted), ahead);
  const agreement = f64x2.div(
    add(mul(add(behind, behind), ahead), floor),
    add(dot(behind, behind, ahead, ahead), floor),
  );
  const share = greater(both(0), agreement);
  return mul(mul(both(0.25), share), add(add(behind, ahead), mul(mul(both(THIRD), share), sub(ahead, behind))));
}

function dischargeChange(gradients: usize, way: v128): v128 {
  return dot(v128.load(gradients, 16), firsts(way, way), v128.load(gradients, 32), seconds(way, way));
}

/** The size of a wave's speed, with the entropy fix of Harten and Hyman (1983). */
function fixedSpeed(speed: f64, onLeft: f64, onRight: f64): f64 {
  return first(greater(both(abs(speed)), greater(both(speed - onLeft), both(onRight - speed))));
}

/** Writes the change that this stage asks of a solved node. */
export function findChange(context: usize, node: usize): void {
  const upwind = addressOf(context, Wlsq.Context);
  const g = numberOf(upwind, Fpm.Gravity);
  const records = addressOf(context, Wlsq.Now);
  const gradients = addressOf(context, Wlsq.Gradients);
  const starts = addressOf(context, Wlsq.CloudStart);
  const depth = load<f64>(records + 32 * node);
  const surface = load<f64>(records + 32 * node, 8);
  const discharge = v128.load(records + 32 * node, 16);
  const velocity = mul(discharge, both(1 / depth));
  const surfaceFloor = both(UNLIMITED * UNLIMITED * depth * depth);
  const dischargeFloor = mul(surfaceFloor, both(g * depth));

  let mass: f64 = 0;
  let momentum = both(0);
  for (let k = indexAt(starts, node) + 1, end = indexAt(starts, node + 1); k < end; k++) {
    const neighbour = indexAt(addressOf(context, Wlsq.CloudNode), k);
    const other = records + 32 * neighbour;
    const entry = addressOf(context, Wlsq.CloudEntries) + k * (8 * ENTRY_WORDS);
    const weights = v128.load(entry);
    const way = v128.load(entry, 16);
    const normal = mul(way, v128.load64_splat(entry, 40));
    const rise = load<f64>(other, 8) - surface;
    const change = sub(v128.load(other, 16), discharge);

    // A point at the shore has no gradient, and takes that of the parabola through both points with the star's slope.
    const hasGradient = load<u8>(addressOf(context, Wlsq.Roles) + neighbour) !== Role.Shore;
    const ownRise = inner(v128.load(gradients + 48 * node), way);
    const ownChange = dischargeChange(gradients + 48 * node, way);
    const otherChange = hasGradient
      ? dischargeChange(gradients + 48 * neighbour, way)
      : sub(add(change, change), ownChange);

    // Lanes hold the left state and the right one.
    const fitted = f64x2(ownRise, hasGradient ? inner(v128.load(gradients + 48 * neighbour), way) : 2 * rise - ownRise);
    const lifts = extrapolation(both(rise), fitted, surfaceFloor);
    const above = f64x2(first(lifts), rise - second(lifts));
    const still = 0.5 * (depth + load<f64>(other) - rise);
    const depths = greater(add(both(still), above), both(0.5 * min(depth, load<f64>(other))));
    const qL = add(discharge, extrapolation(change, ownChange, dischargeFloor));
    const qR = sub(v128.load(other, 16), extrapolation(change, otherChange, dischargeFloor));
    const perDepths = f64x2.div(both(1), depths);
    const uL = mul(qL, firsts(perDepths, perDepths));
    const uR = mul(qR, seconds(perDepths, perDepths));
    const speeds = f64x2.sqrt(mul(both(g), depths));
    const c = sqrt(0.5 * g * (first(depths) + second(depths)));
    const mean = mul(
      dot(firsts(speeds, speeds), uL, seconds(speeds, speeds), uR),
      both(1 / (first(speeds) + second(speeds))),
    );

    const jump = second(above) - first(above);
    const across = inner(mean, normal);
    const shear = sub(sub(qR, qL), mul(mean, both(jump)));
    const squeeze = inner(shear, normal);
    const slow =
      0.5 *
      (jump - squeeze / c) *
      fixedSpeed(across - c, inner(uL, normal) - first(speeds), inner(uR, normal) - second(speeds));
    const fast =
      0.5 *
      (jump + squeeze / c) *
      fixedSpeed(across + c, inner(uL, normal) + first(speeds), inner(uR, normal) + second(speeds));
    const damping = add(
      dot(mean, both(slow + fast), normal, both(c * (fast - slow) - abs(across) * squeeze)),
      mul(both(abs(across)), shear),
    );

    // The paper leaves out the bars. A far point's weight can point backwards, and would then undo damping.
    const along = abs(inner(weights, normal));
    const outL = inner(qL, weights);
    const outR = inner(qR, weights);
    const own = 2 * inner(discharge, weights);
    const pressure = 0.5 * g * inner(above, add(depths, both(still)));
    mass += outL + outR - own - along * (slow + fast);
    const carried = sub(dot(uL, both(outL), uR, both(outR)), dot(velocity, both(own), damping, both(along)));
    momentum = add(momentum, add(carried, mul(weights, both(pressure))));
  }
  const back = both(-numberOf(context, Wlsq.Share) * stepOf(upwind, node));
  v128.store(addressOf(context, Wlsq.Target) + 32 * node, mul(back, both(mass)));
  v128.store(addressOf(context, Wlsq.Target) + 32 * node, mul(back, momentum), 16);
}
