import { InputError, show, showPlace } from "../errors.js";
import type { Field } from "../problem/problem.js";
import { intervalOf } from "../problem/series.js";

/** Values on a rectangular grid, a row of rising x for each rising y. NaN is no data. */
export interface Raster {
  readonly file: string;
  readonly xs: ArrayLike<number>;
  readonly ys: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

/** A value stands for its whole cell, so the grid reaches half a cell past its last points, and a hair for round-off. */
const MARGIN = 0.5 + 1e-6;

/** A neighbour with less weight than this does not count, so that a point on a grid line may lie beside no-data. */
const NEGLIGIBLE = 1e-9;

/** The mark for no data where a file names none. */
export const USUAL_NO_DATA = -9999;

/** Marks are often single precision written with fewer digits, and nothing on Earth measures 1e30. */
export function isNoData(value: number, mark: number): boolean {
  return Math.abs(value - mark) <= 1e-6 * Math.abs(mark) || Math.abs(value) > 1e30;
}

/** Bilinear interpolation, carried on linearly over the outer half cell unless it `holdsEdge`. */
export function sampleRaster({ file, xs, ys, values }: Raster, holdsEdge = false): Field {
  return (x, y) => {
    const column = intervalOf(xs, x);
    const row = intervalOf(ys, y);
    let east = (x - xs[column]) / (xs[column + 1] - xs[column]);
    let north = (y - ys[row]) / (ys[row + 1] - ys[row]);
    if (Math.min(east, north) < -MARGIN || Math.max(east, north) > 1 + MARGIN) {
      const range = (axis: ArrayLike<number>): string => `from ${show(axis[0])} to ${show(axis[axis.length - 1])}`;
      throw new InputError(
        `${file} does not cover ${showPlace(x, y)}: its points have x ${range(xs)} and y ${range(ys)}`,
      );
    }
    if (holdsEdge) [east, north] = [Math.min(1, Math.max(0, east)), Math.min(1, Math.max(0, north))];
    const at = row * xs.length + column;
    const below = (1 - east) * (1 - north) * values[at] + east * (1 - north) * values[at + 1];
    const whole = below + (1 - east) * north * values[at + xs.length] + east * north * values[at + xs.length + 1];
    if (!Number.isNaN(whole)) return whole;
    let sum = 0;
    for (let corner = 0; corner < 4; corner++) {
      const weight = (corner & 1 ? east : 1 - east) * (corner & 2 ? north : 1 - north);
      const value = values[at + (corner >> 1) * xs.length + (corner & 1)];
      if (!Number.isNaN(value)) sum += weight * value;
      else if (Math.abs(weight) > NEGLIGIBLE) throw new InputError(`${file} has no data at ${showPlace(x, y)}`);
    }
    return sum;
  };
}
