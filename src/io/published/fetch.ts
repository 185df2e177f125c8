/** Downloads published files. One reaches the disk only after its size and hash have been checked. */
import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError, RunError } from "../../errors.js";
import { PendingFile } from "../export/pending-file.js";
import { reasonOf } from "../text.js";
import type { PublishedFile } from "./files.js";
import type { DataSet } from "./sets.js";

export interface FetchOptions {
  /** The data folder. */
  readonly folder: string;
  /** The address under which a file lies at OWNER/REPOSITORY/COMMIT/PATH. */
  readonly mirror: string;
  /** Replaces files that differ from the published ones. */
  readonly overwrite?: boolean;
  /** The seconds for which a server may be silent. */
  readonly patience?: number;
  onFile?(name: string): void;
}

const PATIENCE = 30;

const hashOf = (content: Uint8Array): string => createHash("sha256").update(content).digest("hex");

export async function fetchSet({ files }: DataSet, options: FetchOptions): Promise<{ kept: number }> {
  const { folder, mirror, overwrite, patience = PATIENCE } = options;
  const wanted: { file: PublishedFile; path: string; address: string }[] = [];
  for (const file of files) {
    const path = join(folder, file.name);
    const present = await contentAt(path);
    if (present && hashOf(present) === file.sha256) continue;
    const { origin } = file;
    if ("debian" in origin) {
      throw new InputError(
        `${file.name} is not downloaded, as it is part of the Debian package ${origin.debian} ${origin.version}: install that, and copy /${file.path} to ${path}`,
      );
    }
    if (present && !overwrite)
      throw new InputError(`${path} differs from the published file; move it away, or replace it with --overwrite`);
    const address = [mirror.replace(/\/+$/, ""), origin.repository, origin.commit, encodeURI(file.path)].join("/");
    wanted.push({ file, path, address });
  }

  for (const { file, path, address } of wanted) {
    const content = await download(address, file, patience).catch((error: Error) => {
      throw new RunError(`${file.name} was not fetched from ${address}: ${error.message}`, { cause: error });
    });
    await save(path, content);
    options.onFile?.(file.name);
  }
  return { kept: files.length - wanted.length };
}

function contentAt(path: string): Promise<Buffer | undefined> {
  return readFile(path).catch((error) => {
    if (error.code === "ENOENT") return undefined;
    throw new InputError(`${path}: ${reasonOf(error)}`);
  });
}

async function save(path: string, content: Uint8Array): Promise<void> {
  const file = new PendingFile(path);
  try {
    await file.append(content);
    await file.publish();
  } catch (error) {
    await file.discard();
    throw new InputError(`${path} cannot be written: ${reasonOf(error)}; choose another folder with --data`);
  }
}

async function download(address: string, { bytes, sha256 }: PublishedFile, patience: number): Promise<Uint8Array> {
  const request = new AbortController();
  const silence = setTimeout(() => request.abort(), 1000 * patience);
  const failing =
    (what: string) =>
    (error: Error & { cause?: NodeJS.ErrnoException }): never => {
      if (request.signal.aborted) throw new Error(`the server was silent for ${patience} s`);
      throw new Error(`${what} (${error.cause?.code ?? error.cause?.message ?? error.message})`);
    };
  try {
    const unreachable = failing("there is no connection; check the network, or name a --mirror");
    const response = await fetch(address, { signal: request.signal }).catch(unreachable);
    if (!response.ok || !response.body)
      throw new Error(`the server answered ${response.status} ${response.statusText}`);
    const [reader, content] = [response.body.getReader(), new Uint8Array(bytes)];
    let received = 0;
    for (;;) {
      silence.refresh();
      const { value } = await reader.read().catch(failing(`it broke off after ${received} of ${bytes} bytes`));
      if (!value) break;
      if (received + value.length > bytes) throw new Error(`it is longer than the published ${bytes} bytes`);
      content.set(value, received);
      received += value.length;
    }
    if (received < bytes) throw new Error(`it has only ${received} of the published ${bytes} bytes`);
    if (hashOf(content) !== sha256) throw new Error(`its SHA-256 is ${hashOf(content)}, not the published ${sha256}`);
    return content;
  } finally {
    clearTimeout(silence);
    request.abort();
  }
}
