// One pass over the stencils gives the noise B φ = Σ_j b_j (φ_j − φ_i) of the surface, the velocity and the discharge,
// with b the damping weights. It serves twice. A node is troubled if
//
//   |B φ| > Σ_j |b_j| (MAX_NOISE max_j |φ_j − φ_i| + floor),
//
// and hyperviscosity takes a part of it away. That is of higher order than the scheme, so once a step is enough.
//
// Over a rough bed, damping the velocity is linearly unstable. There the discharge is damped, u ← u − s B(h u) / H with
// H the stencil's greatest depth, which takes energy out whatever the depths are.
import {
  frictionCoefficientOf,
  gravityOf,
  hasFriction,
  hasMeanDepth,
  unresolvedBedStepOf,
} from "../finite-volume/operations";
import { add, both, first, firsts, greater, lengthSquared, mul, second, seconds, sub } from "../simd";
import {
  baseAt,
  dampingWeightAt,
  fallbackOf,
  findingsAt,
  firstEntryOf,
  hasFallbackOf,
  hyperviscosityOf,
  Inspected,
  inspectedAt,
  isUnbalancedOf,
  kindAt,
  roundOffOf,
  Scales,
  Start,
  scalesAt,
  startAt,
  stencilNodeAt,
  stepLengthOf,
  traitsOf,
} from "./fields.generated";
import { DAMPING_RATE, Finding, MAX_DAMPING, NodeKind, Trait } from "./kinds";
import { isWet } from "./select";

/** Water is smooth while its noise is under this fraction of its range in the stencil. A step has 0.1 to 0.2. */
const MAX_NOISE: f64 = 0.02;

/** Away from the shore, noise under this fraction of the depth is left to hyperviscosity: it is no bore. */
const NOISE_FLOOR: f64 = 2e-4;

/** As fractions of the stencil's deepest water: the bed's noise above which it is rough, and the most that a shore may have in steps. */
const ROUGH_BED: f64 = 1e-4;
const MAX_BED_STEP: f64 = 0.05;

/** Friction that takes more than this fraction of the velocity in a step needs the fall-back's implicit one. */
const MAX_FRICTION: f64 = 0.5;

/** Taking away twice the noise would amplify it, and `viscosity.ts` may take half. */
const STABLE_DAMPING: f64 = 1.3;

export function inspectNodes(context: usize, begin: usize, end: usize): void {
  for (let node = begin; node < end; node++) {
    v128.store(inspectedAt(context, node), both(0), Inspected.Blend);
    store<u8>(findingsAt(context, node), isWet(context, node) ? inspect(context, node) : 0);
  }
}

function inspect(context: usize, node: usize): i32 {
  const starts = startAt(context, 0);
  const others = stencilNodeAt(context, 0);
  const weights = dampingWeightAt(context, 0);
  const kinds = kindAt(context, 0);
  const heights = v128.load(startAt(context, node), Start.Depth);
  const velocity = v128.load(startAt(context, node), Start.U);
  const discharge = mul(firsts(heights, heights), velocity);
  let heightNoise = both(0);
  let velocityNoise = both(0);
  let dischargeNoise = both(0);
  let heightRange = both(0);
  let velocityRange = both(0);
  let deepest = heights;
  let kindsMet = 0;
  for (let entry = firstEntryOf(context, node) + 1, to = firstEntryOf(context, node + 1); entry < to; entry++) {
    const index = <usize>load<u32>(others + entry * sizeof<u32>());
    kindsMet |= 1 << load<u8>(kinds + index);
    const weight = v128.load64_splat(weights + entry * sizeof<f64>());
    const otherHeights = v128.load(starts + index * Start.Bytes, Start.Depth);
    const otherVelocity = v128.load(starts + index * Start.Bytes, Start.U);
    const heightStep = sub(otherHeights, heights);
    const velocityStep = sub(otherVelocity, velocity);
    heightNoise = add(heightNoise, mul(weight, heightStep));
    velocityNoise = add(velocityNoise, mul(weight, velocityStep));
    dischargeNoise = add(
      dischargeNoise,
      mul(weight, sub(mul(firsts(otherHeights, otherHeights), otherVelocity), discharge)),
    );
    heightRange = greater(heightRange, f64x2.abs(heightStep));
    velocityRange = greater(velocityRange, f64x2.abs(velocityStep));
    deepest = greater(deepest, otherHeights);
  }
  const fallback = fallbackOf(context);
  if (kindsMet & (1 << NodeKind.Dry)) return hasMeanDepth(fallback) ? Finding.Unfit : Finding.Troubled;
  if (traitsOf(context, node) & Trait.Excluded) return Finding.Unfit;

  const scales = scalesAt(context, node);
  const isShore = (kindsMet & (1 << NodeKind.Ghost)) !== 0;
  const isRough =
    !isShore && (hasMeanDepth(fallback) || load<f64>(scales, Scales.BedNoise) > ROUGH_BED * first(deepest));
  const waveNoise = isRough ? mul(dischargeNoise, both(1 / first(deepest))) : velocityNoise;
  const g = gravityOf(fallback);
  const celerity = sqrt(g * first(deepest));
  const speed = sqrt(lengthSquared(velocity));
  const friction = hasFriction(fallback) ? frictionCoefficientOf(fallback, node) : 0;
  const inspected = inspectedAt(context, node);
  store<f64>(inspected, celerity + speed, Inspected.SignalSpeed);
  store<f64>(inspected, second(heightNoise), Inspected.SurfaceNoise);
  store<f64>(inspected, friction, Inspected.Friction);
  damp(
    context,
    node,
    seconds(heightNoise, heightNoise),
    add(mul(both(celerity), waveNoise), mul(both(speed), velocityNoise)),
  );

  const form = isRough ? Finding.RoughBed : 0;
  // A long wave's velocity counts as the height that goes with it.
  const noise = abs(second(heightNoise)) + (celerity / g) * sqrt(lengthSquared(waveNoise));
  const range = second(heightRange) + (celerity / g) * sqrt(lengthSquared(velocityRange));
  const ratio = noise / (load<f64>(scales, Scales.WeightSum) * (MAX_NOISE * range + roundOffOf(context)));
  const upwindViscosity = 0.5 * load<f64>(scales, Scales.FaceLength) * (sqrt(g * first(heights)) + speed);
  v128.store(inspected, f64x2(ratio * ratio, upwindViscosity), Inspected.Blend);
  if (hasFallbackOf(context) === 0) return form;
  const floor = isShore ? roundOffOf(context) : NOISE_FLOOR * first(heights);
  if (!(noise <= load<f64>(scales, Scales.WeightSum) * (MAX_NOISE * range + floor))) return Finding.Troubled;
  // Beside deeper water, a shallow node's velocity hardly shows in the discharge.
  const allowed = MAX_NOISE * load<f64>(scales, Scales.WeightSum);
  if (isRough && !(lengthSquared(velocityNoise) <= allowed * allowed * g * first(heights))) return Finding.Unfit;
  // The unbalanced scheme is there to show its error, which is greatest on rough ground.
  if (isShore && isUnbalancedOf(context) === 0 && unresolvedBedStepOf(fallback, node) > MAX_BED_STEP * first(deepest))
    return Finding.Troubled;
  if (isShore && traitsOf(context, node) & Trait.Open) return Finding.Unfit;
  return friction * speed * stepLengthOf(context) > MAX_FRICTION ? Finding.Unfit : form;
}

/** `velocityNoise` has been multiplied by the signal speed. */
function damp(context: usize, node: usize, surfaceNoise: v128, velocityNoise: v128): void {
  const signal = load<f64>(inspectedAt(context, node), Inspected.SignalSpeed);
  const crossings = signal * stepLengthOf(context) * load<f64>(scalesAt(context, node), Scales.InverseSpacing);
  const strength = min(STABLE_DAMPING, hyperviscosityOf(context) * min<f64>(MAX_DAMPING, DAMPING_RATE * crossings));
  const start = startAt(context, node);
  const lowered = mul(both(strength), surfaceNoise);
  const slowed = mul(both(strength / signal), velocityNoise);
  v128.store(baseAt(context, node), sub(v128.load(start, Start.Depth), lowered), Start.Depth);
  v128.store(baseAt(context, node), sub(v128.load(start, Start.U), slowed), Start.U);
}
