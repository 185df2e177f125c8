/** The files of one export. They appear together at its end, or not at all. */
import { existsSync, statSync } from "node:fs";
import { rm } from "node:fs/promises";
import { dirname, extname, join, parse, relative, sep } from "node:path";
import { InputError } from "../../errors.js";
import { isRunFile } from "../format.js";
import { PendingFile } from "./pending-file.js";

export interface OutputOptions {
  readonly overwrite?: boolean;
  readonly signal?: AbortSignal;
}

export class Output {
  private readonly folder: string;
  /** Whether the user named the main file, and not a folder. */
  readonly isFile: boolean;
  private readonly files: PendingFile[] = [];
  private readonly outdated: string[] = [];

  constructor(
    private readonly out: string,
    extensions: readonly string[],
    private readonly runFolder: string,
    private readonly options: OutputOptions,
  ) {
    this.isFile = !namesFolder(out) && extensions.includes(extname(out).toLowerCase());
    this.folder = this.isFile ? dirname(out) : out;
  }

  /** Has this name in a folder, and else the user's. */
  main(name: string): PendingFile {
    return this.reserve(this.isFile ? this.out : join(this.folder, name));
  }

  /** Beside a main file that the user named, the others start with its name. */
  companion(name: string): PendingFile {
    return this.reserve(join(this.folder, this.isFile ? `${parse(this.out).name}-${name}` : name));
  }

  /** Reserve every file before writing any, so that a clash costs no time. */
  reserve(path: string): PendingFile {
    if (isRunFile(relative(this.runFolder, path).replaceAll(sep, "/")))
      throw new InputError(`--out: ${path} is a file of the run itself; choose another name`);
    if (existsSync(path) && statSync(path).isDirectory())
      throw new InputError(`${path} is a folder, and stands in the way; choose another --out`);
    if (existsSync(path) && !this.options.overwrite)
      throw new InputError(`${path} is already there; choose another --out, or replace it with --overwrite`);
    const file = new PendingFile(path, this.options.signal);
    this.files.push(file);
    return file;
  }

  /** A file that describes one that is being replaced, and would be wrong about the new one. */
  outdate(path: string): void {
    if (this.options.overwrite) this.outdated.push(path);
  }

  /** The main file is reserved first and appears last. */
  async publish(): Promise<string[]> {
    for (const path of this.outdated) await rm(path, { force: true });
    for (const file of this.files.toReversed()) await file.publish();
    return this.files.map(({ path }) => path);
  }

  async discard(): Promise<void> {
    for (const file of this.files) await file.discard();
  }
}

export function namesFolder(path: string): boolean {
  return /[\\/]$/.test(path) || (existsSync(path) && statSync(path).isDirectory());
}
