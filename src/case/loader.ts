import type { DomainSpec } from "../cloud/geometry/domain.js";
import type { Box, Point } from "../cloud/geometry/polygon.js";
import { InputError } from "../errors.js";
import type { Curve } from "../problem/measured.js";
import type { Field, Forcing } from "../problem/problem.js";
import type { Series } from "../problem/series.js";
import type { Crs } from "./crs.js";
import type { FileSpec } from "./schema.js";

/** A file that a case names: beside the case, or, when `published`, in the data folder. */
export interface FileReference {
  readonly path: string;
  readonly published: boolean;
  /** Which column holds the values, by name or by number from 1. */
  readonly column?: string | number;
  /** Which variable of a NetCDF file, or band of a GeoTIFF from 1. */
  readonly variable?: string | number;
  /** A profile keeps its end values beyond its ends, instead of being too short. */
  readonly outside?: "hold";
  /** What stands in for no data: values drawn from those around, or this number, in the file's own sign. */
  readonly fill?: true | number;
  /** A grid keeps its edge's values over its outer half cell, where a trend could take a coefficient below zero. */
  readonly isCoefficient?: boolean;
  /** The case's system, in which all places are given and asked for, and the file's own where the case names it. */
  readonly crs?: Crs;
  readonly fileCrs?: Crs;
  /** The bounds of the domain: nothing outside them is asked for. */
  readonly region?: Box;
  /** Whether the file's value is needed at a place. Nodes can miss a hole in the data, and this does not. */
  readonly contains?: (x: number, y: number) => boolean;
  /** Which way the case says that the values point, if it does. The case applies it, not the loader. */
  readonly positive?: "up" | "down";
  /** Takes a doubt about a file that can still be read. */
  readonly warn?: (message: string) => void;
}

export interface NamedColumn {
  readonly values: readonly number[];
  readonly unit?: string;
}

/** How a case reaches its files. Each function throws an InputError that names the file. */
export interface Loader {
  /** The field throws where the file has no data, and names the place. */
  field(file: FileReference, dimension: 1 | 2): Promise<Field>;
  /** This one is NaN there. */
  patch(file: FileReference, dimension: 1 | 2): Promise<Field>;
  /** Grids at several times, as `knots`: 0 outside them and before the first, linear between, and held after the last. */
  motion(file: FileReference, dimension: 1 | 2): Promise<Forcing>;
  series(file: FileReference): Promise<Series>;
  points(file: FileReference, dimension: 1 | 2): Promise<Point[]>;
  shape(file: FileReference): Promise<DomainSpec>;
  /** A table's columns by the names in its header, in lower case. Places are `x` and `y`, in the case's system. */
  columns(file: FileReference): Promise<Record<string, NamedColumn>>;
  /** Undefined for a published record that the data folder lacks. */
  record(file: FileReference, axis: "time" | "x"): Promise<Curve | undefined>;
}

export function fileOf({ file, data, column, variable, outside, fill, positive }: FileSpec): FileReference {
  const path = file ?? data;
  if (path === undefined || (file !== undefined && data !== undefined)) {
    throw new InputError("give either file (beside the case) or data (in the data folder)");
  }
  return {
    path,
    published: data !== undefined,
    column,
    variable,
    outside,
    positive,
    fill: fill === false ? undefined : fill,
  };
}

const refuse = async ({ path }: FileReference): Promise<never> => {
  throw new InputError(`${path} cannot be read: this case was not loaded from a folder`);
};

export const NO_FILES: Loader = {
  field: refuse,
  patch: refuse,
  motion: refuse,
  series: refuse,
  points: refuse,
  shape: refuse,
  columns: refuse,
  record: async (file) => (file.published ? undefined : refuse(file)),
};
