/** The rings around the ground that is wet before any source, and around all that is ever wet. The first lie in the second. */

import { type Depths, edgeOf, regionOf, unionOf, type WetRegion } from "../../analysis/wet-region.js";
import { type Point, pointAlong } from "../../cloud/geometry/polygon.js";
import type { Mesh } from "../../cloud/topology/mesh.js";
import { outlineOf } from "../../cloud/topology/sides.js";
import { nextCorner } from "../../cloud/topology/triangulation.js";

/**
 * A shoreline keeps this fraction of an edge from its nodes, so that no ring touches itself; and one that advances less
 * has not moved.
 */
const MIN_FRACTION = 1e-3;

/** It may end on a node that lies on the shoreline, since no other ring comes there. */
const offNodes = ({ isWet, crossing }: WetRegion, onShoreline?: Uint8Array): WetRegion => ({
  isWet,
  crossing(wet, dry) {
    const fraction = Math.max(MIN_FRACTION, crossing(wet, dry));
    return fraction < 1 - MIN_FRACTION ? fraction : onShoreline?.[dry] ? 1 : 1 - MIN_FRACTION;
  },
});

/** Both lie on one mesh. */
export function wetRings(before: Depths, greatest: Depths, wetDepth: number): Record<"first" | "ever", Point[][]> {
  const [first, highest] = [before, greatest].map((water) => offNodes(regionOf(water, wetDepth), greatest.onShoreline));
  const ever = unionOf(first, highest, MIN_FRACTION);
  const { mesh } = greatest;
  const boundary = outlineOf(mesh);
  return { first: ringsOf(mesh, boundary, first, first), ever: ringsOf(mesh, boundary, ever, first) };
}

/**
 * Shorelines, closed along the mesh's boundary. They include the points at which the `inner` region's shorelines meet
 * that boundary, which round-off would otherwise leave just off their sides, with a sliver between.
 */
function ringsOf(mesh: Mesh, boundary: readonly [number, number][], region: WetRegion, inner: WetRegion): Point[][] {
  const { count, cells, x, y } = mesh;
  const { isWet } = region;
  const pointOn = (of: WetRegion, a: number, b: number): Point => {
    if (!of.isWet(a)) return pointOn(of, b, a);
    const fraction = of.crossing(a, b);
    return fraction === 1 ? [x[b], y[b]] : pointAlong(edgeOf(mesh, a, b), fraction);
  };
  // A node is named by its number, and a cut edge by a higher one.
  const cut = (a: number, b: number): number => (Math.min(a, b) + 1) * count + Math.max(a, b);
  const steps = new Map<number, { points: Point[]; next: number }>();

  for (let side = 0; side < cells.length; side++) {
    const [a, b, c] = [cells[side], cells[nextCorner(side)], cells[nextCorner(nextCorner(side))]];
    if (!isWet(a) || isWet(b)) continue;
    steps.set(cut(a, b), { points: [pointOn(region, a, b)], next: isWet(c) ? cut(b, c) : cut(c, a) });
  }
  for (const [a, b] of boundary) {
    if (!isWet(a) && !isWet(b)) continue;
    const points: Point[] = [isWet(a) ? [x[a], y[a]] : pointOn(region, a, b)];
    if (inner.isWet(a) !== inner.isWet(b)) points.push(pointOn(inner, a, b));
    steps.set(isWet(a) ? a : cut(a, b), { points, next: isWet(b) ? b : cut(a, b) });
  }

  const rings: Point[][] = [];
  for (const start of steps.keys()) {
    const ring: Point[] = [];
    for (let key = start, step = steps.get(key); step; key = step.next, step = steps.get(key)) {
      ring.push(...step.points);
      steps.delete(key);
    }
    rings.push(ring);
  }
  return rings;
}
