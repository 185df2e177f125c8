/** A GeoTIFF 1.0 of one single-precision band, deflated strip by strip. Its directory follows the strips. */
import { promisify } from "node:util";
import { deflate } from "node:zlib";
import type { PendingFile } from "./pending-file.js";
import type { Pixels } from "./pixels.js";
import { escapeXml } from "./xml.js";

export interface Band {
  readonly title: string;
  readonly units: string;
  readonly noData: number;
  readonly system?: { readonly epsg: number; readonly isGeographic: boolean };
}

type Entry = readonly [tag: number, values: string | Uint16Array | Uint32Array | Float64Array];

const [HEADER_BYTES, ENTRY_BYTES] = [8, 12];
const [DEFLATE, BLACK_IS_ZERO, FLOATING_POINT] = [8, 1, 3];

/** TIFF's field types, by the bytes of one value: text, short, long and double. */
const FIELD_TYPES: Readonly<Record<number, number>> = { 1: 2, 2: 3, 4: 4, 8: 12 };

enum Tag {
  ImageWidth = 256,
  ImageLength = 257,
  BitsPerSample = 258,
  Compression = 259,
  Photometric = 262,
  StripOffsets = 273,
  SamplesPerPixel = 277,
  RowsPerStrip = 278,
  StripByteCounts = 279,
  SampleFormat = 339,
  PixelScale = 33550,
  Tiepoint = 33922,
  GeoKeys = 34735,
  GdalMetadata = 42112,
  GdalNoData = 42113,
}

enum GeoKey {
  ModelType = 1024,
  RasterType = 1025,
  GeographicType = 2048,
  ProjectedType = 3072,
}

/** Higher codes mean something else in a GeoTIFF. */
export const HIGHEST_CODE = 32766;

export class Tiff {
  private readonly offsets: number[] = [];
  private readonly sizes: number[] = [];

  constructor(
    private readonly file: PendingFile,
    private readonly pixels: Pixels,
    private readonly rowsPerStrip: number,
    private readonly band: Band,
  ) {}

  async addStrip(values: Float32Array): Promise<void> {
    if (this.file.size === 0) await this.file.append(new Uint8Array(HEADER_BYTES));
    const strip = await promisify(deflate)(values, { level: 3 });
    this.offsets.push(this.file.size);
    this.sizes.push(strip.length);
    await this.file.append(evenly(strip));
  }

  async finish(): Promise<void> {
    const header = Buffer.from("II*\0\0\0\0\0");
    header.writeUInt32LE(this.file.size, 4);
    await this.file.append(directoryOf(this.entries(), this.file.size));
    await this.file.rewriteStart(header);
  }

  private entries(): Entry[] {
    const { west, north, width, height, columns, rows } = this.pixels;
    const { title, units, noData, system } = this.band;
    const items = Object.entries({ description: title, unittype: units }).map(
      ([role, text]) => `<Item name="${role.toUpperCase()}" sample="0" role="${role}">${escapeXml(text)}</Item>`,
    );
    return [
      [Tag.ImageWidth, Uint32Array.of(columns)],
      [Tag.ImageLength, Uint32Array.of(rows)],
      [Tag.BitsPerSample, Uint16Array.of(32)],
      [Tag.Compression, Uint16Array.of(DEFLATE)],
      [Tag.Photometric, Uint16Array.of(BLACK_IS_ZERO)],
      [Tag.StripOffsets, Uint32Array.from(this.offsets)],
      [Tag.SamplesPerPixel, Uint16Array.of(1)],
      [Tag.RowsPerStrip, Uint32Array.of(this.rowsPerStrip)],
      [Tag.StripByteCounts, Uint32Array.from(this.sizes)],
      [Tag.SampleFormat, Uint16Array.of(FLOATING_POINT)],
      [Tag.PixelScale, Float64Array.of(width, height, 0)],
      [Tag.Tiepoint, Float64Array.of(0, 0, 0, west, north, 0)],
      ...(system ? [[Tag.GeoKeys, geoKeysOf(system)] as const] : []),
      [Tag.GdalMetadata, `<GDALMetadata>${items.join("")}</GDALMetadata>`],
      [Tag.GdalNoData, String(noData)],
    ];
  }
}

function geoKeysOf({ epsg, isGeographic }: NonNullable<Band["system"]>): Uint16Array {
  const [projected, geographic, pixelIsArea] = [1, 2, 1];
  const keys = [
    [GeoKey.ModelType, isGeographic ? geographic : projected],
    [GeoKey.RasterType, pixelIsArea],
    [isGeographic ? GeoKey.GeographicType : GeoKey.ProjectedType, epsg],
  ];
  return Uint16Array.of(1, 1, 0, keys.length, ...keys.flatMap(([key, value]) => [key, 0, 1, value]));
}

/** Everything in a TIFF starts on an even byte. */
const evenly = (bytes: Buffer): Buffer => Buffer.concat([bytes, Buffer.alloc(bytes.length % 2)]);

/** Values of more than four bytes follow the table of entries, which starts at `offset` in the file. */
function directoryOf(entries: readonly Entry[], offset: number): Buffer {
  const table = Buffer.alloc(2 + ENTRY_BYTES * entries.length + 4);
  const parts: Buffer[] = [table];
  let end = offset + table.length;
  table.writeUInt16LE(entries.length);
  entries.forEach(([tag, content], k) => {
    const values = typeof content === "string" ? new TextEncoder().encode(`${content}\0`) : content;
    const [bytes, at] = [evenly(Buffer.from(values.buffer)), 2 + ENTRY_BYTES * k];
    table.writeUInt16LE(tag, at);
    table.writeUInt16LE(FIELD_TYPES[values.BYTES_PER_ELEMENT], at + 2);
    table.writeUInt32LE(values.length, at + 4);
    if (bytes.length <= 4) bytes.copy(table, at + 8);
    else {
      table.writeUInt32LE(end, at + 8);
      parts.push(bytes);
      end += bytes.length;
    }
  });
  return Buffer.concat(parts);
}
