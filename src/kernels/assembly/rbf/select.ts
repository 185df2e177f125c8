// Decides, at the start of each step, which nodes RBF-FD takes and which it leaves to the upwind scheme.
import { addressOf, indexAt, numberOf } from "../context";
import { Fpm, Kind, Rbf } from "../layout";
import { add, both, first, greater, lengthSquared, mul, second, sub } from "../simd";

/** Water is smooth while its high differences are under this share of its range in the stencil. A step has 0.1 to 0.2. */
const NOISE_SHARE: f64 = 0.02;

/** Away from the shore, noise under this share of the depth is left to hyperviscosity: it is no bore. */
const HARMLESS_SHARE: f64 = 2e-4;

/** The bed is smooth while its unresolved steps are under this share of the deepest water in the stencil. */
const ROUGH_SHARE: f64 = 0.05;

function stateOf(context: usize): usize {
  return addressOf(addressOf(context, Rbf.Context), Fpm.State);
}

export function prepareNodes(context: usize, begin: usize, end: usize): void {
  for (let node = begin; node < end; node++) {
    const level = v128.load(stateOf(context) + node * 32);
    const start = addressOf(context, Rbf.Start) + node * 32;
    v128.store(start, level);
    v128.store(start, v128.load(stateOf(context) + node * 32, 16), 16);
    store<u8>(
      addressOf(context, Rbf.Kinds) + node,
      first(level) > numberOf(context, Rbf.WetAbove) ? Kind.Wet : Kind.Dry,
    );
  }
}

export function markNodes(context: usize, begin: usize, end: usize): void {
  const kinds = addressOf(context, Rbf.Kinds);
  const starts = addressOf(context, Rbf.StencilStart);
  const others = addressOf(context, Rbf.StencilNode);
  for (let node = begin; node < end; node++) {
    if (load<u8>(kinds + node) !== Kind.Wet) continue;
    for (let entry = indexAt(starts, node), to = indexAt(starts, node + 1); entry < to; entry++) {
      const other = indexAt(others, entry);
      if (load<u8>(kinds + other) !== Kind.Wet) store<u8>(addressOf(context, Rbf.Wanted) + other, 1);
    }
  }
}

export function inspectNodes(context: usize, begin: usize, end: usize): void {
  for (let node = begin; node < end; node++) {
    const isWet = load<u8>(addressOf(context, Rbf.Kinds) + node) === Kind.Wet;
    const isBarred = load<u8>(addressOf(context, Rbf.Barred) + node) > 0;
    store<bool>(addressOf(context, Rbf.Troubled) + node, isBarred || (isWet && isTroubled(context, node)));
  }
}

/** Also notes the stencil's fastest signal, which scales the hyperviscosity. */
function isTroubled(context: usize, node: usize): bool {
  const upwind = addressOf(context, Rbf.Context);
  const records = addressOf(context, Rbf.Start);
  const kinds = addressOf(context, Rbf.Kinds);
  const starts = addressOf(context, Rbf.StencilStart);
  const others = addressOf(context, Rbf.StencilNode);
  const weights = addressOf(context, Rbf.StencilWeights);
  const level = v128.load(records + node * 32);
  const flow = v128.load(records + node * 32, 16);
  let levelNoise = both(0);
  let flowNoise = both(0);
  let levelRange = both(0);
  let flowRange = both(0);
  let deepest = level;
  let weightSum: f64 = 0;
  let isShore = false;
  for (let entry = indexAt(starts, node), to = indexAt(starts, node + 1); entry < to; entry++) {
    const other = indexAt(others, entry);
    const kind = load<u8>(kinds + other);
    if (kind !== Kind.Wet) {
      if (kind === Kind.Dry) return true;
      isShore = true;
    }
    const weight = v128.load64_splat(weights + entry * 24, 16);
    const levelStep = sub(v128.load(records + other * 32), level);
    const flowStep = sub(v128.load(records + other * 32, 16), flow);
    levelNoise = add(levelNoise, mul(weight, levelStep));
    flowNoise = add(flowNoise, mul(weight, flowStep));
    levelRange = greater(levelRange, f64x2.abs(levelStep));
    flowRange = greater(flowRange, f64x2.abs(flowStep));
    deepest = greater(deepest, add(level, levelStep));
    weightSum += abs(first(weight));
  }
  const g = numberOf(upwind, Fpm.Gravity);
  const celerity = sqrt(g * first(deepest));
  store<f64>(addressOf(context, Rbf.Signal) + node * 8, celerity + sqrt(lengthSquared(flow)));
  if (numberOf(context, Rbf.IsPaper) > 0) return false;

  // A long wave's velocity counts as the height that goes with it.
  const noise = abs(second(levelNoise)) + (celerity / g) * sqrt(lengthSquared(flowNoise));
  const range = second(levelRange) + (celerity / g) * sqrt(lengthSquared(flowRange));
  const harmless = isShore ? numberOf(context, Rbf.RoundOff) : HARMLESS_SHARE * first(level);
  const isRough = load<f64>(addressOf(upwind, Fpm.Roughness) + node * 8) > ROUGH_SHARE * first(deepest);
  // The unbalanced scheme is there to show its error, which is greatest on rough ground.
  if (isRough && numberOf(context, Rbf.IsUnbalanced) === 0) return true;
  return !(noise <= weightSum * (NOISE_SHARE * range + harmless));
}

/** A node is smooth when nothing in its stencil is troubled, which leaves a margin for a bore to move into. */
export function chooseNodes(context: usize, begin: usize, end: usize): void {
  const troubled = addressOf(context, Rbf.Troubled);
  const starts = addressOf(context, Rbf.StencilStart);
  const others = addressOf(context, Rbf.StencilNode);
  for (let node = begin; node < end; node++) {
    let isSmooth = load<u8>(addressOf(context, Rbf.Kinds) + node) === Kind.Wet;
    for (let entry = indexAt(starts, node), to = indexAt(starts, node + 1); isSmooth && entry < to; entry++) {
      isSmooth = !load<bool>(troubled + indexAt(others, entry));
    }
    store<bool>(addressOf(context, Rbf.Smooth) + node, isSmooth);
  }
}

/** Puts the last stage in place of the upwind result at smooth nodes. A surface below the bed is dry land. */
export function commitNodes(context: usize, begin: usize, end: usize): void {
  for (let node = begin; node < end; node++) {
    if (!load<bool>(addressOf(context, Rbf.Smooth) + node)) continue;
    const record = addressOf(context, Rbf.To) + node * 32;
    const state = stateOf(context) + node * 32;
    store<f64>(state, max<f64>(0, load<f64>(record)));
    v128.store(state, v128.load(record, 16), 16);
  }
}
