/** Turns a user's own nodes into a draft: duplicates merged, boundary nodes recognised, a bare boundary filled. */
import { InputError, showPlace } from "../../errors.js";
import { coincidenceOf, type Domain } from "../geometry/domain.js";
import type { Edge } from "../geometry/outline.js";
import { distanceToSegment, lengthOf, nearestFraction, type Point, pointAlong } from "../geometry/polygon.js";
import { indexPoints } from "../search/point-index.js";
import { Draft, evenStops } from "./draft.js";

export interface Adopted {
  readonly draft: Draft;
  readonly merged: number;
  readonly added: number;
}

/** Files round their coordinates, so a node within this fraction of its spacing from the boundary is moved onto it. */
const SNAP = 0.01;

/** A stretch of boundary that is bare for more than this many local spacings gets nodes. */
const BARE = 2;

export function adoptNodes(domain: Domain, given: readonly Point[]): Adopted {
  if (given.length < 2) throw new InputError(`a cloud needs at least 2 nodes, but ${given.length} were given`);
  const [x0, y0, x1] = domain.bounds;
  const local = given.map(([x, y]): Point => [x - x0, domain.outline ? y - y0 : 0]);
  const nodes = withoutDuplicates(local, coincidenceOf(domain.bounds));
  const index = indexPoints(nodes.flat());
  const spacingOf = (node: number): number => {
    const [x, y] = nodes[node];
    const [nx, ny] = nodes[index.neighbors(x, y, domain.outline ? 4 : 3).at(-1) ?? node];
    return Math.hypot(nx - x, ny - y) || x1 - x0;
  };
  const refuse = ([x, y]: Point): never => {
    throw new InputError(`the node at ${showPlace(x + x0, y + y0, domain.dimension)} is outside the domain`);
  };

  const draft = new Draft();
  const inner: Point[] = [];
  let onBoundary = 0;
  const { outline } = domain;
  if (outline) {
    const stops = new Map<Edge, number[]>(outline.edges.map((edge) => [edge, [0, 1]]));
    const corners = new Set<string>();
    nodes.forEach(([x, y], node) => {
      const snapDistance = Math.max(SNAP * spacingOf(node), outline.tolerance);
      const near = outline.edgesNear(x, y, snapDistance);
      const [edge] = near.sort((a, b) => distanceToSegment(a, x, y) - distanceToSegment(b, x, y));
      if (!edge) {
        inner.push(outline.encloses(x, y) ? [x, y] : refuse([x, y]));
        return;
      }
      const fraction = nearestFraction(edge, x, y);
      if (Math.min(fraction, 1 - fraction) * lengthOf(edge) > snapDistance) {
        stops.get(edge)?.push(fraction);
      } else corners.add(String(fraction < 0.5 ? [edge.ax, edge.ay] : [edge.bx, edge.by]));
    });
    onBoundary = corners.size;
    for (const [edge, fractions] of stops) {
      // Two nodes may have been moved to one place.
      const apart = outline.tolerance / lengthOf(edge);
      const distinct = fractions.sort((a, b) => a - b).filter((at, k) => k === 0 || at - fractions[k - 1] > apart);
      stops.set(edge, distinct);
      onBoundary += distinct.length - 2;
    }
    const fill = (edge: Edge): number[] =>
      (stops.get(edge) ?? [])
        .flatMap((end, k, all) => {
          if (k === 0) return [];
          const start = all[k - 1];
          const [nearest] = index.neighbors(...pointAlong(edge, (start + end) / 2), 1);
          const gaps = ((end - start) * lengthOf(edge)) / spacingOf(nearest);
          return [
            ...evenStops(gaps > BARE ? Math.round(gaps) : 1).map((fraction) => start + fraction * (end - start)),
            end,
          ];
        })
        .slice(0, -1);
    for (const ring of outline.rings) draft.addRing(ring, fill);
  } else {
    draft.add(0, 0);
    draft.add(x1 - x0, 0);
    const ends = new Set<boolean>();
    nodes.forEach(([x], node) => {
      const inside = Math.min(x, x1 - x0 - x);
      if (Math.abs(inside) <= SNAP * spacingOf(node)) ends.add(x < (x1 - x0) / 2);
      else if (inside > 0) inner.push([x, 0]);
      else refuse([x, 0]);
    });
    onBoundary = ends.size;
  }
  const added = draft.count - onBoundary;
  for (const [x, y] of inner) draft.add(x, y);
  return { draft, added, merged: given.length - inner.length - onBoundary };
}

function withoutDuplicates(points: readonly Point[], tolerance: number): Point[] {
  // Exact copies go first: many equal points overflow the index's sort.
  const distinct = [...new Map(points.map((point) => [`${point[0]},${point[1]}`, point])).values()];
  const index = indexPoints(distinct.flat());
  return distinct.filter(([x, y], k) =>
    index.search(x - tolerance, y - tolerance, x + tolerance, y + tolerance).every((other) => other >= k),
  );
}
