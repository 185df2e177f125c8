/** Surfer's grids, in text and in the binary forms of versions 6 and 7. Rows run from south to north; 1.70141e38 is blank. */
import { InputError } from "../../errors.js";
import type { Bytes } from "../input.js";
import { evenAxis, gridInMemory, rowByRow, type Terrain, unpacker } from "./terrain.js";
import { firstLines, numbersAfter, requireNumber } from "./text-grid.js";

export const isSurferText = (text: string): boolean => /^\s*DSAA\s/i.test(text.slice(0, 100));

const spanning = (file: string, low: number, high: number, length: number): Float64Array =>
  evenAxis(file, low, (high - low) / (length - 1), length);

export function parseSurferText(text: string, file: string): Terrain {
  const header = firstLines(text, 5).slice(1);
  if (header.length < 4 || header.some(({ words }) => words.length !== 2))
    throw new InputError(`${file}: DSAA needs four lines of two numbers: the counts, and the ranges of x, y and z`);
  const [nx, ny, west, east, south, north] = header.flatMap(({ words, number }) =>
    words.map((word) => requireNumber(word, file, number)),
  );
  const values = numbersAfter(text, file, header[3].number, nx * ny, `${nx} by ${ny}`);
  return { sheets: [gridInMemory(spanning(file, west, east, nx), spanning(file, south, north, ny), values)] };
}

export function openSurfer6(bytes: Bytes): Terrain {
  const header = bytes.read(0, 56);
  const [west, east, south, north] = [8, 16, 24, 32].map((at) => header.readDoubleLE(at));
  const xs = spanning(bytes.file, west, east, header.readInt16LE(4));
  const ys = spanning(bytes.file, south, north, header.readInt16LE(6));
  const read = rowByRow(xs.length, (start, count) => new Float32Array(bytes.read(56 + 4 * start, 4 * count).buffer));
  return { sheets: [{ xs, ys, read, unpack: unpacker() }] };
}

export function openSurfer7(bytes: Bytes): Terrain {
  const section = (tag: string): number => {
    let at = 0;
    while (bytes.read(at, 4).toString("latin1") !== tag) {
      const length = bytes.read(at + 4, 4).readUInt32LE();
      if (length === 0) throw new InputError(`${bytes.file} is damaged: it has no section ${tag}`);
      at += 8 + length;
    }
    return at + 8;
  };
  const [header, data] = [bytes.read(section("GRID"), 72), section("DATA")];
  const [west, south, dx, dy, blank] = [8, 16, 24, 32, 64].map((at) => header.readDoubleLE(at));
  const xs = evenAxis(bytes.file, west, dx, header.readInt32LE(4));
  const ys = evenAxis(bytes.file, south, dy, header.readInt32LE(0));
  const read = rowByRow(xs.length, (start, count) => new Float64Array(bytes.read(data + 8 * start, 8 * count).buffer));
  return { sheets: [{ xs, ys, read, unpack: unpacker(blank) }] };
}
