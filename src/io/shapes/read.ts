/** Domains and nodes from GeoJSON, Gmsh meshes and tables, in the case's coordinates. */
import type { FileReference } from "../../case/loader.js";
import type { DomainSpec } from "../../cloud/geometry/domain.js";
import type { Point } from "../../cloud/geometry/polygon.js";
import { InputError, showPlace } from "../../errors.js";
import { X, Y } from "../column-names.js";
import { columnNamed, coordinateColumns, namesDegrees, requireNumbers } from "../columns.js";
import type { Input } from "../input.js";
import { conversionOf, crsOf, DEGREES, type System } from "../system.js";
import { parseTable, type Table } from "../table.js";
import { type Drawing, polygonOf } from "./drawing.js";
import { isGeoJson, parseGeoJson } from "./geojson.js";
import { isGmsh, parseGmsh } from "./gmsh.js";
import { nodesOf, outlineOf } from "./mesh-outline.js";

export async function readShape(input: Input, reference: FileReference): Promise<DomainSpec> {
  const [text, { file }] = [await input.text(), input];
  if (isGmsh(text)) return outlineOf(parseGmsh(text, file), file);
  const drawing = isGeoJson(text) ? parseGeoJson(text, file) : parsePlaces(text, file, 2);
  const { polygon, holes = [], edges } = polygonOf(drawing, file);
  const moved = await moverOf(file, drawing.system, reference);
  return { polygon: polygon.map(moved), holes: holes.map((hole) => hole.map(moved)), edges };
}

/** A table whose header names places, with these as `x` and `y` in the case's system. */
export async function inCaseSystem(table: Table, reference: FileReference): Promise<Table> {
  const [x, y] = [X, Y].map((names) => columnNamed(table, ...names));
  if (x === undefined || y === undefined) return table;
  const moved = await moverOf(table.file, namesDegrees(table, [x, y]) ? DEGREES : undefined, reference);
  const places = table.columns[x].map((across, row) => moved([across, table.columns[y][row]]));
  const [xs, ys] = [0, 1].map((axis) => places.map((place) => place[axis]));
  return { ...table, names: table.names.with(x, "x").with(y, "y"), columns: table.columns.with(x, xs).with(y, ys) };
}

export async function readPoints(input: Input, reference: FileReference, dimension: 1 | 2): Promise<Point[]> {
  const [text, { file }] = [await input.text(), input];
  if (isGmsh(text)) return nodesOf(parseGmsh(text, file));
  const { points, system } = isGeoJson(text) ? parseGeoJson(text, file) : parsePlaces(text, file, dimension);
  if (points.length === 0) throw new InputError(`${file} has no Point or MultiPoint`);
  return points.map(await moverOf(file, system, reference));
}

/** A table's rows, which serve as nodes or as the vertices of a polygon. */
function parsePlaces(text: string, file: string, dimension: 1 | 2): Drawing {
  const table = parseTable(text, file, dimension);
  const axes = coordinateColumns(table, ...[X, Y].slice(0, dimension));
  requireNumbers(table, axes);
  // "0,5" would be read as two columns.
  const stray = dimension === 1 && table.names.length === 0 ? (table.columns[1]?.findIndex(Boolean) ?? -1) : -1;
  if (stray >= 0) {
    throw new InputError(
      `${file}, line ${table.lines[stray]}: an interval's nodes have only x; use a decimal point, or name the columns`,
    );
  }
  const [x, y] = axes.map((column) => table.columns[column]);
  const points = x.map((_, row): Point => [x[row], y?.[row] ?? 0]);
  return { points, polygons: [[points]], lines: [], system: namesDegrees(table, axes) ? DEGREES : undefined };
}

async function moverOf(
  file: string,
  system: System | undefined,
  reference: FileReference,
): Promise<(point: Point) => Point> {
  const own = await crsOf(file, system, reference);
  const conversion = await conversionOf(own, reference);
  return (point) => {
    if (own?.isGeographic && Math.abs(point[1]) > 90) {
      throw new InputError(
        `${file}: ${showPlace(...point)} is no longitude and latitude; name its system with crs beside the file, or in GeoJSON with a crs member`,
      );
    }
    const image = conversion?.toCase(...point) ?? point;
    if (Number.isFinite(image[0] + image[1])) return image;
    throw new InputError(`${file}: ${showPlace(...point)} lies outside ${reference.crs?.name}`);
  };
}
