import { existsSync } from "node:fs";
import { isAbsolute, join, resolve } from "node:path";
import type { FileReference, Loader } from "../case/loader.js";
import { InputError } from "../errors.js";
import { linearSeries } from "../problem/series.js";
import { TIME, X } from "./column-names.js";
import { columnsByName } from "./columns.js";
import { curveOf, profileOf, recordOf } from "./curves.js";
import { Input } from "./input.js";
import { inCaseSystem, readPoints, readShape } from "./shapes/read.js";
import { parseTable, type Table } from "./table.js";
import { readField, readPatch } from "./terrain/field.js";
import { readLineTable } from "./terrain/formats.js";
import { lineMotionOf, readMotion } from "./terrain/motion.js";

/** Reads a case's files from its own folder, and published ones from the data folder. It notes their `hashes`. */
export function fileLoader(caseFolder: string, dataFolder?: string, hashes: Record<string, string> = {}): Loader {
  const find = ({ path, published }: FileReference): Input => {
    const folder = published ? dataFolder : caseFolder;
    if (folder === undefined) {
      throw new InputError(
        `${path} is published data: name the folder that holds it with --data or STRANDLINE_DATA. strandline data fetch downloads it`,
      );
    }
    return new Input(isAbsolute(path) ? path : join(folder, path), path, hashes);
  };
  const tableOf = async (reference: FileReference): Promise<Table> => {
    const input = find(reference);
    return parseTable(await input.text(), input.file, 2);
  };

  return {
    field: async (reference, dimension) =>
      dimension === 2
        ? readField(find(reference), reference)
        : profileOf(await readLineTable(find(reference)), reference),

    patch: async (reference, dimension) =>
      dimension === 2
        ? readPatch(find(reference), reference)
        : profileOf(await readLineTable(find(reference)), reference, Number.NaN),

    motion: async (reference, dimension) =>
      dimension === 2
        ? readMotion(find(reference), reference)
        : lineMotionOf(await readLineTable(find(reference)), reference),

    shape: async (reference) => readShape(find(reference), reference),
    points: async (reference, dimension) => readPoints(find(reference), reference, dimension),
    columns: async (reference) => columnsByName(await inCaseSystem(await tableOf(reference), reference)),
    series: async (reference) => linearSeries(...curveOf(await tableOf(reference), TIME, reference, false)),

    async record(reference, axis) {
      if (reference.published && (dataFolder === undefined || !existsSync(resolve(dataFolder, reference.path))))
        return undefined;
      return recordOf(await tableOf(reference), axis === "x" ? X : TIME, reference);
    },
  };
}
