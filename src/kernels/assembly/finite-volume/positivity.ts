// The positivity-preserving flux limiter: the draining time of Bollermann, Noelle and Lukáčová-Medviďová (2011).
//
//   F_ij ← F_ij min(1, A_i h_i / (Δt Σ_j max(F_ij, 0)))    for each outflow F_ij > 0 of node i
//
// The opposite half-edge takes the same flux, so mass is conserved and no depth is clipped. Only the upwind node changes
// an edge, and the other reads no more than its sign, so threads cannot disagree.
import { add, both, first, greater, mul, sub } from "../simd";
import { stepOf } from "./blocks";
import {
  Cell,
  cellAt,
  dryDepthOf,
  firstHalfEdgeOf,
  massFluxAt,
  massFluxOf,
  momentumFluxAt,
  oppositeOf,
  Predicted,
  predictedAt,
  State,
  stateAt,
} from "./fields.generated";

/** The fraction of its water that a node may give: the rest covers the round-off of summing its outflows. */
const MAX_OUTFLOW: f64 = 1 - 1e-14;

export function limitOutflows(context: usize, begin: usize, end: usize): void {
  const dry = dryDepthOf(context);
  for (let node = begin; node < end; node++) {
    const from = firstHalfEdgeOf(context, node);
    const to = firstHalfEdgeOf(context, node + 1);
    let outflow = both(0);
    for (let at = massFluxAt(context, from), last = massFluxAt(context, to); at < last; at += sizeof<f64>()) {
      outflow = add(outflow, greater(both(0), v128.load64_zero(at)));
    }
    const asked = stepOf(context, node) * load<f64>(cellAt(context, node), Cell.InverseArea) * first(outflow);
    const depth = load<f64>(stateAt(context, node), State.Depth);
    const available = depth > dry ? MAX_OUTFLOW * depth : 0;
    if (asked <= available) continue;

    const velocity = v128.load(predictedAt(context, node), Predicted.U);
    for (let halfEdge = from; halfEdge < to; halfEdge++) {
      const mass = massFluxOf(context, halfEdge);
      if (mass <= 0) continue;
      const opposite = oppositeOf(context, halfEdge);
      const limited = mass * (available / asked);
      const withheld = mul(both(mass - limited), velocity);
      store<f64>(massFluxAt(context, halfEdge), limited);
      store<f64>(massFluxAt(context, opposite), -limited);
      v128.store(momentumFluxAt(context, halfEdge), sub(v128.load(momentumFluxAt(context, halfEdge)), withheld));
      v128.store(momentumFluxAt(context, opposite), add(v128.load(momentumFluxAt(context, opposite)), withheld));
    }
  }
}
