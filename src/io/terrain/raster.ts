/** A raster in memory. A value stands for its whole cell, so data reaches half a cell past its last points and into no hole. */
import type { Point } from "../../cloud/geometry/polygon.js";
import type { Field } from "../../problem/problem.js";
import { intervalOf } from "../../problem/series.js";

/** Values on a rectangular grid, a row of rising x for each rising y. NaN is no data. */
export interface Raster {
  readonly xs: Float64Array;
  readonly ys: Float64Array;
  readonly values: Float64Array;
}

/** Half a cell, and a little for the coordinates that files round. */
const MARGIN = 0.5 + 1e-4;

/** A neighbour with less weight than this does not count, so that a point on a grid line may lie beside no-data. */
const NEGLIGIBLE = 1e-9;

/** A hole's corners are tried this far from its centre, so that one which only touches the domain is let be. */
const CORNER = 0.49;

const fractionOf = (axis: Float64Array, k: number, at: number): number => (at - axis[k]) / (axis[k + 1] - axis[k]);
const isReached = (fraction: number): boolean => fraction >= -MARGIN && fraction <= 1 + MARGIN;

export function covers({ xs, ys }: Raster, x: number, y: number): boolean {
  return isReached(fractionOf(xs, intervalOf(xs, x), x)) && isReached(fractionOf(ys, intervalOf(ys, y), y));
}

/** Bilinear interpolation, carried on linearly over the last half cell unless it `holdsEdge`. */
export function sampleRaster({ xs, ys, values }: Raster, holdsEdge = false): Field {
  const width = xs.length;

  /** Along an axis on which value `at` is number k, towards whichever neighbour has data. */
  const slope = (axis: Float64Array, k: number, at: number, stride: number, towards: number): number => {
    for (let side = towards, tries = 0; tries < 2; side = -side, tries++) {
      if (k + side < 0 || k + side >= axis.length) continue;
      const rise = values[at + side * stride] - values[at];
      if (!Number.isNaN(rise)) return rise / (axis[k + side] - axis[k]);
    }
    return 0;
  };

  const besideHole = (x: number, y: number, column: number, row: number, east: number, north: number): number => {
    let sum = 0;
    let own = Number.NaN;
    for (let corner = 0; corner < 4; corner++) {
      const i = column + (corner & 1);
      const j = row + (corner >> 1);
      const across = corner & 1 ? east : 1 - east;
      const up = corner & 2 ? north : 1 - north;
      const at = j * width + i;
      if (!Number.isNaN(values[at]) || Math.abs(across * up) > NEGLIGIBLE) sum += across * up * values[at];
      if (Number.isNaN(values[at]) || Math.min(across, up) < 1 - MARGIN) continue;
      own = values[at];
      if (holdsEdge) continue;
      own += (x - xs[i]) * slope(xs, i, at, 1, corner & 1 ? -1 : 1);
      own += (y - ys[j]) * slope(ys, j, at, width, corner & 2 ? -1 : 1);
    }
    return Number.isNaN(sum) ? own : sum;
  };

  return (x, y) => {
    const column = intervalOf(xs, x);
    const row = intervalOf(ys, y);
    let east = fractionOf(xs, column, x);
    let north = fractionOf(ys, row, y);
    if (!isReached(east) || !isReached(north)) return Number.NaN;
    if (holdsEdge) {
      east = Math.min(1, Math.max(0, east));
      north = Math.min(1, Math.max(0, north));
    }
    const at = row * width + column;
    const below = (1 - east) * (1 - north) * values[at] + east * (1 - north) * values[at + 1];
    const whole = below + (1 - east) * north * values[at + width] + east * north * values[at + width + 1];
    return Number.isNaN(whole) ? besideHole(x, y, column, row, east, north) : whole;
  };
}

/** The centre of each cell with no data, and the corners too of those that border on data. */
export function* holesOf({ xs, ys, values }: Raster): Generator<Point> {
  const width = xs.length;
  const towards = (axis: Float64Array, k: number, side: number): number =>
    axis[k] + CORNER * ((axis[k + side] ?? axis[k]) - axis[k]);
  const isKnown = (at: number): boolean => !Number.isNaN(values[at] ?? Number.NaN);
  for (let at = 0; at < values.length; at++) {
    if (!Number.isNaN(values[at])) continue;
    const [i, j] = [at % width, Math.floor(at / width)];
    yield [xs[i], ys[j]];
    if (!(isKnown(at - 1) || isKnown(at + 1) || isKnown(at - width) || isKnown(at + width))) continue;
    for (const across of [-1, 1]) for (const up of [-1, 1]) yield [towards(xs, i, across), towards(ys, j, up)];
  }
}
