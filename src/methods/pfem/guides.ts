/** How the nodes on the domain's boundary move: they slide along straight walls, go with a piston, or stay put. */

import type { Cloud } from "../../cloud/cloud.js";
import type { BoundaryFace } from "../../cloud/geometry/boundary.js";
import { InputError, showPlace } from "../../errors.js";
import { type WallMatrix, wallMatrices } from "../../problem/boundaries/walls.js";
import { type Forcing, isOpen, type Problem } from "../../problem/problem.js";
import type { Archive } from "../../solver/archive.js";

/** What a boundary leaves of a node's velocity is `matrix` times it, plus `drive` times the speed of its piston. */
export interface Guide {
  readonly matrix: WallMatrix;
  readonly piston?: Forcing;
  readonly drive: readonly [number, number];
  /** It cannot leave its place on the boundary: a corner, or a node that water passes. */
  readonly isPinned: boolean;
  readonly isOpen: boolean;
}

/** Normals that differ by less than this belong to one straight wall. */
const IN_LINE = 1e-7;

/** A piston's end runs along the wall beside it, which must meet it at a sine of at least this. */
const LEAST_SINE = 0.2;

const UNHINDERED: WallMatrix = [1, 0, 0, 1];

export function slidingAlong({ nx, ny }: { nx: number; ny: number }, piston?: Forcing): Guide {
  return { matrix: [ny * ny, -nx * ny, -nx * ny, nx * nx], piston, drive: [-nx, -ny], isPinned: false, isOpen: false };
}

export function guidesOf(problem: Problem, cloud: Cloud): Map<number, Guide> {
  const facesAt = new Map<number, BoundaryFace[]>();
  for (const face of cloud.boundary.faces) facesAt.set(face.node, [...(facesAt.get(face.node) ?? []), face]);
  const matrices = wallMatrices(problem, cloud);
  const pistonOf = ({ name }: BoundaryFace): Forcing | undefined => {
    const side = problem.boundaries[name];
    return side.type === "piston" ? side.velocity : undefined;
  };
  const isPassage = (face: BoundaryFace): boolean => isOpen(problem.boundaries[face.name]) && !pistonOf(face);

  const guideOf = (node: number, [one, other = one]: BoundaryFace[]): Guide => {
    const isStraight = Math.hypot(one.nx - other.nx, one.ny - other.ny) < IN_LINE;
    const isOpen = isPassage(one) || isPassage(other);
    if (isStraight && !isOpen && pistonOf(one) === pistonOf(other)) return slidingAlong(one, pistonOf(one));
    const [paddle, wall] = pistonOf(one) ? [one, other] : [other, one];
    if (!pistonOf(paddle)) return { matrix: matrices.get(node) ?? UNHINDERED, drive: [0, 0], isPinned: true, isOpen };
    const sine = paddle.nx * wall.ny - paddle.ny * wall.nx;
    if (problem.boundaries[wall.name].type !== "wall" || Math.abs(sine) < LEAST_SINE) {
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
  return new Map([...facesAt].map(([node, faces]) => [node, guideOf(node, faces)]));
}

export function guided({ matrix, piston, drive }: Guide, time: number, u: number, v: number): [number, number] {
  const speed = piston ? piston(0, 0, time) : 0;
  return [matrix[0] * u + matrix[1] * v + speed * drive[0], matrix[2] * u + matrix[3] * v + speed * drive[1]];
}

/** Whether water passes the node, instead of carrying it along. */
export function standsStill({ isPinned, piston }: Guide): boolean {
  return isPinned && !piston;
}

/** A guide is stored as ten numbers: its node, its matrix and drive, its two flags, and its piston's place among the boundaries. */
export function persistGuides(
  archive: Archive,
  guides: Iterable<[number, Guide]>,
  { boundaries }: Problem,
): [number, Guide][] {
  const pistons = Object.values(boundaries).map((side) => (side.type === "piston" ? side.velocity : null));
  const records = [...guides].flatMap(([node, { matrix, drive, isPinned, isOpen, piston }]) => [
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
