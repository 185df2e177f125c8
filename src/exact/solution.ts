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
