// Time integration: velocity Verlet for the Lagrangian momentum equation Du/Dt = a = −g ∇η − k |u| u,
//
//   u½ = u + (Δt/2) a,   x' = x + Δt (1 − θ) u½,   u' = u½ + (Δt/2) a',
//
// where θ is the Eulerian fraction. It is second order; Birknes and Pedersen (2006) take first-order Euler steps,
// without friction and with θ = 0.
import { addressOf, numberOf } from "../context";
import { add, both, lengthSquared, mul, sub } from "../simd";
import { Kind, Own, Pfem, State, touchesWater } from "./layout";
import { kindOf, ownOf, setNumber, setVector, stateOf, vectorOf } from "./records";

/**
 * The velocity half a step on. Friction is semi-implicit, k |u_old| u_new, which is second order and preserves a steady
 * flow. As it grows stiff, |u_old| is blended into the speed of a backward Euler step, which cannot oscillate.
 */
function halfStepVelocity(context: usize, node: usize, velocity: v128): v128 {
  const halfStep = 0.5 * numberOf(context, Pfem.Step);
  const gravityChange = mul(
    both(halfStep * numberOf(context, Pfem.Gravity)),
    vectorOf(ownOf(context, node), Own.DrivingSlopeX),
  );
  let frictionless = sub(velocity, gravityChange);
  const yieldSpeed = halfStep * numberOf(context, Pfem.Gravity) * numberOf(ownOf(context, node), Own.YieldSlope);
  if (yieldSpeed > 0 && kindOf(addressOf(context, Pfem.Kinds), node) !== Kind.Wet)
    frictionless = mul(frictionless, both(max(0, 1 - yieldSpeed / sqrt(lengthSquared(frictionless)))));
  const drag = halfStep * numberOf(ownOf(context, node), Own.Friction);
  if (drag === 0) return frictionless;
  const frictionlessSpeed = sqrt(lengthSquared(frictionless));
  const backward = (2 * frictionlessSpeed) / (1 + sqrt(1 + 4 * drag * frictionlessSpeed));
  const stiffness = drag * backward;
  const speed = (sqrt(lengthSquared(velocity)) + stiffness * backward) / (1 + stiffness);
  return mul(frictionless, both(1 / (1 + drag * speed)));
}

export function moveParticles(context: usize, begin: usize, end: usize): void {
  const step = both(numberOf(context, Pfem.Step));
  for (let node = begin; node < end; node++) {
    if (!touchesWater(kindOf(addressOf(context, Pfem.Kinds), node))) continue;
    const state = stateOf(addressOf(context, Pfem.States), node);
    const velocity = halfStepVelocity(context, node, vectorOf(state, State.U));
    const eulerianFraction =
      kindOf(addressOf(context, Pfem.Kinds), node) === Kind.Wet
        ? numberOf(ownOf(context, node), Own.EulerianFraction)
        : 0;
    const displacement = mul(mul(step, both(1 - eulerianFraction)), velocity);
    setVector(state, State.U, velocity);
    setVector(state, State.DisplacementX, displacement);
    setVector(state, State.X, add(vectorOf(state, State.X), displacement));
  }
}

export function finishStep(context: usize, begin: usize, end: usize): void {
  for (let node = begin; node < end; node++) {
    const kind = kindOf(addressOf(context, Pfem.Kinds), node);
    if (!touchesWater(kind)) continue;
    const state = stateOf(addressOf(context, Pfem.States), node);
    const own = ownOf(context, node);
    setVector(
      state,
      State.U,
      halfStepVelocity(context, node, add(vectorOf(state, State.U), vectorOf(own, Own.DeltaU))),
    );
    if (kind !== Kind.Wet) continue;
    const volume = numberOf(own, Own.Volume) + numberOf(own, Own.DeltaVolume);
    const depth = volume / numberOf(own, Own.Area);
    setNumber(own, Own.Volume, volume);
    setNumber(state, State.Depth, depth);
    setNumber(state, State.Surface, depth + numberOf(own, Own.Bed));
  }
}
