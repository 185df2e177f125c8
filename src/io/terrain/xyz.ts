/** Tables of x, y and a value, in any order, and of these at several times. */
import type { FileReference } from "../../case/loader.js";
import { InputError, showPlace } from "../../errors.js";
import { HEIGHT, TIME, X, Y } from "../column-names.js";
import { columnNamed, coordinateColumns, namesDegrees, requireNumbers, valueColumn } from "../columns.js";
import { DEGREES } from "../system.js";
import { rowsOf, type Table } from "../table.js";
import { blankUsualMarks, type Grid, gridInMemory, type Soundings, type Terrain } from "./terrain.js";

/** The rows of each time, without that column. Time is the column so named, or else the first of one too many. */
export function splitByTime(
  table: Table,
  dimension: 1 | 2,
  { column }: FileReference,
): { times: number[]; tables: Table[]; column?: string | number } {
  const isSpare = table.columns.length === dimension + 2 && columnNamed(table, ...X) !== 0 && column === undefined;
  const time = columnNamed(table, ...TIME) ?? (isSpare ? 0 : undefined);
  if (time === undefined || table.columns.length < dimension + 2) return { times: [0], tables: [table], column };
  requireNumbers(table, [time]);
  const rowsAt = new Map<number, number[]>();
  for (const [row, t] of table.columns[time].entries()) rowsAt.get(t)?.push(row) ?? rowsAt.set(t, [row]);
  const groups = [...rowsAt].sort(([a], [b]) => a - b);
  const lone = groups.find(([, rows]) => rows.length <= dimension);
  if (lone)
    throw new InputError(`${table.file}, line ${table.lines[lone[1][0]]}: too few rows have the time ${lone[0]}`);
  const rest = { ...table, names: table.names.toSpliced(time, 1), columns: table.columns.toSpliced(time, 1) };
  return {
    times: groups.map(([t]) => t),
    tables: groups.map(([, rows]) => rowsOf(rest, rows)),
    column: typeof column === "number" && column > time ? column - 1 : column,
  };
}

/** The tables have the same columns. */
export function terrainOfTables(tables: readonly Table[], column?: string | number): Terrain {
  const [first] = tables;
  const axes = coordinateColumns(first, X, Y);
  const named = columnNamed(first, ...HEIGHT);
  const value = valueColumn(first, axes, column ?? (named === undefined ? undefined : named + 1));
  const sheets = tables.map((table): Soundings => {
    requireNumbers(table, axes);
    const [x, y, z] = [...axes, value].map((k) => table.columns[k]);
    return { x, y, z, lines: table.lines };
  });
  const isDepth = /depth/i.test(first.names[value] ?? "") && sheets[0].z.some((z) => z > 0);
  return {
    sheets,
    system: namesDegrees(first, axes) ? DEGREES : undefined,
    isDepth,
    unit: first.units?.[first.names[value]],
  };
}

const distinct = (values: ArrayLike<number>): Float64Array =>
  Float64Array.from(values)
    .sort()
    .filter((value, k, sorted) => k === 0 || value !== sorted[k - 1]);

/** Longitudes that lie on both sides of a seam, put side by side. */
export function joinedAtSeam(soundings: Soundings): Soundings {
  const meridians = distinct(soundings.x);
  const beyond = meridians.find((x, k) => x - meridians[k - 1] > 180);
  const couldBeDegrees = meridians[meridians.length - 1] - meridians[0] <= 360;
  return beyond === undefined || !couldBeDegrees
    ? soundings
    : { ...soundings, x: soundings.x.map((x) => (x < beyond ? x + 360 : x)) };
}

export interface Scatter {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
}

/** A grid where the points fill one. */
export function arranged({ x, y, z: written, lines }: Soundings, file: string): Grid | Scatter {
  const z = blankUsualMarks(Float64Array.from(written));
  const [xs, ys] = [x, y].map(distinct);
  const [columnOf, rowOf] = [xs, ys].map((axis) => new Map(Array.from(axis, (value, k) => [value, k])));

  const rowAt = new Map<number, number>();
  z.forEach((value, row) => {
    const place = (rowOf.get(y[row]) ?? 0) * xs.length + (columnOf.get(x[row]) ?? 0);
    const earlier = rowAt.get(place) ?? row;
    if (!Object.is(z[earlier] + 0, value + 0)) {
      throw new InputError(
        `${file}, lines ${lines[earlier]} and ${lines[row]}: two values at ${showPlace(x[row], y[row])}`,
      );
    }
    rowAt.set(place, earlier);
  });
  if (rowAt.size < xs.length * ys.length || xs.length < 2 || ys.length < 2)
    return { x: Float64Array.from(x), y: Float64Array.from(y), z };
  const values = new Float64Array(rowAt.size);
  for (const [place, row] of rowAt) values[place] = z[row];
  return gridInMemory(xs, ys, values);
}
