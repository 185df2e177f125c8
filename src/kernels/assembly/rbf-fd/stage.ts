// One Runge–Kutta stage of RBF-FD (Brecht, Bihlo, MacLachlan and Behrens, 2017), with η the surface and q = h u:
//
//   default:  ∂h/∂t = −u·∇h − h ∇·u     ∂u/∂t = −(u·∇)u − g ∇η           plus hyperviscosity on η and u
//   paper:    ∂h/∂t = −∇·q              ∂q/∂t = −∇·(q u) − g (M h) ∇η    plus hyperviscosity on q
//
// (M h) ∇η is their tensor (6) applied to h, with the bed's source term added; the default has M = I. Every sum is over
// differences from the node's own value, so that a constant gives exactly zero. Nodes that the finite-volume scheme
// takes are interpolated linearly in time towards its result.
import {
  frictionCoefficientOf,
  gravityOf,
  hasFriction,
  heightsOf,
  velocityOf,
  withFriction,
} from "../finite-volume/operations";
import { add, both, dot, first, firsts, mul, second, seconds, sub } from "../simd";
import {
  averageWeightOf,
  baseOf,
  fallbackOf,
  firstEntryOf,
  hyperviscosityOf,
  inputOf,
  isPaperOf,
  isSolvedOf,
  isUnbalancedOf,
  minDepthOf,
  outputOf,
  Start,
  signalSpeedOf,
  stageEndOf,
  stageLengthOf,
  startAt,
  startWeightOf,
  stencilNodeAt,
  stencilNodeOf,
  Weights,
  weightsAt,
} from "./fields.generated";

export function stageNodes(context: usize, begin: usize, end: usize): void {
  const fallback = fallbackOf(context);
  for (let node = begin; node < end; node++) {
    const start = startAt(context, node);
    const output = outputOf(context) + node * Start.Bytes;
    if (isSolvedOf(context, node) === 0) {
      interpolate(output, start, heightsOf(fallback, node), velocityOf(fallback, node), stageEndOf(context));
      continue;
    }
    if (isPaperOf(context) > 0) stepDischarge(context, node, output);
    else stepVelocity(context, node, output);
    interpolate(output, output, v128.load(start, Start.Depth), v128.load(start, Start.U), startWeightOf(context));
  }
}

function interpolate(to: usize, from: usize, heights: v128, velocity: v128, fraction: f64): void {
  const ownHeights = v128.load(from, Start.Depth);
  const ownVelocity = v128.load(from, Start.U);
  v128.store(to, add(ownHeights, mul(both(fraction), sub(heights, ownHeights))), Start.Depth);
  v128.store(to, add(ownVelocity, mul(both(fraction), sub(velocity, ownVelocity))), Start.U);
}

function stepVelocity(context: usize, node: usize, output: usize): void {
  const states = inputOf(context);
  const others = stencilNodeAt(context, 0);
  const allWeights = weightsAt(context, 0);
  const heights = v128.load(states + node * Start.Bytes, Start.Depth);
  const velocity = v128.load(states + node * Start.Bytes, Start.U);
  let heightX = both(0);
  let heightY = both(0);
  let heightDamping = both(0);
  let velocityX = both(0);
  let velocityY = both(0);
  let velocityDamping = both(0);
  for (let entry = firstEntryOf(context, node) + 1, last = firstEntryOf(context, node + 1); entry < last; entry++) {
    const other = states + load<u32>(others + entry * sizeof<u32>()) * Start.Bytes;
    const heightStep = sub(v128.load(other, Start.Depth), heights);
    const velocityStep = sub(v128.load(other, Start.U), velocity);
    const weights = allWeights + entry * Weights.Bytes;
    const inX = v128.load64_splat(weights, Weights.X);
    const inY = v128.load64_splat(weights, Weights.Y);
    const damping = v128.load64_splat(weights, Weights.Hyperviscosity);
    heightX = add(heightX, mul(inX, heightStep));
    heightY = add(heightY, mul(inY, heightStep));
    heightDamping = add(heightDamping, mul(damping, heightStep));
    velocityX = add(velocityX, mul(inX, velocityStep));
    velocityY = add(velocityY, mul(inY, velocityStep));
    velocityDamping = add(velocityDamping, mul(damping, velocityStep));
  }
  const g = gravityOf(fallbackOf(context));
  const viscosity = viscosityAt(context, node);
  const u = firsts(velocity, velocity);
  const v = seconds(velocity, velocity);
  let slope = seconds(heightX, heightY);
  if (isUnbalancedOf(context) > 0) {
    // Thin water counts as half the stencil's depth, or the false force would end the run in one step.
    const signal = signalSpeedOf(context, node);
    const depth = max(first(heights), (0.5 * signal * signal) / g);
    slope = add(slope, mul(both(1 / depth), imbalance(context, node, first(heights))));
  }
  const dhdt =
    viscosity * second(heightDamping) -
    first(dot(u, heightX, v, heightY)) -
    first(heights) * (first(velocityX) + second(velocityY));
  const dudt = sub(mul(both(viscosity), velocityDamping), add(dot(u, velocityX, v, velocityY), mul(both(g), slope)));

  const length = both(stageLengthOf(context));
  const base = baseOf(context) + node * Start.Bytes;
  v128.store(output, add(v128.load(base, Start.Depth), mul(length, both(dhdt))), Start.Depth);
  v128.store(output, afterFriction(context, node, add(v128.load(base, Start.U), mul(length, dudt))), Start.U);
}

function stepDischarge(context: usize, node: usize, output: usize): void {
  const states = inputOf(context);
  const heights = v128.load(states + node * Start.Bytes, Start.Depth);
  const velocity = v128.load(states + node * Start.Bytes, Start.U);
  const discharge = mul(firsts(heights, heights), velocity);
  let divergence = both(0);
  let advection = both(0);
  let slope = both(0);
  let damping = both(0);
  let mean = first(heights);
  for (let entry = firstEntryOf(context, node) + 1, last = firstEntryOf(context, node + 1); entry < last; entry++) {
    const other = states + stencilNodeOf(context, entry) * Start.Bytes;
    const gradient = v128.load(weightsAt(context, entry), Weights.X);
    const otherVelocity = v128.load(other, Start.U);
    const otherDischarge = mul(v128.load64_splat(other, Start.Depth), otherVelocity);
    const across = mul(gradient, otherDischarge);
    const ownAcross = mul(gradient, discharge);
    divergence = add(divergence, sub(across, ownAcross));
    const ownFlux = mul(both(first(ownAcross) + second(ownAcross)), velocity);
    advection = add(advection, sub(mul(both(first(across) + second(across)), otherVelocity), ownFlux));
    slope = add(slope, mul(gradient, both(load<f64>(other, Start.Surface) - second(heights))));
    const weight = v128.load64_splat(weightsAt(context, entry), Weights.Hyperviscosity);
    damping = add(damping, mul(weight, sub(otherDischarge, discharge)));
    mean += averageWeightOf(context, entry) * (load<f64>(other, Start.Depth) - first(heights));
  }
  let pressure = mul(both(mean), slope);
  if (isUnbalancedOf(context) > 0) pressure = add(pressure, imbalance(context, node, mean));
  const g = both(gravityOf(fallbackOf(context)));
  const dqdt = sub(mul(both(viscosityAt(context, node)), damping), add(advection, mul(g, pressure)));

  const length = both(stageLengthOf(context));
  const base = baseOf(context) + node * Start.Bytes;
  const newHeights = sub(v128.load(base, Start.Depth), mul(length, both(first(divergence) + second(divergence))));
  const newDischarge = add(mul(v128.load64_splat(base, Start.Depth), v128.load(base, Start.U)), mul(length, dqdt));
  const staysWet = first(newHeights) > minDepthOf(context);
  v128.store(output, newHeights, Start.Depth);
  v128.store(
    output,
    staysWet ? afterFriction(context, node, f64x2.div(newDischarge, firsts(newHeights, newHeights))) : velocity,
    Start.U,
  );
}

/** ∇(h² / 2) by the plain matrix, less the tensor's mean × ∇h: the force that the tensor takes away. */
function imbalance(context: usize, node: usize, mean: f64): v128 {
  const depth = load<f64>(inputOf(context) + node * Start.Bytes, Start.Depth);
  let sum = both(0);
  for (let entry = firstEntryOf(context, node) + 1; entry < firstEntryOf(context, node + 1); entry++) {
    const other = load<f64>(inputOf(context) + stencilNodeOf(context, entry) * Start.Bytes, Start.Depth);
    const gradient = v128.load(weightsAt(context, entry), Weights.X);
    sum = add(sum, mul(gradient, both((other - depth) * (0.5 * (other + depth) - mean))));
  }
  return sum;
}

function viscosityAt(context: usize, node: usize): f64 {
  return hyperviscosityOf(context) * signalSpeedOf(context, node);
}

function afterFriction(context: usize, node: usize, velocity: v128): v128 {
  if (!hasFriction(fallbackOf(context))) return velocity;
  return withFriction(velocity, stageLengthOf(context) * frictionCoefficientOf(fallbackOf(context), node));
}
