// All that the kernels of a scheme that falls back on the finite-volume one may do with its memory.
import {
  Cell,
  cellAt,
  isOverwrittenAt,
  massFluxAt,
  meanDepthAt,
  oppositeOf,
  State,
  stateAt,
  wallOf,
} from "./fields.generated";
import { alongWall } from "./wall";

export { endOfBlock, isActive, stepOf } from "./blocks";
export {
  dryDepthOf,
  firstHalfEdgeOf,
  gravityOf,
  hasFriction,
  hasMeanDepth,
  massFluxOf,
  meanDepthOf,
  neighbourOf,
  unresolvedBedStepOf,
} from "./fields.generated";
export { frictionCoefficientOf, frictionFactor, withFriction } from "./friction";
export { accelerationBySources } from "./point-sources";

/** Depth and surface. */
export function heightsOf(context: usize, node: usize): v128 {
  return v128.load(stateAt(context, node), State.Depth);
}

export function velocityOf(context: usize, node: usize): v128 {
  return v128.load(stateAt(context, node), State.U);
}

export function inverseAreaOf(context: usize, node: usize): f64 {
  return load<f64>(cellAt(context, node), Cell.InverseArea);
}

/** What the node's wall, if it has one, leaves of a velocity. */
export function alongWallAt(context: usize, node: usize, velocity: v128): v128 {
  return alongWall(velocity, wallOf(context, node));
}

export function setDepth(context: usize, node: usize, depth: f64): void {
  v128.store(stateAt(context, node), f64x2(depth, depth + load<f64>(cellAt(context, node), Cell.Bed)), State.Depth);
}

export function setMeanDepth(context: usize, node: usize, depth: f64): void {
  store<f64>(meanDepthAt(context, node), depth);
}

/** The opposite half-edge takes the same flux, so mass is conserved. */
export function setMassFlux(context: usize, halfEdge: usize, flux: f64): void {
  store<f64>(massFluxAt(context, halfEdge), flux);
  store<f64>(massFluxAt(context, oppositeOf(context, halfEdge)), -flux);
}

export function markOverwritten(context: usize, node: usize, isOverwritten: bool): void {
  store<bool>(isOverwrittenAt(context, node), isOverwritten);
}

/** The surface follows when the scheme is told that its state was overwritten. */
export function setWater(context: usize, node: usize, depth: f64, velocity: v128): void {
  store<f64>(stateAt(context, node), depth, State.Depth);
  v128.store(stateAt(context, node), velocity, State.U);
}
