// Fourth pass: damps each edge's departure from a linear field, in velocity by a force and in surface by an exchange
// of volume. That is of third order in smooth flow and nothing in a plane one; at a bore it acts on the whole
// difference, as an upwind flux does. Both ends work out the same terms, so volume and momentum are kept.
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
import { CHUNK_PARTICLES, FILM_RATIO, Kind, Own, Pfem, Slope, State } from "./layout";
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

/** A particle without water is damped at this many times its rocking speed, as the wedge behind it is too thin to. */
const SHORE_DAMPING: f64 = 2;

/** In a step the shoreline goes at most this many sizes over the land, and water as far past a rooted particle. */
const STRIDE: f64 = 0.45;

/**
 * Weighing by depth makes the surface's gradient lean towards deep water, and this share of the bias that the
 * surface's curvature then causes is taken out again. With all of it gone, ripples at a beach are no longer damped.
 */
const UNBIASED: f64 = 0.9;

export function dampParticles(context: usize, begin: usize, end: usize): void {
  const states = addressOf(context, Pfem.States);
  const slopeRecords = addressOf(context, Pfem.Slopes);
  const kinds = addressOf(context, Pfem.Kinds);
  const step = numberOf(context, Pfem.Step);
  const gravity = numberOf(context, Pfem.Gravity);
  const record = addressOf(context, Pfem.ChunkRates) + 16 * (begin / CHUNK_PARTICLES);
  v128.store(record, both(0));
  for (let node = begin; node < end; node++) {
    const kind = kindOf(kinds, node);
    if (kind <= <u32>Kind.Land) continue;
    const state = stateOf(states, node);
    const slope = slopeOf(slopeRecords, node);
    const velocity = pairOf(state, State.U);
    const depth = numberOf(state, State.Depth);
    const surface = numberOf(state, State.Surface);
    const celerity = numberOf(slope, Slope.Celerity);
    const ring = addressOf(context, Pfem.Rings) + 4 * firstSlotOf(context, node);
    const faces = addressOf(context, Pfem.Faces) + 16 * firstSlotOf(context, node);
    const degree = byteOf(context, Pfem.Degrees, node);

    let inflow: f64 = 0;
    let signals: f64 = 0;
    let force = both(0);
    let bias = both(0);
    for (let k: u32 = 0; k < degree; k++) {
      const face = load<f64>(faces + 16 * k);
      if (face === 0) continue;
      const neighbour = indexAt(ring, k);
      const other = stateOf(states, neighbour);
      const otherSlope = slopeOf(slopeRecords, neighbour);
      const otherKind = kindOf(kinds, neighbour);
      const otherDepth = numberOf(other, State.Depth);
      const otherCelerity = numberOf(otherSlope, Slope.Celerity);
      const rise = numberOf(other, State.Surface) - surface;
      const change = sub(pairOf(other, State.U), velocity);
      // A particle that slides along a slope rocks as if in water half as deep as the bed's step.
      const rocking = gravity * (greaterOf(depth, otherDepth) + 0.5 * abs(rise - otherDepth + depth));
      const speeds = f64x2.sqrt(f64x2(rocking, lengthSquared(change)));
      signals += face * (first(speeds) + second(speeds));
      if (otherKind === Kind.Bank) continue;

      const reach = mul(both(0.5), sub(pairOf(other, State.X), pairOf(state, State.X)));
      const rough = greater(pairOf(slope, Slope.RoughSurface), pairOf(otherSlope, Slope.RoughSurface));
      if (FILM_RATIO * otherDepth >= depth || otherKind !== Kind.Wet) {
        const bend = inner(sub(pairOf(otherSlope, Slope.SurfaceX), pairOf(slope, Slope.SurfaceX)), reach);
        const lean = f64x2.promote_low_f32x4(v128.load64_zero(faces + 16 * k, 8));
        bias = add(bias, mul(lean, both((1 - first(rough)) * bend)));
      }
      // Particles without water follow, and push nothing.
      if (kind === Kind.Wet && otherKind !== Kind.Wet) continue;

      const byX = add(pairOf(slope, Slope.UByX), pairOf(otherSlope, Slope.UByX));
      const byY = add(pairOf(slope, Slope.UByY), pairOf(otherSlope, Slope.UByY));
      const linear = dot(byX, firsts(reach, reach), byY, seconds(reach, reach));
      const jump = sub(change, mul(both(1 - second(rough)), linear));
      const signal = 0.5 * (celerity + otherCelerity) + second(speeds);
      if (kind !== Kind.Wet) {
        force = add(
          force,
          mul(
            both(
              0.5 * face * lesserOf(SHORE_DAMPING * first(speeds) + second(speeds), numberOf(slope, Slope.Bearable)),
            ),
            jump,
          ),
        );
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
    bias = mul(bias, both(UNBIASED * (1 - numberOf(own, Own.Rooted)) * numberOf(own, Own.LeanScale)));
    setPair(own, Own.PullX, sub(pairOf(slope, Slope.SurfaceX), bias));
    setNumber(own, Own.GainVolume, step * inflow);
    setPair(own, Own.GainU, mul(force, both(inertia > 1e-200 ? step / inertia : 0)));

    let rate = (0.5 * signals) / flooredArea(context, own);
    const passing = kind === Kind.Wet ? numberOf(own, Own.Rooted) : 1;
    if (passing > 0) rate = max(rate, (passing * sqrt(lengthSquared(velocity))) / (STRIDE * numberOf(own, Own.Size)));
    if (!(rate <= load<f64>(record))) v128.store(record, f64x2(rate >= 0 ? rate : Infinity, <f64>node));
  }
}
