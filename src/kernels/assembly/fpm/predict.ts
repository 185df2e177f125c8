// First pass: limited gradients of depth h, surface w and velocity at each node, and the node half a step on.
//
//   h' = w' = −u·∇h − h ∇·u        u' = −(u·∇)u − g ∇w − friction
//
// The gradients are least-squares fits over the natural neighbours, by default limited as by Barth and Jespersen (1989).
// A bank (a dry neighbour above the surface) is left out of the fit, and h and w are not limited towards it,
// since no water goes that way: a plane surface then stays plane up to the last wet node. Beside a bank the
// velocity has no gradient: a one-sided one leaves a current along the shore undamped, and ripples can feed it.
import { addressOf, indexAt, numberOf } from "../context";
import { BLOCK_NODES, CHUNK_BLOCKS, Fpm } from "../layout";
import { add, both, dot, first, firsts, greater, lengthSquared, lesser, mul, second, seconds, sub } from "../simd";
import { endOfBlock, stepOf, wake } from "./blocks";
import { allowedShare, blended, deepShare } from "./limiters";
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
  const limiter = <i32>numberOf(context, Fpm.Limiter);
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
    const faded = 2 - roughness / (ROUGH_SHARE * (first(level) + first(levelHigh)));
    const trust = greater(zero, both(faded));
    const levelShare = lesser(trust, allowedShare(limiter, levelLow, levelFall, levelHigh, levelRise));
    const flowShare = lesser(hasBank ? zero : trust, allowedShare(limiter, flowLow, flowFall, flowHigh, flowRise));
    store<f64>(inertia, INERTIA_SHARE * (first(level) + first(levelShare) * first(levelRise)));
    if (numberOf(context, Fpm.IsBlended) > 0) {
      const discharge = lengthSquared(mul(flow, firsts(level, level)));
      const deep = deepShare(
        first(level) + 0.75 * first(levelLow),
        bedStepAt(context, node),
        discharge,
        numberOf(context, Fpm.Gravity),
      );
      levelX = blended(levelX, mul(levelX, levelShare), deep);
      levelY = blended(levelY, mul(levelY, levelShare), deep);
      // The surface is never steeper than its own fit, which keeps still water still at a shore.
      const kept = f64x2(
        1,
        min(1, (second(levelRise) - second(levelFall)) / max(1e-300, spanOf(context, node, levelX, levelY))),
      );
      levelX = mul(levelX, lesser(trust, kept));
      levelY = mul(levelY, lesser(trust, kept));
    } else {
      levelX = mul(levelX, levelShare);
      levelY = mul(levelY, levelShare);
    }
    flowX = mul(flowX, flowShare);
    flowY = mul(flowY, flowShare);

    const halfStep = numberOf(context, Fpm.PredictedShare) * stepOf(context, node);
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

/** Three quarters of the bed's greatest step to a neighbour. */
function bedStepAt(context: usize, node: usize): f64 {
  const starts = addressOf(context, Fpm.SlotStart);
  const cells = addressOf(context, Fpm.Cell);
  let most: f64 = 0;
  for (let slot = indexAt(starts, node); slot < indexAt(starts, node + 1); slot++) {
    const other = indexAt(addressOf(context, Fpm.SlotNode), slot);
    most = max(most, abs(load<f64>(cells + other * 24) - load<f64>(cells + node * 24)));
  }
  return 0.75 * most;
}

/** From the lowest midpoint to the highest, under a gradient of the surface. */
function spanOf(context: usize, node: usize, levelX: v128, levelY: v128): f64 {
  const starts = addressOf(context, Fpm.SlotStart);
  let fall: f64 = 0;
  let rise: f64 = 0;
  for (let slot = indexAt(starts, node); slot < indexAt(starts, node + 1); slot++) {
    const reach = addressOf(context, Fpm.SlotReach) + slot * 16;
    const change = second(levelX) * load<f64>(reach) + second(levelY) * load<f64>(reach, 8);
    fall = min(fall, change);
    rise = max(rise, change);
  }
  return rise - fall;
}
