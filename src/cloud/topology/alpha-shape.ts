/** The shape of a set of points (Edelsbrunner and Mücke, 1994), with a radius that may differ from point to point. */
import Delaunator from "delaunator";
import { InputError, requireKnownKeys } from "../../errors.js";
import { boundsOf, leftOf, type Point } from "../geometry/polygon.js";
import { foldDuplicates } from "./merge.js";
import { nextCorner } from "./triangulation.js";

/** Either a radius, for all points or for each; or `alpha`, which times a point's distance to its nearest gives one. */
export type AlphaOptions = { readonly radius: number | ArrayLike<number> } | { readonly alpha: number };

export interface AlphaShape {
  /** The Delaunay triangles whose circumcircle is within the radius of some corner: three points each, counter-clockwise. */
  readonly triangles: Uint32Array;
  /** Loops of points with the shape on their left: outlines run counter-clockwise, and holes clockwise. */
  readonly boundaries: number[][];
  /** The points in no triangle. Of points that coincide, all but the first are among them. */
  readonly loose: number[];
}

/** A circle this much too large still passes, so that round-off cannot pick among the equal cells of a lattice. */
const TIE = 1 + 1e-9;

/** Beyond this many times the points' extent a radius is as good as infinite. */
const FAR = 1e3;

/** Whether the circle through three points has at most this radius. Points on a line have none. */
export function passesAlpha(
  ax: number,
  ay: number,
  bx: number,
  by: number,
  cx: number,
  cy: number,
  radius: number,
): boolean {
  const squares =
    ((bx - ax) ** 2 + (by - ay) ** 2) * ((cx - bx) ** 2 + (cy - by) ** 2) * ((ax - cx) ** 2 + (ay - cy) ** 2);
  return squares > 0 && Math.sqrt(squares) <= 2 * TIE * radius * Math.abs(leftOf(ax, ay, bx, by, cx, cy));
}

export function alphaShape(points: readonly Point[], options: AlphaOptions): AlphaShape {
  if (!options) throw new InputError("an alpha shape needs a radius or an alpha");
  requireKnownKeys(options, ["alpha" in options ? "alpha" : "radius"]);
  const [key, given] = "alpha" in options ? ["alpha", options.alpha] : ["radius", options.radius];
  const factors = typeof given === "number" ? points.map(() => given) : Array.from(given ?? []);
  if (factors.length !== points.length || !factors.every((value) => value > 0)) {
    throw new InputError(`${key} must be a number above 0${key === "radius" ? ", or one for each point" : ""}`);
  }
  const distinct = foldDuplicates(points).map(([first]) => first);
  if (distinct.length < 3) return { triangles: new Uint32Array(0), boundaries: [], loose: [...points.keys()] };

  // A frame that no circle in question reaches keeps nearly collinear points off the hull, where round-off would
  // decide. Coordinates from 1 to 2 have no differences that underflow, and mirroring y turns the triangles counter-clockwise.
  const [x0, y0, x1, y1] = boundsOf(points);
  const size = Math.max(x1 - x0, y1 - y0);
  const widest = factors.reduce((a, b) => Math.max(a, b)) * (key === "alpha" ? 1 : 1 / size);
  const gap = 1 + 3 * Math.min(widest, FAR);
  const flat = new Float64Array(2 * distinct.length + 8);
  distinct.forEach((node, k) => {
    flat[2 * k] = 1 + (points[node][0] - x0) / size;
    flat[2 * k + 1] = 2 - (points[node][1] - y0) / size;
  });
  flat.set([1 - gap, 1 - gap, 2 + gap, 1 - gap, 2 + gap, 2 + gap, 1 - gap, 2 + gap], 2 * distinct.length);
  const { triangles: all, halfedges } = new Delaunator(flat);

  const nearest = new Float64Array(distinct.length + 4).fill(Infinity);
  all.forEach((a, side) => {
    const b = all[nextCorner(side)];
    nearest[a] = Math.min(
      nearest[a],
      Math.sqrt((flat[2 * b] - flat[2 * a]) ** 2 + (flat[2 * b + 1] - flat[2 * a + 1]) ** 2),
    );
  });
  const radiusAt = (k: number): number => factors[distinct[k]] * (key === "alpha" ? nearest[k] : 1 / size);
  const isKept = new Uint8Array(all.length / 3);
  const triangles: number[] = [];
  for (let k = 0; k < all.length; k += 3) {
    const [a, b, c] = [all[k], all[k + 1], all[k + 2]];
    if (Math.max(a, b, c) >= distinct.length) continue;
    const radius = Math.min(FAR, Math.max(radiusAt(a), radiusAt(b), radiusAt(c)));
    if (!passesAlpha(flat[2 * a], flat[2 * a + 1], flat[2 * b], flat[2 * b + 1], flat[2 * c], flat[2 * c + 1], radius))
      continue;
    isKept[k / 3] = 1;
    triangles.push(distinct[a], distinct[b], distinct[c]);
  }

  const isUsed = new Uint8Array(points.length);
  for (const node of triangles) isUsed[node] = 1;
  return {
    triangles: new Uint32Array(triangles),
    boundaries: loopsAround(isKept, halfedges).map((loop) => loop.map((side) => distinct[all[side]])),
    loose: [...points.keys()].filter((node) => !isUsed[node]),
  };
}

/** The sides of the kept triangles that face no other, in order. Two parts that share one point have a loop each. */
function loopsAround(isKept: Uint8Array, opposite: Int32Array): number[][] {
  const isInside = (side: number): boolean => side >= 0 && isKept[Math.floor(side / 3)] === 1;
  const isTraced = new Uint8Array(opposite.length);
  const loops: number[][] = [];
  for (let start = 0; start < opposite.length; start++) {
    if (isTraced[start] || !isInside(start) || isInside(opposite[start])) continue;
    const loop: number[] = [];
    for (let side = start; !isTraced[side]; ) {
      isTraced[side] = 1;
      loop.push(side);
      side = nextCorner(side);
      while (isInside(opposite[side])) side = nextCorner(opposite[side]);
    }
    loops.push(loop);
  }
  return loops;
}
