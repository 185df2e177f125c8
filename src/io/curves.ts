/** Tables of one value along one axis: series, profiles and records. */
import type { FileReference } from "../case/loader.js";
import { InputError, show } from "../errors.js";
import type { Curve } from "../problem/measured.js";
import { linearSeries } from "../problem/series.js";
import { X } from "./column-names.js";
import { coordinateColumns, requireNumbers, valueColumn } from "./columns.js";
import { rowsOf, type Table } from "./table.js";

/** A profile may fall short of the domain by this fraction of its length: files round their coordinates. */
const SHORTFALL = 1e-6;

/** Beyond its ends a profile is `beyond`, or without that an error. */
export function profileOf(table: Table, reference: FileReference, beyond?: number): (x: number) => number {
  const [xs, values] = curveOf(filled(table, reference), X, reference, true);
  const [start, end] = [xs[0], xs[xs.length - 1]];
  const profile = linearSeries(xs, values);
  if (reference.outside) return profile;
  return (x) => {
    if (Math.max(start - x, x - end) <= SHORTFALL * (end - start)) return profile(x);
    if (beyond !== undefined) return beyond;
    throw new InputError(`${table.file} does not cover x = ${show(x)}: it runs from ${show(start)} to ${show(end)}`);
  };
}

function filled(table: Table, { fill, column }: FileReference): Table {
  if (fill === undefined) return table;
  const k = valueColumn(table, coordinateColumns(table, X), column);
  const values = table.columns[k];
  if (fill !== true)
    return {
      ...table,
      columns: table.columns.with(
        k,
        values.map((value) => (Number.isNaN(value) ? fill : value)),
      ),
    };
  const known = [...values.keys()].filter((row) => !Number.isNaN(values[row]));
  return known.length > 0 ? rowsOf(table, known) : table;
}

/** Knots that never fall, with their values. A knot given twice makes a step. */
export function curveOf(
  table: Table,
  axis: readonly string[],
  { column }: FileReference,
  mayDescend: boolean,
): [number[], number[]] {
  const columns = coordinateColumns(table, axis);
  columns.push(valueColumn(table, columns, column));
  requireNumbers(table, columns);
  const [knots, values] = columns.map((k) => [...table.columns[k]]);
  const direction = mayDescend && knots[0] > knots[knots.length - 1] ? -1 : 1;
  const row = knots.findIndex((knot, k) => k > 0 && direction * (knot - knots[k - 1]) < 0);
  if (row >= 0) {
    throw new InputError(
      `${table.file}, line ${table.lines[row]}: ${axis[0]} turns back, from ${knots[row - 1]} to ${knots[row]}`,
    );
  }
  return direction > 0 ? [knots, values] : [knots.reverse(), values.reverse()];
}

/** Measurements come in any order, and with gaps. */
export function recordOf(table: Table, axis: readonly string[], { column }: FileReference): Curve {
  const axes = coordinateColumns(table, axis);
  const [at, surface] = [table.columns[axes[0]], table.columns[valueColumn(table, axes, column)]];
  const rows = [...at.keys()].filter((row) => !Number.isNaN(at[row] + surface[row])).sort((a, b) => at[a] - at[b]);
  if (rows.length === 0) throw new InputError(`${table.file}: every value of this column is NaN`);
  return { at: rows.map((row) => at[row]), surface: rows.map((row) => surface[row]) };
}
