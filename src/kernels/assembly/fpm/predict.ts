// First pass: limited gradients of depth h, surface w and velocity at each node, and the node half a step on.
//
//   h' = w' = −u·∇h − h ∇·u        u' = −(u·∇)u − g ∇w − friction
//
// The gradients are least-squares fits over the natural neighbours, limited as by Barth and Jespersen (1989).
// A bank (a dry neighbour above the surface) is left out of the fit, and h and w are not limited towards it,
// since no water goes that way: a plane surface then stays plane up to the last wet node. Beside a bank the
// velocity has no gradient: a one-sided one leaves a current along the shore undamped, and ripples can feed it.
import { addressOf, indexAt, numberOf } from "../context";
import { BLOCK_NODES, CHUNK_BLOCKS, Fpm } from "../layout";
import { add, both, dot, first, firsts, greater, lesser, mul, second, seconds, sub } from "../simd";
import { endOfBlock, wake } from "./blocks";
import { alongWall, withFriction } from "./velocity";

/** Below this ratio of determinant to squared trace the neighbours lie on a line, and only its slope is fitted. */
const COLLINEAR: f64 = 1e-3;

/**
 * Gradients fade out as the bed's unresolved steps grow from this share of the deepest water around to twice that.
 * Over such ground they feed ripples, which the first-order scheme always damps; from about 0.4 a lake stirs itself.
 */
const ROUGH_SHARE: f64 = 0.15;

/**
 * A node's inertia is at least this share of the depth on its deepest face. On a plane shore that is about the mean
 * depth of its cell, however thin the water is at the node itself; with less, the step would be unstable there.
 */
const INERTIA_SHARE: f64 = 0.3;

/**
 * The share of its own span by which an extrapolation may pass the neighbours' range. Without it, round-off towards a
 * neighbour on the same contour would decide whether a node on a boundary or a shore keeps its gradient.
 */
const LEEWAY: f64 = 1e-3;

export function predictChunk(context: usize, chunk: usize): void {
  for (let block = chunk * CHUNK_BLOCKS; block < (chunk + 1) * CHUNK_BLOCKS; block++) {
    if (wake(context, block)) predictNodes(context, block * BLOCK_NODES, endOfBlock(context, block));
  }
}

function predictNodes(context: usize, begin: usize, end: usize): void {
  const states = addressOf(context, Fpm.State);
  const starts = addressOf(context, Fpm.SlotStart);
  const others = addressOf(context, Fpm.SlotNode);
  const reaches = addressOf(context, Fpm.SlotReach);
  const dry = numberOf(context, Fpm.DryDepth);
  const zero = both(0);

  for (let node = begin; node < end; node++) {
    const level = v128.load(states + node * 32);
    const flow = v128.load(states + node * 32, 16);
    const half = addressOf(context, Fpm.Half) + node * 96;
    const inertia = addressOf(context, Fpm.Inertia) + node * 8;
    if (first(level) <= dry) {
      store<f64>(inertia, 0);
      v128.store(half, f64x2.replace_lane(level, 0, 0));
      for (let at: usize = 16; at < 96; at += 16) v128.store(half + at, zero);
      continue;
    }

    const from = indexAt(starts, node);
    const to = indexAt(starts, node + 1);
    let levelLow = zero;
    let levelHigh = zero;
    let flowLow = zero;
    let flowHigh = zero;
    let levelByX = zero;
    let levelByY = zero;
    let flowByX = zero;
    let flowByY = zero;
    let squares = zero;
    let product: f64 = 0;
    let hasBank = false;
    for (let slot = from; slot < to; slot++) {
      const other = states + indexAt(others, slot) * 32;
      const otherLevel = v128.load(other);
      const levelStep = sub(otherLevel, level);
      levelLow = lesser(levelLow, levelStep);
      levelHigh = greater(levelHigh, levelStep);
      const reach = v128.load(reaches + slot * 16);
      const x = firsts(reach, reach);
      const y = seconds(reach, reach);
      if (first(otherLevel) > dry) {
        const flowStep = sub(v128.load(other, 16), flow);
        flowLow = lesser(flowLow, flowStep);
        flowHigh = greater(flowHigh, flowStep);
        flowByX = add(flowByX, mul(flowStep, x));
        flowByY = add(flowByY, mul(flowStep, y));
      } else if (second(levelStep) >= 0) {
        hasBank = true;
        continue;
      }
      levelByX = add(levelByX, mul(levelStep, x));
      levelByY = add(levelByY, mul(levelStep, y));
      squares = add(squares, mul(reach, reach));
      product += first(x) * first(y);
    }

    // Half the inverse of the normal matrix, since a reach is half the way to the neighbour.
    const trace = first(squares) + second(squares);
    const determinant = first(squares) * second(squares) - product * product;
    const isPlane = determinant > COLLINEAR * trace * trace;
    const scale = trace > 0 ? 0.5 / (isPlane ? determinant : trace * trace) : 0;
    const xx = both(scale * (isPlane ? second(squares) : first(squares)));
    const yy = both(scale * (isPlane ? first(squares) : second(squares)));
    const xy = both(scale * (isPlane ? -product : product));
    let levelX = dot(xx, levelByX, xy, levelByY);
    let levelY = dot(xy, levelByX, yy, levelByY);
    let flowX = dot(xx, flowByX, xy, flowByY);
    let flowY = dot(xy, flowByX, yy, flowByY);

    let levelFall = zero;
    let levelRise = zero;
    let flowFall = zero;
    let flowRise = zero;
    for (let slot = from; slot < to; slot++) {
      const x = v128.load64_splat(reaches + slot * 16);
      const y = v128.load64_splat(reaches + slot * 16, 8);
      const flowChange = dot(flowX, x, flowY, y);
      flowFall = lesser(flowFall, flowChange);
      flowRise = greater(flowRise, flowChange);
      if (hasBank) {
        const other = states + indexAt(others, slot) * 32;
        if (load<f64>(other) <= dry && load<f64>(other, 8) >= second(level)) continue;
      }
      const levelChange = dot(levelX, x, levelY, y);
      levelFall = lesser(levelFall, levelChange);
      levelRise = greater(levelRise, levelChange);
    }
    const roughness = load<f64>(addressOf(context, Fpm.Roughness) + node * 8);
    const trust = greater(zero, both(2 - roughness / (ROUGH_SHARE * (first(level) + first(levelHigh)))));
    const levelShare = lesser(trust, allowedShare(levelLow, levelFall, levelHigh, levelRise));
    const flowShare = lesser(hasBank ? zero : trust, allowedShare(flowLow, flowFall, flowHigh, flowRise));
    store<f64>(inertia, INERTIA_SHARE * (first(level) + first(levelShare) * first(levelRise)));
    levelX = mul(levelX, levelShare);
    levelY = mul(levelY, levelShare);
    flowX = mul(flowX, flowShare);
    flowY = mul(flowY, flowShare);

    const halfStep = 0.5 * numberOf(context, Fpm.Step);
    const u = firsts(flow, flow);
    const v = seconds(flow, flow);
    const sinking = first(dot(u, levelX, v, levelY)) + first(level) * (first(flowX) + second(flowY));
    const sunk = lesser(both(halfStep * sinking), firsts(level, level));
    const slowing = add(dot(u, flowX, v, flowY), mul(both(numberOf(context, Fpm.Gravity)), seconds(levelX, levelY)));
    let halfFlow = alongWall(sub(flow, mul(both(halfStep), slowing)), indexAt(addressOf(context, Fpm.Wall), node));
    if (numberOf(context, Fpm.HasFriction) > 0) {
      halfFlow = withFriction(halfFlow, halfStep * load<f64>(addressOf(context, Fpm.Friction) + node * 16, 8));
    }
    v128.store(half, sub(level, sunk));
    v128.store(half, halfFlow, 16);
    v128.store(half, levelX, 32);
    v128.store(half, levelY, 48);
    v128.store(half, flowX, 64);
    v128.store(half, flowY, 80);
  }
}

/** The share of a gradient whose fall and rise stay within the neighbours' range. `lesser` passes over 0 / 0. */
function allowedShare(low: v128, fall: v128, high: v128, rise: v128): v128 {
  const leeway = mul(both(LEEWAY), sub(rise, fall));
  return lesser(lesser(both(1), f64x2.abs(f64x2.div(sub(low, leeway), fall))), f64x2.div(add(high, leeway), rise));
}
