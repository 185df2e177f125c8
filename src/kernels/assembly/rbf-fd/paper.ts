// One stage of the midpoint rule as Brecht, Bihlo, MacLachlan and Behrens (2017) give it, with η the surface and q = h u:
//
//   ∂h/∂t = −∇·q        ∂q/∂t = −∇·(q u) − g (M h) ∇η + H q
//
// (M h) ∇η is their tensor (6) applied to h, with the bed's source term added.
import { alongWallAt, frictionCoefficientOf, gravityOf, hasFriction, withFriction } from "../finite-volume/operations";
import { add, both, first, firsts, inner, lengthSquared, mul, second, sub } from "../simd";
import {
  averageWeightOf,
  BoundaryTerms,
  boundaryOf,
  commonSignalOf,
  dampingWeightAt,
  fallbackOf,
  findingsAt,
  firstEntryOf,
  gradientAt,
  hasFallbackOf,
  hyperviscosityOf,
  Inspected,
  inputOf,
  inspectedAt,
  isSolvedOf,
  isUnbalancedOf,
  kindOf,
  maxCrossingsOf,
  minDepthOf,
  outputOf,
  Scales,
  Start,
  scalesAt,
  startAt,
  stencilNodeOf,
  stepLengthOf,
  traitsOf,
} from "./fields.generated";
import { Finding, NodeKind, Trait } from "./kinds";
import { isWet } from "./select";
import { followFallback, imbalance } from "./stage";

/**
 * The paper has no limiter, and its velocity q / h runs away where a bore meets thin water. A stencil is troubled if its
 * velocities differ by more than this fraction of its wave speed.
 */
const MAX_SHEAR: f64 = 0.5;

export function inspectForPaper(context: usize, begin: usize, end: usize): void {
  for (let node = begin; node < end; node++)
    store<u8>(findingsAt(context, node), isWet(context, node) ? inspect(context, node) : 0);
}

/**
 * Also notes the speed that scales the hyperviscosity. The paper's ν is one number, so the shallows are damped as much as
 * the deep; with ν from the local wave speed its shore is unstable. Only a cloud that is finer there needs less.
 */
function inspect(context: usize, node: usize): i32 {
  const velocity = v128.load(startAt(context, node), Start.U);
  let deepest: f64 = 0;
  let shearSquared: f64 = 0;
  for (let entry = firstEntryOf(context, node), to = firstEntryOf(context, node + 1); entry < to; entry++) {
    const other = stencilNodeOf(context, entry);
    if (kindOf(context, other) === NodeKind.Dry) return Finding.Troubled;
    deepest = max(deepest, load<f64>(startAt(context, other), Start.Depth));
    shearSquared = max(shearSquared, lengthSquared(sub(v128.load(startAt(context, other), Start.U), velocity)));
  }
  const celeritySquared = gravityOf(fallbackOf(context)) * deepest;
  const stable =
    maxCrossingsOf(context) / (stepLengthOf(context) * load<f64>(scalesAt(context, node), Scales.InverseSpacing));
  const own = sqrt(celeritySquared) + sqrt(lengthSquared(velocity));
  store<f64>(inspectedAt(context, node), max(own, min(commonSignalOf(context), stable)), Inspected.SignalSpeed);
  if (hasFallbackOf(context) > 0 && shearSquared > MAX_SHEAR * MAX_SHEAR * celeritySquared) return Finding.Troubled;
  return traitsOf(context, node) & Trait.Excluded ? Finding.Unfit : 0;
}

export function takePaperStage(context: usize, begin: usize, end: usize): void {
  for (let node = begin; node < end; node++) {
    const output = outputOf(context) + node * Start.Bytes;
    if (isSolvedOf(context, node) > 0) stepDischarge(context, node, output);
    else followFallback(context, node, output);
  }
}

function stepDischarge(context: usize, node: usize, output: usize): void {
  const fallback = fallbackOf(context);
  const states = inputOf(context);
  const heights = v128.load(states + node * Start.Bytes, Start.Depth);
  const velocity = v128.load(states + node * Start.Bytes, Start.U);
  const discharge = mul(firsts(heights, heights), velocity);
  let divergence: f64 = 0;
  let advection = both(0);
  let slope = both(0);
  let damping = both(0);
  let mean = first(heights);
  for (let entry = firstEntryOf(context, node) + 1, last = firstEntryOf(context, node + 1); entry < last; entry++) {
    const other = states + stencilNodeOf(context, entry) * Start.Bytes;
    const gradient = v128.load(gradientAt(context, entry));
    const otherVelocity = v128.load(other, Start.U);
    const otherDischarge = mul(v128.load64_splat(other, Start.Depth), otherVelocity);
    const across = inner(gradient, otherDischarge);
    const ownAcross = inner(gradient, discharge);
    divergence += across - ownAcross;
    advection = add(advection, sub(mul(both(across), otherVelocity), mul(both(ownAcross), velocity)));
    slope = add(slope, mul(gradient, both(load<f64>(other, Start.Surface) - second(heights))));
    damping = add(damping, mul(v128.load64_splat(dampingWeightAt(context, entry)), sub(otherDischarge, discharge)));
    mean += averageWeightOf(context, entry) * (load<f64>(other, Start.Depth) - first(heights));
  }
  let pressure = mul(both(mean), slope);
  if (isUnbalancedOf(context) > 0) pressure = add(pressure, imbalance(context, node, mean));
  const viscosity = hyperviscosityOf(context) * load<f64>(inspectedAt(context, node), Inspected.SignalSpeed);
  const rate = sub(mul(both(viscosity), damping), add(advection, mul(both(gravityOf(fallback)), pressure)));

  const length = stepLengthOf(context);
  const start = startAt(context, node);
  let newHeights = sub(v128.load(start, Start.Depth), both(length * divergence));
  const newDischarge = add(
    mul(v128.load64_splat(start, Start.Depth), v128.load(start, Start.U)),
    mul(both(length), rate),
  );
  let newVelocity = velocity;
  if (first(newHeights) > minDepthOf(context)) {
    newVelocity = f64x2.div(newDischarge, firsts(newHeights, newHeights));
    if (hasFriction(fallback)) newVelocity = withFriction(newVelocity, length * frictionCoefficientOf(fallback, node));
  }
  const terms = boundaryOf(context, node);
  if (terms !== 0) {
    newHeights = add(newHeights, mul(both(length), v128.load(terms, BoundaryTerms.Depth)));
    newVelocity = alongWallAt(fallback, node, add(newVelocity, mul(both(length), v128.load(terms, BoundaryTerms.U))));
  }
  v128.store(output, newHeights, Start.Depth);
  v128.store(output, newVelocity, Start.U);
}
