/** Boundary conditions as constraints on nodes: they slide along straight walls, move with a piston, or are fixed. */

import type { Cloud } from "../../cloud/cloud.js";
import type { BoundaryFace } from "../../cloud/geometry/boundary.js";
import { InputError, showPlace } from "../../errors.js";
import { type WallMatrix, wallMatrices } from "../../problem/boundaries/walls.js";
import type { Forcing, Problem } from "../../problem/problem.js";
import type { Archive } from "../../solver/archive.js";

/** The constrained velocity is `matrix` times the free one, plus `drive` times the piston's speed. */
export interface BoundaryConstraint {
  readonly matrix: WallMatrix;
  readonly piston?: Forcing;
  readonly drive: readonly [number, number];
  /** It cannot leave its place on the boundary: a corner, or a node that water passes. */
  readonly isPinned: boolean;
  readonly isOpen: boolean;
}

/** Normals that differ by less than this belong to one straight wall. */
const COLLINEAR_TOLERANCE = 1e-7;

/** A piston's end runs along the wall beside it, which must meet it at a sine of at least this. */
const MIN_SINE = 0.2;

const IDENTITY: WallMatrix = [1, 0, 0, 1];

export function slidingAlong({ nx, ny }: { nx: number; ny: number }, piston?: Forcing): BoundaryConstraint {
  return { matrix: [ny * ny, -nx * ny, -nx * ny, nx * nx], piston, drive: [-nx, -ny], isPinned: false, isOpen: false };
}

export function constraintsOf(problem: Problem, cloud: Cloud): Map<number, BoundaryConstraint> {
  const facesAt = new Map<number, BoundaryFace[]>();
  for (const face of cloud.boundary.faces) facesAt.set(face.node, [...(facesAt.get(face.node) ?? []), face]);
  const matrices = wallMatrices(problem, cloud);
  const pistonOf = ({ name }: BoundaryFace): Forcing | undefined => {
    const side = problem.boundaries[name];
    return side.type === "piston" ? side.velocity : undefined;
  };
  const isOpenFace = (face: BoundaryFace): boolean => problem.boundaries[face.name].type !== "wall" && !pistonOf(face);

  const constraintOf = (node: number, [one, other = one]: BoundaryFace[]): BoundaryConstraint => {
    const isStraight = Math.hypot(one.nx - other.nx, one.ny - other.ny) < COLLINEAR_TOLERANCE;
    const isOpen = isOpenFace(one) || isOpenFace(other);
    if (isStraight && !isOpen && pistonOf(one) === pistonOf(other)) return slidingAlong(one, pistonOf(one));
    const [paddle, wall] = pistonOf(one) ? [one, other] : [other, one];
    if (!pistonOf(paddle)) return { matrix: matrices.get(node) ?? IDENTITY, drive: [0, 0], isPinned: true, isOpen };
    const sine = paddle.nx * wall.ny - paddle.ny * wall.nx;
    if (problem.boundaries[wall.name].type !== "wall" || Math.abs(sine) < MIN_SINE) {
      throw new InputError(
        `boundaries.${paddle.name}: pfem moves a piston, so it must be straight and run between two walls that meet ` +
          `it at an angle; at ${showPlace(cloud.x[node], cloud.y[node])} it does not`,
      );
    }
    return {
      matrix: [0, 0, 0, 0],
      piston: pistonOf(paddle),
      drive: [-wall.ny / sine, wall.nx / sine],
      isPinned: true,
      isOpen,
    };
  };
  return new Map([...facesAt].map(([node, faces]) => [node, constraintOf(node, faces)]));
}

export function constrainedVelocity(
  { matrix, piston, drive }: BoundaryConstraint,
  time: number,
  u: number,
  v: number,
): [number, number] {
  const speed = piston ? piston(0, 0, time) : 0;
  return [matrix[0] * u + matrix[1] * v + speed * drive[0], matrix[2] * u + matrix[3] * v + speed * drive[1]];
}

/** Whether the node stays in place while water flows past it. */
export function isStationary({ isPinned, piston }: BoundaryConstraint): boolean {
  return isPinned && !piston;
}

/**
 * A constraint is stored as ten numbers: node, matrix, drive, two flags, and its piston's index among the boundaries.
 */
export function persistConstraints(
  archive: Archive,
  constraints: Iterable<[number, BoundaryConstraint]>,
  { boundaries }: Problem,
): [number, BoundaryConstraint][] {
  const pistons = Object.values(boundaries).map((side) => (side.type === "piston" ? side.velocity : null));
  const records = [...constraints].flatMap(([node, { matrix, drive, isPinned, isOpen, piston }]) => [
    node,
    ...matrix,
    ...drive,
    Number(isPinned),
    Number(isOpen),
    piston ? pistons.indexOf(piston) : -1,
  ]);
  archive.refill({ guides: records });
  return Array.from({ length: records.length / 10 }, (_, k) => {
    const [node, a, b, c, d, x, y, isPinned, isOpen, piston] = records.slice(10 * k, 10 * k + 10);
    return [
      node,
      {
        matrix: [a, b, c, d],
        drive: [x, y],
        isPinned: isPinned > 0,
        isOpen: isOpen > 0,
        piston: pistons[piston] ?? undefined,
      },
    ];
  });
}
