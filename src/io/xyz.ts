/** Rows of x, y and a value, in any order: bilinear where they fill a grid, and otherwise linear on their triangles. */
import Delaunator from "delaunator";
import { cellLocator, interpolate } from "../cloud/mesh.js";
import { InputError, showPlace } from "../errors.js";
import type { Field } from "../problem/problem.js";
import { isNoData, sampleRaster, USUAL_NO_DATA } from "./raster.js";
import type { Table } from "./table.js";

export function sampleXyz(table: Table, columns: readonly number[], holdsEdge = false): Field {
  const { file, lines } = table;
  const [x, y, written] = columns.map((column) => table.columns[column]);
  // XYZ names no mark, and −9999 is a real depth only in a file that reaches into a trench.
  const hasTrench = written.some((value) => value < 0.9 * USUAL_NO_DATA && !isNoData(value, USUAL_NO_DATA));
  const z = written.map((value) => (isNoData(value, hasTrench ? Number.NaN : USUAL_NO_DATA) ? Number.NaN : value));
  const [xs, ys] = [x, y].map((axis) => Float64Array.from(new Set(axis)).sort());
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
  if (rowAt.size === xs.length * ys.length && xs.length > 1 && ys.length > 1) {
    const values = new Float64Array(rowAt.size);
    for (const [place, row] of rowAt) values[place] = z[row];
    return sampleRaster({ file, xs, ys, values }, holdsEdge);
  }

  const local = new Float64Array(2 * x.length).map((_, k) => (k % 2 ? y[k >> 1] - ys[0] : x[k >> 1] - xs[0]));
  const cells = new Delaunator(local).triangles;
  const locate = cellLocator({
    dimension: 2,
    count: x.length,
    x: Float64Array.from(x),
    y: Float64Array.from(y),
    cells,
  });
  return (px, py) => {
    const location = locate(px, py);
    if (!location) throw new InputError(`${file} does not cover ${showPlace(px, py)}: its points do not surround it`);
    const value = interpolate(location, z);
    if (Number.isNaN(value)) throw new InputError(`${file} has no data at ${showPlace(px, py)}`);
    return value;
  };
}
