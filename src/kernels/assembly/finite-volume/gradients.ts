// Least-squares gradients of depth, surface and velocity over the natural neighbours,
//
//   ∇φ_i = (Σ_j d_ij d_ijᵀ)⁻¹ Σ_j d_ij (φ_j − φ_i),    d_ij = x_j − x_i,
//
// and each one's range among them. An emerged dry neighbour, one above the surface, is left out, since no water goes
// that way: a plane surface then stays plane up to the last wet node. "Heights" are depth and surface, in two lanes.
import { add, both, dot, first, greater, lengthSquared, lesser, mul, second, sub } from "../simd";
import {
  dryDepthOf,
  firstHalfEdgeOf,
  LeastSquares,
  leastSquaresAt,
  neighbourAt,
  neighbourOf,
  Offset,
  offsetAt,
  Predicted,
  predictedAt,
  State,
  stateAt,
} from "./fields.generated";

/** Byte offsets in a node's scratch record: how far its neighbours lie below and above it. */
export enum Range {
  HeightLow = 0,
  HeightHigh = 16,
  VelocityLow = 32,
  VelocityHigh = 48,
  HasEmergedNeighbour = 64,
  /** Room for the matrix of a fit that leaves those out. */
  Matrix = 72,
  Bytes = 96,
}

/** Below this ratio of determinant to squared trace the neighbours lie on a line, and only its slope is fitted. */
const COLLINEAR: f64 = 1e-3;

/** Stores half the inverse of the normal matrix, since an offset is half the way to the neighbour. */
function invert(matrix: usize, squares: v128, product: f64): void {
  const trace = first(squares) + second(squares);
  const determinant = first(squares) * second(squares) - product * product;
  const isPlane = determinant > COLLINEAR * trace * trace;
  const scale = trace > 0 ? 0.5 / (isPlane ? determinant : trace * trace) : 0;
  store<f64>(matrix, scale * (isPlane ? second(squares) : first(squares)), LeastSquares.Xx);
  store<f64>(matrix, scale * (isPlane ? -product : product), LeastSquares.Xy);
  store<f64>(matrix, scale * (isPlane ? first(squares) : second(squares)), LeastSquares.Yy);
}

/** Once for a cloud. */
export function invertNormalMatrices(context: usize, begin: usize, end: usize): void {
  for (let node = begin; node < end; node++) {
    let squares = both(0);
    let product: f64 = 0;
    let longest: f64 = 0;
    for (let halfEdge = firstHalfEdgeOf(context, node); halfEdge < firstHalfEdgeOf(context, node + 1); halfEdge++) {
      const offset = v128.load(offsetAt(context, halfEdge));
      squares = add(squares, mul(offset, offset));
      product += first(offset) * second(offset);
      longest = max(longest, lengthSquared(offset));
    }
    invert(leastSquaresAt(context, node), squares, product);
    store<f64>(leastSquaresAt(context, node), longest, LeastSquares.MaxOffsetSquared);
  }
}

function storeGradients(
  to: usize,
  matrix: usize,
  heightX: v128,
  heightY: v128,
  velocityX: v128,
  velocityY: v128,
): void {
  const xx = v128.load64_splat(matrix, LeastSquares.Xx);
  const xy = v128.load64_splat(matrix, LeastSquares.Xy);
  const yy = v128.load64_splat(matrix, LeastSquares.Yy);
  v128.store(to, dot(xx, heightX, xy, heightY), Predicted.DepthX);
  v128.store(to, dot(xy, heightX, yy, heightY), Predicted.DepthY);
  v128.store(to, dot(xx, velocityX, xy, velocityY), Predicted.UX);
  v128.store(to, dot(xy, velocityX, yy, velocityY), Predicted.UY);
}

/** Fits every wet node as if all its neighbours were wet, which needs no branch, and then again where one may not be. */
export function fitGradients(context: usize, begin: usize, end: usize, ranges: usize): void {
  const states = stateAt(context, 0);
  let nearLand: u32 = 0;

  for (let node = begin, range = ranges; node < end; node++, range += Range.Bytes) {
    const heights = v128.load(states + node * State.Bytes, State.Depth);
    if (first(heights) <= dryDepthOf(context)) continue;
    const velocity = v128.load(states + node * State.Bytes, State.U);
    let heightLow = both(0);
    let heightHigh = both(0);
    let velocityLow = both(0);
    let velocityHigh = both(0);
    let heightByX = both(0);
    let heightByY = both(0);
    let velocityByX = both(0);
    let velocityByY = both(0);
    const last = neighbourAt(context, firstHalfEdgeOf(context, node + 1));
    let offset = offsetAt(context, firstHalfEdgeOf(context, node));
    for (let at = neighbourAt(context, firstHalfEdgeOf(context, node)); at < last; at += sizeof<u32>()) {
      const other = states + load<u32>(at) * State.Bytes;
      const x = v128.load64_splat(offset, Offset.X);
      const y = v128.load64_splat(offset, Offset.Y);
      offset += Offset.Bytes;
      const heightStep = sub(v128.load(other, State.Depth), heights);
      heightLow = lesser(heightLow, heightStep);
      heightHigh = greater(heightHigh, heightStep);
      heightByX = add(heightByX, mul(heightStep, x));
      heightByY = add(heightByY, mul(heightStep, y));
      const velocityStep = sub(v128.load(other, State.U), velocity);
      velocityLow = lesser(velocityLow, velocityStep);
      velocityHigh = greater(velocityHigh, velocityStep);
      velocityByX = add(velocityByX, mul(velocityStep, x));
      velocityByY = add(velocityByY, mul(velocityStep, y));
    }
    v128.store(range, heightLow, Range.HeightLow);
    v128.store(range, heightHigh, Range.HeightHigh);
    v128.store(range, velocityLow, Range.VelocityLow);
    v128.store(range, velocityHigh, Range.VelocityHigh);
    store<bool>(range, false, Range.HasEmergedNeighbour);
    const matrix = leastSquaresAt(context, node);
    storeGradients(predictedAt(context, node), matrix, heightByX, heightByY, velocityByX, velocityByY);
    // Rounding keeps order, so no dry neighbour is missed.
    nearLand |= (<u32>(first(heightLow) <= dryDepthOf(context) - first(heights))) << (<u32>(node - begin));
  }
  for (; nearLand !== 0; nearLand &= nearLand - 1) {
    fitBesideLand(context, begin + ctz(nearLand), ranges + ctz(nearLand) * Range.Bytes);
  }
}

function fitBesideLand(context: usize, node: usize, range: usize): void {
  const heights = v128.load(stateAt(context, node), State.Depth);
  const velocity = v128.load(stateAt(context, node), State.U);
  let velocityLow = both(0);
  let velocityHigh = both(0);
  let heightByX = both(0);
  let heightByY = both(0);
  let velocityByX = both(0);
  let velocityByY = both(0);
  let squares = both(0);
  let product: f64 = 0;
  for (
    let halfEdge = firstHalfEdgeOf(context, node), to = firstHalfEdgeOf(context, node + 1);
    halfEdge < to;
    halfEdge++
  ) {
    const other = stateAt(context, neighbourOf(context, halfEdge));
    const heightStep = sub(v128.load(other, State.Depth), heights);
    const offset = v128.load(offsetAt(context, halfEdge));
    const x = both(first(offset));
    const y = both(second(offset));
    if (load<f64>(other, State.Depth) > dryDepthOf(context)) {
      const velocityStep = sub(v128.load(other, State.U), velocity);
      velocityLow = lesser(velocityLow, velocityStep);
      velocityHigh = greater(velocityHigh, velocityStep);
      velocityByX = add(velocityByX, mul(velocityStep, x));
      velocityByY = add(velocityByY, mul(velocityStep, y));
    } else if (second(heightStep) >= 0) {
      store<bool>(range, true, Range.HasEmergedNeighbour);
      continue;
    }
    heightByX = add(heightByX, mul(heightStep, x));
    heightByY = add(heightByY, mul(heightStep, y));
    squares = add(squares, mul(offset, offset));
    product += first(offset) * second(offset);
  }
  v128.store(range, velocityLow, Range.VelocityLow);
  v128.store(range, velocityHigh, Range.VelocityHigh);
  invert(range + Range.Matrix, squares, product);
  storeGradients(predictedAt(context, node), range + Range.Matrix, heightByX, heightByY, velocityByX, velocityByY);
}
