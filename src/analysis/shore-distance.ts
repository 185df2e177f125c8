/** The mean and the Hausdorff distance between two shorelines. */
import Flatbush from "flatbush";
import type { ShoreLine, ShorePoint } from "../simulation/shoreline/lines.js";

export interface ShoreDistance {
  /** From each line to the other, by length, and then the mean of the two. */
  readonly mean: number;
  /** The farthest that a point of either lies from the other. */
  readonly hausdorff: number;
}

interface Piece {
  readonly from: ShorePoint;
  readonly to: ShorePoint;
  readonly length: number;
  /** The length of all the pieces before it. */
  readonly start: number;
}

/** A line of one point is one piece with no length. */
function piecesOf(lines: readonly ShoreLine[]): Piece[] {
  let start = 0;
  return lines.flatMap((line) =>
    line.slice(line.length > 1 ? 1 : 0).map((to, k) => {
      const piece = { from: line[k], to, length: Math.hypot(to.x - line[k].x, to.y - line[k].y), start };
      start += piece.length;
      return piece;
    }),
  );
}

export interface Foot {
  readonly distance: number;
  /** How far along the lines the nearest point lies. */
  readonly along: number;
}

/** Returns a function that finds the nearest point of some lines, of which there must be one. */
export function footFinder(lines: readonly ShoreLine[]): (x: number, y: number) => Foot {
  const pieces = piecesOf(lines);
  const index = new Flatbush(pieces.length);
  for (const { from, to } of pieces)
    index.add(Math.min(from.x, to.x), Math.min(from.y, to.y), Math.max(from.x, to.x), Math.max(from.y, to.y));
  index.finish();
  return (x, y) => {
    const footOn = (k: number): Foot => {
      const { from, to, length, start } = pieces[k];
      const [dx, dy] = [to.x - from.x, to.y - from.y];
      const fraction = Math.max(0, Math.min(1, ((x - from.x) * dx + (y - from.y) * dy) / length ** 2 || 0));
      return {
        distance: Math.hypot(from.x + fraction * dx - x, from.y + fraction * dy - y),
        along: start + fraction * length,
      };
    };
    // The nearest box need not hold the nearest piece, but bounds how far off that is.
    const first = footOn(index.neighbors(x, y, 1)[0]);
    const radius = first.distance;
    const others = index.search(x - radius, y - radius, x + radius, y + radius).map(footOn);
    return others.reduce((a, b) => (b.distance < a.distance ? b : a), first);
  };
}

/** Each piece is measured at its ends and its middle, which Simpson's rule then weighs. */
function oneWay(lines: readonly ShoreLine[], others: readonly ShoreLine[]): ShoreDistance {
  const footOf = footFinder(others);
  const pieces = piecesOf(lines);
  const hasLength = pieces.some(({ length }) => length > 0);
  let [sum, whole, hausdorff] = [0, 0, 0];
  for (const { from, to, length } of pieces) {
    const [a, b, c] = [0, 0.5, 1].map(
      (fraction) => footOf(from.x + fraction * (to.x - from.x), from.y + fraction * (to.y - from.y)).distance,
    );
    const weight = hasLength ? length : 1;
    sum += (weight * (a + 4 * b + c)) / 6;
    whole += weight;
    hausdorff = Math.max(hausdorff, a, b, c);
  }
  return { mean: sum / whole, hausdorff };
}

/** Undefined if either has no line. */
export function shoreDistance(a: readonly ShoreLine[], b: readonly ShoreLine[]): ShoreDistance | undefined {
  if (a.length === 0 || b.length === 0) return undefined;
  const [there, back] = [oneWay(a, b), oneWay(b, a)];
  return { mean: (there.mean + back.mean) / 2, hausdorff: Math.max(there.hausdorff, back.hausdorff) };
}
