/** The shape that every exact solution has. */

export interface ShorePoint {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

export interface Solution {
  /** A solution of dimension 1 is the same at every y. */
  readonly dimension: 1 | 2;
  bed(x: number, y: number): number;
  /** On dry land, the bed's elevation or less. */
  surface(x: number, y: number, t: number): number;
  u(x: number, y: number, t: number): number;
  v(x: number, y: number, t: number): number;
  /** Polylines with the water on their left. A closed one ends on its first point. In 1D each is one point. */
  shoreline?(t: number): ShorePoint[][];
  readonly period?: number;
  /** The highest elevation that the shoreline ever reaches. */
  readonly runup?: number;
}

export interface Column {
  readonly surface: number;
  readonly u: number;
}

/** A flow along x. The last column is kept, because its surface and its velocity are asked for in turn. */
export function alongX(bed: (x: number) => number, columnAt: (x: number, t: number) => Column): Solution {
  let last: { x: number; t: number; column: Column } | undefined;
  const at = (x: number, t: number): Column => {
    if (last?.x !== x || last.t !== t) last = { x, t, column: columnAt(x, t) };
    return last.column;
  };
  return { dimension: 1, bed, surface: (x, _y, t) => at(x, t).surface, u: (x, _y, t) => at(x, t).u, v: () => 0 };
}

/** A solution of dimension 1, turned counter-clockwise about the origin. Its shoreline runs between two distances from its axis. */
export function turned(solution: Solution, degrees: number, across: readonly [number, number]): Solution {
  const [cos, sin] = [Math.cos((Math.PI * degrees) / 180), Math.sin((Math.PI * degrees) / 180)];
  const along = (x: number, y: number): number => x * cos + y * sin;
  const { shoreline } = solution;
  return {
    ...solution,
    dimension: 2,
    bed: (x, y) => solution.bed(along(x, y), 0),
    surface: (x, y, t) => solution.surface(along(x, y), 0, t),
    u: (x, y, t) => cos * solution.u(along(x, y), 0, t),
    v: (x, y, t) => sin * solution.u(along(x, y), 0, t),
    shoreline:
      shoreline &&
      ((t) => shoreline(t).map(([{ x, z }]) => across.map((y) => ({ x: x * cos - y * sin, y: x * sin + y * cos, z })))),
  };
}
