// Third pass: the Galerkin gradient of linear elements with lumped mass, A_i ∇φ = Σ_j c_ij (φ_j − φ_i), over the
// cells that hold water. On a flat bed the force is then a pressure g h_i h_j / 2 on each face, so momentum is kept
// and bores have their true speed.
import { addressOf, indexAt, numberOf } from "../context";
import { add, both, dot, first, firsts, lengthSquared, mul, second, seconds, sub } from "../simd";
import { Kind, Own, Pfem, Slope, State } from "./layout";
import {
  byteOf,
  firstSlotOf,
  flooredArea,
  inner,
  ownOf,
  pairOf,
  setNumber,
  setPair,
  slopeOf,
  stateOf,
} from "./records";

/** Water this many times thinner than its neighbour below is a film, which cannot push with its whole height. */
const FILM_RATIO: f64 = 6;

/** Bends of the surface below this share of the depth, and of the velocity below this share of c, are no bores. */
const WEAK_BEND: f64 = 0.01;

/** Roughness rises from 0 to 1 as a field's bend goes between these shares of its variation. */
const SMOOTH_BELOW: f64 = 0.1;
const ROUGH_ABOVE: f64 = 0.3;

/** Damping may take this share of a particle's difference from its neighbours in a step, and Verlet stays stable. */
const MOST_DAMPING: f64 = 0.75;

function roughness(bend: f64, variation: f64): f64 {
  if (bend <= SMOOTH_BELOW * variation) return 0;
  return min(1, (bend / variation - SMOOTH_BELOW) / (ROUGH_ABOVE - SMOOTH_BELOW));
}

function sumOfLanes(pair: v128): f64 {
  return first(pair) + second(pair);
}

export function findSlopes(context: usize, begin: usize, end: usize): void {
  const dimension = numberOf(context, Pfem.Dimension);
  const gravity = numberOf(context, Pfem.Gravity);
  for (let node = begin; node < end; node++) {
    const kind = byteOf(context, Pfem.Kinds, node);
    if (kind <= <u32>Kind.Land) continue;
    const state = stateOf(context, node);
    const place = pairOf(state, State.X);
    const velocity = pairOf(state, State.U);
    const depth = numberOf(state, State.Depth);
    const surface = numberOf(state, State.Surface);
    const ring = addressOf(context, Pfem.Rings) + 4 * firstSlotOf(context, node);
    const faces = addressOf(context, Pfem.Faces) + 8 * firstSlotOf(context, node);
    const degree = byteOf(context, Pfem.Degrees, node);
    const isOnRim = byteOf(context, Pfem.IsOnRim, node) > 0;

    let area: f64 = 0;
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
    for (let k: u32 = 0; k < degree; k++) {
      const neighbour = indexAt(ring, k);
      const after = indexAt(ring, k + 1 < degree ? k + 1 : 0);
      const other = stateOf(context, neighbour);
      const otherKind = byteOf(context, Pfem.Kinds, neighbour);
      const reach = sub(pairOf(other, State.X), place);
      const isInWater = kind === Kind.Wet || otherKind === Kind.Wet;

      let coefficient = both(0);
      let face: f64 = 0;
      if (dimension === 1) {
        face = isInWater ? 1 : 0;
        coefficient = f64x2(copysign(0.5 * face, first(reach)), 0);
      } else {
        const hasLeft = (k + 1 < degree || !isOnRim) && (isInWater || byteOf(context, Pfem.Kinds, after) === Kind.Wet);
        const hasRight = (k > 0 || !isOnRim) && (isInWater || byteOf(context, Pfem.Kinds, before) === Kind.Wet);
        let span = both(0);
        if (hasLeft) span = sub(pairOf(stateOf(context, after), State.X), place);
        if (hasRight) span = sub(span, sub(pairOf(stateOf(context, before), State.X), place));
        coefficient = mul(v128.shuffle<f64>(span, span, 1, 0), f64x2(1.0 / 6, -1.0 / 6));
        if (hasLeft !== hasRight) span = add(span, mul(both(hasLeft ? -0.5 : 0.5), reach));
        face = sqrt(lengthSquared(span)) * (1.0 / 3);
      }
      before = neighbour;
      store<f64>(faces + 8 * k, face);
      if (face === 0) continue;

      const otherDepth = numberOf(other, State.Depth);
      let rise = numberOf(other, State.Surface) - surface;
      let change = sub(pairOf(other, State.U), velocity);
      if (otherKind === Kind.Bank) {
        rise = min(rise, 0);
        change = both(0);
      } else if (rise > otherDepth && FILM_RATIO * otherDepth < depth && otherKind === Kind.Wet) {
        rise = otherDepth + ((rise - otherDepth) * FILM_RATIO * otherDepth) / depth;
      }
      area += inner(coefficient, reach);
      perimeter += face;
      if (otherDepth > deepest) deepest = otherDepth;
      surfaceSlope = add(surfaceSlope, mul(coefficient, both(rise)));
      byX = add(byX, mul(firsts(coefficient, coefficient), change));
      byY = add(byY, mul(seconds(coefficient, coefficient), change));
      reaches = add(reaches, reach);
      rises += rise;
      riseSizes += abs(rise);
      changes = add(changes, change);
      changeSizes = add(changeSizes, f64x2.abs(change));
    }

    const own = ownOf(context, node);
    const slope = slopeOf(context, node);
    if (kind !== Kind.Wet) setNumber(own, Own.Area, area / dimension);
    const perArea = both(1 / flooredArea(context, own));
    surfaceSlope = mul(surfaceSlope, perArea);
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
    setNumber(slope, Slope.RoughSurface, roughness(surfaceBend, riseSizes + weak * feltDepth));
    setNumber(
      slope,
      Slope.RoughVelocity,
      roughness(sumOfLanes(velocityBend), sumOfLanes(changeSizes) + weak * celerity),
    );
    setNumber(slope, Slope.Celerity, celerity);
    const bearable = (2 * MOST_DAMPING * numberOf(own, Own.Area)) / (perimeter * numberOf(context, Pfem.Step));
    setNumber(slope, Slope.Bearable, bearable);
    const drag = numberOf(own, Own.Drag);
    setNumber(own, Own.Friction, drag > 0 && feltDepth > 1e-100 ? drag / (feltDepth * Math.cbrt(feltDepth)) : 0);
  }
}
