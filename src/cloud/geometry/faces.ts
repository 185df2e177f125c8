/** The shape of the dual's faces, for integrals of more than second order. See `dual.ts`. */
import type { Cloud } from "../cloud.js";

/** Calls back with a point, relative to the pair's first node, and the normal times the length that it stands for. */
export type FaceVisitor = (x: number, y: number, normalX: number, normalY: number) => void;

/** Gauss–Legendre rules on [0, 1], by their number of points: places and weights. */
const GAUSS: Readonly<Record<number, readonly (readonly [number, number])[]>> = {
  2: symmetric([1 / Math.sqrt(3), 1]),
  3: [[0.5, 4 / 9], ...symmetric([Math.sqrt(3 / 5), 5 / 9])],
  4: [-1, 1].flatMap((sign) =>
    symmetric([Math.sqrt((3 + 2 * sign * Math.sqrt(6 / 5)) / 7), (18 - sign * Math.sqrt(30)) / 36]),
  ),
};

function symmetric([place, weight]: readonly [number, number]): [number, number][] {
  return [-1, 1].map((sign) => [(1 + sign * place) / 2, weight / 2]);
}

/** Returns a function that visits the points of a rule over a pair's face. It is exact for polynomials up to degree 7. */
export function faceQuadrature(cloud: Cloud): (pair: number, degree: number, visit: FaceVisitor) => void {
  const { local, pairs } = cloud;
  const centres = cloud.dimension === 1 ? undefined : leftCentresOf(cloud);
  return (pair, degree, visit) => {
    const a = 2 * pairs.nodes[2 * pair];
    const b = 2 * pairs.nodes[2 * pair + 1];
    const midX = (local[b] - local[a]) / 2;
    const midY = (local[b + 1] - local[a + 1]) / 2;
    if (!centres) return visit(midX, 0, 1, 0);
    // The face runs from the centre on the edge's right, through its midpoint, to the centre on its left.
    const toLeftX = centres[2 * pair];
    const toLeftY = centres[2 * pair + 1];
    const fromRightX = -pairs.coefficients[2 * pair + 1] - toLeftX;
    const fromRightY = pairs.coefficients[2 * pair] - toLeftY;
    for (const [place, weight] of GAUSS[Math.max(2, Math.ceil((degree + 1) / 2))]) {
      visit(midX + place * toLeftX, midY + place * toLeftY, weight * toLeftY, -weight * toLeftX);
      visit(midX - place * fromRightX, midY - place * fromRightY, weight * fromRightY, -weight * fromRightX);
    }
  };
}

/** From each pair's midpoint to the centre of the cell on its left. It is zero where a subdomain lacks that cell. */
function leftCentresOf({ count, local, pairs, cells }: Cloud): Float64Array {
  const latest = new Int32Array(count).fill(-1);
  const earlier = new Int32Array(pairs.count);
  for (let pair = 0; pair < pairs.count; pair++) {
    earlier[pair] = latest[pairs.nodes[2 * pair]];
    latest[pairs.nodes[2 * pair]] = pair;
  }
  const pairFrom = (a: number, b: number): number => {
    let pair = latest[a];
    while (pair >= 0 && pairs.nodes[2 * pair + 1] !== b) pair = earlier[pair];
    return pair;
  };
  const centres = new Float64Array(2 * pairs.count);
  for (let first = 0; first < cells.length; first += 3) {
    const corner = (k: number): number => cells[first + (k % 3)];
    // A side that is no pair is a rectangle's diagonal, on which its centre lies.
    let diagonal = -1;
    for (let k = 0; k < 3; k++)
      if (pairFrom(corner(k), corner(k + 1)) < 0 && pairFrom(corner(k + 1), corner(k)) < 0) diagonal = k;
    for (let k = 0; k < 3; k++) {
      const pair = pairFrom(corner(k), corner(k + 1));
      for (let axis = 0; pair >= 0 && axis < 2; axis++) {
        const at = (n: number): number => local[2 * corner(n) + axis];
        const centre = diagonal < 0 ? (at(0) + at(1) + at(2)) / 3 : (at(diagonal) + at(diagonal + 1)) / 2;
        centres[2 * pair + axis] = centre - (at(k) + at(k + 1)) / 2;
      }
    }
  }
  return centres;
}
