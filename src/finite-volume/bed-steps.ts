/**
 * How far the bed is from being resolved at each node: the largest step, at an edge's midpoint, between the planes
 * fitted at its two nodes,
 *
 *   max_j |z_i + ∇z_i · d_ij / 2 − (z_j − ∇z_j · d_ij / 2)|.
 *
 * It vanishes on a plane, and on a parabola over a lattice.
 */
import { SlopeFit } from "../cloud/geometry/slope.js";
import type { SchemeArrays } from "./records.js";
import type { HalfEdges } from "./views.js";

/** Steps up to this fraction of the bed's rise to a neighbour come from fitting a smooth bed on uneven nodes. */
const FIT_ERROR = 0.02;

export function measureBedSteps(
  { opposite, unresolvedBedStep }: SchemeArrays,
  edges: HalfEdges,
  bed: Float64Array,
): void {
  const { first, neighbour } = edges;
  const atMidpoint = new Float64Array(neighbour.length);
  for (let node = 0; node < bed.length; node++) {
    const fit = new SlopeFit();
    for (let k = first[node]; k < first[node + 1]; k++)
      fit.add(edges.dx(k), edges.dy(k), bed[neighbour[k]] - bed[node]);
    for (let k = first[node]; k < first[node + 1]; k++)
      atMidpoint[k] = bed[node] + fit.riseOver(edges.dx(k), edges.dy(k)) / 2;
  }
  for (let node = 0; node < bed.length; node++) {
    let step = 0;
    let rise = 0;
    for (let k = first[node]; k < first[node + 1]; k++) {
      if (neighbour[k] === node) continue;
      step = Math.max(step, Math.abs(atMidpoint[k] - atMidpoint[opposite[k]]));
      rise = Math.max(rise, Math.abs(bed[neighbour[k]] - bed[node]));
    }
    unresolvedBedStep[node] = Math.max(0, step - FIT_ERROR * rise);
  }
}
