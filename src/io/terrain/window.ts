/** Reads the part of a grid that lies under a box, with rising axes, and across the seam of a globe. */
import { longitudeNear } from "../../case/crs.js";
import type { Box } from "../../cloud/geometry/polygon.js";
import { InputError } from "../../errors.js";
import { intervalOf } from "../../problem/series.js";
import type { Raster } from "./raster.js";
import { blankUsualMarks, type Grid } from "./terrain.js";

/** Cells held from one file, all its times together: 800 MB, and far more than a run has nodes. */
const MAX_CELLS = 1e8;

/** A file with no more cells than this is read whole. */
const FEW_CELLS = 2 ** 20;

/** Cells read beyond the box, from which a hole at its edge can be filled. */
const PADDING = 16;

/** Rows read at once, which bounds what a reader holds beside the result. */
const BAND = 256;

export interface View {
  /** In the file's coordinates; everything if absent. */
  readonly box?: Box;
  /** Whether x is longitude, the same every turn. */
  readonly wraps: boolean;
}

/** Points `first` to `last` of a rising axis, which starts again a turn further on after `period` of them. */
interface Span {
  readonly first: number;
  readonly last: number;
  readonly period: number;
}

function rising(axis: Float64Array, name: string, file: string): Float64Array {
  const sorted = axis[0] > axis[1] ? axis.toReversed() : axis;
  const k = sorted.findIndex((value, at) => !Number.isFinite(value) || value <= sorted[at - 1]);
  if (k < 0) return sorted;
  throw new InputError(`${file}: ${name} must keep rising or falling, but has ${sorted[k]} beside ${sorted[k - 1]}`);
}

function spanOf(axis: Float64Array, low: number, high: number, padding: number): Span {
  const first = Math.max(0, intervalOf(axis, low) - padding);
  return { first, last: Math.min(axis.length - 1, intervalOf(axis, high) + 1 + padding), period: axis.length };
}

function longitudeSpan(xs: Float64Array, [west, , east]: Box, padding: number): Span & { meridian: number } {
  const [start, end, middle] = [xs[0], xs[xs.length - 1], (west + east) / 2];
  if (west >= start && east <= end) return { ...spanOf(xs, west, east, padding), meridian: middle };
  const step = (end - start) / (xs.length - 1);
  if (end - start + 1.5 * step < 360) {
    const meridian = (start + end) / 2;
    const [low, high] = [west, east].map((x) => x + longitudeNear(middle, meridian) - middle);
    const meetsBothEnds = low + 360 < end + step || high - 360 > start - step;
    return { ...spanOf(xs, low, high, meetsBothEnds ? Infinity : padding), meridian };
  }
  // Some files repeat their first meridian at the end.
  const period = xs.findLastIndex((x) => x < start + 360 - step / 2) + 1;
  const indexOf = (x: number): number => {
    const turns = Math.floor((x - start) / 360);
    return turns * period + Math.min(period - 1, intervalOf(xs, x - 360 * turns));
  };
  return { first: indexOf(west) - PADDING, last: indexOf(east) + 1 + PADDING, period, meridian: middle };
}

const wrapped = (index: number, period: number): number => index - period * Math.floor(index / period);

function axisOver(axis: Float64Array, { first, last, period }: Span): Float64Array {
  return new Float64Array(last - first + 1).map(
    (_, k) => axis[wrapped(first + k, period)] + 360 * Math.floor((first + k) / period),
  );
}

/** The grid is one of `frames` that are all to be held. */
export async function readWindow(
  grid: Grid,
  { box, wraps }: View,
  frames: number,
  file: string,
): Promise<Raster & { extent: Box; meridian?: number }> {
  const [xs, ys] = [rising(grid.xs, "x", file), rising(grid.ys, "y", file)];
  const extent: Box = [xs[0], ys[0], xs[xs.length - 1], ys[ys.length - 1]];
  const [west, south, east, north] = box ?? extent;
  const padding = frames * xs.length * ys.length <= FEW_CELLS ? Infinity : PADDING;
  const across: Span & { meridian?: number } = wraps
    ? longitudeSpan(xs, box ?? extent, padding)
    : spanOf(xs, west, east, padding);
  const up = spanOf(ys, south, north, padding);
  const [width, height] = [across, up].map(({ first, last }) => last - first + 1);
  if (frames * width * height > MAX_CELLS) {
    throw new InputError(
      `${file}: the domain takes in ${width} by ${height} of its cells${frames > 1 ? ` at ${frames} times` : ""}, and ${MAX_CELLS / 1e6} million is the most; use a coarser file or a smaller domain`,
    );
  }

  const values = new Float64Array(width * height);
  const [runsWest, runsSouth] = [xs !== grid.xs, ys !== grid.ys];
  const top = runsSouth ? ys.length - 1 - up.last : up.first;
  const band = Math.ceil(BAND / (grid.blockRows ?? 1)) * (grid.blockRows ?? 1);
  for (let left = 0, columns = 0; left < width; left += columns) {
    const from = wrapped(across.first + left, across.period);
    columns = Math.min(across.period - from, width - left);
    const column = runsWest ? xs.length - from - columns : from;
    for (let row = top, rows = 0; row < top + height; row += rows) {
      rows = Math.min(band - (row % band), top + height - row);
      const stored = await grid.read({ column, row, columns, rows });
      for (let j = 0; j < rows; j++) {
        const start = left + width * (runsSouth ? height - 1 - (row - top + j) : row - top + j);
        for (let i = 0; i < columns; i++)
          values[start + (runsWest ? columns - 1 - i : i)] = grid.unpack(stored[j * columns + i]);
      }
    }
  }
  if (grid.isUnmarked) blankUsualMarks(values);
  return { xs: axisOver(xs, across), ys: axisOver(ys, up), values, extent, meridian: across.meridian };
}
