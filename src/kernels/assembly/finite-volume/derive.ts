// Brings the rest of a node's record in line with a depth and velocity that were set outside the conservative update.
import { both, lengthSquared } from "../simd";
import { Cell, cellAt, dryDepthOf, hasFriction, holdsWaterAt, State, stateAt, wallOf } from "./fields.generated";
import { setFrictionCoefficient } from "./friction";
import { UNDERFLOW } from "./update";
import { alongWall } from "./wall";

export function deriveFromState(context: usize, block: usize, begin: usize, end: usize): void {
  let holdsWater = false;
  for (let node = begin; node < end; node++) {
    const state = stateAt(context, node);
    const depth = load<f64>(state, State.Depth);
    const isDry = depth <= dryDepthOf(context);
    store<f64>(state, depth + load<f64>(cellAt(context, node), Cell.Bed), State.Surface);
    if (isDry || lengthSquared(v128.load(state, State.U)) < UNDERFLOW) v128.store(state, both(0), State.U);
    if (isDry) continue;
    holdsWater = true;
    if (hasFriction(context)) setFrictionCoefficient(context, node);
  }
  store<bool>(holdsWaterAt(context, block), holdsWater);
}

export function applyWalls(context: usize, begin: usize, end: usize): void {
  for (let node = begin; node < end; node++) {
    const matrix = wallOf(context, node);
    if (matrix === 0) continue;
    const state = stateAt(context, node);
    v128.store(state, alongWall(v128.load(state, State.U), matrix), State.U);
  }
}
