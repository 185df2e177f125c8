// All that the kernels of a scheme that falls back on the finite-volume one may do with its memory.
import { State, stateAt } from "./fields.generated";

export { endOfBlock, isActive, stepOf } from "./blocks";
export { dryDepthOf, gravityOf, hasFriction, unresolvedBedStepOf } from "./fields.generated";
export { frictionCoefficientOf, withFriction } from "./friction";

/** Depth and surface. */
export function heightsOf(context: usize, node: usize): v128 {
  return v128.load(stateAt(context, node), State.Depth);
}

export function velocityOf(context: usize, node: usize): v128 {
  return v128.load(stateAt(context, node), State.U);
}

/** The surface follows when the scheme is told that its state was overwritten. */
export function setWater(context: usize, node: usize, depth: f64, velocity: v128): void {
  store<f64>(stateAt(context, node), depth, State.Depth);
  v128.store(stateAt(context, node), velocity, State.U);
}
