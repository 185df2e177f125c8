// Limits the gradients, by default as Barth and Jespersen (1989) do, so that at each edge's midpoint
//
//   min_j φ_j ≤ φ_i + ∇φ_i · d_ij / 2 ≤ max_j φ_j,
//
// and finds each node's desingularisation depth. Depth and surface are not limited towards an emerged dry neighbour.
// Beside one the velocity has no gradient: a one-sided one leaves a current along the shore undamped, and is unstable.
import { both, dot, first, firsts, greater, lengthSquared, lesser, mul, second } from "../simd";
import { Limiter } from "./choices";
import {
  Cell,
  cellAt,
  desingularisationDepthAt,
  dryDepthOf,
  firstHalfEdgeOf,
  gravityOf,
  isBlendedOf,
  isHeldStillOf,
  isOnBoundaryOf,
  LeastSquares,
  leastSquaresAt,
  limiterOf,
  neighbourOf,
  Offset,
  offsetAt,
  Predicted,
  predictedAt,
  State,
  stateAt,
  unresolvedBedStepOf,
} from "./fields.generated";
import { Range } from "./gradients";
import { blended, blendWeight, limiterValue } from "./limiters";

/**
 * Gradients fade out as the unresolved bed step grows from this fraction of the deepest water around to twice that.
 * Over such ground the second-order scheme is linearly unstable from about 0.4, and the first-order scheme never.
 */
const MAX_BED_STEP: f64 = 0.15;

/**
 * Momentum is divided by at least this fraction of the depth on the node's deepest face. On a plane shore that is about
 * the mean depth of its cell, however thin the water is at the node itself; with less, the step would be unstable there.
 */
const DESINGULARISATION: f64 = 0.3;

/** Where the depths around differ by under this fraction, the node's own serves for that of its deepest face. */
const EVEN_DEPTH: f64 = 0.1;

/** Whether two gradients keep within their neighbours' range over the longest offset, whatever its direction. */
function keepsWithin(x: v128, y: v128, offsetSquared: v128, low: v128, high: v128): v128 {
  return f64x2.le(mul(dot(x, x, y, y), offsetSquared), lesser(mul(low, low), mul(high, high)));
}

/** Most nodes of smooth, open water plainly need no limiting, and are passed over. */
export function limitGradients(context: usize, begin: usize, end: usize, ranges: usize): void {
  const isPlain = <i32>limiterOf(context) === Limiter.Mc && isBlendedOf(context) === 0;
  let doubtful: u32 = 0;
  for (let node = begin, range = ranges; node < end; node++, range += Range.Bytes) {
    const depth = load<f64>(stateAt(context, node), State.Depth);
    store<f64>(desingularisationDepthAt(context, node), 0);
    if (depth <= dryDepthOf(context)) continue;
    const own = predictedAt(context, node);
    const offsetSquared = v128.load64_splat(leastSquaresAt(context, node), LeastSquares.MaxOffsetSquared);
    const isWithin = v128.and(
      keepsWithin(
        v128.load(own, Predicted.DepthX),
        v128.load(own, Predicted.DepthY),
        offsetSquared,
        v128.load(range, Range.HeightLow),
        v128.load(range, Range.HeightHigh),
      ),
      keepsWithin(
        v128.load(own, Predicted.UX),
        v128.load(own, Predicted.UY),
        offsetSquared,
        v128.load(range, Range.VelocityLow),
        v128.load(range, Range.VelocityHigh),
      ),
    );
    const isEven = load<f64>(range, Range.HeightHigh) - load<f64>(range, Range.HeightLow) < EVEN_DEPTH * depth;
    const isResolved = unresolvedBedStepOf(context, node) < MAX_BED_STEP * depth;
    const isFree =
      <u32>isPlain &
      <u32>i64x2.all_true(isWithin) &
      <u32>isEven &
      <u32>isResolved &
      <u32>!load<bool>(range, Range.HasEmergedNeighbour);
    store<f64>(desingularisationDepthAt(context, node), DESINGULARISATION * depth);
    doubtful |= (isFree ^ 1) << (<u32>(node - begin));
  }
  for (; doubtful !== 0; doubtful &= doubtful - 1) {
    limitNode(context, begin + ctz(doubtful), ranges + ctz(doubtful) * Range.Bytes);
  }
}

function isEmerged(context: usize, other: usize, surface: f64): bool {
  const state = stateAt(context, other);
  return load<f64>(state, State.Depth) <= dryDepthOf(context) && load<f64>(state, State.Surface) >= surface;
}

function limitNode(context: usize, node: usize, range: usize): void {
  const own = predictedAt(context, node);
  const hasEmergedNeighbour = load<bool>(range, Range.HasEmergedNeighbour);
  const heights = v128.load(stateAt(context, node), State.Depth);
  const zero = both(0);
  let heightX = v128.load(own, Predicted.DepthX);
  let heightY = v128.load(own, Predicted.DepthY);
  const velocityX = v128.load(own, Predicted.UX);
  const velocityY = v128.load(own, Predicted.UY);
  let heightFall = zero;
  let heightRise = zero;
  let velocityFall = zero;
  let velocityRise = zero;
  const offsets = offsetAt(context, 0);
  for (
    let halfEdge = firstHalfEdgeOf(context, node), to = firstHalfEdgeOf(context, node + 1);
    halfEdge < to;
    halfEdge++
  ) {
    const x = v128.load64_splat(offsets + halfEdge * Offset.Bytes, Offset.X);
    const y = v128.load64_splat(offsets + halfEdge * Offset.Bytes, Offset.Y);
    const velocityChange = dot(velocityX, x, velocityY, y);
    velocityFall = lesser(velocityFall, velocityChange);
    velocityRise = greater(velocityRise, velocityChange);
    if (hasEmergedNeighbour && isEmerged(context, neighbourOf(context, halfEdge), second(heights))) continue;
    const heightChange = dot(heightX, x, heightY, y);
    heightFall = lesser(heightFall, heightChange);
    heightRise = greater(heightRise, heightChange);
  }

  const heightLow = v128.load(range, Range.HeightLow);
  const heightHigh = v128.load(range, Range.HeightHigh);
  const limiter = <i32>limiterOf(context);
  const isOneSided = hasEmergedNeighbour || isOnBoundaryOf(context, node) > 0;
  const deepest = first(heights) + first(heightHigh);
  const fade = greater(zero, both(2 - unresolvedBedStepOf(context, node) / (MAX_BED_STEP * deepest)));
  const heightFactor = lesser(fade, limiterValue(limiter, isOneSided, heightLow, heightFall, heightHigh, heightRise));
  const velocityLow = v128.load(range, Range.VelocityLow);
  // Along a wall without slip the velocity is exactly 0, so there is no round-off to allow for.
  const isFree = isOneSided && isHeldStillOf(context, node) === 0;
  const velocityFactor = lesser(
    hasEmergedNeighbour ? zero : fade,
    limiterValue(limiter, isFree, velocityLow, velocityFall, v128.load(range, Range.VelocityHigh), velocityRise),
  );
  store<f64>(
    desingularisationDepthAt(context, node),
    DESINGULARISATION * (first(heights) + first(heightFactor) * first(heightRise)),
  );
  if (isBlendedOf(context) > 0) {
    const discharge = lengthSquared(mul(v128.load(stateAt(context, node), State.U), firsts(heights, heights)));
    const minDepth = first(heights) + 0.75 * first(heightLow);
    const gamma = blendWeight(minDepth, bedStepAt(context, node), discharge, gravityOf(context));
    heightX = blended(heightX, mul(heightX, heightFactor), gamma);
    heightY = blended(heightY, mul(heightY, heightFactor), gamma);
    // The surface is never steeper than its own fit, which keeps the scheme well-balanced at a shore.
    const kept = f64x2(
      1,
      min(1, (second(heightRise) - second(heightFall)) / max(1e-300, surfaceSpan(context, node, heightX, heightY))),
    );
    heightX = mul(heightX, lesser(fade, kept));
    heightY = mul(heightY, lesser(fade, kept));
  } else {
    heightX = mul(heightX, heightFactor);
    heightY = mul(heightY, heightFactor);
  }
  v128.store(own, heightX, Predicted.DepthX);
  v128.store(own, heightY, Predicted.DepthY);
  v128.store(own, mul(velocityX, velocityFactor), Predicted.UX);
  v128.store(own, mul(velocityY, velocityFactor), Predicted.UY);
}

/** Three quarters of the bed's greatest step to a neighbour. */
function bedStepAt(context: usize, node: usize): f64 {
  const bed = load<f64>(cellAt(context, node), Cell.Bed);
  let greatest: f64 = 0;
  for (let halfEdge = firstHalfEdgeOf(context, node); halfEdge < firstHalfEdgeOf(context, node + 1); halfEdge++) {
    greatest = max(greatest, abs(load<f64>(cellAt(context, neighbourOf(context, halfEdge)), Cell.Bed) - bed));
  }
  return 0.75 * greatest;
}

/** From the lowest midpoint to the highest, under a gradient of the surface. */
function surfaceSpan(context: usize, node: usize, heightX: v128, heightY: v128): f64 {
  let fall: f64 = 0;
  let rise: f64 = 0;
  for (let halfEdge = firstHalfEdgeOf(context, node); halfEdge < firstHalfEdgeOf(context, node + 1); halfEdge++) {
    const offset = v128.load(offsetAt(context, halfEdge));
    const change = second(heightX) * first(offset) + second(heightY) * second(offset);
    fall = min(fall, change);
    rise = max(rise, change);
  }
  return rise - fall;
}
