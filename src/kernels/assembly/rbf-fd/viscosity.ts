// First-order viscosity between natural neighbours, in the measure that their noise asks for:
//
//   A_i dη_i/dt = −Σ_j κ_ij (η_i − η_j),        A_i h_i du_i/dt = −Σ_j κ_ij min(h_i, h_j) (u_i − u_j).
//
// κ is symmetric, so this takes energy out of any state, which hyperviscosity on uneven nodes cannot promise. It is the
// upwind scheme's times the square of the noise over the most that smooth water may have. So it vanishes faster than the
// scheme's error, and does not depend on a wave's height: it stops the slow growth of short waves that central stencils
// have beside walls, beside the fall-back and over rough beds, however small those waves are.
import { alongWallAt, firstHalfEdgeOf, hasMeanDepth, inverseAreaOf, neighbourOf } from "../finite-volume/operations";
import { add, both, first, greaterOf, lesserOf, mul, second, sub } from "../simd";
import {
  baseAt,
  fallbackOf,
  hyperviscosityOf,
  Inspected,
  inspectedAt,
  isSolvedOf,
  Start,
  startAt,
  stepLengthOf,
  traitsOf,
} from "./fields.generated";
import { Trait } from "./kinds";

/** Fractions of the upwind scheme's viscosity, when the noise is at that limit: in open water, and where stencils are least stable. */
const BLEND: f64 = 0.04;
const EDGE_BLEND: f64 = 0.5;

/** More, on top of the hyperviscosity, would overshoot. */
const MAX_BLEND: f64 = 0.3;

/** Turns the node's squared noise into its fraction. */
export function setBlend(context: usize, node: usize, isNearFallback: bool): void {
  const factor = isNearFallback || traitsOf(context, node) & Trait.NearBoundary ? EDGE_BLEND : BLEND;
  const inspected = inspectedAt(context, node);
  const blend = hyperviscosityOf(context) * factor * load<f64>(inspected, Inspected.Blend);
  store<f64>(inspected, lesserOf(MAX_BLEND, blend), Inspected.Blend);
}

export function viscosityBetween(context: usize, node: usize, other: usize): f64 {
  const own = v128.load(inspectedAt(context, node), Inspected.Blend);
  const theirs = v128.load(inspectedAt(context, other), Inspected.Blend);
  return greaterOf(first(own), first(theirs)) * lesserOf(second(own), second(theirs));
}

export function applyViscosity(context: usize, begin: usize, end: usize): void {
  for (let node = begin; node < end; node++) if (isSolvedOf(context, node) > 0) diffuse(context, node);
}

function diffuse(context: usize, node: usize): void {
  const fallback = fallbackOf(context);
  const heights = v128.load(startAt(context, node), Start.Depth);
  const velocity = v128.load(startAt(context, node), Start.U);
  let outflow: f64 = 0;
  let force = both(0);
  for (
    let halfEdge = firstHalfEdgeOf(fallback, node), to = firstHalfEdgeOf(fallback, node + 1);
    halfEdge < to;
    halfEdge++
  ) {
    const other = neighbourOf(fallback, halfEdge);
    const viscosity = viscosityBetween(context, node, other);
    const otherHeights = v128.load(startAt(context, other), Start.Depth);
    // The fall-back's nodes do not take what would flow to them. Only the means can make up for that.
    if (isSolvedOf(context, other) > 0 || hasMeanDepth(fallback))
      outflow += viscosity * (second(heights) - second(otherHeights));
    const shear = sub(velocity, v128.load(startAt(context, other), Start.U));
    force = add(force, mul(both(viscosity * lesserOf(first(heights), first(otherHeights))), shear));
  }
  const stepPerArea = stepLengthOf(context) * inverseAreaOf(fallback, node);
  const base = baseAt(context, node);
  v128.store(base, sub(v128.load(base, Start.Depth), both(stepPerArea * outflow)), Start.Depth);
  const slowed = sub(v128.load(base, Start.U), mul(both(stepPerArea / first(heights)), force));
  v128.store(base, alongWallAt(fallback, node, slowed), Start.U);
}
