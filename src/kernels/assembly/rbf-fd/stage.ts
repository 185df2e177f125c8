// One Runge–Kutta stage of our two schemes, with η the surface:
//
//   ∂h/∂t = −∇·(h u)        ∂u/∂t = −(u·∇)u − g ∇η + sources
//
// g ∇η is the tensor (6) of Brecht and others (2017) with M = I, and the bed's source term. Over a smooth bed the
// divergence is expanded to u·∇h + h ∇·u, which is exact for more flows. Every sum is over differences from the node's
// own value, so that a constant gives exactly zero. Nodes that the finite-volume scheme takes are interpolated linearly
// in time towards its result.
import {
  accelerationBySources,
  alongWallAt,
  frictionFactor,
  gravityOf,
  hasFriction,
  heightsOf,
  velocityOf,
} from "../finite-volume/operations";
import { add, both, dot, first, firsts, inner, lengthSquared, mul, second, seconds, sub } from "../simd";
import {
  BoundaryTerms,
  baseAt,
  boundaryOf,
  fallbackOf,
  findingsOf,
  firstEntryOf,
  Gradient,
  gradientAt,
  hasMeanDischarge,
  Inspected,
  inputOf,
  inspectedAt,
  isSolvedOf,
  isUnbalancedOf,
  meanDischargeAt,
  outputOf,
  rateAt,
  rateWeightAt,
  resultWeightOf,
  Start,
  stageCountOf,
  stageEndOf,
  stageOf,
  startAt,
  stencilNodeAt,
  stencilNodeOf,
  stepLengthOf,
} from "./fields.generated";
import { Finding } from "./kinds";

/**
 * The part of the normal acceleration that a wall turns into a rise, as the outgoing characteristic would have it.
 * With none of it short waves grow at a wall, and with all of it longer ones do.
 */
const CHARACTERISTIC: f64 = 0.25;

/** Friction takes a stage's depth to be at least this fraction of that at the start. */
const MIN_DEPTH_RATIO: f64 = 0.25;

export function takeStage(context: usize, begin: usize, end: usize): void {
  const stage = <usize>stageOf(context);
  const stages = <usize>stageCountOf(context);
  for (let node = begin; node < end; node++) {
    if (isSolvedOf(context, node) === 0) continue;
    const rate = rateAt(context, node * stages + stage);
    if (findingsOf(context, node) & Finding.RoughBed) ratesFromDischarge(context, node, rate);
    else ratesFromVelocity(context, node, rate);
  }
  for (let node = begin; node < end; node++) {
    const output = outputOf(context) + node * Start.Bytes;
    if (hasMeanDischarge(context)) addDischarge(context, node);
    if (isSolvedOf(context, node) === 0) {
      followFallback(context, node, output);
      continue;
    }
    const rates = rateAt(context, node * stages);
    addOtherTerms(context, node, rates + stage * Start.Bytes);
    let heights = both(0);
    let velocity = both(0);
    for (let k: usize = 0; k <= stage; k++) {
      const weight = v128.load64_splat(rateWeightAt(context, k));
      heights = add(heights, mul(weight, v128.load(rates + k * Start.Bytes, Start.Depth)));
      velocity = add(velocity, mul(weight, v128.load(rates + k * Start.Bytes, Start.U)));
    }
    v128.store(output, add(v128.load(baseAt(context, node), Start.Depth), heights), Start.Depth);
    v128.store(output, add(v128.load(baseAt(context, node), Start.U), velocity), Start.U);
  }
}

export function followFallback(context: usize, node: usize, output: usize): void {
  const heights = v128.load(startAt(context, node), Start.Depth);
  const velocity = v128.load(startAt(context, node), Start.U);
  const fraction = both(stageEndOf(context));
  v128.store(output, add(heights, mul(fraction, sub(heightsOf(fallbackOf(context), node), heights))), Start.Depth);
  v128.store(output, add(velocity, mul(fraction, sub(velocityOf(fallbackOf(context), node), velocity))), Start.U);
}

function addDischarge(context: usize, node: usize): void {
  const state = inputOf(context) + node * Start.Bytes;
  const part = mul(both(resultWeightOf(context) * load<f64>(state, Start.Depth)), v128.load(state, Start.U));
  const sum = meanDischargeAt(context, node);
  v128.store(sum, stageOf(context) === 0 ? part : add(v128.load(sum), part));
}

function ratesFromVelocity(context: usize, node: usize, rate: usize): void {
  const states = inputOf(context);
  const others = stencilNodeAt(context, 0);
  const weights = gradientAt(context, 0);
  const heights = v128.load(states + node * Start.Bytes, Start.Depth);
  const velocity = v128.load(states + node * Start.Bytes, Start.U);
  let heightX = both(0);
  let heightY = both(0);
  let velocityX = both(0);
  let velocityY = both(0);
  for (let entry = firstEntryOf(context, node) + 1, last = firstEntryOf(context, node + 1); entry < last; entry++) {
    const other = states + load<u32>(others + entry * sizeof<u32>()) * Start.Bytes;
    const heightStep = sub(v128.load(other, Start.Depth), heights);
    const velocityStep = sub(v128.load(other, Start.U), velocity);
    const inX = v128.load64_splat(weights + entry * Gradient.Bytes, Gradient.X);
    const inY = v128.load64_splat(weights + entry * Gradient.Bytes, Gradient.Y);
    heightX = add(heightX, mul(inX, heightStep));
    heightY = add(heightY, mul(inY, heightStep));
    velocityX = add(velocityX, mul(inX, velocityStep));
    velocityY = add(velocityY, mul(inY, velocityStep));
  }
  const divergence =
    inner(velocity, firsts(heightX, heightY)) + first(heights) * (first(velocityX) + second(velocityY));
  storeRates(context, rate, divergence, velocity, velocityX, velocityY, seconds(heightX, heightY));
}

function ratesFromDischarge(context: usize, node: usize, rate: usize): void {
  const states = inputOf(context);
  const others = stencilNodeAt(context, 0);
  const weights = gradientAt(context, 0);
  const surface = v128.load64_splat(states + node * Start.Bytes, Start.Surface);
  const velocity = v128.load(states + node * Start.Bytes, Start.U);
  const discharge = mul(v128.load64_splat(states + node * Start.Bytes, Start.Depth), velocity);
  let divergence = both(0);
  let slope = both(0);
  // ∂u/∂x with ∂v/∂y, and ∂v/∂x with ∂u/∂y.
  let straight = both(0);
  let crossed = both(0);
  for (let entry = firstEntryOf(context, node) + 1, last = firstEntryOf(context, node + 1); entry < last; entry++) {
    const other = states + load<u32>(others + entry * sizeof<u32>()) * Start.Bytes;
    const weight = v128.load(weights + entry * Gradient.Bytes);
    const otherVelocity = v128.load(other, Start.U);
    const velocityStep = sub(otherVelocity, velocity);
    divergence = add(
      divergence,
      mul(weight, sub(mul(v128.load64_splat(other, Start.Depth), otherVelocity), discharge)),
    );
    slope = add(slope, mul(weight, sub(v128.load64_splat(other, Start.Surface), surface)));
    straight = add(straight, mul(weight, velocityStep));
    crossed = add(crossed, mul(weight, v128.shuffle<f64>(velocityStep, velocityStep, 1, 0)));
  }
  const total = first(divergence) + second(divergence);
  storeRates(context, rate, total, velocity, firsts(straight, crossed), seconds(crossed, straight), slope);
}

function storeRates(
  context: usize,
  rate: usize,
  divergence: f64,
  velocity: v128,
  byX: v128,
  byY: v128,
  slope: v128,
): void {
  const advection = dot(firsts(velocity, velocity), byX, seconds(velocity, velocity), byY);
  v128.store(rate, both(-divergence), Start.Depth);
  v128.store(rate, sub(mul(both(-gravityOf(fallbackOf(context))), slope), advection), Start.U);
}

/** The source terms, and then the boundary conditions. */
function addOtherTerms(context: usize, node: usize, rate: usize): void {
  const fallback = fallbackOf(context);
  const depth = load<f64>(inputOf(context) + node * Start.Bytes, Start.Depth);
  const velocity = v128.load(inputOf(context) + node * Start.Bytes, Start.U);
  let acceleration = add(v128.load(rate, Start.U), accelerationBySources(fallback, node, depth, velocity));
  if (hasFriction(fallback)) {
    const ratio = max(MIN_DEPTH_RATIO, depth / load<f64>(startAt(context, node), Start.Depth));
    const k = load<f64>(inspectedAt(context, node), Inspected.Friction) * frictionFactor(fallback, ratio);
    // Only without a fall-back can it be so stiff as to reach this bound.
    const decay = min(k * sqrt(lengthSquared(velocity)), 1 / stepLengthOf(context));
    acceleration = sub(acceleration, mul(both(decay), velocity));
  }
  if (isUnbalancedOf(context) > 0) {
    // Thin water counts as half the stencil's depth, or the false force would end the run in one step.
    const signal = load<f64>(inspectedAt(context, node), Inspected.SignalSpeed);
    const divisor = max(
      depth / gravityOf(fallback),
      0.5 * (signal / gravityOf(fallback)) * (signal / gravityOf(fallback)),
    );
    acceleration = sub(acceleration, mul(both(1 / divisor), imbalance(context, node, depth)));
  }
  const terms = boundaryOf(context, node);
  if (terms !== 0) {
    const free = add(acceleration, v128.load(terms, BoundaryTerms.U));
    acceleration = alongWallAt(fallback, node, free);
    const blocked = inner(sub(free, acceleration), v128.load(terms, BoundaryTerms.NormalX));
    const rise = both(CHARACTERISTIC * sqrt(max<f64>(0, depth) / gravityOf(fallback)) * blocked);
    v128.store(rate, add(v128.load(rate, Start.Depth), add(rise, v128.load(terms, BoundaryTerms.Depth))), Start.Depth);
  }
  v128.store(rate, acceleration, Start.U);
}

/** ∇(h² / 2) by the plain matrix, less the tensor's mean × ∇h: the force that the tensor takes away. */
export function imbalance(context: usize, node: usize, mean: f64): v128 {
  const depth = load<f64>(inputOf(context) + node * Start.Bytes, Start.Depth);
  let sum = both(0);
  for (let entry = firstEntryOf(context, node) + 1; entry < firstEntryOf(context, node + 1); entry++) {
    const other = load<f64>(inputOf(context) + stencilNodeOf(context, entry) * Start.Bytes, Start.Depth);
    sum = add(sum, mul(v128.load(gradientAt(context, entry)), both((other - depth) * (0.5 * (other + depth) - mean))));
  }
  return sum;
}
