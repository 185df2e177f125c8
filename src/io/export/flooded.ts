/** The rings around the ground that is wet at the start, and around all that is ever wet. The first lie in the second. */

import { nearestFraction, type Point, pointAlong, type Segment } from "../../cloud/geometry/polygon.js";
import type { Mesh } from "../../cloud/topology/mesh.js";
import { outlineOf } from "../../cloud/topology/sides.js";
import { nextCorner } from "../../cloud/topology/triangulation.js";
import type { Water } from "../../problem/water.js";
import { crossingFinder } from "../../simulation/shoreline/lines.js";

/**
 * A shoreline keeps this fraction of an edge from its nodes, so that no ring touches itself; and one that advances less
 * has not moved.
 */
const MIN_FRACTION = 1e-3;

interface Region {
  isWet(node: number): boolean;
  /** Where the shoreline cuts the edge between two nodes, as a fraction of the way from the wet one. */
  crossing(wet: number, dry: number): number;
}

const edgeOf = ({ x, y }: Mesh, a: number, b: number): Segment => ({ ax: x[a], ay: y[a], bx: x[b], by: y[b] });

function regionOf(water: Water, wetDepth: number): Region {
  const { between } = crossingFinder(water, wetDepth);
  return {
    isWet: (node) => water.depth[node] > wetDepth,
    crossing(wet, dry) {
      const { x, y } = between(wet, dry);
      return Math.min(
        1 - MIN_FRACTION,
        Math.max(MIN_FRACTION, nearestFraction(edgeOf(water.mesh, wet, dry), x, y) || 0),
      );
    },
  };
}

export function wetRings(
  start: Water,
  greatestDepth: Float64Array,
  wetDepth: number,
): Record<"first" | "ever", Point[][]> {
  const first = regionOf(start, wetDepth);
  const depth = start.depth.map((value, i) => Math.max(value, greatestDepth[i] || 0));
  const highest = regionOf({ ...start, depth }, wetDepth);
  const ever: Region = {
    isWet: highest.isWet,
    crossing(wet, dry) {
      const [before, after] = [first.isWet(wet) ? first.crossing(wet, dry) : -Infinity, highest.crossing(wet, dry)];
      return after > before + MIN_FRACTION ? after : before;
    },
  };
  const boundary = outlineOf(start.mesh);
  return { first: ringsOf(start.mesh, boundary, first, first), ever: ringsOf(start.mesh, boundary, ever, first) };
}

/**
 * Shorelines, closed along the mesh's boundary. They include the points at which the `inner` region's shorelines meet
 * that boundary, which round-off would otherwise leave just off their sides, with a sliver between.
 */
function ringsOf(mesh: Mesh, boundary: readonly [number, number][], region: Region, inner: Region): Point[][] {
  const { count, cells, x, y } = mesh;
  const { isWet } = region;
  const pointOn = (of: Region, a: number, b: number): Point =>
    of.isWet(a) ? pointAlong(edgeOf(mesh, a, b), of.crossing(a, b)) : pointOn(of, b, a);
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
