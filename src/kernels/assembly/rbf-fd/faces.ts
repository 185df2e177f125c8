// The mass flux of the conservative scheme through a face between two nodes that RBF-FD solves:
//
//   F_ij = Σ_k w_k · q̄_k + DISSIPATION length signal (B η_i − B η_j),
//
// with q̄ the discharge as a mean over the step. The flux is linear in it, so one pass serves all stages. The second term
// is hyperviscosity as a flux (Jameson, Schmidt and Turkel, 1981). Every other face keeps its upwind flux.
import {
  firstHalfEdgeOf,
  inverseAreaOf,
  massFluxOf,
  meanDepthOf,
  neighbourOf,
  setMassFlux,
} from "../finite-volume/operations";
import { add, both, first, mul, second } from "../simd";
import {
  FaceWeight,
  faceHalfEdgeOf,
  faceLengthOf,
  faceNodeAt,
  faceWeightAt,
  fallbackOf,
  firstFaceEntryOf,
  firstFaceOf,
  hyperviscosityOf,
  Inspected,
  inspectedAt,
  isSolvedOf,
  MeanDischarge,
  meanDischargeAt,
  Start,
  startAt,
  stepLengthOf,
} from "./fields.generated";
import { viscosityBetween } from "./viscosity";

/** With none, modes over a rough bed grow; with three times as much, modes along a wall do. */
const DISSIPATION: f64 = 0.1;

/** The fraction of its water that a node may give: the rest covers the round-off of summing its outflows. */
const MAX_OUTFLOW: f64 = 1 - 1e-14;

export function computeFaceFluxes(context: usize, begin: usize, end: usize): void {
  const fallback = fallbackOf(context);
  const discharges = meanDischargeAt(context, 0);
  const others = faceNodeAt(context, 0);
  const weights = faceWeightAt(context, 0);
  for (let node = begin; node < end; node++) {
    if (isSolvedOf(context, node) === 0) continue;
    const own = inspectedAt(context, node);
    for (let face = firstFaceOf(context, node), to = firstFaceOf(context, node + 1); face < to; face++) {
      const neighbour = neighbourOf(fallback, faceHalfEdgeOf(context, face));
      if (isSolvedOf(context, neighbour) === 0) continue;
      let sum = both(0);
      for (
        let entry = firstFaceEntryOf(context, face), last = firstFaceEntryOf(context, face + 1);
        entry < last;
        entry++
      ) {
        const discharge = v128.load(discharges + load<u32>(others + entry * sizeof<u32>()) * MeanDischarge.Bytes);
        sum = add(sum, mul(v128.load(weights + entry * FaceWeight.Bytes), discharge));
      }
      const other = inspectedAt(context, neighbour);
      const signal = min(load<f64>(own, Inspected.SignalSpeed), load<f64>(other, Inspected.SignalSpeed));
      const jump = load<f64>(own, Inspected.SurfaceNoise) - load<f64>(other, Inspected.SurfaceNoise);
      const damping = DISSIPATION * hyperviscosityOf(context) * faceLengthOf(context, face) * signal * jump;
      const fall =
        load<f64>(startAt(context, node), Start.Surface) - load<f64>(startAt(context, neighbour), Start.Surface);
      setMassFlux(
        fallback,
        faceHalfEdgeOf(context, face),
        first(sum) + second(sum) + damping + viscosityBetween(context, node, neighbour) * fall,
      );
    }
  }
}

/** As in `finite-volume/positivity.ts`, for the new fluxes alone: the upwind ones have moved their other node already. */
export function limitFaceFluxes(context: usize, begin: usize, end: usize): void {
  const fallback = fallbackOf(context);
  for (let node = begin; node < end; node++) {
    if (isSolvedOf(context, node) === 0) continue;
    const from = firstHalfEdgeOf(fallback, node);
    const to = firstHalfEdgeOf(fallback, node + 1);
    const available =
      (MAX_OUTFLOW * meanDepthOf(fallback, node)) / (stepLengthOf(context) * inverseAreaOf(fallback, node));
    let outflow: f64 = 0;
    for (let halfEdge = from; halfEdge < to; halfEdge++) outflow += max<f64>(0, massFluxOf(fallback, halfEdge));
    if (outflow <= available) continue;
    let upwind: f64 = 0;
    for (let halfEdge = from; halfEdge < to; halfEdge++) {
      if (isSolvedOf(context, neighbourOf(fallback, halfEdge)) === 0)
        upwind += max<f64>(0, massFluxOf(fallback, halfEdge));
    }
    const factor = available > upwind ? (available - upwind) / (outflow - upwind) : 0;
    for (let halfEdge = from; halfEdge < to; halfEdge++) {
      const flux = massFluxOf(fallback, halfEdge);
      if (flux > 0 && isSolvedOf(context, neighbourOf(fallback, halfEdge)) > 0)
        setMassFlux(fallback, halfEdge, factor * flux);
    }
  }
}
