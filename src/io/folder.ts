/** Files that appear by rename, so that a reader, or a killed run, never meets half of one. */
import { appendFileSync, copyFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { ArrayFile, StoredArray } from "./format.js";

const PARTIAL = ".partial";

/** Characters of a table that are gathered before they are written. */
const BATCH = 2 ** 20;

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
  addRows(name: string, header: readonly string[], rows: Iterable<readonly number[]>): void {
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
    let bytes = 0;
    const placed = Object.entries(fields).map(([name, array]) => {
      const offset = bytes;
      bytes += 8 * Math.ceil(array.byteLength / 8);
      const type = array instanceof Float64Array ? "float64" : array instanceof Float32Array ? "float32" : "uint32";
      return [name, { type, offset, length: array.length }] as const;
    });
    const content = new Uint8Array(bytes);
    for (const [name, { offset }] of placed) {
      const { buffer, byteOffset, byteLength } = fields[name];
      content.set(new Uint8Array(buffer, byteOffset, byteLength), offset);
    }
    this.replace(file, (partial) => writeFileSync(partial, content));
    return { file, arrays: Object.fromEntries(placed) };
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

function quoted(name: string): string {
  return /[",\r\n]|^\s|\s$/.test(name) ? `"${name.replaceAll('"', '""')}"` : name;
}
