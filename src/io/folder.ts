/** Files that appear by rename, so that a reader, or a killed run, never meets half of one. */
import {
  appendFileSync,
  closeSync,
  copyFileSync,
  fsyncSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { ARRAY_TYPES, type ArrayFile, type StoredArray } from "./format.js";

const PARTIAL = ".partial";

/** Characters of a table that are gathered before they are written. More would outlive the young heap, and swell it. */
const BATCH = 2 ** 15;

export class Folder {
  private readonly published = new Set<string>();

  constructor(readonly path: string) {}

  writeJson(name: string, value: unknown, indent = 2): void {
    this.writeText(name, JSON.stringify(value, null, indent));
  }

  writeText(name: string, text: string): void {
    this.replace(name, (partial) => writeFileSync(partial, `${text}\n`));
  }

  /** Starts a table with its header, or extends one that this folder has started. */
  addRows(name: string, header: readonly string[], rows: Iterable<readonly (number | "")[]>): void {
    this.replace(name, (partial) => {
      if (this.published.has(name)) copyFileSync(join(this.path, name), partial);
      else writeFileSync(partial, `${header.map(quoted).join(",")}\n`);
      let batch = "";
      for (const row of rows) {
        batch += `${row.join(",")}\n`;
        if (batch.length < BATCH) continue;
        appendFileSync(partial, batch);
        batch = "";
      }
      appendFileSync(partial, batch);
    });
    this.published.add(name);
  }

  writeArrays(file: string, fields: Readonly<Record<string, StoredArray>>): ArrayFile {
    const { arrays, parts } = packArrays(fields);
    this.writeParts(file, parts, false);
    return { file, arrays };
  }

  /** After a line of JSON that lists them, whose length is a multiple of 8. */
  writeListedArrays(name: string, fields: Readonly<Record<string, StoredArray>>): void {
    const { arrays, parts } = packArrays(fields);
    const list = JSON.stringify({ arrays });
    this.writeParts(name, [`${list.padEnd(list.length | 7)}\n`, ...parts], false);
  }

  /** It is on the disk before it takes the old one's place, so a power cut leaves one or the other. */
  writeDurably(name: string, parts: readonly (string | Uint8Array)[]): void {
    this.writeParts(name, parts, true);
  }

  /** Cuts a table back to its first bytes, after which `addRows` extends it. */
  reopenTable(name: string, bytes: number): void {
    truncateSync(join(this.path, name), bytes);
    this.published.add(name);
  }

  sizeOf(name: string): number {
    return statSync(join(this.path, name), { throwIfNoEntry: false })?.size ?? 0;
  }

  remove(name: string): void {
    rmSync(join(this.path, name), { force: true });
  }

  private writeParts(name: string, parts: readonly (string | Uint8Array)[], isDurable: boolean): void {
    this.replace(name, (partial) => {
      const file = openSync(partial, "w");
      try {
        for (const part of parts) writeFileSync(file, part);
        if (isDurable) fsyncSync(file);
      } finally {
        closeSync(file);
      }
    });
  }

  private replace(name: string, write: (partial: string) => void): void {
    const path = join(this.path, name);
    try {
      write(path + PARTIAL);
      renameSync(path + PARTIAL, path);
    } catch (error) {
      rmSync(path + PARTIAL, { force: true });
      throw error;
    }
  }
}

/** The `parts` of a file that holds each array at a multiple of 8 bytes. They are views, as a large run has no room for a copy. */
export function packArrays(fields: Readonly<Record<string, StoredArray | Uint8Array>>): {
  arrays: ArrayFile["arrays"];
  parts: Uint8Array[];
} {
  const types = Object.keys(ARRAY_TYPES) as (keyof typeof ARRAY_TYPES)[];
  let bytes = 0;
  const placed = Object.entries(fields).map(([name, array]) => {
    const offset = bytes;
    bytes += 8 * Math.ceil(array.byteLength / 8);
    const [type] = types.filter((known) => array instanceof ARRAY_TYPES[known]);
    return [name, { type, offset, length: array.length }] as const;
  });
  const parts = Object.values(fields).flatMap(({ buffer, byteOffset, byteLength }) => [
    new Uint8Array(buffer, byteOffset, byteLength),
    new Uint8Array(-byteLength & 7),
  ]);
  return { arrays: Object.fromEntries(placed), parts };
}

function quoted(name: string): string {
  return /[",\r\n]|^\s|\s$/.test(name) ? `"${name.replaceAll('"', '""')}"` : name;
}
