/** Which column of a table holds what. */
import type { NamedColumn } from "../case/loader.js";
import { InputError } from "../errors.js";
import { bare, isAmong, LATITUDE, LONGITUDE } from "./column-names.js";
import type { Table } from "./table.js";

export const namesDegrees = ({ names }: Table, [x, y]: readonly number[]): boolean =>
  isAmong(names[x] ?? "", LONGITUDE) && isAmong(names[y] ?? "", LATITUDE);

/** The column that has the earliest of `names` in the header, in any letter case, or undefined. */
export function columnNamed(table: Table, ...names: string[]): number | undefined {
  const written = table.names.map((name) => name.toLowerCase());
  return [written, written.map(bare)]
    .flatMap((header) => names.map((name) => header.indexOf(name.toLowerCase())))
    .find((column) => column >= 0);
}

/** The columns of the coordinates: those that the header names, and for the rest the first that are free. */
export function coordinateColumns(table: Table, ...axes: (readonly string[])[]): number[] {
  const named = axes.map((names) => columnNamed(table, ...names));
  const free = [...table.columns.keys()].filter((k) => !named.includes(k));
  return named.map((column) => column ?? (free.shift() as number));
}

/** The column of values: the one asked for, or the only one that is not a coordinate. */
export function valueColumn(table: Table, taken: readonly number[], asked: string | number | undefined): number {
  const free = [...table.columns.keys()].filter((k) => !taken.includes(k));
  const choices = free.map((k) => table.names[k] ?? k + 1).join(", ");
  if (asked === undefined) {
    if (free.length === 1) return free[0];
    throw new InputError(`${table.file}: there are several columns of values; set column to one of ${choices}`);
  }
  const column = typeof asked === "number" ? asked - 1 : columnNamed(table, asked, asked.replace(/ *[([].*/, ""));
  if (column !== undefined && free.includes(column)) return column;
  throw new InputError(`${table.file}: there is no column of values "${asked}"; choose from ${choices}`);
}

export function requireNumbers(table: Table, columns: readonly number[]): void {
  for (const column of columns) {
    const row = table.columns[column].findIndex(Number.isNaN);
    if (row >= 0) throw new InputError(`${table.file}, line ${table.lines[row]}: column ${column + 1} is NaN`);
  }
}

export function columnsByName(table: Table): Record<string, NamedColumn> {
  const names = table.names.map(bare);
  if (names.length === 0)
    throw new InputError(
      `${table.file}: it needs a header with a name for each of its ${table.columns.length} columns`,
    );
  const repeated = names.find((name, k) => names.indexOf(name) < k);
  if (repeated) throw new InputError(`${table.file}: its header names two columns ${repeated}`);
  return Object.fromEntries(
    names.map((name, k) => [name, { values: table.columns[k], unit: table.units?.[table.names[k]] }]),
  );
}
