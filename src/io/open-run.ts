import { readFile } from "node:fs/promises";
import { join, normalize } from "node:path";
import { readRun, type StoredRun } from "./read-run.js";
import { reasonOf } from "./text.js";

/** Opens a run folder, whether the run is finished, under way or was killed. */
export function openRun(folder: string): Promise<StoredRun> {
  const read = (file: string): Promise<ArrayBuffer> =>
    readFile(join(folder, file)).then(
      (bytes) => new Uint8Array(bytes).buffer,
      (error) => Promise.reject(new Error(reasonOf(error))),
    );
  return readRun(read, normalize(folder).replace(/[\\/]$/, ""));
}
