// Fourth pass: damps each edge's departure from a linear field, in velocity by a force and in surface by an exchange
// of volume. That is of third order in smooth flow and nothing in a plane one; at a bore it acts on the whole
// difference, as an upwind flux does. Both ends work out the same terms, so volume and momentum are kept.
import { addressOf, indexAt, numberOf } from "../context";
import { add, both, dot, first, firsts, greater, lengthSquared, mul, second, seconds, sub } from "../simd";
import { CHUNK_PARTICLES, Kind, Own, Pfem, Slope, State } from "./layout";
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

/** The shoreline goes at most this many sizes in a step, so that the land before it is cleared in time. */
const SHORE_STRIDE: f64 = 0.45;

function lesserOf(a: f64, b: f64): f64 {
  return a < b ? a : b;
}

function greaterOf(a: f64, b: f64): f64 {
  return a > b ? a : b;
}

export function dampParticles(context: usize, begin: usize, end: usize): void {
  const step = numberOf(context, Pfem.Step);
  const gravity = numberOf(context, Pfem.Gravity);
  const record = addressOf(context, Pfem.ChunkRates) + 16 * (begin / CHUNK_PARTICLES);
  v128.store(record, both(0));
  for (let node = begin; node < end; node++) {
    const kind = byteOf(context, Pfem.Kinds, node);
    if (kind <= <u32>Kind.Land) continue;
    const state = stateOf(context, node);
    const slope = slopeOf(context, node);
    const velocity = pairOf(state, State.U);
    const depth = numberOf(state, State.Depth);
    const surface = numberOf(state, State.Surface);
    const celerity = numberOf(slope, Slope.Celerity);
    const ring = addressOf(context, Pfem.Rings) + 4 * firstSlotOf(context, node);
    const faces = addressOf(context, Pfem.Faces) + 8 * firstSlotOf(context, node);
    const degree = byteOf(context, Pfem.Degrees, node);

    let inflow: f64 = 0;
    let signals: f64 = 0;
    let force = both(0);
    for (let k: u32 = 0; k < degree; k++) {
      const face = load<f64>(faces + 8 * k);
      if (face === 0) continue;
      const neighbour = indexAt(ring, k);
      const other = stateOf(context, neighbour);
      const otherSlope = slopeOf(context, neighbour);
      const otherKind = byteOf(context, Pfem.Kinds, neighbour);
      const otherDepth = numberOf(other, State.Depth);
      const otherCelerity = numberOf(otherSlope, Slope.Celerity);
      const rise = numberOf(other, State.Surface) - surface;
      const change = sub(pairOf(other, State.U), velocity);
      // A particle that slides along a slope rocks as if in water half as deep as the bed's step.
      const rocking = gravity * (greaterOf(depth, otherDepth) + 0.5 * abs(rise - otherDepth + depth));
      const speeds = f64x2.sqrt(f64x2(rocking, lengthSquared(change)));
      signals += face * (first(speeds) + second(speeds));
      // Particles without water follow, and push nothing.
      if (otherKind === Kind.Bank || (kind === Kind.Wet && otherKind !== Kind.Wet)) continue;

      const reach = mul(both(0.5), sub(pairOf(other, State.X), pairOf(state, State.X)));
      const rough = greater(pairOf(slope, Slope.RoughSurface), pairOf(otherSlope, Slope.RoughSurface));
      const byX = add(pairOf(slope, Slope.UByX), pairOf(otherSlope, Slope.UByX));
      const byY = add(pairOf(slope, Slope.UByY), pairOf(otherSlope, Slope.UByY));
      const linear = dot(byX, firsts(reach, reach), byY, seconds(reach, reach));
      const jump = sub(change, mul(both(1 - second(rough)), linear));
      const signal = 0.5 * (celerity + otherCelerity) + second(speeds);
      if (kind !== Kind.Wet) {
        force = add(force, mul(both(0.5 * face * lesserOf(signal, numberOf(slope, Slope.Bearable))), jump));
        continue;
      }
      const bearable = lesserOf(numberOf(slope, Slope.Bearable), numberOf(otherSlope, Slope.Bearable));
      force = add(force, mul(both(0.5 * face * lesserOf(signal, bearable) * lesserOf(depth, otherDepth)), jump));

      const slopes = add(pairOf(slope, Slope.SurfaceX), pairOf(otherSlope, Slope.SurfaceX));
      // Each can give only the water that stands above the other's bed.
      const mostIn = greaterOf(0, lesserOf(otherDepth, rise + depth));
      const mostOut = greaterOf(0, lesserOf(depth, otherDepth - rise));
      const head = greaterOf(-mostOut, lesserOf(mostIn, rise - (1 - first(rough)) * inner(slopes, reach)));
      const flow = 0.5 * face * lesserOf(lesserOf(celerity, otherCelerity), bearable) * head;
      inflow += flow;
      force = add(force, mul(both(greaterOf(0, flow)), change));
    }

    const own = ownOf(context, node);
    const inertia = kind === Kind.Wet ? numberOf(own, Own.Volume) + step * inflow : numberOf(own, Own.Area);
    setNumber(own, Own.GainVolume, step * inflow);
    setPair(own, Own.GainU, mul(force, both(inertia > 1e-200 ? step / inertia : 0)));

    let rate = (0.5 * signals) / flooredArea(context, own);
    if (kind !== Kind.Wet) rate = max(rate, sqrt(lengthSquared(velocity)) / (SHORE_STRIDE * numberOf(own, Own.Size)));
    if (!(rate <= load<f64>(record))) v128.store(record, f64x2(rate >= 0 ? rate : Infinity, <f64>node));
  }
}
