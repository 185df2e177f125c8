/** Decides whether a run may write into a folder. Only a run's own files are ever removed. */
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../errors.js";
import { isRunFile, RUN_FILES, type Summary } from "./format.js";
import { reasonOf } from "./text.js";

/** The files that a run has written in a folder, whole or in part. */
export function filesOfRun(path: string): string[] {
  const frames = existsSync(join(path, "frames")) ? readdirSync(join(path, "frames")) : [];
  return [...RUN_FILES, ...frames.map((name) => `frames/${name}`)].filter(
    (name) => isRunFile(name.replace(/\.partial$/, "")) && existsSync(join(path, name)),
  );
}

/** The summary of the run in a folder, if there is one that can be read. */
export function summaryIn(path: string): Summary | undefined {
  try {
    const summary = JSON.parse(readFileSync(join(path, "summary.json"), "utf8"));
    return summary.formatVersion === undefined ? undefined : summary;
  } catch {
    return undefined;
  }
}

export function inFolder<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw new InputError(`${path}: a run cannot be written here: ${reasonOf(error)}`);
  }
}

/** A failed run may be replaced. Anything else that a run would write over needs `overwrite`. */
export function requireFree(path: string, overwrite: boolean): void {
  const [clash] = inFolder(path, () => filesOfRun(path));
  if (clash === undefined || overwrite || summaryIn(path)?.status === "failed") return;
  throw new InputError(`${path} already holds ${clash}; choose another --out, or replace that run with --overwrite`);
}

export function clearForRun(path: string): void {
  inFolder(path, () => {
    mkdirSync(join(path, "frames"), { recursive: true });
    for (const name of filesOfRun(path)) rmSync(join(path, name));
  });
}
