/** Writes a run in the formats of other programs. */
import { extname, join } from "node:path";
import { suggest } from "../../case/suggest.js";
import { InputError, requireKnownKeys } from "../../errors.js";
import { isSystemError, reasonOf } from "../text.js";
import { namesFolder, Output } from "./output.js";
import { Source } from "./source.js";

export type ExportFormat = "vtu" | "netcdf" | "geotiff" | "geojson" | "csv";

export interface ExportOptions {
  readonly format: ExportFormat;
  /** A folder, or the format's main file. By default `export` in the run folder. */
  readonly out?: string;
  /** Replaces files of the same names. */
  readonly overwrite?: boolean;
  /** The side of a GeoTIFF's pixels, in metres. */
  readonly resolution?: number;
  /** Ends the export, which then leaves no file. */
  readonly signal?: AbortSignal;
}

export interface Exported {
  /** The main file first. */
  readonly files: readonly string[];
  /** What a reader of the files should know. */
  readonly notes: readonly string[];
}

interface Format {
  /** Those of its main file. */
  readonly extensions: readonly string[];
  readonly isMap?: boolean;
  load(): Promise<(source: Source, output: Output, resolution?: number) => Promise<void>>;
}

const FORMATS: Readonly<Record<ExportFormat, Format>> = {
  vtu: { extensions: [".pvd"], load: async () => (await import("./vtu.js")).writeVtu },
  netcdf: { extensions: [".nc"], load: async () => (await import("./ugrid.js")).writeUgrid },
  geotiff: {
    extensions: [".tif", ".tiff"],
    isMap: true,
    load: async () => (await import("./geotiff.js")).writeGeotiffs,
  },
  geojson: {
    extensions: [".geojson", ".json"],
    isMap: true,
    load: async () => (await import("./geojson.js")).writeGeojson,
  },
  csv: { extensions: [".csv"], load: async () => (await import("./csv.js")).writeCsv },
};

/** A name that ends in one of these is not meant as a folder's. */
const OTHER_EXTENSIONS = [".vtu", ".vtk", ".shp", ".gpkg", ".kml", ".asc", ".xyz", ".txt", ".xlsx", ".png"];
const FILE_EXTENSIONS = [...OTHER_EXTENSIONS, ...Object.values(FORMATS).flatMap(({ extensions }) => extensions)];

/** Exports a run folder, whether the run is finished or not. */
export async function exportRun(folder: string, options: ExportOptions): Promise<Exported> {
  const { extensions, isMap, load } = checkedFormat(options);
  const { format, out = join(folder, "export"), resolution } = options;
  const output = new Output(out, extensions, folder, options);
  if (!output.isFile && !namesFolder(out) && FILE_EXTENSIONS.includes(extname(out).toLowerCase()))
    throw new InputError(`--out ${out}: for ${format}, name a folder or a file that ends in ${extensions[0]}`);
  const source = await Source.open(folder);
  if (isMap && source.run.dimension === 1)
    throw new InputError(`--format ${format} makes a map, but ${folder} is a run on a line; use csv, netcdf or vtu`);
  try {
    await (await load())(source, output, resolution);
    return { files: await output.publish(), notes: [...source.notes] };
  } catch (error) {
    await output.discard();
    throw isSystemError(error) ? new InputError(`${out} cannot be written: ${reasonOf(error)}`) : error;
  }
}

function checkedFormat(options: ExportOptions): Format {
  requireKnownKeys(options ?? {}, ["format", "out", "overwrite", "resolution", "signal"]);
  const { format, out, resolution } = options ?? {};
  if (!Object.hasOwn(FORMATS, format))
    throw new InputError(`--format: there is no format "${format}"; ${suggest(`${format}`, Object.keys(FORMATS))}`);
  if (out === "") throw new InputError("--out is empty; name a folder or a file");
  if (resolution !== undefined && format !== "geotiff")
    throw new InputError(`--resolution is the size of a pixel, and ${format} has none`);
  if (resolution !== undefined && !(Number.isFinite(resolution) && resolution > 0))
    throw new InputError(`--resolution must be a number of metres above 0, but is ${resolution}`);
  return FORMATS[format];
}
