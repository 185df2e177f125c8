// Least-squares gradients of depth, surface and velocity over the natural neighbours, and each one's range among them.
//
// A bank (a dry neighbour above the surface) is left out of the fit, since no water goes that way: a plane surface then
// stays plane up to the last wet node.
import { addressOf, indexAt, numberOf } from "../context";
import { BLOCK_NODES, CHUNK_BLOCKS, Fpm } from "../layout";
import { add, both, dot, first, greater, lengthSquared, lesser, mul, second, sub } from "../simd";
import { endOfBlock } from "./blocks";

/** Byte offsets in a node's scratch record: how far its neighbours lie below and above it. */
export enum Range {
  LevelLow = 0,
  LevelHigh = 16,
  FlowLow = 32,
  FlowHigh = 48,
  HasBank = 64,
  /** Room for a fit that leaves banks out. */
  Fit = 72,
  Bytes = 96,
}

/** Below this ratio of determinant to squared trace the neighbours lie on a line, and only its slope is fitted. */
const COLLINEAR: f64 = 1e-3;

/** Stores half the inverse of the normal matrix, since a reach is half the way to the neighbour. */
function invert(fit: usize, squares: v128, product: f64): void {
  const trace = first(squares) + second(squares);
  const determinant = first(squares) * second(squares) - product * product;
  const isPlane = determinant > COLLINEAR * trace * trace;
  const scale = trace > 0 ? 0.5 / (isPlane ? determinant : trace * trace) : 0;
  store<f64>(fit, scale * (isPlane ? second(squares) : first(squares)));
  store<f64>(fit, scale * (isPlane ? -product : product), 8);
  store<f64>(fit, scale * (isPlane ? first(squares) : second(squares)), 16);
}

/** Works out `Fpm.Fit`, once for a cloud. */
export function measureChunk(context: usize, chunk: usize): void {
  const starts = addressOf(context, Fpm.SlotStart);
  const end = endOfBlock(context, (chunk + 1) * CHUNK_BLOCKS - 1);
  for (let node = chunk * CHUNK_BLOCKS * BLOCK_NODES; node < end; node++) {
    let squares = both(0);
    let product: f64 = 0;
    let longest: f64 = 0;
    for (let slot = indexAt(starts, node); slot < indexAt(starts, node + 1); slot++) {
      const reach = v128.load(addressOf(context, Fpm.SlotReach) + slot * 16);
      squares = add(squares, mul(reach, reach));
      product += first(reach) * second(reach);
      longest = max(longest, lengthSquared(reach));
    }
    const fit = addressOf(context, Fpm.Fit) + node * 32;
    invert(fit, squares, product);
    store<f64>(fit, longest, 24);
  }
}

function storeGradient(at: usize, fit: usize, byX: v128, byY: v128): void {
  const xy = v128.load64_splat(fit, 8);
  v128.store(at, dot(v128.load64_splat(fit), byX, xy, byY));
  v128.store(at, dot(xy, byX, v128.load64_splat(fit, 16), byY), 16);
}

/** Fits every wet node as if all its neighbours were wet, which needs no branch, and then again where one may not be. */
export function fitNodes(context: usize, begin: usize, end: usize, ranges: usize): void {
  const states = addressOf(context, Fpm.State);
  const starts = addressOf(context, Fpm.SlotStart);
  const others = addressOf(context, Fpm.SlotNode);
  const reaches = addressOf(context, Fpm.SlotReach);
  let nearLand: u32 = 0;

  for (let node = begin, range = ranges; node < end; node++, range += Range.Bytes) {
    const level = v128.load(states + node * 32);
    if (first(level) <= numberOf(context, Fpm.DryDepth)) continue;
    const flow = v128.load(states + node * 32, 16);
    let levelLow = both(0);
    let levelHigh = both(0);
    let flowLow = both(0);
    let flowHigh = both(0);
    let levelByX = both(0);
    let levelByY = both(0);
    let flowByX = both(0);
    let flowByY = both(0);
    for (let slot = indexAt(starts, node), to = indexAt(starts, node + 1); slot < to; slot++) {
      const other = states + indexAt(others, slot) * 32;
      const x = v128.load64_splat(reaches + slot * 16);
      const y = v128.load64_splat(reaches + slot * 16, 8);
      const levelStep = sub(v128.load(other), level);
      levelLow = lesser(levelLow, levelStep);
      levelHigh = greater(levelHigh, levelStep);
      levelByX = add(levelByX, mul(levelStep, x));
      levelByY = add(levelByY, mul(levelStep, y));
      const flowStep = sub(v128.load(other, 16), flow);
      flowLow = lesser(flowLow, flowStep);
      flowHigh = greater(flowHigh, flowStep);
      flowByX = add(flowByX, mul(flowStep, x));
      flowByY = add(flowByY, mul(flowStep, y));
    }
    v128.store(range, levelLow, Range.LevelLow);
    v128.store(range, levelHigh, Range.LevelHigh);
    v128.store(range, flowLow, Range.FlowLow);
    v128.store(range, flowHigh, Range.FlowHigh);
    store<bool>(range, false, Range.HasBank);
    const half = addressOf(context, Fpm.Half) + node * 96;
    const fit = addressOf(context, Fpm.Fit) + node * 32;
    storeGradient(half + 32, fit, levelByX, levelByY);
    storeGradient(half + 64, fit, flowByX, flowByY);
    // Rounding keeps order, so no dry neighbour is missed.
    nearLand |= (<u32>(first(levelLow) <= numberOf(context, Fpm.DryDepth) - first(level))) << (<u32>(node - begin));
  }
  for (; nearLand !== 0; nearLand &= nearLand - 1) {
    fitBesideLand(context, begin + ctz(nearLand), ranges + ctz(nearLand) * Range.Bytes);
  }
}

function fitBesideLand(context: usize, node: usize, range: usize): void {
  const states = addressOf(context, Fpm.State);
  const starts = addressOf(context, Fpm.SlotStart);
  const level = v128.load(states + node * 32);
  const flow = v128.load(states + node * 32, 16);
  let flowLow = both(0);
  let flowHigh = both(0);
  let levelByX = both(0);
  let levelByY = both(0);
  let flowByX = both(0);
  let flowByY = both(0);
  let squares = both(0);
  let product: f64 = 0;
  for (let slot = indexAt(starts, node), to = indexAt(starts, node + 1); slot < to; slot++) {
    const other = states + indexAt(addressOf(context, Fpm.SlotNode), slot) * 32;
    const levelStep = sub(v128.load(other), level);
    const reach = v128.load(addressOf(context, Fpm.SlotReach) + slot * 16);
    const x = both(first(reach));
    const y = both(second(reach));
    if (load<f64>(other) > numberOf(context, Fpm.DryDepth)) {
      const flowStep = sub(v128.load(other, 16), flow);
      flowLow = lesser(flowLow, flowStep);
      flowHigh = greater(flowHigh, flowStep);
      flowByX = add(flowByX, mul(flowStep, x));
      flowByY = add(flowByY, mul(flowStep, y));
    } else if (second(levelStep) >= 0) {
      store<bool>(range, true, Range.HasBank);
      continue;
    }
    levelByX = add(levelByX, mul(levelStep, x));
    levelByY = add(levelByY, mul(levelStep, y));
    squares = add(squares, mul(reach, reach));
    product += first(reach) * second(reach);
  }
  v128.store(range, flowLow, Range.FlowLow);
  v128.store(range, flowHigh, Range.FlowHigh);
  const half = addressOf(context, Fpm.Half) + node * 96;
  invert(range + Range.Fit, squares, product);
  storeGradient(half + 32, range + Range.Fit, levelByX, levelByY);
  storeGradient(half + 64, range + Range.Fit, flowByX, flowByY);
}
