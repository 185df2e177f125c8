// The first and last passes of a step: velocity Verlet for Du/Dt = −g ∇η − k |u| u.
import { addressOf, numberOf } from "../context";
import { add, both, lengthSquared, mul, sub } from "../simd";
import { Kind, Own, Pfem, State } from "./layout";
import { byteOf, ownOf, pairOf, setNumber, setPair, stateOf } from "./records";

/**
 * The velocity half a step on. Friction is k |old| × new, which is second order and keeps a steady flow; as it grows
 * stiff, |old| gives way to the speed of a backward Euler step, which cannot oscillate.
 */
function kicked(context: usize, node: usize, velocity: v128): v128 {
  const half = 0.5 * numberOf(context, Pfem.Step);
  const pull = mul(both(half * numberOf(context, Pfem.Gravity)), pairOf(ownOf(context, node), Own.PullX));
  let free = sub(velocity, pull);
  const held = half * numberOf(context, Pfem.Gravity) * numberOf(ownOf(context, node), Own.Grip);
  if (held > 0 && byteOf(context, Pfem.Kinds, node) !== Kind.Wet)
    free = mul(free, both(max(0, 1 - held / sqrt(lengthSquared(free)))));
  const drag = half * numberOf(ownOf(context, node), Own.Friction);
  if (drag === 0) return free;
  const freeSpeed = sqrt(lengthSquared(free));
  const backward = (2 * freeSpeed) / (1 + sqrt(1 + 4 * drag * freeSpeed));
  const stiffness = drag * backward;
  const speed = (sqrt(lengthSquared(velocity)) + stiffness * backward) / (1 + stiffness);
  return mul(free, both(1 / (1 + drag * speed)));
}

export function moveParticles(context: usize, begin: usize, end: usize): void {
  const step = both(numberOf(context, Pfem.Step));
  for (let node = begin; node < end; node++) {
    if (byteOf(context, Pfem.Kinds, node) <= <u32>Kind.Land) continue;
    const state = stateOf(addressOf(context, Pfem.States), node);
    const velocity = kicked(context, node, pairOf(state, State.U));
    const rooted = byteOf(context, Pfem.Kinds, node) === Kind.Wet ? numberOf(ownOf(context, node), Own.Rooted) : 0;
    const shift = mul(mul(step, both(1 - rooted)), velocity);
    setPair(state, State.U, velocity);
    setPair(state, State.ShiftX, shift);
    setPair(state, State.X, add(pairOf(state, State.X), shift));
  }
}

export function settleParticles(context: usize, begin: usize, end: usize): void {
  for (let node = begin; node < end; node++) {
    const kind = byteOf(context, Pfem.Kinds, node);
    if (kind <= <u32>Kind.Land) continue;
    const state = stateOf(addressOf(context, Pfem.States), node);
    const own = ownOf(context, node);
    setPair(state, State.U, kicked(context, node, add(pairOf(state, State.U), pairOf(own, Own.GainU))));
    if (kind !== Kind.Wet) continue;
    const volume = numberOf(own, Own.Volume) + numberOf(own, Own.GainVolume);
    const depth = volume / numberOf(own, Own.Area);
    setNumber(own, Own.Volume, volume);
    setNumber(state, State.Depth, depth);
    setNumber(state, State.Surface, depth + numberOf(own, Own.Bed));
  }
}
