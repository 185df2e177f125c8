/** `checkpoint.bin`: a line of JSON that lists the arrays and their hash, then the arrays, as in a frame. */
import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../errors.js";
import { Archive, type Numbers } from "../solver/archive.js";
import { type Folder, packArrays } from "./folder.js";
import { ARRAY_TYPES, type ArrayFile, CHECKPOINT_FILE } from "./format.js";

const CHECKPOINT_VERSION = 2;

interface Header {
  readonly checkpointVersion: number;
  readonly sha256: string;
  readonly arrays: ArrayFile["arrays"];
}

const hashOf = (...parts: Uint8Array[]): string =>
  parts.reduce((hash, part) => hash.update(part), createHash("sha256")).digest("hex");

export function writeCheckpoint(folder: Folder, persist: (archive: Archive) => void): void {
  const archive = new Archive(new Map(), false);
  persist(archive);
  const { arrays, parts } = packArrays(Object.fromEntries(archive.entries));
  const header: Header = { checkpointVersion: CHECKPOINT_VERSION, sha256: hashOf(...parts), arrays };
  folder.writeDurably(CHECKPOINT_FILE, [`${JSON.stringify(header)}\n`, ...parts]);
}

/** Undefined if the run has none. */
export function readCheckpoint(folder: string): Archive | undefined {
  const path = join(folder, CHECKPOINT_FILE);
  if (!existsSync(path)) return undefined;
  const bytes = readFileSync(path);
  const start = bytes.indexOf("\n") + 1;
  const content = new Uint8Array(bytes.subarray(start));
  const damaged = new InputError(`${path} is damaged; remove it to resume from the start`);
  let header: Header;
  try {
    header = JSON.parse(bytes.toString("utf8", 0, start));
  } catch {
    throw damaged;
  }
  if (header?.checkpointVersion > CHECKPOINT_VERSION)
    throw new InputError(
      `${path} has version ${header.checkpointVersion}, and this package reads up to ${CHECKPOINT_VERSION}`,
    );
  if (header?.sha256 !== hashOf(content)) throw damaged;
  const entries = Object.entries(header.arrays).map(([name, { type, offset, length }]): [string, Numbers] => [
    name,
    new ARRAY_TYPES[type](content.buffer, offset, length) as Numbers,
  ]);
  return new Archive(new Map(entries), true);
}
