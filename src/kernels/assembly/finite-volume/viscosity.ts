// An explicit substep of eddy viscosity, equations (14) of Ortega and others (2011):
//
//   ∂(h u)/∂t = ∇·(ν h (∇u + ∇uᵀ))
//
// A face takes the mean of its nodes' gradients, corrected along the edge by their difference, and the lesser of their
// depths. Both its nodes work out the same stress, so momentum is conserved. Boundaries carry no stress.
import { add, both, first, lengthSquared, mul, second, sub } from "../simd";
import { stepOf } from "./blocks";
import {
  Cell,
  cellAt,
  dryDepthOf,
  firstHalfEdgeOf,
  neighbourOf,
  offsetAt,
  State,
  stateAt,
  VelocityGradient,
  ViscousFace,
  velocityGradientAt,
  viscousFaceAt,
  viscousForceAt,
  wallOf,
} from "./fields.generated";
import { alongWall } from "./wall";

function depthOf(context: usize, node: usize): f64 {
  return load<f64>(stateAt(context, node), State.Depth);
}

function velocityOf(context: usize, node: usize): v128 {
  return v128.load(stateAt(context, node), State.U);
}

/** A dry neighbour counts as moving with the node. */
export function findVelocityGradients(context: usize, begin: usize, end: usize): void {
  for (let node = begin; node < end; node++) {
    let byX = both(0);
    let byY = both(0);
    for (
      let halfEdge = firstHalfEdgeOf(context, node), to = firstHalfEdgeOf(context, node + 1);
      halfEdge < to;
      halfEdge++
    ) {
      const other = neighbourOf(context, halfEdge);
      if (depthOf(context, other) <= dryDepthOf(context)) continue;
      const change = sub(velocityOf(context, other), velocityOf(context, node));
      byX = add(byX, mul(v128.load64_splat(viscousFaceAt(context, halfEdge), ViscousFace.WeightX), change));
      byY = add(byY, mul(v128.load64_splat(viscousFaceAt(context, halfEdge), ViscousFace.WeightY), change));
    }
    v128.store(velocityGradientAt(context, node), byX, VelocityGradient.UX);
    v128.store(velocityGradientAt(context, node), byY, VelocityGradient.UY);
  }
}

export function sumViscousForces(context: usize, begin: usize, end: usize): void {
  for (let node = begin; node < end; node++) {
    const own = velocityGradientAt(context, node);
    let force = both(0);
    for (
      let halfEdge = firstHalfEdgeOf(context, node), to = firstHalfEdgeOf(context, node + 1);
      halfEdge < to;
      halfEdge++
    ) {
      const neighbour = neighbourOf(context, halfEdge);
      const depth = min(depthOf(context, node), depthOf(context, neighbour));
      if (depth <= dryDepthOf(context) || neighbour === node) continue;
      const other = velocityGradientAt(context, neighbour);
      const edge = mul(both(2), v128.load(offsetAt(context, halfEdge)));
      const dx = both(first(edge));
      const dy = both(second(edge));
      let byX = mul(both(0.5), add(v128.load(own, VelocityGradient.UX), v128.load(other, VelocityGradient.UX)));
      let byY = mul(both(0.5), add(v128.load(own, VelocityGradient.UY), v128.load(other, VelocityGradient.UY)));
      const change = sub(velocityOf(context, neighbour), velocityOf(context, node));
      const correction = f64x2.div(sub(sub(change, mul(byX, dx)), mul(byY, dy)), both(lengthSquared(edge)));
      byX = add(byX, mul(correction, dx));
      byY = add(byY, mul(correction, dy));
      const shear = first(byY) + second(byX);
      const face = v128.load(viscousFaceAt(context, halfEdge), ViscousFace.X);
      const acrossX = mul(f64x2(2 * first(byX), shear), both(first(face)));
      const acrossY = mul(f64x2(shear, 2 * second(byY)), both(second(face)));
      force = add(force, mul(both(depth), add(acrossX, acrossY)));
    }
    v128.store(viscousForceAt(context, node), force);
  }
}

export function applyViscousForces(context: usize, begin: usize, end: usize): void {
  for (let node = begin; node < end; node++) {
    const depth = depthOf(context, node);
    if (depth <= dryDepthOf(context)) continue;
    const factor = (stepOf(context, node) * load<f64>(cellAt(context, node), Cell.InverseArea)) / depth;
    const velocity = add(velocityOf(context, node), mul(both(factor), v128.load(viscousForceAt(context, node))));
    v128.store(stateAt(context, node), alongWall(velocity, wallOf(context, node)), State.U);
  }
}
