/**
 * The array layout of a C-grid, with ghost cells. A face has the index of the cell east or north of it, so that one
 * loop with two strides serves both axes.
 */
import type { Grid } from "../shared/uniform-grid.js";

/** Layers of ghost cells, for stencils that extend two cells upwind. */
const GHOSTS = 2;

export interface Axis {
  /** From a cell to the next along this axis, and to the next across it. */
  readonly stride: number;
  readonly cross: number;
  readonly spacing: number;
  /** The faces between two cells, and those together with the boundary's. */
  readonly inner: Int32Array;
  readonly faces: Int32Array;
  readonly velocity: Float64Array;
  /** The mass flux: discharge per unit width. */
  readonly flux: Float64Array;
  /** The other axis's velocity on these faces, as of the last `interpolateTransverse`. */
  readonly transverse: Float64Array;
}

export function newField({ columns, rows, dimension }: Grid): Float64Array {
  return new Float64Array((columns + 2 * GHOSTS) * (dimension === 1 ? 1 : rows + 2 * GHOSTS));
}

/** The indices of a block of cells, from its first column and row up to, but without, its last. */
export function block(grid: Grid, west: number, east: number, south: number, north: number): Int32Array {
  const width = grid.columns + 2 * GHOSTS;
  const first = (grid.dimension === 1 ? 0 : south + GHOSTS) * width + west + GHOSTS;
  const columns = east - west;
  return new Int32Array(columns * (north - south)).map(
    (_, k) => first + Math.floor(k / columns) * width + (k % columns),
  );
}

export function axesOf(grid: Grid): readonly Axis[] {
  const { columns, rows } = grid;
  const width = columns + 2 * GHOSTS;
  return [0, 1].slice(0, grid.dimension).map((north) => ({
    stride: north ? width : 1,
    cross: north ? 1 : width,
    spacing: north ? grid.dy : grid.dx,
    inner: block(grid, 1 - north, columns, north, rows),
    faces: block(grid, 0, columns + 1 - north, 0, rows + north),
    velocity: newField(grid),
    flux: newField(grid),
    transverse: newField(grid),
  }));
}

/** The mean over the four faces of the other axis that touch face f. */
export function meanAcross(values: Float64Array, f: number, stride: number, cross: number): number {
  return (values[f] + values[f - stride] + (values[f + cross] + values[f + cross - stride])) / 4;
}

/** The normal velocity is extrapolated linearly, and the rest at zero gradient. `origin` is the south-west cell. */
export function extendToGhosts(
  { columns, rows }: Grid,
  origin: number,
  axes: readonly Axis[],
  depth: Float64Array,
): void {
  axes.forEach(({ stride, cross, velocity, flux }, north) => {
    const other = axes[1 - north];
    for (let line = 0; line < (north ? columns : rows); line++) {
      const first = origin + line * cross;
      const end = first + (north ? rows : columns) * stride;
      velocity[first - stride] = 2 * velocity[first] - velocity[first + stride];
      velocity[end + stride] = 2 * velocity[end] - velocity[end - stride];
      repeat(depth, first, end - stride, stride, GHOSTS);
      repeat(flux, first, end, stride, 1);
      if (other) repeat(other.velocity, first, end - stride, stride, GHOSTS);
    }
  });
}

function repeat(values: Float64Array, first: number, last: number, stride: number, times: number): void {
  for (let k = 1; k <= times; k++) {
    values[first - k * stride] = values[first];
    values[last + k * stride] = values[last];
  }
}
