import Constrainautor from "@kninnug/constrainautor";
import Delaunator from "delaunator";
import type { BoundaryLink } from "../generation/draft.js";

export interface Triangulation {
  /** Three nodes a triangle, counter-clockwise. */
  readonly triangles: Uint32Array;
  /** For the side from corner k to the next of its triangle, the same side in the triangle across it, or −1. */
  readonly opposite: Int32Array;
}

export const nextCorner = (k: number): number => (k % 3 === 2 ? k - 2 : k + 1);

/** The Delaunay triangulation of points in [0, size]², held to the boundary and cut to the domain inside it. */
export function triangulate(points: Float64Array, size: number, links: readonly BoundaryLink[]): Triangulation {
  const count = points.length / 2;
  // A far frame keeps nearly collinear boundary nodes off the hull; mirroring y turns the triangles counter-clockwise.
  const framed = new Float64Array(points.length + 8);
  framed.set(points);
  framed.set(
    [-1, -1, 2, -1, 2, 2, -1, 2].map((corner) => corner * size),
    points.length,
  );
  for (let k = 1; k < framed.length; k += 2) framed[k] = -framed[k];

  const delaunay = new Delaunator(framed);
  const constrained = new Constrainautor(delaunay);
  for (const { from, to } of links) constrained.constrainOne(from, to);
  const { triangles: all, halfedges } = delaunay;

  // Flood the water from the left of every boundary link, never crossing one.
  const following = new Int32Array(count + 4).fill(-1);
  for (const { from, to } of links) following[from] = to;
  const isBoundary = (side: number): boolean => following[all[side]] === all[nextCorner(side)];
  const kept = new Uint8Array(all.length / 3);
  const pending: number[] = [];
  for (let side = 0; side < all.length; side++) if (isBoundary(side)) pending.push(side);
  for (let side = pending.pop(); side !== undefined; side = pending.pop()) {
    const triangle = Math.floor(side / 3);
    if (kept[triangle]) continue;
    kept[triangle] = 1;
    for (let k = 3 * triangle; k < 3 * triangle + 3; k++) if (!isBoundary(k)) pending.push(halfedges[k]);
  }

  const renumbered = new Int32Array(all.length).fill(-1);
  let sides = 0;
  for (let side = 0; side < all.length; side++) if (kept[Math.floor(side / 3)]) renumbered[side] = sides++;
  const triangles = new Uint32Array(sides);
  const opposite = new Int32Array(sides);
  renumbered.forEach((side, old) => {
    if (side < 0) return;
    triangles[side] = all[old];
    opposite[side] = renumbered[halfedges[old]];
  });
  return { triangles, opposite };
}
