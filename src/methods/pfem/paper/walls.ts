/** The walls that the paper has no case for: those that a shoreline runs into, and thin ones. */
import type { Cloud } from "../../../cloud/cloud.js";
import type { Edge } from "../../../cloud/geometry/outline.js";
import {
  crossingFraction,
  distanceToSegment,
  lengthOf,
  nearestFraction,
  type Point,
  pointAlong,
} from "../../../cloud/geometry/polygon.js";
import { InputError, showPlace } from "../../../errors.js";
import type { Problem } from "../../../problem/problem.js";
import { type BoundaryConstraint, slidingAlong } from "../constraints.js";

/** A ray starts this fraction of a face outside its own wall. */
const RAY_OFFSET = 1e-6;

/**
 * For a particle that has just gone `distance` and left the domain: its place on the wall that it passed, and its
 * constraint there.
 */
export function wallPassed(
  { domain: { outline, measure }, boundaries }: Problem,
  [x, y]: Point,
  distance: number,
): [Point, BoundaryConstraint] | undefined {
  if (!outline) {
    const side = x < 0 ? "west" : x > measure ? "east" : undefined;
    if (!side || boundaries[side].type !== "wall") return undefined;
    return [[x < 0 ? 0 : measure, 0], slidingAlong({ nx: Math.sign(x), ny: 0 })];
  }
  if (outline.contains(x, y)) return undefined;
  const [wall] = outline
    .edgesNear(x, y, 2 * distance)
    .sort((a, b) => distanceToSegment(a, x, y) - distanceToSegment(b, x, y));
  if (!wall || boundaries[wall.name].type !== "wall") return undefined;
  const normal = { nx: (wall.by - wall.ay) / lengthOf(wall), ny: (wall.ax - wall.bx) / lengthOf(wall) };
  return [pointAlong(wall, nearestFraction(wall, x, y)), slidingAlong(normal)];
}

/** The alpha shape knows no walls, and would join the waters on the two sides of one that is thinner than its circles. */
export function refuseThinWalls({ domain: { outline }, boundary, local, x, y }: Cloud, alpha: number): void {
  for (const { node, nx, ny, length } of outline ? boundary.faces : []) {
    const at = (fraction: number): Point => [local[2 * node] + fraction * nx, local[2 * node + 1] + fraction * ny];
    // A face is half a spacing long.
    const [[ax, ay], [bx, by]] = [at(RAY_OFFSET * length), at(2 * alpha * length)];
    const ray = { ax, ay, bx, by };
    const facesBack = (edge: Edge): boolean =>
      nx * (edge.by - edge.ay) + ny * (edge.ax - edge.bx) < -0.9 * lengthOf(edge);
    if (!outline?.edgesAround(ray).some((edge) => facesBack(edge) && crossingFraction(ray, edge) !== undefined))
      continue;
    throw new InputError(
      `domain: the wall at ${showPlace(x[node], y[node])} is thinner than ${alpha} spacings, and pfem:paper would let water through it; use pfem`,
    );
  }
}
