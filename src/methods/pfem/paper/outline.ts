/** The paper's third step, after merging: a new mesh, and the shoreline by the alpha shape alone. */

import type { Cloud } from "../../../cloud/cloud.js";
import type { Point } from "../../../cloud/geometry/polygon.js";
import { alphaShape } from "../../../cloud/topology/alpha-shape.js";
import type { BoundaryConstraint } from "../constraints.js";

export interface WaterOutline {
  readonly cells: Uint32Array;
  /** The particles at which the depth vanishes: those on a boundary that is no wall, and those in no cell. */
  readonly shore: number[];
}

/** An edge runs along a wall if the wall takes away no more than this fraction of it. */
const PARALLEL_TOLERANCE = 1e-6;

export function outlineWater(
  cloud: Cloud,
  points: readonly Point[],
  constraints: readonly (BoundaryConstraint | undefined)[],
  alpha: number,
): WaterOutline {
  if (cloud.dimension === 1) return outlineLine(points, constraints, alpha);
  const { triangles, boundaries, loose } = alphaShape(points, { alpha });
  const isWall = (a: number, b: number): boolean => {
    const [dx, dy] = [points[b][0] - points[a][0], points[b][1] - points[a][1]];
    // A sliding constraint's drive is its wall's normal.
    const follows = (constraint?: BoundaryConstraint): boolean =>
      constraint !== undefined &&
      (constraint.isPinned ||
        Math.abs(constraint.drive[0] * dx + constraint.drive[1] * dy) < PARALLEL_TOLERANCE * Math.hypot(dx, dy));
    return follows(constraints[a]) && follows(constraints[b]);
  };
  const shore = boundaries.flatMap((loop) =>
    loop.filter((node, k) => !isWall(loop.at(k - 1) as number, node) || !isWall(node, loop[(k + 1) % loop.length])),
  );

  // The shape also fills the concave corners of walls that jut into the water.
  const [x0, y0, x1, y1] = cloud.domain.bounds;
  const cells: number[] = [];
  const outside = new Set<number>();
  for (let k = 0; k < triangles.length; k += 3) {
    const [a, b, c] = [triangles[k], triangles[k + 1], triangles[k + 2]];
    const centre = (axis: 0 | 1, max: number): number =>
      Math.min(max, Math.max(0, (points[a][axis] + points[b][axis] + points[c][axis]) / 3));
    if (
      !(constraints[a] && constraints[b] && constraints[c]) ||
      cloud.domain.outline?.contains(centre(0, x1 - x0), centre(1, y1 - y0))
    )
      cells.push(a, b, c);
    else outside.add(a).add(b).add(c);
  }
  return { cells: new Uint32Array(cells), shore: [...shore.filter((node) => !outside.has(node)), ...loose] };
}

function outlineLine(
  points: readonly Point[],
  constraints: readonly (BoundaryConstraint | undefined)[],
  alpha: number,
): WaterOutline {
  const order = [...points.keys()].sort((a, b) => points[a][0] - points[b][0]);
  const gapAfter = (k: number): number =>
    k >= 0 && k + 1 < order.length ? points[order[k + 1]][0] - points[order[k]][0] : Infinity;
  const isWater = (k: number): boolean => {
    const nearest = Math.min(gapAfter(k), Math.max(gapAfter(k - 1), gapAfter(k + 1)));
    return gapAfter(k) < Infinity && gapAfter(k) / 2 <= alpha * nearest;
  };
  return {
    cells: new Uint32Array(order.flatMap((node, k) => (isWater(k) ? [node, order[k + 1]] : []))),
    shore: order.filter((node, k) => Number(isWater(k - 1)) + Number(isWater(k)) < (constraints[node] ? 1 : 2)),
  };
}
