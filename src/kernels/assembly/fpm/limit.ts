// Limits the fitted gradients, by default as Barth and Jespersen (1989) do, and finds each node's inertia.
//
// Depth and surface are not limited towards a bank. Beside one the velocity has no gradient: a one-sided one leaves a
// current along the shore undamped, and ripples can feed it.
import { addressOf, indexAt, numberOf } from "../context";
import { Fpm, Limiter } from "../layout";
import { both, dot, first, firsts, greater, lengthSquared, lesser, mul, second } from "../simd";
import { Range } from "./fit";
import { allowedShare, blended, deepShare } from "./limiters";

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

/** Where the depths around differ by under this share, the node's own serves for its inertia, which then hardly ever binds. */
const EVEN_SHARE: f64 = 0.1;

/** Whether both gradients keep within their neighbours' range over the longest reach, whatever its direction. */
function keepsWithin(gradient: usize, reachSquared: v128, range: usize): v128 {
  const x = v128.load(gradient);
  const y = v128.load(gradient, 16);
  const low = v128.load(range);
  const high = v128.load(range, 16);
  return f64x2.le(mul(dot(x, x, y, y), reachSquared), lesser(mul(low, low), mul(high, high)));
}

/** Most nodes of smooth, open water plainly need no limiting, and are passed over. */
export function limitNodes(context: usize, begin: usize, end: usize, ranges: usize): void {
  const isPlain = <i32>numberOf(context, Fpm.Limiter) === Limiter.Mc && numberOf(context, Fpm.IsBlended) === 0;
  let doubtful: u32 = 0;
  for (let node = begin, range = ranges; node < end; node++, range += Range.Bytes) {
    const depth = load<f64>(addressOf(context, Fpm.State) + node * 32);
    store<f64>(addressOf(context, Fpm.Inertia) + node * 8, 0);
    if (depth <= numberOf(context, Fpm.DryDepth)) continue;
    const half = addressOf(context, Fpm.Half) + node * 96;
    const reachSquared = v128.load64_splat(addressOf(context, Fpm.Fit) + node * 32, 24);
    const isWithin = v128.and(
      keepsWithin(half + 32, reachSquared, range + Range.LevelLow),
      keepsWithin(half + 64, reachSquared, range + Range.FlowLow),
    );
    const isEven = load<f64>(range, Range.LevelHigh) - load<f64>(range, Range.LevelLow) < EVEN_SHARE * depth;
    const isSmooth = load<f64>(addressOf(context, Fpm.Roughness) + node * 8) < ROUGH_SHARE * depth;
    const isFree =
      <u32>isPlain &
      <u32>i64x2.all_true(isWithin) &
      <u32>isEven &
      <u32>isSmooth &
      <u32>!load<bool>(range, Range.HasBank);
    store<f64>(addressOf(context, Fpm.Inertia) + node * 8, INERTIA_SHARE * depth);
    doubtful |= (isFree ^ 1) << (<u32>(node - begin));
  }
  for (; doubtful !== 0; doubtful &= doubtful - 1) {
    limitNode(context, begin + ctz(doubtful), ranges + ctz(doubtful) * Range.Bytes);
  }
}

function limitNode(context: usize, node: usize, range: usize): void {
  const states = addressOf(context, Fpm.State);
  const reaches = addressOf(context, Fpm.SlotReach);
  const others = addressOf(context, Fpm.SlotNode);
  const from = indexAt(addressOf(context, Fpm.SlotStart), node);
  const to = indexAt(addressOf(context, Fpm.SlotStart), node + 1);
  const half = addressOf(context, Fpm.Half) + node * 96;
  const hasBank = load<bool>(range, Range.HasBank);
  const zero = both(0);
  let levelX = v128.load(half, 32);
  let levelY = v128.load(half, 48);
  const flowX = v128.load(half, 64);
  const flowY = v128.load(half, 80);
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
      if (
        load<f64>(other) <= numberOf(context, Fpm.DryDepth) &&
        load<f64>(other, 8) >= load<f64>(states + node * 32, 8)
      )
        continue;
    }
    const levelChange = dot(levelX, x, levelY, y);
    levelFall = lesser(levelFall, levelChange);
    levelRise = greater(levelRise, levelChange);
  }

  const level = v128.load(states + node * 32);
  const levelLow = v128.load(range, Range.LevelLow);
  const levelHigh = v128.load(range, Range.LevelHigh);
  const limiter = <i32>numberOf(context, Fpm.Limiter);
  const roughness = load<f64>(addressOf(context, Fpm.Roughness) + node * 8);
  const faded = 2 - roughness / (ROUGH_SHARE * (first(level) + first(levelHigh)));
  const trust = greater(zero, both(faded));
  const levelShare = lesser(trust, allowedShare(limiter, levelLow, levelFall, levelHigh, levelRise));
  const flowShare = lesser(
    hasBank ? zero : trust,
    allowedShare(limiter, v128.load(range, Range.FlowLow), flowFall, v128.load(range, Range.FlowHigh), flowRise),
  );
  store<f64>(
    addressOf(context, Fpm.Inertia) + node * 8,
    INERTIA_SHARE * (first(level) + first(levelShare) * first(levelRise)),
  );
  if (numberOf(context, Fpm.IsBlended) > 0) {
    const discharge = lengthSquared(mul(v128.load(states + node * 32, 16), firsts(level, level)));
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
  v128.store(half, levelX, 32);
  v128.store(half, levelY, 48);
  v128.store(half, mul(flowX, flowShare), 64);
  v128.store(half, mul(flowY, flowShare), 80);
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
