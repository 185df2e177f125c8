import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { isAbsolute, join, resolve } from "node:path";
import type { FileReference, Loader } from "../case/loader.js";
import { InputError, show } from "../errors.js";
import type { Curve } from "../problem/measured.js";
import { linearSeries } from "../problem/series.js";
import { isEsriGrid, parseEsriGrid } from "./esri.js";
import { sampleRaster } from "./raster.js";
import { columnNamed, coordinateColumns, parseTable, requireNumbers, type Table, valueColumn } from "./table.js";
import { readText } from "./text.js";
import { sampleXyz } from "./xyz.js";

const X = ["x", "easting"];
const Y = ["y", "northing"];
const TIME = ["t", "time"];

/** A profile may fall short of the domain by this share of its length: files round their coordinates. */
const SHORTFALL = 1e-6;

/** Reads a case's files from its own folder, and published ones from the data folder. It notes their `hashes`. */
export function fileLoader(caseFolder: string, dataFolder: string | undefined, hashes: Record<string, string>): Loader {
  const open = async ({ path, published }: FileReference): Promise<[text: string, file: string]> => {
    const folder = published ? dataFolder : caseFolder;
    if (folder === undefined) {
      throw new InputError(`${path} is published data: name the folder that holds it with --data or STRANDLINE_DATA`);
    }
    const file = isAbsolute(path) ? path : join(folder, path);
    const text = await readText(file);
    hashes[path] = createHash("sha256").update(text).digest("hex");
    return [text, file];
  };

  return {
    async field(reference, dimension) {
      const [text, file] = await open(reference);
      if (reference.outside && dimension === 2) throw new InputError("outside applies to a profile along an interval");
      if (isEsriGrid(text)) {
        if (dimension === 1)
          throw new InputError(`${file} is a grid, but an interval needs two columns: x and the value`);
        if (reference.column !== undefined)
          throw new InputError(`${file} is a grid, and has no columns to choose from`);
        return sampleRaster(parseEsriGrid(text, file), reference.isCoefficient);
      }
      const table = parseTable(text, file, dimension + 1);
      if (dimension === 1) return profileOf(table, reference);
      const axes = coordinateColumns(table, X, Y);
      requireNumbers(table, axes);
      return sampleXyz(
        table,
        [...axes, valueColumn(table, axes, reference.column ?? table.names[columnNamed(table, "z") ?? -1])],
        reference.isCoefficient,
      );
    },

    patch: unwritten,
    motion: unwritten,
    shape: unwritten,
    columns: unwritten,

    async series(reference) {
      return linearSeries(...curveOf(parseTable(...(await open(reference)), 2), TIME, reference, false));
    },

    async record(reference, axis) {
      if (reference.published && (dataFolder === undefined || !existsSync(resolve(dataFolder, reference.path))))
        return undefined;
      return recordOf(parseTable(...(await open(reference)), 2), axis === "x" ? X : TIME, reference);
    },

    async points(reference, dimension) {
      const table = parseTable(...(await open(reference)), dimension);
      const axes = coordinateColumns(table, ...[X, Y].slice(0, dimension));
      requireNumbers(table, axes);
      // "0,5" would be read as two columns.
      const stray = dimension === 1 && table.names.length === 0 ? (table.columns[1]?.findIndex(Boolean) ?? -1) : -1;
      if (stray >= 0) {
        throw new InputError(
          `${table.file}, line ${table.lines[stray]}: an interval's nodes have only x; use a decimal point, or name the columns`,
        );
      }
      const [x, y] = axes.map((column) => table.columns[column]);
      return x.map((_, row) => [x[row], y?.[row] ?? 0]);
    },
  };
}

function profileOf(table: Table, reference: FileReference): (x: number) => number {
  const [xs, values] = curveOf(table, X, reference, true);
  const [start, end] = [xs[0], xs[xs.length - 1]];
  const profile = linearSeries(xs, values);
  if (reference.outside) return profile;
  return (x) => {
    if (Math.max(start - x, x - end) <= SHORTFALL * (end - start)) return profile(x);
    throw new InputError(`${table.file} does not cover x = ${show(x)}: it runs from ${show(start)} to ${show(end)}`);
  };
}

/** Knots that never fall, with their values. A knot given twice makes a step. */
function curveOf(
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
function recordOf(table: Table, axis: readonly string[], { column }: FileReference): Curve {
  const axes = coordinateColumns(table, axis);
  const [at, surface] = [table.columns[axes[0]], table.columns[valueColumn(table, axes, column)]];
  const rows = [...at.keys()].filter((row) => !Number.isNaN(at[row] + surface[row])).sort((a, b) => at[a] - at[b]);
  if (rows.length === 0) throw new InputError(`${table.file}: every value of this column is NaN`);
  return { at: rows.map((row) => at[row]), surface: rows.map((row) => surface[row]) };
}

function unwritten({ path }: FileReference): never {
  throw new InputError(`${path}: this version cannot read it`);
}
