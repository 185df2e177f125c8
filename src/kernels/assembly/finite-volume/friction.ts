// Quadratic bed friction, ∂u/∂t = −k |u| u, with k = g n² / h^(4/3) (Manning) or g / (C² h) (Chézy).
// It is stiff in thin water, so each stage takes it by backward Euler, which never reverses a flow and keeps a steady one.
import { both, lengthSquared, mul } from "../simd";
import { Friction, frictionAt, isChezyOf, State, stateAt } from "./fields.generated";

/** k, as of the node's last update. */
export function frictionCoefficientOf(context: usize, node: usize): f64 {
  return load<f64>(frictionAt(context, node), Friction.Coefficient);
}

export function setFrictionCoefficient(context: usize, node: usize): void {
  const friction = frictionAt(context, node);
  const depth = load<f64>(stateAt(context, node), State.Depth);
  const power = isChezyOf(context) > 0 ? depth : depth * Math.cbrt(depth);
  store<f64>(friction, load<f64>(friction, Friction.Drag) / power, Friction.Coefficient);
}

/** Solves u + resistance |u| u = velocity, where the resistance is k Δt. */
export function withFriction(velocity: v128, resistance: f64): v128 {
  return mul(velocity, both(2 / (1 + sqrt(1 + 4 * resistance * sqrt(lengthSquared(velocity))))));
}

/** The factor on k when the depth grows by a ratio near 1. The cube root is one step of Halley's method. */
export function frictionFactor(context: usize, ratio: f64): f64 {
  return isChezyOf(context) > 0 ? 1 / ratio : (2 + ratio) / (ratio * (1 + 2 * ratio));
}
