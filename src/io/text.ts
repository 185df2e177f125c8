import { readFile, stat } from "node:fs/promises";
import { InputError } from "../errors.js";

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  ENOTDIR: "a part of this path is not a folder",
  EEXIST: "a file of this name is in the way",
  EISDIR: "this is a folder, not a file",
  EACCES: "permission is denied",
  ENOSPC: "the disk is full",
};

export function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return error instanceof Error && "syscall" in error;
}

export function reasonOf(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? message;
}

/** Just under the longest string that Node holds. */
const MAX_TEXT_BYTES = 5e8;

/** Files that are often taken for text, by their first bytes. */
const NOT_TEXT: readonly (readonly [RegExp, string])[] = [
  [/^PK.\cD/s, "this is a ZIP archive or a workbook; unpack it, or save the sheet as CSV"],
  [/^\xd0\xcf.\xe0/s, "this is an Excel workbook; save the sheet as CSV"],
  [/^(.\x8b\cH|\xfd7zXZ|BZh\d1AY)/s, "this is a compressed file; unpack it"],
  [/^\$MeshFormat\s+\S+ 1 /, "this is a binary Gmsh file; save it as ASCII"],
  [/^\0\0'\n/, "this is a shapefile; save it as GeoJSON"],
];

export async function readText(path: string): Promise<string> {
  return decodeText(await readTextBytes(path), path);
}

export async function readTextBytes(path: string): Promise<Buffer> {
  try {
    const { size } = await stat(path);
    if (size <= MAX_TEXT_BYTES) return await readFile(path);
    throw new Error(
      `it has ${Math.ceil(size / 1e6)} MB, and ${MAX_TEXT_BYTES / 1e6} MB is the most for text; GeoTIFF and NetCDF may be of any size`,
    );
  } catch (error) {
    throw new InputError(`${path}: ${reasonOf(error)}`);
  }
}

/** UTF-8, UTF-16, or else Windows-1252. */
export function decodeText(bytes: Buffer, path: string): string {
  const head = bytes.toString("latin1", 0, 1024);
  if (/^(\xff\xfe(?!\0\0)|([\t-~]\0){4})/.test(head)) return new TextDecoder("utf-16le").decode(bytes);
  if (/^(\xfe\xff|(\0[\t-~]){4})/.test(head)) return new TextDecoder("utf-16be").decode(bytes);
  const known = NOT_TEXT.find(([signature]) => signature.test(head));
  if (known || head.includes("\0"))
    throw new InputError(`${path}: ${known?.[1] ?? "this is not text, nor a binary format that is read here"}`);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** Each line with its number from 1, without making an array of them all. */
export function* linesOf(text: string): Generator<[line: string, number: number]> {
  const ending = /\r\n?|\n|$/g;
  for (let number = 1, start = 0; start < text.length; number++, start = ending.lastIndex || text.length) {
    ending.lastIndex = start;
    yield [text.slice(start, ending.exec(text)?.index), number];
  }
}

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)([ed][-+]?\d+)?$/i;

/** A decimal number, Fortran's 1.0D-3 included, or NaN written out; undefined for anything else. */
export function readNumber(word: string): number | undefined {
  if (!NUMBER.test(word)) return /^[-+]?nan$/i.test(word) ? Number.NaN : undefined;
  const plain = Number(word);
  const value = Number.isNaN(plain) ? Number(word.replace(/d/i, "e")) : plain;
  return Number.isFinite(value) ? value : undefined;
}

/** Where commas do not part the numbers, one may stand for the decimal point. Word processors have a minus of their own. */
export function numberIn(cell: string): number | undefined {
  return readNumber(cell) ?? readNumber(cell.replace(",", ".").replace("\u2212", "-"));
}
