// Equations (18) and (19) of Ortega and others (2011):
//
//   dÛ_i/dt = −2 Σ_j ∇N_j · (F_ij − F_i),    F_ij = (F⁺ + F⁻) / 2 − |A_n| (U⁻ − U⁺) n / 2
//
// with third-order MUSCL states under van Albada's limiter. The paper measures the surface from one resting level;
// here each cloud measures it from its own star point, so the bed's source term is zero and any lake stays at rest.
import { gravityOf, stepOf } from "../finite-volume/operations";
import { add, both, dot, first, firsts, greater, inner, mul, second, seconds, sub } from "../simd";
import {
  Current,
  cloudNodeOf,
  currentAt,
  Entry,
  entryAt,
  fallbackOf,
  firstEntryOf,
  Gradients,
  gradientsAt,
  RightHandSide,
  rightHandSideAt,
  roleOf,
  stageFractionOf,
} from "./fields.generated";
import { Role } from "./roles";

/** κ of the third-order scheme. */
const THIRD: f64 = 1.0 / 3;

/** Differences below this fraction of the depth, or of depth times wave speed, are not limited. */
const UNLIMITED: f64 = 1e-6;

export function findGradients(context: usize, node: usize): void {
  const centre = currentAt(context, node);
  let ofSurface = both(0);
  let byX = both(0);
  let byY = both(0);
  if (roleOf(context, node) !== Role.Shore) {
    for (let k = firstEntryOf(context, node) + 1, end = firstEntryOf(context, node + 1); k < end; k++) {
      const other = currentAt(context, cloudNodeOf(context, k));
      const weights = v128.load(entryAt(context, k), Entry.ByX);
      const change = sub(v128.load(other, Current.DischargeX), v128.load(centre, Current.DischargeX));
      ofSurface = add(
        ofSurface,
        mul(weights, both(load<f64>(other, Current.Surface) - load<f64>(centre, Current.Surface))),
      );
      byX = add(byX, mul(firsts(weights, weights), change));
      byY = add(byY, mul(seconds(weights, weights), change));
    }
  }
  const gradients = gradientsAt(context, node);
  v128.store(gradients, ofSurface, Gradients.SurfaceX);
  v128.store(gradients, byX, Gradients.QxX);
  v128.store(gradients, byY, Gradients.QxY);
}

/** From a node to the midpoint, given the difference to the other node and what its own gradient makes of that offset. */
function extrapolation(ahead: v128, fitted: v128, floor: v128): v128 {
  const behind = sub(add(fitted, fitted), ahead);
  const agreement = f64x2.div(
    add(mul(add(behind, behind), ahead), floor),
    add(dot(behind, behind, ahead, ahead), floor),
  );
  const limiter = greater(both(0), agreement);
  return mul(mul(both(0.25), limiter), add(add(behind, ahead), mul(mul(both(THIRD), limiter), sub(ahead, behind))));
}

function dischargeChange(gradients: usize, offset: v128): v128 {
  return dot(
    v128.load(gradients, Gradients.QxX),
    firsts(offset, offset),
    v128.load(gradients, Gradients.QxY),
    seconds(offset, offset),
  );
}

/** The size of a wave's speed, with the entropy fix of Harten and Hyman (1983). */
function fixedSpeed(speed: f64, onLeft: f64, onRight: f64): f64 {
  return first(greater(both(abs(speed)), greater(both(speed - onLeft), both(onRight - speed))));
}

/** Writes the change that this stage asks of a solved node. */
export function findChange(context: usize, node: usize): void {
  const g = gravityOf(fallbackOf(context));
  const centre = currentAt(context, node);
  const depth = load<f64>(centre, Current.Depth);
  const surface = load<f64>(centre, Current.Surface);
  const discharge = v128.load(centre, Current.DischargeX);
  const velocity = mul(discharge, both(1 / depth));
  const surfaceFloor = both(UNLIMITED * UNLIMITED * depth * depth);
  const dischargeFloor = mul(surfaceFloor, both(g * depth));

  let mass: f64 = 0;
  let momentum = both(0);
  for (let k = firstEntryOf(context, node) + 1, end = firstEntryOf(context, node + 1); k < end; k++) {
    const neighbour = cloudNodeOf(context, k);
    const other = currentAt(context, neighbour);
    const entry = entryAt(context, k);
    const weights = v128.load(entry, Entry.ByX);
    const offset = v128.load(entry, Entry.OffsetX);
    const normal = mul(offset, v128.load64_splat(entry, Entry.InverseLength));
    const rise = load<f64>(other, Current.Surface) - surface;
    const change = sub(v128.load(other, Current.DischargeX), discharge);

    // A point at the shore has no gradient, and takes that of the parabola through both points with the star's slope.
    const hasGradient = roleOf(context, neighbour) !== Role.Shore;
    const ownRise = inner(v128.load(gradientsAt(context, node), Gradients.SurfaceX), offset);
    const ownChange = dischargeChange(gradientsAt(context, node), offset);
    const otherChange = hasGradient
      ? dischargeChange(gradientsAt(context, neighbour), offset)
      : sub(add(change, change), ownChange);

    // Lanes hold the left state and the right one.
    const fitted = f64x2(
      ownRise,
      hasGradient ? inner(v128.load(gradientsAt(context, neighbour), Gradients.SurfaceX), offset) : 2 * rise - ownRise,
    );
    const rises = extrapolation(both(rise), fitted, surfaceFloor);
    const above = f64x2(first(rises), rise - second(rises));
    const still = 0.5 * (depth + load<f64>(other, Current.Depth) - rise);
    const depths = greater(add(both(still), above), both(0.5 * min(depth, load<f64>(other, Current.Depth))));
    const qL = add(discharge, extrapolation(change, ownChange, dischargeFloor));
    const qR = sub(v128.load(other, Current.DischargeX), extrapolation(change, otherChange, dischargeFloor));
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
    const compression = inner(shear, normal);
    const slow =
      0.5 *
      (jump - compression / c) *
      fixedSpeed(across - c, inner(uL, normal) - first(speeds), inner(uR, normal) - second(speeds));
    const fast =
      0.5 *
      (jump + compression / c) *
      fixedSpeed(across + c, inner(uL, normal) + first(speeds), inner(uR, normal) + second(speeds));
    const damping = add(
      dot(mean, both(slow + fast), normal, both(c * (fast - slow) - abs(across) * compression)),
      mul(both(abs(across)), shear),
    );

    // The paper leaves out the bars. A far point's weight can point backwards, and would then undo damping.
    const along = abs(inner(weights, normal));
    const outL = inner(qL, weights);
    const outR = inner(qR, weights);
    const own = 2 * inner(discharge, weights);
    const pressure = 0.5 * g * inner(above, add(depths, both(still)));
    mass += outL + outR - own - along * (slow + fast);
    const advective = sub(dot(uL, both(outL), uR, both(outR)), dot(velocity, both(own), damping, both(along)));
    momentum = add(momentum, add(advective, mul(weights, both(pressure))));
  }
  const back = both(-stageFractionOf(context) * stepOf(fallbackOf(context), node));
  v128.store(rightHandSideAt(context, node), mul(back, both(mass)), RightHandSide.Depth);
  v128.store(rightHandSideAt(context, node), mul(back, momentum), RightHandSide.DischargeX);
}
