import type { Point } from "../cloud/polygon.js";
import { InputError } from "../errors.js";
import type { Curve } from "../problem/measured.js";
import type { Field } from "../problem/problem.js";
import type { Series } from "../problem/series.js";

/** A file that a case names: beside the case, or, when `published`, in the data folder. */
export interface FileReference {
  readonly path: string;
  readonly published: boolean;
  /** Which column holds the values, by name or by number from 1. */
  readonly column?: string | number;
  /** A profile keeps its end values beyond its ends, instead of being too short. */
  readonly outside?: "hold";
  /** A grid keeps its edge's values over its outer half cell, where a trend could take a coefficient below zero. */
  readonly isCoefficient?: boolean;
}

/** How a case reaches its files. Each function throws an InputError that names the file. */
export interface Loader {
  field(file: FileReference, dimension: 1 | 2): Promise<Field>;
  series(file: FileReference): Promise<Series>;
  points(file: FileReference, dimension: 1 | 2): Promise<Point[]>;
  /** Undefined for a published record that the data folder lacks. */
  record(file: FileReference, axis: "time" | "x"): Promise<Curve | undefined>;
}

const refuse = async ({ path }: FileReference): Promise<never> => {
  throw new InputError(`${path} cannot be read: this case was not loaded from a folder`);
};

export const NO_FILES: Loader = {
  field: refuse,
  series: refuse,
  points: refuse,
  record: async (file) => (file.published ? undefined : refuse(file)),
};
