/** A file that grows under another name, and appears by rename. */
import { appendFile, mkdir, open, rename, rm, writeFile } from "node:fs/promises";
import { dirname } from "node:path";

const PARTIAL = ".partial";

export class PendingFile {
  /** The bytes written so far. */
  size = 0;

  constructor(
    readonly path: string,
    private readonly signal?: AbortSignal,
  ) {}

  async append(content: string | Uint8Array): Promise<void> {
    this.signal?.throwIfAborted();
    if (this.size === 0) await mkdir(dirname(this.path), { recursive: true });
    await (this.size === 0 ? writeFile : appendFile)(this.path + PARTIAL, content);
    this.size += Buffer.byteLength(content);
  }

  /** For a header that is known only at the end. */
  async rewriteStart(content: Uint8Array): Promise<void> {
    const handle = await open(this.path + PARTIAL, "r+");
    await handle.write(content, 0, content.length, 0).finally(() => handle.close());
  }

  publish(): Promise<void> {
    return rename(this.path + PARTIAL, this.path);
  }

  /** It follows another error, which is the one to report. */
  discard(): Promise<void> {
    return rm(this.path + PARTIAL, { force: true }).catch(() => {});
  }
}
