/** A file that a case names: found, told by its first bytes, and noted by its hash. */
import { createHash } from "node:crypto";
import { closeSync, existsSync, fstatSync, openSync, readSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { InputError } from "../errors.js";
import { decodeText, readTextBytes, reasonOf } from "./text.js";

/** A binary file up to this many bytes is hashed whole; of a larger one, only what is used. */
const MAX_HASHED = 2 ** 25;

export class Input {
  /** Its hash goes into `hashes` under `key`. */
  constructor(
    readonly file: string,
    private readonly key: string,
    private readonly hashes: Record<string, string>,
  ) {}

  async text(): Promise<string> {
    const bytes = await readTextBytes(this.file);
    this.hashes[this.key] = digestOf(bytes);
    return decodeText(bytes, this.file);
  }

  /** The file of the same name with another extension, if there is one. */
  beside(extension: string): Input | undefined {
    const renamed = (path: string, ending: string): string => `${path.replace(/\.[^./\\]*$/, "")}.${ending}`;
    const found = [extension, extension.toUpperCase()].find((ending) => existsSync(renamed(this.file, ending)));
    return found ? new Input(renamed(this.file, found), renamed(this.key, found), this.hashes) : undefined;
  }

  /** Notes what was taken from a binary file. A case may take several parts of one. */
  async noteUse(bytes: Bytes, parts: readonly NodeJS.ArrayBufferView[]): Promise<void> {
    this.hashes[this.key] =
      bytes.size <= MAX_HASHED ? digestOf(await readFile(this.file)) : digestOf(this.hashes[this.key] ?? "", ...parts);
  }
}

function digestOf(...parts: (string | NodeJS.ArrayBufferView)[]): string {
  return parts.reduce((hash, part) => hash.update(part), createHash("sha256")).digest("hex");
}

/** An open file, read in pieces. */
export class Bytes {
  readonly size: number;
  /** The first bytes, a character each. */
  readonly signature: string;
  private readonly descriptor: number;

  constructor(readonly file: string) {
    try {
      this.descriptor = openSync(file, "r");
    } catch (error) {
      throw new InputError(`${file}: ${reasonOf(error)}`);
    }
    const stats = fstatSync(this.descriptor);
    this.size = stats.isFile() ? stats.size : 0;
    this.signature = this.read(0, Math.min(8, this.size)).toString("latin1");
  }

  /** The buffer has its memory to itself. */
  read(offset: number, length: number): Buffer<ArrayBuffer> {
    this.require(offset + length);
    const buffer = Buffer.from(new ArrayBuffer(length));
    if (length > 0) readSync(this.descriptor, buffer, 0, length, offset);
    return buffer;
  }

  require(size: number): void {
    if (size <= this.size) return;
    throw new InputError(`${this.file} is cut short or damaged: it has ${this.size} bytes, and needs at least ${size}`);
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
