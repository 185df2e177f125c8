// One Runge–Kutta stage of RBF-FD. Nodes that the upwind scheme takes follow a straight line to its result.
//
//   default:  h' = −u·∇h − h ∇·u        u' = −(u·∇)u − g ∇w           plus hyperviscosity on w and u
//   paper:    h' = −∇·q                 q' = −∇·(q u) − g (M h) ∇w    plus hyperviscosity on q = h u
//
// (M h) ∇w is tensor (6) of Brecht and others (2017) applied to h, with the bed's source term added; the default has
// M = I. Every sum is over differences from the node's own value, so that a constant gives exactly zero.
import { addressOf, indexAt, numberOf } from "../context";
import { withFriction } from "../fpm/velocity";
import { Fpm, Rbf } from "../layout";
import { add, both, dot, first, firsts, mul, second, seconds, sub } from "../simd";

export function stageNodes(context: usize, begin: usize, end: usize): void {
  const results = addressOf(addressOf(context, Rbf.Context), Fpm.State);
  for (let node = begin; node < end; node++) {
    const start = addressOf(context, Rbf.Start) + node * 32;
    const to = addressOf(context, Rbf.To) + node * 32;
    if (!load<bool>(addressOf(context, Rbf.Smooth) + node)) {
      blend(to, start, results + node * 32, numberOf(context, Rbf.Share));
      continue;
    }
    if (numberOf(context, Rbf.IsPaper) > 0) stepDischarge(context, node, to);
    else stepVelocity(context, node, to);
    blend(to, to, start, numberOf(context, Rbf.Keep));
  }
}

function blend(to: usize, a: usize, b: usize, share: f64): void {
  v128.store(to, add(v128.load(a), mul(both(share), sub(v128.load(b), v128.load(a)))));
  v128.store(to, add(v128.load(a, 16), mul(both(share), sub(v128.load(b, 16), v128.load(a, 16)))), 16);
}

function stepVelocity(context: usize, node: usize, to: usize): void {
  const records = addressOf(context, Rbf.From);
  const starts = addressOf(context, Rbf.StencilStart);
  const others = addressOf(context, Rbf.StencilNode);
  const weights = addressOf(context, Rbf.StencilWeights);
  const level = v128.load(records + node * 32);
  const flow = v128.load(records + node * 32, 16);
  let levelX = both(0);
  let levelY = both(0);
  let levelDamping = both(0);
  let flowX = both(0);
  let flowY = both(0);
  let flowDamping = both(0);
  for (let entry = indexAt(starts, node) + 1, last = indexAt(starts, node + 1); entry < last; entry++) {
    const other = records + indexAt(others, entry) * 32;
    const levelStep = sub(v128.load(other), level);
    const flowStep = sub(v128.load(other, 16), flow);
    const inX = v128.load64_splat(weights + entry * 24);
    const inY = v128.load64_splat(weights + entry * 24, 8);
    const damping = v128.load64_splat(weights + entry * 24, 16);
    levelX = add(levelX, mul(inX, levelStep));
    levelY = add(levelY, mul(inY, levelStep));
    levelDamping = add(levelDamping, mul(damping, levelStep));
    flowX = add(flowX, mul(inX, flowStep));
    flowY = add(flowY, mul(inY, flowStep));
    flowDamping = add(flowDamping, mul(damping, flowStep));
  }
  const viscosity = viscosityAt(context, node);
  const u = firsts(flow, flow);
  const v = seconds(flow, flow);
  let slope = seconds(levelX, levelY);
  if (numberOf(context, Rbf.IsUnbalanced) > 0) {
    // Thin water counts as half the stencil's depth, or the false force would end the run in one step.
    const signal = load<f64>(addressOf(context, Rbf.Signal) + node * 8);
    const depth = max(first(level), (0.5 * signal * signal) / gravityOf(context));
    slope = add(slope, mul(both(1 / depth), imbalance(context, node, first(level))));
  }
  const rising =
    viscosity * second(levelDamping) - first(dot(u, levelX, v, levelY)) - first(level) * (first(flowX) + second(flowY));
  const speeding = sub(
    mul(both(viscosity), flowDamping),
    add(dot(u, flowX, v, flowY), mul(both(gravityOf(context)), slope)),
  );

  const length = both(numberOf(context, Rbf.Length));
  const base = addressOf(context, Rbf.Base) + node * 32;
  v128.store(to, add(v128.load(base), mul(length, both(rising))));
  v128.store(to, slowed(context, node, add(v128.load(base, 16), mul(length, speeding))), 16);
}

function stepDischarge(context: usize, node: usize, to: usize): void {
  const records = addressOf(context, Rbf.From);
  const starts = addressOf(context, Rbf.StencilStart);
  const weights = addressOf(context, Rbf.StencilWeights);
  const level = v128.load(records + node * 32);
  const flow = v128.load(records + node * 32, 16);
  const discharge = mul(firsts(level, level), flow);
  let outflow = both(0);
  let carried = both(0);
  let slope = both(0);
  let damping = both(0);
  let mean = first(level);
  for (let entry = indexAt(starts, node) + 1, last = indexAt(starts, node + 1); entry < last; entry++) {
    const other = records + indexAt(addressOf(context, Rbf.StencilNode), entry) * 32;
    const gradient = v128.load(weights + entry * 24);
    const otherFlow = v128.load(other, 16);
    const otherDischarge = mul(v128.load64_splat(other), otherFlow);
    const across = mul(gradient, otherDischarge);
    const ownAcross = mul(gradient, discharge);
    outflow = add(outflow, sub(across, ownAcross));
    carried = add(
      carried,
      sub(mul(both(first(across) + second(across)), otherFlow), mul(both(first(ownAcross) + second(ownAcross)), flow)),
    );
    slope = add(slope, mul(gradient, both(load<f64>(other, 8) - second(level))));
    damping = add(damping, mul(v128.load64_splat(weights + entry * 24, 16), sub(otherDischarge, discharge)));
    mean += load<f64>(addressOf(context, Rbf.StencilAverage) + entry * 8) * (load<f64>(other) - first(level));
  }
  let pressure = mul(both(mean), slope);
  if (numberOf(context, Rbf.IsUnbalanced) > 0) pressure = add(pressure, imbalance(context, node, mean));
  const gain = sub(
    mul(both(viscosityAt(context, node)), damping),
    add(carried, mul(both(gravityOf(context)), pressure)),
  );

  const length = both(numberOf(context, Rbf.Length));
  const base = addressOf(context, Rbf.Base) + node * 32;
  const newLevel = sub(v128.load(base), mul(length, both(first(outflow) + second(outflow))));
  const newDischarge = add(mul(v128.load64_splat(base), v128.load(base, 16)), mul(length, gain));
  const staysWet = first(newLevel) > numberOf(context, Rbf.WetAbove);
  v128.store(to, newLevel);
  v128.store(to, staysWet ? slowed(context, node, f64x2.div(newDischarge, firsts(newLevel, newLevel))) : flow, 16);
}

/** ∇(h² / 2) by the plain matrix, less the tensor's mean × ∇h: the force that the tensor takes away. */
function imbalance(context: usize, node: usize, mean: f64): v128 {
  const records = addressOf(context, Rbf.From);
  const starts = addressOf(context, Rbf.StencilStart);
  const depth = load<f64>(records + node * 32);
  let sum = both(0);
  for (let entry = indexAt(starts, node) + 1; entry < indexAt(starts, node + 1); entry++) {
    const other = load<f64>(records + indexAt(addressOf(context, Rbf.StencilNode), entry) * 32);
    const gradient = v128.load(addressOf(context, Rbf.StencilWeights) + entry * 24);
    sum = add(sum, mul(gradient, both((other - depth) * (0.5 * (other + depth) - mean))));
  }
  return sum;
}

function gravityOf(context: usize): f64 {
  return numberOf(addressOf(context, Rbf.Context), Fpm.Gravity);
}

function viscosityAt(context: usize, node: usize): f64 {
  return numberOf(context, Rbf.Hyperviscosity) * load<f64>(addressOf(context, Rbf.Signal) + node * 8);
}

function slowed(context: usize, node: usize, velocity: v128): v128 {
  const upwind = addressOf(context, Rbf.Context);
  if (numberOf(upwind, Fpm.HasFriction) === 0) return velocity;
  return withFriction(
    velocity,
    numberOf(context, Rbf.Length) * load<f64>(addressOf(upwind, Fpm.Friction) + node * 16, 8),
  );
}
