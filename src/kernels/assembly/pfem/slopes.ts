// Third pass: the Galerkin gradients of linear elements with lumped mass, A_i ∇φ = Σ_j c_ij (φ_j − φ_i), over the
// cells that hold water. On a flat bed the force is then a pressure g h_i h_j / 2 on each face, so momentum is kept
// and bores have their true speed. On a slope the surface's gradient weighs each cell by its depth: that makes it
// the adjoint of the particles' continuity, without which ripples grow at a beach.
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
import { FILM_RATIO, Kind, Own, Pfem, Slope, State } from "./layout";
import {
  byteOf,
  firstSlotOf,
  flooredArea,
  kindOf,
  ownOf,
  pairOf,
  setNumber,
  setPair,
  slopeOf,
  stateOf,
} from "./records";

/** Bends of the surface below this share of the depth, and of the velocity below this share of c, are no bores. */
const WEAK_BEND: f64 = 0.01;

/** Roughness rises from 0 to 1 as a field's bend goes between these shares of its variation. */
const SMOOTH_BELOW: f64 = 0.1;
const ROUGH_ABOVE: f64 = 0.3;

/** A weak bore gets this share of an upwind flux's damping, and a stronger one more: this much for each Δu / c. */
const WEAK_BORE: f64 = 0.5;
const STRONG_BORE: f64 = 4;

/** Damping may take this share of a particle's difference from its neighbours in a step, and Verlet stays stable. */
const MOST_DAMPING: f64 = 0.75;

/** A cell whose other corners are dry still weighs this share of the particle's own depth. */
const LEAST_WEIGHT: f64 = 0.03;

function roughness(bend: f64, variation: f64): f64 {
  if (bend <= SMOOTH_BELOW * variation) return 0;
  return min(1, (bend / variation - SMOOTH_BELOW) / (ROUGH_ABOVE - SMOOTH_BELOW));
}

/** A neighbour's depth, as far as it differs from a particle's own through the bed's slope. */
function weightOf(other: usize, depth: f64, surface: f64): f64 {
  const otherDepth = numberOf(other, State.Depth);
  const underLevel = otherDepth + surface - numberOf(other, State.Surface);
  const between = greaterOf(lesserOf(depth, otherDepth), lesserOf(greaterOf(depth, otherDepth), underLevel));
  return depth > 0 ? between + LEAST_WEIGHT * depth : otherDepth;
}

/** A sixth of a vector, turned a quarter clockwise. */
function sixthTurned(vector: v128): v128 {
  return mul(v128.shuffle<f64>(vector, vector, 1, 0), f64x2(1.0 / 6, -1.0 / 6));
}

/** Whether the bed's grip bears the slope to a dry particle at rest, which then must not drive the water beside it. */
function isHeld(context: usize, node: usize, rise: f64, reach: v128): bool {
  const grip = numberOf(ownOf(context, node), Own.Grip);
  const velocity = pairOf(stateOf(addressOf(context, Pfem.States), node), State.U);
  return rise * rise < grip * grip * lengthSquared(reach) && lengthSquared(velocity) === 0;
}

function sumOfLanes(pair: v128): f64 {
  return first(pair) + second(pair);
}

export function findSlopes(context: usize, begin: usize, end: usize): void {
  const states = addressOf(context, Pfem.States);
  const kinds = addressOf(context, Pfem.Kinds);
  const dimension = numberOf(context, Pfem.Dimension);
  const gravity = numberOf(context, Pfem.Gravity);
  for (let node = begin; node < end; node++) {
    const kind = kindOf(kinds, node);
    if (kind <= <u32>Kind.Land) continue;
    const state = stateOf(states, node);
    const place = pairOf(state, State.X);
    const velocity = pairOf(state, State.U);
    const depth = numberOf(state, State.Depth);
    const surface = numberOf(state, State.Surface);
    const ring = addressOf(context, Pfem.Rings) + 4 * firstSlotOf(context, node);
    const faces = addressOf(context, Pfem.Faces) + 16 * firstSlotOf(context, node);
    const degree = byteOf(context, Pfem.Degrees, node);
    const isOnRim = byteOf(context, Pfem.IsOnRim, node) > 0;

    const evenWeight = both(dimension * (1 + LEAST_WEIGHT) * depth);

    let area: f64 = 0;
    let weighedArea: f64 = 0;
    let perimeter: f64 = 0;
    let deepest: f64 = 0;
    let rises: f64 = 0;
    let riseSizes: f64 = 0;
    let reaches = both(0);
    let changes = both(0);
    let changeSizes = both(0);
    let surfaceSlope = both(0);
    let byX = both(0);
    let byY = both(0);
    let before = indexAt(ring, degree - 1);
    let weightBefore = weightOf(stateOf(states, before), depth, surface);
    let weight = weightOf(stateOf(states, indexAt(ring, 0)), depth, surface);
    for (let k: u32 = 0; k < degree; k++) {
      const neighbour = indexAt(ring, k);
      const after = indexAt(ring, k + 1 < degree ? k + 1 : 0);
      const other = stateOf(states, neighbour);
      const otherKind = kindOf(kinds, neighbour);
      const reach = sub(pairOf(other, State.X), place);
      const isInWater = kind === Kind.Wet || otherKind === Kind.Wet;

      let coefficient = both(0);
      let weighed = both(0);
      let face: f64 = 0;
      const weightAfter = weightOf(stateOf(states, after), depth, surface);
      if (dimension === 1) {
        face = isInWater ? 1 : 0;
        coefficient = f64x2(copysign(0.5 * face, first(reach)), 0);
        weighed = mul(coefficient, both(weight));
      } else {
        const hasLeft = (k + 1 < degree || !isOnRim) && (isInWater || kindOf(kinds, after) === Kind.Wet);
        const hasRight = (k > 0 || !isOnRim) && (isInWater || kindOf(kinds, before) === Kind.Wet);
        const left = hasLeft ? sub(pairOf(stateOf(states, after), State.X), place) : both(0);
        const right = hasRight ? sub(pairOf(stateOf(states, before), State.X), place) : both(0);
        let span = sub(left, right);
        coefficient = sixthTurned(span);
        weighed = sixthTurned(sub(mul(left, both(weight + weightAfter)), mul(right, both(weight + weightBefore))));
        if (hasLeft !== hasRight) span = add(span, mul(both(hasLeft ? -0.5 : 0.5), reach));
        face = sqrt(lengthSquared(span)) * (1.0 / 3);
      }
      before = neighbour;
      weightBefore = weight;
      weight = weightAfter;
      store<f64>(faces + 16 * k, face);
      v128.store_lane<f64>(faces + 16 * k, f32x4.demote_f64x2_zero(sub(weighed, mul(coefficient, evenWeight))), 0, 8);
      if (face === 0) continue;

      const otherDepth = numberOf(other, State.Depth);
      let rise = numberOf(other, State.Surface) - surface;
      let change = sub(pairOf(other, State.U), velocity);
      if (kind === Kind.Wet && otherKind !== Kind.Wet && isHeld(context, neighbour, rise, reach)) rise = 0;
      if (otherKind === Kind.Bank) {
        rise = min(rise, 0);
        change = both(0);
      } else if (rise > otherDepth && FILM_RATIO * otherDepth < depth && otherKind === Kind.Wet) {
        rise = otherDepth + ((rise - otherDepth) * FILM_RATIO * otherDepth) / depth;
      }
      area += inner(coefficient, reach);
      weighedArea += inner(weighed, reach);
      perimeter += face;
      deepest = greaterOf(deepest, otherDepth);
      surfaceSlope = add(surfaceSlope, mul(weighed, both(rise)));
      byX = add(byX, mul(firsts(coefficient, coefficient), change));
      byY = add(byY, mul(seconds(coefficient, coefficient), change));
      reaches = add(reaches, reach);
      rises += rise;
      riseSizes += abs(rise);
      changes = add(changes, change);
      changeSizes = add(changeSizes, f64x2.abs(change));
    }

    const own = ownOf(context, node);
    const slope = slopeOf(addressOf(context, Pfem.Slopes), node);
    if (kind !== Kind.Wet) setNumber(own, Own.Area, area / dimension);
    const perArea = both(1 / flooredArea(context, own));
    const perWeight = weighedArea > 1e-200 ? (first(perArea) * area) / weighedArea : 0;
    setNumber(own, Own.LeanScale, perWeight);
    surfaceSlope = mul(surfaceSlope, both(perWeight));
    byX = mul(byX, perArea);
    byY = mul(byY, perArea);
    setPair(slope, Slope.SurfaceX, surfaceSlope);
    setPair(slope, Slope.UByX, byX);
    setPair(slope, Slope.UByY, byY);

    // A particle without water takes the wave speed and the friction of the wedge that it leads.
    const feltDepth = kind === Kind.Wet ? depth : 0.5 * deepest;
    const celerity = sqrt(gravity * feltDepth);
    const weak = WEAK_BEND * <f64>degree;
    const surfaceBend = abs(rises - inner(surfaceSlope, reaches));
    const velocityBend = f64x2.abs(sub(changes, dot(byX, firsts(reaches, reaches), byY, seconds(reaches, reaches))));
    // Water that spreads has no bore in it.
    const froude = sumOfLanes(changeSizes) / (<f64>degree * celerity);
    const bore = first(byX) + second(byY) < 0 ? min(1, WEAK_BORE + STRONG_BORE * froude) : 0;
    const roughSurface = roughness(surfaceBend, riseSizes + weak * feltDepth);
    const roughVelocity = roughness(sumOfLanes(velocityBend), sumOfLanes(changeSizes) + weak * celerity);
    setPair(
      slope,
      Slope.RoughSurface,
      greater(both(numberOf(own, Own.Coarse)), mul(both(bore), f64x2(roughSurface, roughVelocity))),
    );
    setNumber(slope, Slope.Celerity, celerity);
    const bearable = (2 * MOST_DAMPING * numberOf(own, Own.Area)) / (perimeter * numberOf(context, Pfem.Step));
    setNumber(slope, Slope.Bearable, bearable);
    const drag = numberOf(own, Own.Drag);
    if (drag === 0 || feltDepth < 1e-100) setNumber(own, Own.Friction, 0);
    else
      setNumber(
        own,
        Own.Friction,
        drag / (numberOf(context, Pfem.IsChezy) > 0 ? feltDepth : feltDepth * Math.cbrt(feltDepth)),
      );
  }
}
