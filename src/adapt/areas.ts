/** The areas of `cloud/geometry/dual.ts`, a node at a time, on a mesh that is being edited. */
import { isRightAngle } from "../cloud/geometry/dual.js";
import { NONE } from "../cloud/topology/stars.js";
import type { Nodes } from "./nodes.js";

function isSquareAt({ x, y }: Nodes, corner: number, b: number, c: number): boolean {
  return isRightAngle(x[b] - x[corner], y[b] - y[corner], x[c] - x[corner], y[c] - y[corner]);
}

/** Whether the triangle from `apex` is half of a rectangle whose diagonal runs from b to c. */
function isHalfRectangle(nodes: Nodes, apex: number, b: number, c: number): boolean {
  if (!isSquareAt(nodes, apex, b, c)) return false;
  const across = nodes.stars.leftOf(c, b);
  return across !== NONE && isSquareAt(nodes, across, b, c) && isSquareAt(nodes, b, apex, across);
}

export function dualArea(nodes: Nodes, a: number): number {
  const { stars, x } = nodes;
  let area = 0;
  for (let slot = 0, cells = stars.cellsAt(a); slot < cells; slot++) {
    const b = stars.at(a, slot);
    if (stars.dimension === 1) {
      area += Math.abs(x[b] - x[a]) / 2;
      continue;
    }
    const c = stars.at(a, slot + 1);
    // Each corner has a third of a triangle, and a quarter of a rectangle.
    const isOnDiagonal = isHalfRectangle(nodes, b, c, a) || isHalfRectangle(nodes, c, a, b);
    area += nodes.twiceArea(a, b, c) / (isOnDiagonal ? 8 : isHalfRectangle(nodes, a, b, c) ? 4 : 6);
  }
  return area;
}

/** The nodes outside a patch whose areas change too if an edit of it makes or breaks a rectangle. */
export function rectangleCornersAround(nodes: Nodes, patch: readonly number[]): number[] {
  const { stars } = nodes;
  const corners: number[] = [];
  for (let k = 0; stars.dimension === 2 && k < patch.length; k++) {
    for (let slot = 0, cells = stars.cellsAt(patch[k]); slot < cells; slot++) {
      const [b, c] = [stars.at(patch[k], slot), stars.at(patch[k], slot + 1)];
      if (isSquareAt(nodes, c, patch[k], b) && patch.includes(b) && !patch.includes(c) && !corners.includes(c))
        corners.push(c);
    }
  }
  return corners;
}
