import type { Cloud } from "../../cloud/cloud.js";
import { type BoundaryFace, meanNormal } from "../../cloud/geometry/boundary.js";
import { isNoSlip, type Problem } from "../problem.js";

/** A symmetric 2 × 2 matrix, row by row, that leaves of a velocity what the wall allows. */
export type WallMatrix = readonly [number, number, number, number];

/** Water slips along a wall, and stands still in a nook between two or on a wall without slip. */
export function wallMatrices({ boundaries }: Problem, { boundary }: Cloud): Map<number, WallMatrix> {
  const wallsAt = new Map<number, BoundaryFace[]>();
  for (const face of boundary.faces) {
    if (boundaries[face.name].type === "wall") wallsAt.set(face.node, [...(wallsAt.get(face.node) ?? []), face]);
  }
  const matrices = new Map<number, WallMatrix>();
  for (const { node, corner, turn } of boundary.nodes) {
    const walls = wallsAt.get(node);
    if (!walls) continue;
    const { nx, ny } = meanNormal(walls);
    const isNook = walls.length > 1 && corner && turn > 0;
    matrices.set(
      node,
      isNook || walls.some(({ name }) => isNoSlip(boundaries[name]))
        ? [0, 0, 0, 0]
        : [ny * ny, -nx * ny, -nx * ny, nx * nx],
    );
  }
  return matrices;
}
