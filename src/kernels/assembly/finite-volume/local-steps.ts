// Local time steps towards a steady flow: equation (23) of Ortega and others (2011),
//
//   Δt_i ∝ size_i / max_j (|u_j| + √(g h_j)),    over the node and its neighbours.
import { lengthSquared } from "../simd";
import {
  Cell,
  cellAt,
  commonRateOf,
  firstHalfEdgeOf,
  gravityOf,
  neighbourOf,
  State,
  stateAt,
  stepFactorAt,
  stepFactorOf,
} from "./fields.generated";

/** No node's step is longer than this many of the shortest, so that one that dries does not race ahead. */
const MAX_STEP_FACTOR: f64 = 20;

function signalSpeed(context: usize, node: usize): f64 {
  const state = stateAt(context, node);
  return sqrt(lengthSquared(v128.load(state, State.U))) + sqrt(gravityOf(context) * load<f64>(state, State.Depth));
}

/** Leaves each node's CFL rate where its factor will be, and the greatest at `greatest`. */
export function findLocalRates(context: usize, begin: usize, end: usize, greatest: usize): void {
  for (let node = begin; node < end; node++) {
    let fastest = signalSpeed(context, node);
    for (let halfEdge = firstHalfEdgeOf(context, node); halfEdge < firstHalfEdgeOf(context, node + 1); halfEdge++) {
      fastest = max(fastest, signalSpeed(context, neighbourOf(context, halfEdge)));
    }
    const rate = fastest * load<f64>(cellAt(context, node), Cell.InverseSize);
    store<f64>(stepFactorAt(context, node), rate);
    store<f64>(greatest, max(load<f64>(greatest), rate));
  }
}

export function setStepFactors(context: usize, begin: usize, end: usize): void {
  for (let node = begin; node < end; node++) {
    const rate = stepFactorOf(context, node);
    store<f64>(stepFactorAt(context, node), rate > 0 ? min(MAX_STEP_FACTOR, commonRateOf(context) / rate) : 1);
  }
}
