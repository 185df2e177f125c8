// What a Runge–Kutta scheme needs between its Euler steps; see `time/integrators.ts`.
import { add, both, mul, sub } from "../simd";
import {
  FluxSum,
  firstHalfEdgeOf,
  fluxSumAt,
  fluxWeightOf,
  massFluxAt,
  massFluxOf,
  momentumFluxAt,
  State,
  startStateAt,
  startWeightOf,
  stateAt,
} from "./fields.generated";

export function saveStart(context: usize, begin: usize, end: usize): void {
  memory.copy(startStateAt(context, begin), stateAt(context, begin), (end - begin) * State.Bytes);
}

export function restoreStart(context: usize, begin: usize, end: usize): void {
  memory.copy(stateAt(context, begin), startStateAt(context, begin), (end - begin) * State.Bytes);
}

/** U ← α U_start + (1 − α) U, for depth and discharge (Shu and Osher, 1988). */
export function combineWithStart(context: usize, begin: usize, end: usize): void {
  const alpha = startWeightOf(context);
  for (let node = begin; node < end; node++) {
    const state = stateAt(context, node);
    const start = startStateAt(context, node);
    const own = load<f64>(state, State.Depth);
    const depth = own + alpha * (load<f64>(start, State.Depth) - own);
    const weight = depth > 0 ? (alpha * load<f64>(start, State.Depth)) / depth : 0;
    const velocity = v128.load(state, State.U);
    store<f64>(state, depth, State.Depth);
    v128.store(state, add(velocity, mul(both(weight), sub(v128.load(start, State.U), velocity))), State.U);
  }
}

export function addFluxes(context: usize, begin: usize, end: usize): void {
  const weight = fluxWeightOf(context);
  for (let halfEdge = firstHalfEdgeOf(context, begin), to = firstHalfEdgeOf(context, end); halfEdge < to; halfEdge++) {
    const sum = fluxSumAt(context, halfEdge);
    const momentum = mul(both(weight), v128.load(momentumFluxAt(context, halfEdge)));
    v128.store(sum, add(v128.load(sum, FluxSum.X), momentum), FluxSum.X);
    store<f64>(sum, load<f64>(sum, FluxSum.Mass) + weight * massFluxOf(context, halfEdge), FluxSum.Mass);
  }
}

/** Puts the sum in place of the last stage's fluxes, and clears it for the next step. */
export function takeFluxSum(context: usize, begin: usize, end: usize): void {
  for (let halfEdge = firstHalfEdgeOf(context, begin), to = firstHalfEdgeOf(context, end); halfEdge < to; halfEdge++) {
    const sum = fluxSumAt(context, halfEdge);
    v128.store(momentumFluxAt(context, halfEdge), v128.load(sum, FluxSum.X));
    store<f64>(massFluxAt(context, halfEdge), load<f64>(sum, FluxSum.Mass));
    v128.store(sum, both(0), FluxSum.X);
    store<f64>(sum, 0, FluxSum.Mass);
  }
}
