// Slope limiters: the fraction φ(r) of a node's gradient that is kept.
//
// r is the neighbours' range over the gradient's fall or rise to the midpoints, which is 2 for a plane. On an even line
// these are the classical limiters (Berger, Aftosmis and Murman, 2005), and φ = min(1, r) is Barth and Jespersen's (1989).
import { add, both, first, greater, lesser, mul, second, sub } from "../simd";
import { Limiter } from "./choices";

/**
 * The fraction of its own span by which an extrapolation may pass the neighbours' range. A change in the value of a
 * neighbour on the same contour changes the limited gradient by the inverse of this times as much. That matters only
 * on a boundary or a shore, where no opposite neighbour widens the range. There, with the lesser allowance, a channel
 * that slopes across its wall amplifies round-off twofold in each step.
 */
const OVERSHOOT: f64 = 1e-3;
const ONE_SIDED_OVERSHOOT: f64 = 0.05;

export function limiterValue(limiter: i32, isOneSided: bool, low: v128, fall: v128, high: v128, rise: v128): v128 {
  let overshoot = mul(both(OVERSHOOT), sub(rise, fall));
  // A gradient along the boundary falls as far as it rises, and needs no more.
  if (isOneSided) overshoot = add(overshoot, mul(both(ONE_SIDED_OVERSHOOT), f64x2.abs(add(rise, fall))));
  // `lesser` passes over 0 / 0.
  const ratio = lesser(
    lesser(both(2), f64x2.abs(f64x2.div(sub(low, overshoot), fall))),
    f64x2.div(add(high, overshoot), rise),
  );
  if (limiter === Limiter.Mc) return lesser(both(1), ratio);
  const half = mul(both(0.5), ratio);
  const harmonic = sub(ratio, mul(half, half));
  if (limiter === Limiter.Minmod) return half;
  if (limiter === Limiter.VanLeer) return harmonic;
  if (limiter === Limiter.VanAlbada) return f64x2.div(harmonic, sub(both(2), harmonic));
  return limiter === Limiter.Superbee ? lesser(ratio, sub(both(2), half)) : both(0);
}

/**
 * Skevington's (2021) blend along one axis, given the fitted and the limited slopes of depth and surface. Deep, slow
 * water (γ = 1) follows the surface's limited slope, and thin or fast water the depth's.
 */
export function blended(fitted: v128, limited: v128, gamma: f64): v128 {
  const bed = second(fitted) - first(fitted);
  const depth = first(limited) + gamma * (second(limited) - bed - first(limited));
  return f64x2(depth, depth + bed);
}

/** His γ: the least depth around, against the bed's greatest step or the depth at which the flow's Froude number is 10. */
export function blendWeight(minDepth: f64, bedStep: f64, dischargeSquared: f64, gravity: f64): f64 {
  const against = max(bedStep, Math.cbrt(dischargeSquared / (100 * gravity)));
  return first(lesser(both(1), greater(both((minDepth / against - 1) / 4), both(0))));
}
