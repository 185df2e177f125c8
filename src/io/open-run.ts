import { readFile, stat } from "node:fs/promises";
import { join, normalize } from "node:path";
import { InputError } from "../errors.js";
import { readRun, type StoredRun } from "./read-run.js";
import { reasonOf } from "./text.js";

/** Opens a run folder, whether the run is finished, under way or was killed. */
export async function openRun(folder: string): Promise<StoredRun> {
  if ((await stat(folder).catch(() => undefined))?.isFile())
    throw new InputError(`${folder} is a file; give the folder that strandline run wrote`);
  const read = (file: string): Promise<ArrayBuffer> =>
    readFile(join(folder, file)).then(
      (bytes) => new Uint8Array(bytes).buffer,
      (error) => Promise.reject(new Error(reasonOf(error))),
    );
  return readRun(read, normalize(folder).replace(/[\\/]$/, ""));
}
