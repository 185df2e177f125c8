// Puts the last stage in place of the finite-volume result at the solved nodes.
//
// The conservative scheme moves each cell's mean h̄ by the fluxes through its faces alone. The stages' value at the node
// is then drawn towards the one that has this mean: h ← h + RELAXATION (h̄ − M h), with M the mean of a fit.
import {
  dryDepthOf,
  firstHalfEdgeOf,
  hasMeanDepth,
  heightsOf,
  inverseAreaOf,
  markOverwritten,
  massFluxOf,
  meanDepthOf,
  setMeanDepth,
  setWater,
} from "../finite-volume/operations";
import { first } from "../simd";
import {
  averageWeightAt,
  fallbackOf,
  firstEntryOf,
  isSolvedOf,
  outputOf,
  Start,
  startAt,
  stencilNodeAt,
  stepLengthOf,
} from "./fields.generated";

/** The two agree to the scheme's order, so any fraction keeps that. A whole one lets modes along a wall grow. */
const RELAXATION: f64 = 0.5;

export function commitNodes(context: usize, begin: usize, end: usize): void {
  const fallback = fallbackOf(context);
  for (let node = begin; node < end; node++) {
    const isSolved = isSolvedOf(context, node) > 0;
    markOverwritten(fallback, node, isSolved);
    if (!isSolved) {
      if (hasMeanDepth(fallback)) setMeanDepth(fallback, node, first(heightsOf(fallback, node)));
      continue;
    }
    const result = outputOf(context) + node * Start.Bytes;
    // A surface below the bed is dry land.
    const depth = hasMeanDepth(fallback) ? conserve(context, node) : max<f64>(0, load<f64>(result, Start.Depth));
    setWater(fallback, node, depth, v128.load(result, Start.U));
  }
}

/** Updates the mean, and returns the depth at the node. */
function conserve(context: usize, node: usize): f64 {
  const fallback = fallbackOf(context);
  let outflow: f64 = 0;
  for (
    let halfEdge = firstHalfEdgeOf(fallback, node), to = firstHalfEdgeOf(fallback, node + 1);
    halfEdge < to;
    halfEdge++
  )
    outflow += massFluxOf(fallback, halfEdge);
  const mean = meanDepthOf(fallback, node) - stepLengthOf(context) * inverseAreaOf(fallback, node) * outflow;
  setMeanDepth(fallback, node, mean);
  const predicted = load<f64>(outputOf(context) + node * Start.Bytes, Start.Depth);
  const depth = predicted + RELAXATION * (mean - predicted - meanRise(context, outputOf(context), node));
  return min(depth, mean) <= dryDepthOf(fallback) ? mean : depth;
}

/** How far the surface's mean over the cell lies above its value at the node. The bed counts as level, which keeps a lake so. */
function meanRise(context: usize, states: usize, node: usize): f64 {
  const others = stencilNodeAt(context, 0);
  const weights = averageWeightAt(context, 0);
  const surface = load<f64>(states + node * Start.Bytes, Start.Surface);
  let rise: f64 = 0;
  for (let entry = firstEntryOf(context, node) + 1, to = firstEntryOf(context, node + 1); entry < to; entry++) {
    const other = states + load<u32>(others + entry * sizeof<u32>()) * Start.Bytes;
    rise += load<f64>(weights + entry * sizeof<f64>()) * (load<f64>(other, Start.Surface) - surface);
  }
  return rise;
}

/** Before the first step: marks the nodes that it will solve, and finds their means. */
export function startNodes(context: usize, begin: usize, end: usize): void {
  const fallback = fallbackOf(context);
  for (let node = begin; node < end; node++) {
    markOverwritten(fallback, node, isSolvedOf(context, node) > 0);
    if (isSolvedOf(context, node) === 0 || !hasMeanDepth(fallback)) continue;
    const mean = meanDepthOf(fallback, node) + meanRise(context, startAt(context, 0), node);
    if (mean > dryDepthOf(fallback)) setMeanDepth(fallback, node, mean);
  }
}
