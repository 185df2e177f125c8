import type { BoundaryLink } from "../generation/draft.js";

/** The piece of boundary that belongs to one node: half the way to the next. In 1D it has length 1. */
export interface BoundaryFace {
  readonly node: number;
  readonly name: string;
  /** The outward unit normal. */
  readonly nx: number;
  readonly ny: number;
  readonly length: number;
}

export interface BoundaryNode {
  readonly node: number;
  /** The outward unit normal: the mean of its two faces', weighted by their lengths. */
  readonly nx: number;
  readonly ny: number;
  /** The angle through which the boundary turns here, in radians; positive at a convex corner of the domain. */
  readonly turn: number;
  readonly corner: boolean;
}

export interface CloudBoundary {
  readonly nodes: readonly BoundaryNode[];
  readonly faces: readonly BoundaryFace[];
}

/** Gentler turns than this (radians) are taken for a curve that is drawn with straight edges. */
const CORNER_TURN = (35 * Math.PI) / 180;

export function boundaryOfLine(count: number): CloudBoundary {
  const ends = [
    { node: 0, name: "west", nx: -1 },
    { node: count - 1, name: "east", nx: 1 },
  ];
  return {
    nodes: ends.map(({ node, nx }) => ({ node, nx, ny: 0, turn: 0, corner: false })),
    faces: ends.map((end) => ({ ...end, ny: 0, length: 1 })),
  };
}

export function boundaryOfLinks(points: Float64Array, links: readonly BoundaryLink[]): CloudBoundary {
  const arriving = new Map<number, BoundaryFace>();
  const leaving = links.map(({ from, to, name }): BoundaryFace => {
    const [dx, dy] = [points[2 * to] - points[2 * from], points[2 * to + 1] - points[2 * from + 1]];
    const distance = Math.hypot(dx, dy);
    const face = { name, nx: dy / distance, ny: -dx / distance, length: distance / 2 };
    arriving.set(to, { node: to, ...face });
    return { node: from, ...face };
  });
  const nodes = leaving.map((after): BoundaryNode => {
    const before = arriving.get(after.node) ?? after;
    const turn = Math.atan2(before.nx * after.ny - before.ny * after.nx, before.nx * after.nx + before.ny * after.ny);
    return { node: after.node, ...meanNormal([before, after]), turn, corner: Math.abs(turn) > CORNER_TURN };
  });
  return { nodes, faces: [...leaving, ...arriving.values()] };
}

export function meanNormal(faces: readonly BoundaryFace[]): { nx: number; ny: number } {
  const x = faces.reduce((sum, face) => sum + face.nx * face.length, 0);
  const y = faces.reduce((sum, face) => sum + face.ny * face.length, 0);
  return { nx: x / Math.hypot(x, y), ny: y / Math.hypot(x, y) };
}
