// Galerkin gradients on linear elements with lumped mass, over the cells that hold water:
//
//   A_i ∇φ_i = Σ_j c_ij (φ_j − φ_i),   c_ij = ∫ N_i ∇N_j.
//
// On a flat bed the force is then a pressure g h_i h_j / 2 on each face, so momentum is conserved and bores have the
// right speed. Birknes and Pedersen (2006) use the consistent mass and no weights. Here, on a sloping bed, ∇η weights
// each cell by its depth. That makes it the adjoint of the discrete continuity equation, without which the scheme is
// linearly unstable at a beach. This pass also sets the shock sensors and the friction coefficient.
import { addressOf, indexAt, numberOf } from "../context";
import {
  add,
  both,
  dot,
  first,
  firsts,
  greater,
  greaterOf,
  inner,
  lengthSquared,
  lesserOf,
  mul,
  second,
  seconds,
  sub,
} from "../simd";
import { FILM_RATIO, Gradient, Kind, Own, Pfem, State, touchesWater } from "./layout";
import {
  byteOf,
  firstSlotOf,
  flooredArea,
  gradientOf,
  kindOf,
  ownOf,
  setNumber,
  setVector,
  stateOf,
  vectorOf,
} from "./records";

/** The sensors ignore second differences below this fraction of the depth, or for the velocity of the celerity c. */
const SENSOR_NOISE: f64 = 0.01;

/** A sensor rises from 0 to 1 as a field's second difference goes between these fractions of its variation. */
const SENSOR_START: f64 = 0.1;
const SENSOR_FULL: f64 = 0.3;

/**
 * A weak bore gets this fraction of an upwind flux's dissipation, and a stronger one this much more for each Δu / c.
 */
const WEAK_BORE: f64 = 0.5;
const STRONG_BORE: f64 = 4;

/**
 * Dissipation removes at most this fraction of a particle's difference from its neighbours in a step, for stability.
 */
const MAX_DAMPING: f64 = 0.75;

/** A cell whose other corners are dry still has this fraction of the particle's own depth as its weight. */
const MIN_WEIGHT: f64 = 0.03;

function shockSensor(curvature: f64, variation: f64): f64 {
  if (curvature <= SENSOR_START * variation) return 0;
  return min(1, (curvature / variation - SENSOR_START) / (SENSOR_FULL - SENSOR_START));
}

/** A neighbour's depth, counting only the part of its difference from the particle's own that is due to the bed. */
function depthWeightOf(other: usize, depth: f64, surface: f64): f64 {
  const otherDepth = numberOf(other, State.Depth);
  const underLevel = otherDepth + surface - numberOf(other, State.Surface);
  const between = greaterOf(lesserOf(depth, otherDepth), lesserOf(greaterOf(depth, otherDepth), underLevel));
  return depth > 0 ? between + MIN_WEIGHT * depth : otherDepth;
}

/** A sixth of a vector, rotated 90° clockwise. */
function rotatedSixth(vector: v128): v128 {
  return mul(v128.shuffle<f64>(vector, vector, 1, 0), f64x2(1.0 / 6, -1.0 / 6));
}

/** Whether a dry particle rests below its yield slope. The rise to it must then not accelerate the water beside it. */
function isBelowYield(context: usize, node: usize, rise: f64, offset: v128): bool {
  const yieldSlope = numberOf(ownOf(context, node), Own.YieldSlope);
  const velocity = vectorOf(stateOf(addressOf(context, Pfem.States), node), State.U);
  return rise * rise < yieldSlope * yieldSlope * lengthSquared(offset) && lengthSquared(velocity) === 0;
}

function sumOfLanes(vector: v128): f64 {
  return first(vector) + second(vector);
}

export function computeGradients(context: usize, begin: usize, end: usize): void {
  const states = addressOf(context, Pfem.States);
  const kinds = addressOf(context, Pfem.Kinds);
  const dimension = numberOf(context, Pfem.Dimension);
  const gravity = numberOf(context, Pfem.Gravity);
  for (let node = begin; node < end; node++) {
    const kind = kindOf(kinds, node);
    if (!touchesWater(kind)) continue;
    const state = stateOf(states, node);
    const position = vectorOf(state, State.X);
    const velocity = vectorOf(state, State.U);
    const depth = numberOf(state, State.Depth);
    const surface = numberOf(state, State.Surface);
    const ring = addressOf(context, Pfem.Rings) + 4 * firstSlotOf(context, node);
    const faces = addressOf(context, Pfem.Faces) + 16 * firstSlotOf(context, node);
    const degree = byteOf(context, Pfem.Degrees, node);
    const isOnBoundary = byteOf(context, Pfem.IsOnBoundary, node) > 0;

    const uniformWeight = both(dimension * (1 + MIN_WEIGHT) * depth);

    let area: f64 = 0;
    let weightedArea: f64 = 0;
    let perimeter: f64 = 0;
    let maxDepth: f64 = 0;
    let riseSum: f64 = 0;
    let riseVariation: f64 = 0;
    let offsetSum = both(0);
    let changeSum = both(0);
    let changeVariation = both(0);
    let surfaceGradient = both(0);
    let byX = both(0);
    let byY = both(0);
    let before = indexAt(ring, degree - 1);
    let weightBefore = depthWeightOf(stateOf(states, before), depth, surface);
    let weight = depthWeightOf(stateOf(states, indexAt(ring, 0)), depth, surface);
    for (let k: u32 = 0; k < degree; k++) {
      const neighbour = indexAt(ring, k);
      const after = indexAt(ring, k + 1 < degree ? k + 1 : 0);
      const other = stateOf(states, neighbour);
      const otherKind = kindOf(kinds, neighbour);
      const offset = sub(vectorOf(other, State.X), position);
      const isInWater = kind === Kind.Wet || otherKind === Kind.Wet;

      let coefficient = both(0);
      let weighted = both(0);
      let face: f64 = 0;
      const weightAfter = depthWeightOf(stateOf(states, after), depth, surface);
      if (dimension === 1) {
        face = isInWater ? 1 : 0;
        coefficient = f64x2(copysign(0.5 * face, first(offset)), 0);
        weighted = mul(coefficient, both(weight));
      } else {
        const hasLeft = (k + 1 < degree || !isOnBoundary) && (isInWater || kindOf(kinds, after) === Kind.Wet);
        const hasRight = (k > 0 || !isOnBoundary) && (isInWater || kindOf(kinds, before) === Kind.Wet);
        const left = hasLeft ? sub(vectorOf(stateOf(states, after), State.X), position) : both(0);
        const right = hasRight ? sub(vectorOf(stateOf(states, before), State.X), position) : both(0);
        let span = sub(left, right);
        coefficient = rotatedSixth(span);
        weighted = rotatedSixth(sub(mul(left, both(weight + weightAfter)), mul(right, both(weight + weightBefore))));
        if (hasLeft !== hasRight) span = add(span, mul(both(hasLeft ? -0.5 : 0.5), offset));
        face = sqrt(lengthSquared(span)) * (1.0 / 3);
      }
      before = neighbour;
      weightBefore = weight;
      weight = weightAfter;
      store<f64>(faces + 16 * k, face);
      v128.store_lane<f64>(
        faces + 16 * k,
        f32x4.demote_f64x2_zero(sub(weighted, mul(coefficient, uniformWeight))),
        0,
        8,
      );
      if (face === 0) continue;

      const otherDepth = numberOf(other, State.Depth);
      let rise = numberOf(other, State.Surface) - surface;
      let change = sub(vectorOf(other, State.U), velocity);
      if (kind === Kind.Wet && otherKind !== Kind.Wet && isBelowYield(context, neighbour, rise, offset)) rise = 0;
      if (otherKind === Kind.Emerged) {
        rise = min(rise, 0);
        change = both(0);
      } else if (rise > otherDepth && FILM_RATIO * otherDepth < depth && otherKind === Kind.Wet) {
        rise = otherDepth + ((rise - otherDepth) * FILM_RATIO * otherDepth) / depth;
      }
      area += inner(coefficient, offset);
      weightedArea += inner(weighted, offset);
      perimeter += face;
      maxDepth = greaterOf(maxDepth, otherDepth);
      surfaceGradient = add(surfaceGradient, mul(weighted, both(rise)));
      byX = add(byX, mul(firsts(coefficient, coefficient), change));
      byY = add(byY, mul(seconds(coefficient, coefficient), change));
      offsetSum = add(offsetSum, offset);
      riseSum += rise;
      riseVariation += abs(rise);
      changeSum = add(changeSum, change);
      changeVariation = add(changeVariation, f64x2.abs(change));
    }

    const own = ownOf(context, node);
    const gradient = gradientOf(addressOf(context, Pfem.Gradients), node);
    if (kind !== Kind.Wet) setNumber(own, Own.Area, area / dimension);
    const perArea = both(1 / flooredArea(context, own));
    const perWeight = weightedArea > 1e-200 ? (first(perArea) * area) / weightedArea : 0;
    setNumber(own, Own.GradientScale, perWeight);
    surfaceGradient = mul(surfaceGradient, both(perWeight));
    byX = mul(byX, perArea);
    byY = mul(byY, perArea);
    setVector(gradient, Gradient.SurfaceX, surfaceGradient);
    setVector(gradient, Gradient.UByX, byX);
    setVector(gradient, Gradient.UByY, byY);

    // A particle without water takes its celerity and friction from the mean depth of the wedge behind it.
    const effectiveDepth = kind === Kind.Wet ? depth : 0.5 * maxDepth;
    const celerity = sqrt(gravity * effectiveDepth);
    const noise = SENSOR_NOISE * <f64>degree;
    const surfaceCurvature = abs(riseSum - inner(surfaceGradient, offsetSum));
    const velocityCurvature = f64x2.abs(
      sub(changeSum, dot(byX, firsts(offsetSum, offsetSum), byY, seconds(offsetSum, offsetSum))),
    );
    // Bores form only where the flow converges.
    const froude = sumOfLanes(changeVariation) / (<f64>degree * celerity);
    const bore = first(byX) + second(byY) < 0 ? min(1, WEAK_BORE + STRONG_BORE * froude) : 0;
    const surfaceSensor = shockSensor(surfaceCurvature, riseVariation + noise * effectiveDepth);
    const velocitySensor = shockSensor(sumOfLanes(velocityCurvature), sumOfLanes(changeVariation) + noise * celerity);
    setVector(
      gradient,
      Gradient.SurfaceSensor,
      greater(both(numberOf(own, Own.MinSensor)), mul(both(bore), f64x2(surfaceSensor, velocitySensor))),
    );
    setNumber(gradient, Gradient.Celerity, celerity);
    const maxSignalSpeed = (2 * MAX_DAMPING * numberOf(own, Own.Area)) / (perimeter * numberOf(context, Pfem.Step));
    setNumber(gradient, Gradient.MaxSignalSpeed, maxSignalSpeed);
    const drag = numberOf(own, Own.Drag);
    if (drag === 0 || effectiveDepth < 1e-100) setNumber(own, Own.Friction, 0);
    else
      setNumber(
        own,
        Own.Friction,
        drag / (numberOf(context, Pfem.IsChezy) > 0 ? effectiveDepth : effectiveDepth * Math.cbrt(effectiveDepth)),
      );
  }
}
