// The troubled-node indicator, which is ours: at the start of each step it leaves a node to the finite-volume scheme if
//
//   |Σ_j w_j (φ_j − φ_i)| > Σ_j |w_j| (MAX_NOISE max_j |φ_j − φ_i| + floor)
//
// anywhere in its stencil, with w the weights of the hyperviscosity and φ the surface and the velocity.
import { gravityOf, heightsOf, setWater, unresolvedBedStepOf, velocityOf } from "../finite-volume/operations";
import { add, both, first, greater, lengthSquared, mul, second, sub } from "../simd";
import {
  fallbackOf,
  firstEntryOf,
  isExcludedOf,
  isPaperOf,
  isSolvedAt,
  isSolvedOf,
  isTroubledAt,
  isTroubledOf,
  isUnbalancedOf,
  kindAt,
  kindOf,
  minDepthOf,
  needsGhostAt,
  outputOf,
  roundOffOf,
  Start,
  signalSpeedAt,
  startAt,
  stencilNodeOf,
  Weights,
  weightsAt,
} from "./fields.generated";
import { NodeKind } from "./kinds";

/** Water is smooth while its high differences are under this fraction of its range in the stencil. A step has 0.1 to 0.2. */
const MAX_NOISE: f64 = 0.02;

/** Away from the shore, noise under this fraction of the depth is left to hyperviscosity: it is no bore. */
const NOISE_FLOOR: f64 = 2e-4;

/** The bed is smooth while its unresolved steps are under this fraction of the deepest water in the stencil. */
const MAX_BED_STEP: f64 = 0.05;

function isWet(context: usize, node: usize): bool {
  return kindOf(context, node) === NodeKind.Wet;
}

export function saveStart(context: usize, begin: usize, end: usize): void {
  for (let node = begin; node < end; node++) {
    const heights = heightsOf(fallbackOf(context), node);
    v128.store(startAt(context, node), heights, Start.Depth);
    v128.store(startAt(context, node), velocityOf(fallbackOf(context), node), Start.U);
    store<u8>(kindAt(context, node), first(heights) > minDepthOf(context) ? NodeKind.Wet : NodeKind.Dry);
  }
}

export function markGhosts(context: usize, begin: usize, end: usize): void {
  for (let node = begin; node < end; node++) {
    if (!isWet(context, node)) continue;
    for (let entry = firstEntryOf(context, node), to = firstEntryOf(context, node + 1); entry < to; entry++) {
      const other = stencilNodeOf(context, entry);
      if (!isWet(context, other)) store<u8>(needsGhostAt(context, other), 1);
    }
  }
}

export function findTroubledNodes(context: usize, begin: usize, end: usize): void {
  for (let node = begin; node < end; node++) {
    const isExcluded = isExcludedOf(context, node) > 0;
    store<bool>(isTroubledAt(context, node), isExcluded || (isWet(context, node) && isTroubled(context, node)));
  }
}

/** Also notes the stencil's fastest signal, which scales the hyperviscosity. */
function isTroubled(context: usize, node: usize): bool {
  const heights = v128.load(startAt(context, node), Start.Depth);
  const velocity = v128.load(startAt(context, node), Start.U);
  let heightNoise = both(0);
  let velocityNoise = both(0);
  let heightRange = both(0);
  let velocityRange = both(0);
  let deepest = heights;
  let weightSum: f64 = 0;
  let isShore = false;
  for (let entry = firstEntryOf(context, node), to = firstEntryOf(context, node + 1); entry < to; entry++) {
    const other = stencilNodeOf(context, entry);
    if (!isWet(context, other)) {
      if (kindOf(context, other) === NodeKind.Dry) return true;
      isShore = true;
    }
    const weight = v128.load64_splat(weightsAt(context, entry), Weights.Hyperviscosity);
    const heightStep = sub(v128.load(startAt(context, other), Start.Depth), heights);
    const velocityStep = sub(v128.load(startAt(context, other), Start.U), velocity);
    heightNoise = add(heightNoise, mul(weight, heightStep));
    velocityNoise = add(velocityNoise, mul(weight, velocityStep));
    heightRange = greater(heightRange, f64x2.abs(heightStep));
    velocityRange = greater(velocityRange, f64x2.abs(velocityStep));
    deepest = greater(deepest, add(heights, heightStep));
    weightSum += abs(first(weight));
  }
  const g = gravityOf(fallbackOf(context));
  const celerity = sqrt(g * first(deepest));
  store<f64>(signalSpeedAt(context, node), celerity + sqrt(lengthSquared(velocity)));
  if (isPaperOf(context) > 0) return false;

  // A long wave's velocity counts as the height that goes with it.
  const noise = abs(second(heightNoise)) + (celerity / g) * sqrt(lengthSquared(velocityNoise));
  const range = second(heightRange) + (celerity / g) * sqrt(lengthSquared(velocityRange));
  const floor = isShore ? roundOffOf(context) : NOISE_FLOOR * first(heights);
  const isUnresolved = unresolvedBedStepOf(fallbackOf(context), node) > MAX_BED_STEP * first(deepest);
  // The unbalanced scheme is there to show its error, which is greatest on rough ground.
  if (isUnresolved && isUnbalancedOf(context) === 0) return true;
  return !(noise <= weightSum * (MAX_NOISE * range + floor));
}

/** RBF-FD solves a node when nothing in its stencil is troubled, which leaves a margin for a bore to move into. */
export function chooseNodes(context: usize, begin: usize, end: usize): void {
  for (let node = begin; node < end; node++) {
    let isSmooth = isWet(context, node);
    for (
      let entry = firstEntryOf(context, node), to = firstEntryOf(context, node + 1);
      isSmooth && entry < to;
      entry++
    ) {
      isSmooth = isTroubledOf(context, stencilNodeOf(context, entry)) === 0;
    }
    store<bool>(isSolvedAt(context, node), isSmooth);
  }
}

/** Puts the last stage in place of the finite-volume result at the solved nodes. A surface below the bed is dry land. */
export function commitNodes(context: usize, begin: usize, end: usize): void {
  for (let node = begin; node < end; node++) {
    if (isSolvedOf(context, node) === 0) continue;
    const result = outputOf(context) + node * Start.Bytes;
    setWater(fallbackOf(context), node, max<f64>(0, load<f64>(result, Start.Depth)), v128.load(result, Start.U));
  }
}
