import { readFile } from "node:fs/promises";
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

/** A file's text: UTF-8, or UTF-16 with a byte-order mark, or else Windows-1252. */
export async function readText(path: string): Promise<string> {
  try {
    return decode(await readFile(path));
  } catch (error) {
    throw new InputError(`${path}: ${reasonOf(error)}`);
  }
}

function decode(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder("utf-16be").decode(bytes);
  if (bytes.subarray(0, 1024).includes(0)) {
    throw new Error("this is not text (or is UTF-16 with no byte-order mark); terrain is read from ESRI ASCII and XYZ");
  }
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
