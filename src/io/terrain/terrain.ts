/** What every reader of terrain gives, whatever its format. */
import type { Box, Point } from "../../cloud/geometry/polygon.js";
import { InputError } from "../../errors.js";
import type { Field } from "../../problem/problem.js";
import type { System } from "../system.js";

export interface Terrain {
  /** One, or one for each of `times`. */
  readonly sheets: readonly (Grid | Soundings)[];
  readonly times?: readonly number[];
  readonly system?: System;
  /** What the file says of its values. Neither is applied. */
  readonly isDepth?: boolean;
  readonly unit?: string;
  close?(): void;
}

/** A block of a grid, counted as the file counts. */
export interface Window {
  readonly column: number;
  readonly row: number;
  readonly columns: number;
  readonly rows: number;
}

/** A raster whose values may still be on disk. */
export interface Grid {
  /** The cells' centres in the file's order, rising or falling. */
  readonly xs: Float64Array;
  readonly ys: Float64Array;
  /** Row by row, as stored. */
  read(window: Window): ArrayLike<number> | Promise<ArrayLike<number>>;
  /** From a stored number to its value, or NaN. */
  unpack(stored: number): number;
  /** The file names no mark for no data, so the usual one may be in it. */
  readonly isUnmarked?: boolean;
  /** How many rows are compressed together. */
  readonly blockRows?: number;
}

/** Points in any order, with their lines in the file. */
export interface Soundings {
  readonly x: readonly number[];
  readonly y: readonly number[];
  readonly z: readonly number[];
  readonly lines: readonly number[];
}

/** A sheet in memory, in the file's coordinates. */
export interface Surface {
  /** NaN outside the data and in its holes. */
  readonly at: Field;
  covers(x: number, y: number): boolean;
  /** Places that have no data: enough of them to show each hole. */
  holes(): Iterable<Point>;
  /** The bounds of all the file's points. */
  readonly extent: Box;
  /** If x is longitude, the one near which it is to be asked for. */
  readonly meridian?: number;
  /** All that was taken from a grid. */
  readonly contents?: readonly Float64Array[];
}

/** The mark for no data where a file names none. */
export const DEFAULT_NO_DATA = -9999;

/** Marks are often single precision written with fewer digits, and nothing on Earth measures 1e30. */
export function isNoData(value: number, mark: number): boolean {
  return Math.abs(value - mark) <= 1e-6 * Math.abs(mark) || Math.abs(value) > 1e30;
}

export function unpacker(mark = Number.NaN, scale = 1, offset = 0): Grid["unpack"] {
  const finiteMark = Number.isFinite(mark) ? mark : Number.NaN;
  return (stored) => (isNoData(stored, finiteMark) ? Number.NaN : stored * scale + offset);
}

/** −9999 is a real depth only among values that reach into a trench. */
export function blankUsualMarks(values: Float64Array): Float64Array {
  const hasTrench = values.some((value) => value < 0.9 * DEFAULT_NO_DATA && !isNoData(value, DEFAULT_NO_DATA));
  const mark = hasTrench ? Number.NaN : DEFAULT_NO_DATA;
  for (let k = 0; k < values.length; k++) if (isNoData(values[k], mark)) values[k] = Number.NaN;
  return values;
}

/** The equator has a quarter as many metres, so more comes from a damaged header. */
const LONGEST_AXIS = 1.6e8;

export function requireAxisLength(file: string, length: number): void {
  if (Number.isInteger(length) && length >= 2 && length <= LONGEST_AXIS) return;
  throw new InputError(`${file}: a grid has from 2 to ${LONGEST_AXIS} points along a side, but this has ${length}`);
}

export function evenAxis(file: string, first: number, step: number, length: number): Float64Array {
  requireAxisLength(file, length);
  if (!Number.isFinite(first + step) || first + step === first)
    throw new InputError(`${file}: its cells start at ${first} and have a size of ${step}`);
  return new Float64Array(length).map((_, k) => first + k * step);
}

/** A window from a function that gives a stretch of values, where rows of `width` follow one another. */
export function rowByRow(width: number, stretch: (start: number, count: number) => ArrayLike<number>): Grid["read"] {
  return ({ column, row, columns, rows }) => {
    const values = new Float64Array(columns * rows);
    for (let k = 0; k < rows; k++) values.set(stretch((row + k) * width + column, columns), k * columns);
    return values;
  };
}

export function gridInMemory(xs: Float64Array, ys: Float64Array, values: Float64Array, mark?: number): Grid {
  const read = rowByRow(xs.length, (start, count) => values.subarray(start, start + count));
  return { xs, ys, read, unpack: unpacker(mark) };
}
