/**
 * Each node's share of the domain, and the coefficients that join it to its natural neighbours.
 *
 * These are the cells and faces of the median dual: a face runs from a triangle's centroid to the midpoint of a side.
 * Two triangles that form a rectangle count as one cell, so that a square grid has no preferred diagonal.
 */
import { leftOf } from "./polygon.js";
import { nextCorner, type Triangulation } from "./triangulation.js";

export interface Pairs {
  readonly count: number;
  /** Two nodes a pair. */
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

export function dualOfTriangles(points: Float64Array, { triangles, opposite }: Triangulation): Dual {
  const x = (corner: number): number => points[2 * triangles[corner]];
  const y = (corner: number): number => points[2 * triangles[corner] + 1];
  const isSquareAt = (corner: number, b: number, c: number): boolean => {
    const dot = (x(b) - x(corner)) * (x(c) - x(corner)) + (y(b) - y(corner)) * (y(c) - y(corner));
    return Math.abs(dot) < SQUARE * Math.abs(leftOf(x(corner), y(corner), x(b), y(b), x(c), y(c)));
  };
  const isDiagonal = (side: number): boolean => {
    if (opposite[side] < 0) return false;
    const end = nextCorner(side);
    const apex = nextCorner(end);
    const across = nextCorner(nextCorner(opposite[side]));
    return isSquareAt(apex, side, end) && isSquareAt(across, side, end) && isSquareAt(side, apex, across);
  };

  const diagonal = new Uint8Array(triangles.length);
  for (let side = 0; side < triangles.length; side++) {
    if (side < opposite[side] && isDiagonal(side)) diagonal[side] = diagonal[opposite[side]] = 1;
  }
  const centre = new Float64Array((2 * triangles.length) / 3);
  for (let k = 0; k < triangles.length; k += 3) {
    const side = diagonal[k] ? k : diagonal[k + 1] ? k + 1 : diagonal[k + 2] ? k + 2 : -1;
    const at = (2 * k) / 3;
    centre[at] = side < 0 ? (x(k) + x(k + 1) + x(k + 2)) / 3 : (x(side) + x(nextCorner(side))) / 2;
    centre[at + 1] = side < 0 ? (y(k) + y(k + 1) + y(k + 2)) / 3 : (y(side) + y(nextCorner(side))) / 2;
  }

  const ownsPair = (side: number): boolean => !diagonal[side] && side > opposite[side];
  let count = 0;
  for (let side = 0; side < triangles.length; side++) if (ownsPair(side)) count++;
  const area = new Float64Array(points.length / 2);
  const pairs = { count, nodes: new Int32Array(2 * count), coefficients: new Float64Array(2 * count) };
  for (let side = 0, pair = 0; side < triangles.length; side++) {
    if (diagonal[side]) continue;
    const end = nextCorner(side);
    const left = 2 * Math.floor(side / 3);
    const share = leftOf(x(side), y(side), x(end), y(end), centre[left], centre[left + 1]) / 4;
    area[triangles[side]] += share;
    area[triangles[end]] += share;
    if (!ownsPair(side)) continue;
    const right = 2 * Math.floor(opposite[side] / 3);
    pairs.nodes[pair] = triangles[side];
    pairs.nodes[pair + 1] = triangles[end];
    pairs.coefficients[pair] = centre[left + 1] - (right < 0 ? (y(side) + y(end)) / 2 : centre[right + 1]);
    pairs.coefficients[pair + 1] = (right < 0 ? (x(side) + x(end)) / 2 : centre[right]) - centre[left];
    pair += 2;
  }
  return { area, pairs };
}
