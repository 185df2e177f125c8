/**
 * Each node's control volume, and the face normals between it and its natural neighbours.
 *
 * These are the cells and faces of the median dual: a face runs from a triangle's centroid to the midpoint of a side.
 * Two triangles that form a rectangle count as one cell, so that a square grid has no preferred diagonal.
 */

import { nextCorner, type Triangulation } from "../topology/triangulation.js";
import { leftOf } from "./polygon.js";

export interface Pairs {
  readonly count: number;
  /** Two nodes an edge. */
  readonly nodes: Int32Array;
  /** x and y of the face's normal times its length, pointing from the first node to the second. */
  readonly coefficients: Float64Array;
}

export interface Dual {
  readonly area: Float64Array;
  readonly pairs: Pairs;
}

/** Corners within this cosine of square make a rectangle; it allows for grids read from files with few digits. */
const SQUARE = 1e-4;

/** Between two vectors. */
export function isRightAngle(bx: number, by: number, cx: number, cy: number): boolean {
  return Math.abs(bx * cx + by * cy) < SQUARE * Math.abs(bx * cy - by * cx);
}

export function dualOfLine(points: Float64Array): Dual {
  const count = points.length / 2 - 1;
  const area = new Float64Array(count + 1);
  const pairs = { count, nodes: new Int32Array(2 * count), coefficients: new Float64Array(2 * count) };
  for (let i = 0; i < count; i++) {
    const half = (points[2 * i + 2] - points[2 * i]) / 2;
    area[i] += half;
    area[i + 1] += half;
    pairs.nodes[2 * i] = i;
    pairs.nodes[2 * i + 1] = i + 1;
    pairs.coefficients[2 * i] = 1;
  }
  return { area, pairs };
}

/** 1 at both sides of each edge that is the diagonal of a rectangle. */
function diagonalsOf(points: Float64Array, { triangles, opposite }: Triangulation): Uint8Array {
  const isSquareAt = (corner: number, b: number, c: number): boolean => {
    const at = 2 * triangles[corner];
    const bx = points[2 * triangles[b]] - points[at];
    const by = points[2 * triangles[b] + 1] - points[at + 1];
    const cx = points[2 * triangles[c]] - points[at];
    const cy = points[2 * triangles[c] + 1] - points[at + 1];
    return isRightAngle(bx, by, cx, cy);
  };
  const diagonal = new Uint8Array(triangles.length);
  for (let side = 0; side < triangles.length; side++) {
    if (side > opposite[side]) continue;
    const end = nextCorner(side);
    const apex = nextCorner(end);
    if (!isSquareAt(apex, side, end)) continue;
    const across = nextCorner(nextCorner(opposite[side]));
    if (isSquareAt(across, side, end) && isSquareAt(side, apex, across)) diagonal[side] = diagonal[opposite[side]] = 1;
  }
  return diagonal;
}

/** x and y of the point in each triangle at which its faces meet. */
function centresOf(points: Float64Array, triangles: Uint32Array, diagonal: Uint8Array): Float64Array {
  const centres = new Float64Array((2 * triangles.length) / 3);
  for (let k = 0, at = 0; k < triangles.length; k += 3) {
    const side = diagonal[k] ? k : diagonal[k + 1] ? k + 1 : diagonal[k + 2] ? k + 2 : -1;
    for (let axis = 0; axis < 2; axis++, at++) {
      if (side >= 0)
        centres[at] = (points[2 * triangles[side] + axis] + points[2 * triangles[nextCorner(side)] + axis]) / 2;
      else
        centres[at] =
          (points[2 * triangles[k] + axis] +
            points[2 * triangles[k + 1] + axis] +
            points[2 * triangles[k + 2] + axis]) /
          3;
    }
  }
  return centres;
}

export function dualOfTriangles(points: Float64Array, triangulation: Triangulation): Dual {
  const { triangles, opposite } = triangulation;
  const diagonal = diagonalsOf(points, triangulation);
  const centres = centresOf(points, triangles, diagonal);
  let count = 0;
  for (let side = 0; side < triangles.length; side++) if (!diagonal[side] && side > opposite[side]) count++;
  const area = new Float64Array(points.length / 2);
  const [nodes, coefficients] = [new Int32Array(2 * count), new Float64Array(2 * count)];
  for (let side = 0, pair = 0; side < triangles.length; side++) {
    if (diagonal[side]) continue;
    const a = triangles[side];
    const b = triangles[nextCorner(side)];
    const left = 2 * ((side / 3) | 0);
    const areaPart =
      leftOf(points[2 * a], points[2 * a + 1], points[2 * b], points[2 * b + 1], centres[left], centres[left + 1]) / 4;
    area[a] += areaPart;
    area[b] += areaPart;
    if (side < opposite[side]) continue;
    const right = opposite[side] < 0 ? -1 : 2 * ((opposite[side] / 3) | 0);
    nodes[pair] = a;
    nodes[pair + 1] = b;
    coefficients[pair] =
      centres[left + 1] - (right < 0 ? (points[2 * a + 1] + points[2 * b + 1]) / 2 : centres[right + 1]);
    coefficients[pair + 1] = (right < 0 ? (points[2 * a] + points[2 * b]) / 2 : centres[right]) - centres[left];
    pair += 2;
  }
  return { area, pairs: { count, nodes, coefficients } };
}
