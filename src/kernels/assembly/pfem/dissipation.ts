// Artificial dissipation, in the form of a local Lax–Friedrichs (Rusanov) flux on linearly reconstructed states:
//
//   dV_i/dt     = Σ_j ½ ℓ_ij c_ij [η]_ij
//   V_i du_i/dt = Σ_j ½ ℓ_ij s_ij min(h_i, h_j) [u]_ij + the momentum that the exchanged volume brings
//   [φ]_ij      = φ_j − φ_i − (1 − σ_ij) ½ (∇φ_i + ∇φ_j)·(x_j − x_i)
//
// ℓ is the dual face's length, c the lesser celerity, s the signal speed and σ the shock sensor. The term is third
// order in smooth flow, vanishes for linear fields, and is first-order upwind at a bore (σ = 1). It is antisymmetric in
// i and j, so mass and momentum are conserved. It replaces the constant diffusion of Birknes and Pedersen (2006). This
// pass also corrects the bias of ∇η, and finds the CFL rate.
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
import { CHUNK_PARTICLES, FILM_RATIO, Gradient, Kind, Own, Pfem, State, touchesWater } from "./layout";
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

/** A particle without water is damped at this multiple of the wave speed, as the wedge behind it is too thin to. */
const SHORE_DAMPING: f64 = 2;

/** In a step the shoreline moves at most this many spacings over land, and water as far past an Eulerian particle. */
const MAX_TRAVEL: f64 = 0.45;

/**
 * Weighting by depth centres ∇η towards deep water, so a curved surface biases it. This fraction of the bias is
 * removed; with all of it removed, short waves at a beach are no longer damped.
 */
const BIAS_CORRECTION: f64 = 0.9;

export function computeDissipation(context: usize, begin: usize, end: usize): void {
  const states = addressOf(context, Pfem.States);
  const gradients = addressOf(context, Pfem.Gradients);
  const kinds = addressOf(context, Pfem.Kinds);
  const step = numberOf(context, Pfem.Step);
  const gravity = numberOf(context, Pfem.Gravity);
  const cflRecord = addressOf(context, Pfem.CflRates) + 16 * (begin / CHUNK_PARTICLES);
  v128.store(cflRecord, both(0));
  for (let node = begin; node < end; node++) {
    const kind = kindOf(kinds, node);
    if (!touchesWater(kind)) continue;
    const state = stateOf(states, node);
    const gradient = gradientOf(gradients, node);
    const velocity = vectorOf(state, State.U);
    const depth = numberOf(state, State.Depth);
    const surface = numberOf(state, State.Surface);
    const celerity = numberOf(gradient, Gradient.Celerity);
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
      const otherGradient = gradientOf(gradients, neighbour);
      const otherKind = kindOf(kinds, neighbour);
      const otherDepth = numberOf(other, State.Depth);
      const otherCelerity = numberOf(otherGradient, Gradient.Celerity);
      const rise = numberOf(other, State.Surface) - surface;
      const change = sub(vectorOf(other, State.U), velocity);
      // A particle that slides along a slope oscillates as if the water were deeper by half the bed's step.
      const waveSpeedSquared = gravity * (greaterOf(depth, otherDepth) + 0.5 * abs(rise - otherDepth + depth));
      const speeds = f64x2.sqrt(f64x2(waveSpeedSquared, lengthSquared(change)));
      signals += face * (first(speeds) + second(speeds));
      if (otherKind === Kind.Emerged) continue;

      const offset = mul(both(0.5), sub(vectorOf(other, State.X), vectorOf(state, State.X)));
      const sensors = greater(
        vectorOf(gradient, Gradient.SurfaceSensor),
        vectorOf(otherGradient, Gradient.SurfaceSensor),
      );
      if (FILM_RATIO * otherDepth >= depth || otherKind !== Kind.Wet) {
        const curvature = inner(
          sub(vectorOf(otherGradient, Gradient.SurfaceX), vectorOf(gradient, Gradient.SurfaceX)),
          offset,
        );
        const weighting = f64x2.promote_low_f32x4(v128.load64_zero(faces + 16 * k, 8));
        bias = add(bias, mul(weighting, both((1 - first(sensors)) * curvature)));
      }
      // Particles without water follow the wet ones, and exert no force on them.
      if (kind === Kind.Wet && otherKind !== Kind.Wet) continue;

      const byX = add(vectorOf(gradient, Gradient.UByX), vectorOf(otherGradient, Gradient.UByX));
      const byY = add(vectorOf(gradient, Gradient.UByY), vectorOf(otherGradient, Gradient.UByY));
      const linear = dot(byX, firsts(offset, offset), byY, seconds(offset, offset));
      const jump = sub(change, mul(both(1 - second(sensors)), linear));
      const signal = 0.5 * (celerity + otherCelerity) + second(speeds);
      if (kind !== Kind.Wet) {
        force = add(
          force,
          mul(
            both(
              0.5 *
                face *
                lesserOf(SHORE_DAMPING * first(speeds) + second(speeds), numberOf(gradient, Gradient.MaxSignalSpeed)),
            ),
            jump,
          ),
        );
        continue;
      }
      const maxSignalSpeed = lesserOf(
        numberOf(gradient, Gradient.MaxSignalSpeed),
        numberOf(otherGradient, Gradient.MaxSignalSpeed),
      );
      force = add(force, mul(both(0.5 * face * lesserOf(signal, maxSignalSpeed) * lesserOf(depth, otherDepth)), jump));

      const gradientSum = add(vectorOf(gradient, Gradient.SurfaceX), vectorOf(otherGradient, Gradient.SurfaceX));
      // As in hydrostatic reconstruction, each can give only the water that stands above the other's bed.
      const maxIn = greaterOf(0, lesserOf(otherDepth, rise + depth));
      const maxOut = greaterOf(0, lesserOf(depth, otherDepth - rise));
      const surfaceJump = greaterOf(-maxOut, lesserOf(maxIn, rise - (1 - first(sensors)) * inner(gradientSum, offset)));
      const volumeFlux = 0.5 * face * lesserOf(lesserOf(celerity, otherCelerity), maxSignalSpeed) * surfaceJump;
      inflow += volumeFlux;
      force = add(force, mul(both(greaterOf(0, volumeFlux)), change));
    }

    const own = ownOf(context, node);
    const mass = kind === Kind.Wet ? numberOf(own, Own.Volume) + step * inflow : numberOf(own, Own.Area);
    bias = mul(
      bias,
      both(BIAS_CORRECTION * (1 - numberOf(own, Own.EulerianFraction)) * numberOf(own, Own.GradientScale)),
    );
    setVector(own, Own.DrivingSlopeX, sub(vectorOf(gradient, Gradient.SurfaceX), bias));
    setNumber(own, Own.DeltaVolume, step * inflow);
    setVector(own, Own.DeltaU, mul(force, both(mass > 1e-200 ? step / mass : 0)));

    let rate = (0.5 * signals) / flooredArea(context, own);
    const eulerianFraction = kind === Kind.Wet ? numberOf(own, Own.EulerianFraction) : 1;
    if (eulerianFraction > 0)
      rate = max(rate, (eulerianFraction * sqrt(lengthSquared(velocity))) / (MAX_TRAVEL * numberOf(own, Own.Spacing)));
    if (!(rate <= load<f64>(cflRecord))) v128.store(cflRecord, f64x2(rate >= 0 ? rate : Infinity, <f64>node));
  }
}
