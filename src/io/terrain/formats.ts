/** Tells a file's format by its content, and reads what the case needs of it. */
import type { FileReference } from "../../case/loader.js";
import { InputError } from "../../errors.js";
import { Bytes, type Input } from "../input.js";
import { systemBeside } from "../system.js";
import { parseTable, type Table } from "../table.js";
import { isDtopo, isXyt, parseDtopo, parseXyt } from "./dtopo.js";
import { isEsriGrid, parseEsriGrid } from "./esri.js";
import { openGeoTiff } from "./geotiff.js";
import { Layer, surfaceOf } from "./layer.js";
import { terrainOfDataset } from "./netcdf.js";
import { openClassic } from "./netcdf-classic.js";
import { openHdf5 } from "./netcdf-hdf5.js";
import { placementOf } from "./placement.js";
import { isSurferText, openSurfer6, openSurfer7, parseSurferText } from "./surfer.js";
import type { Terrain } from "./terrain.js";
import { splitByTime, terrainOfTables } from "./xyz.js";

interface BinaryFormat {
  readonly name: string;
  readonly signature: RegExp;
  readonly hasVariables?: boolean;
  open(bytes: Bytes, variable?: string | number): Terrain | Promise<Terrain>;
}

const BINARY: readonly BinaryFormat[] = [
  { name: "GeoTIFF", signature: /^(II[*+]\0|MM\0[*+])/, hasVariables: true, open: openGeoTiff },
  {
    name: "NetCDF",
    signature: /^CDF[\cA\cB\cE]/,
    hasVariables: true,
    open: (bytes, variable) => terrainOfDataset(openClassic(bytes), bytes.file, variable),
  },
  {
    name: "NetCDF-4",
    signature: /^\x89HDF/,
    hasVariables: true,
    open: async ({ file }, variable) => terrainOfDataset(await openHdf5(file), file, variable),
  },
  { name: "Surfer", signature: /^DSBB/, open: openSurfer6 },
  { name: "Surfer", signature: /^DSRB/, open: openSurfer7 },
];

/** A dtopo header would pass for one of GeoClaw's ESRI headers, so it comes first. */
const TEXT = [
  { is: isDtopo, parse: parseDtopo },
  { is: isEsriGrid, parse: parseEsriGrid },
  { is: isSurferText, parse: parseSurferText },
];

const formatOf = ({ signature }: Bytes): BinaryFormat | undefined =>
  BINARY.find((format) => format.signature.test(signature));

function parseText(text: string, file: string, reference: FileReference, isMotion: boolean): Terrain {
  const parse = TEXT.find(({ is }) => is(text))?.parse ?? (isMotion && isXyt(text) ? parseXyt : undefined);
  if (parse) return requireNoColumn(parse(text, file), file, reference);
  const table = parseTable(text, file, 3);
  if (!isMotion) return terrainOfTables([table], reference.column);
  const { times, tables, column } = splitByTime(table, 2, reference);
  return { ...terrainOfTables(tables, column), times };
}

function requireNoColumn(terrain: Terrain, file: string, { column }: FileReference): Terrain {
  if (column === undefined) return terrain;
  throw new InputError(`${file} is a grid, and has no columns to choose from`);
}

/** A layer for each of the file's times, of which only a motion may have several. */
export async function readLayers(
  input: Input,
  reference: FileReference,
  isMotion: boolean,
): Promise<{ layers: Layer[]; times: readonly number[] }> {
  const { file } = input;
  if (reference.outside) throw new InputError("outside applies to a profile along an interval");
  const bytes = new Bytes(file);
  const format = formatOf(bytes);
  let opened: Terrain | undefined;
  try {
    if (reference.variable !== undefined && !format?.hasVariables)
      throw new InputError(`${file} has no variables or bands to choose from; those are in NetCDF and GeoTIFF`);
    opened = await (format?.open(bytes, reference.variable) ??
      parseText(await input.text(), file, reference, isMotion));
    if (format) requireNoColumn(opened, file, reference);
    const { sheets, times = [0], isDepth, unit } = opened;
    if (sheets.length > 1 && !isMotion)
      throw new InputError(`${file} has ${sheets.length} times, and only source.bed may have more than one`);
    const system = opened.system ?? (await systemBeside(input));
    const placement = await placementOf({ ...opened, system }, file, reference);
    const layers: Layer[] = [];
    for (const frame of sheets.keys()) {
      const surface = await surfaceOf(opened, frame, placement, file, reference);
      layers.push(new Layer(surface, placement, { system, isDepth, unit }, file, reference));
    }
    if (format)
      await input.noteUse(bytes, [
        Float64Array.from(times),
        ...layers.flatMap((layer) => layer.surface.contents ?? []),
      ]);
    return { layers, times };
  } catch (error) {
    if (!format || error instanceof InputError) throw error;
    // The libraries throw what they happen to meet.
    const lines = (error instanceof Error ? error.message : String(error)).split("\n");
    // HDF5 gives its whole stack, with the cause at the end.
    const reason = lines.findLast((line) => /#\d+: /.test(line))?.replace(/.*\(\): /, "") ?? lines[0];
    throw new InputError(`${file} is damaged, or a kind of ${format.name} that is not read: ${reason}`, {
      cause: error,
    });
  } finally {
    opened?.close?.();
    bytes.close();
  }
}

/** The table that a file must be to serve along an interval. */
export async function readLineTable(input: Input): Promise<Table> {
  const bytes = new Bytes(input.file);
  bytes.close();
  const text = formatOf(bytes) ? undefined : await input.text();
  if (text !== undefined && !TEXT.some(({ is }) => is(text))) return parseTable(text, input.file, 2);
  throw new InputError(`${input.file} is a grid, but an interval needs two columns: x and the value`);
}
