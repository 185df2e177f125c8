/** The uniform grid of a baseline, on an interval or a box. */
import type { Domain } from "../../../cloud/geometry/domain.js";
import type { Mesh } from "../../../cloud/topology/mesh.js";
import { InputError } from "../../../errors.js";
import type { Case } from "../../../problem/problem.js";

/** Nodes are numbered row by row from the south-west. In 1D there is one row, of unit width. */
export interface Grid extends Mesh {
  readonly columns: number;
  readonly rows: number;
  readonly dx: number;
  readonly dy: number;
}

/** A case is checked before its size is, so a check of the initial state samples at most this many points. */
export const MAX_SAMPLES = 1e6;

export function spacingOf(nodes: Case["nodes"], method: string): number {
  const reason = `${method} lays a grid of its own, of one spacing`;
  if ("points" in nodes) throw new InputError(`nodes.file: ${reason}; give nodes.spacing in place of the file`);
  if (typeof nodes.spacing === "number") return nodes.spacing;
  throw new InputError(`nodes.spacing: ${reason}, but this one varies; give a number (--set nodes.spacing=NUMBER)`);
}

export function cellCentredGrid({ dimension, bounds }: Domain, spacing: number): Grid {
  const [x0, y0, x1, y1] = bounds;
  // Two centres along each axis are the fewest that make a mesh.
  const cellsAlong = (length: number): number => Math.max(2, Math.round(length / spacing));
  const [columns, rows] = [cellsAlong(x1 - x0), dimension === 1 ? 1 : cellsAlong(y1 - y0)];
  const [dx, dy] = [(x1 - x0) / columns, dimension === 1 ? 1 : (y1 - y0) / rows];
  const count = columns * rows;
  const area = new Float64Array(count).fill(dx * dy);
  const x = area.map((_, node) => x0 + ((node % columns) + 0.5) * dx);
  const y = area.map((_, node) => (dimension === 1 ? 0 : y0 + (Math.floor(node / columns) + 0.5) * dy));
  const cells = dimension === 1 ? segments(count) : triangles(columns, rows);
  return { dimension, count, x, y, area, cells, columns, rows, dx, dy };
}

/** The same cells in 1D, with a node at each of their ends. */
export function vertexCentredGrid(domain: Domain, spacing: number): Grid {
  const grid = cellCentredGrid(domain, spacing);
  const count = grid.columns + 1;
  const [x0, , x1] = domain.bounds;
  const y = new Float64Array(count);
  const x = y.map((_, node) => (node === count - 1 ? x1 : x0 + node * grid.dx));
  const area = y.map((_, node) => (node === 0 || node === count - 1 ? grid.dx / 2 : grid.dx));
  return { ...grid, count, x, y, area, cells: segments(count) };
}

export function segments(count: number): Uint32Array {
  return Uint32Array.from({ length: 2 * (count - 1) }, (_, k) => (k + 1) >> 1);
}

function triangles(columns: number, rows: number): Uint32Array {
  const cells = new Uint32Array(6 * (columns - 1) * (rows - 1));
  for (let row = 0, k = 0; row < rows - 1; row++) {
    for (let node = row * columns; node < (row + 1) * columns - 1; node++, k += 6) {
      cells.set([node, node + 1, node + columns + 1, node, node + columns + 1, node + columns], k);
    }
  }
  return cells;
}

export function describeCells({ dimension, columns, rows }: Grid): string {
  const counts = dimension === 1 ? [columns] : [columns, rows];
  return `${counts.map((count) => count.toLocaleString("en-US")).join(" × ")} cells`;
}
