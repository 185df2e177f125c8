import Flatbush from "flatbush";
import { boundsOf, leftOf, type Point } from "../geometry/polygon.js";

/** Nodes and the cells between them: all that is needed to draw a field or to sample it. */
export interface Mesh {
  readonly dimension: 1 | 2;
  readonly count: number;
  /** In the case's coordinates. In 1D, y is 0. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** Each node's dual-cell area; a length in 1D. */
  readonly area: Float64Array;
  /** Three nodes a triangle, counter-clockwise; in 1D, two nodes a segment. */
  readonly cells: Uint32Array;
}

/** The neighbours of node i are `nodes[start[i]]` up to, but without, `nodes[start[i + 1]]`. */
export interface Neighbours {
  readonly start: Uint32Array;
  readonly nodes: Uint32Array;
}

/** For each node, the nodes with which it shares a cell. */
export function naturalNeighbours({
  dimension,
  count,
  cells,
}: Pick<Mesh, "dimension" | "count" | "cells">): Neighbours {
  const corners = dimension + 1;
  const start = new Uint32Array(count + 1);
  for (const node of cells) start[node + 1] += dimension;
  for (let i = 0; i < count; i++) start[i + 1] += start[i];
  const nodes = new Uint32Array(start[count]);
  const end = start.slice(0, count);
  const join = (node: number, other: number): void => {
    let slot = start[node];
    while (slot < end[node] && nodes[slot] !== other) slot++;
    if (slot === end[node]) nodes[end[node]++] = other;
  };
  for (let first = 0; first < cells.length; first += corners) {
    for (let k = first; k < first + corners; k++) {
      for (let next = k + 1; next < k + corners; next++)
        join(cells[k], cells[next < first + corners ? next : next - corners]);
    }
  }
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const from = start[i];
    start[i] = kept;
    for (let slot = from; slot < end[i]; slot++) nodes[kept++] = nodes[slot];
  }
  start[count] = kept;
  return { start, nodes: nodes.slice(0, kept) };
}

/** A point as a weighted mean of the nodes of the cell that holds it. */
export interface Location {
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

/** A point is in a cell if no barycentric coordinate is below minus this, which allows for round-off. */
const CELL_TOLERANCE = 1e-6;

/** Returns a function that finds the cell under a point, or undefined outside the mesh. */
export function cellLocator(mesh: Omit<Mesh, "area">): (x: number, y: number) => Location | undefined {
  const { x, y, cells } = mesh;
  const corners = mesh.dimension + 1;
  if (cells.length === 0) return () => undefined;
  const index = new Flatbush(cells.length / corners);
  for (let k = 0; k < cells.length; k += corners) {
    const [a, b, c] = [cells[k], cells[k + 1], cells[k + corners - 1]];
    const [west, east] = [Math.min(x[a], x[b], x[c]), Math.max(x[a], x[b], x[c])];
    const margin = CELL_TOLERANCE * (east - west);
    index.add(west - margin, Math.min(y[a], y[b], y[c]) - margin, east + margin, Math.max(y[a], y[b], y[c]) + margin);
  }
  index.finish();

  return (px, py) => {
    for (const cell of index.search(px, py, px, py)) {
      const nodes = [...cells.subarray(cell * corners, (cell + 1) * corners)];
      const areas = nodes.map((_, k) => {
        const [b, c] = [nodes[(k + 1) % corners], nodes[(k + 2) % corners]];
        return corners === 2 ? (x[b] - px) * (k === 0 ? 1 : -1) : leftOf(x[b], y[b], x[c], y[c], px, py);
      });
      const whole = areas.reduce((sum, area) => sum + area);
      const weights = areas.map((area) => area / whole);
      if (Math.min(...weights) >= -CELL_TOLERANCE) return { nodes, weights };
    }
    return undefined;
  };
}

export function interpolate({ nodes, weights }: Location, values: ArrayLike<number>): number {
  return nodes.reduce((sum, node, k) => sum + weights[k] * values[node], 0);
}

/** The cell under each of a few points. Only the cells near them are indexed, as an adapting mesh is asked often. */
export function locateAll(mesh: Omit<Mesh, "area">, points: readonly Point[]): (Location | undefined)[] {
  const { x, y, cells } = mesh;
  const corners = mesh.dimension + 1;
  const [west, south, east, north] = boundsOf(points);
  const near: number[] = [];
  for (let k = 0; k < cells.length; k += corners) {
    const a = cells[k];
    const b = cells[k + 1];
    const c = cells[k + corners - 1];
    const extent = Math.abs(x[b] - x[a]) + Math.abs(x[c] - x[a]) + Math.abs(y[b] - y[a]) + Math.abs(y[c] - y[a]);
    if (x[a] + extent < west || x[a] - extent > east || y[a] + extent < south || y[a] - extent > north) continue;
    near.push(...cells.subarray(k, k + corners));
  }
  const locate = cellLocator({ ...mesh, cells: new Uint32Array(near) });
  return points.map(([px, py]) => locate(px, py));
}
