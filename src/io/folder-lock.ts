/** Decides whether a run may write into a folder. Only a run's own files are ever removed. */
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { InputError, show } from "../errors.js";
import type { Case } from "../problem/problem.js";
import type { Simulation } from "../simulation/simulation.js";
import { isRunFile, RUN_FILES, type Summary } from "./format.js";
import { changeSince } from "./same-case.js";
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
    if (error instanceof InputError) throw error;
    throw new InputError(`${path}: a run cannot be written here: ${reasonOf(error)}`);
  }
}

/** A failed run may be replaced. Anything else that a run would write over needs `overwrite`. */
export function requireFree(path: string, overwrite: boolean): void {
  const [clash] = inFolder(path, () => filesOfRun(path));
  if (clash === undefined || overwrite || summaryIn(path)?.status === "failed") return;
  const status = summaryIn(path)?.status;
  const resuming = status && status !== "done" ? " go on with --resume," : "";
  throw new InputError(
    `${path} already holds ${status ? "summary.json" : clash};${resuming} choose another --out, or replace that run with --overwrite`,
  );
}

/** The summary of the run that is to be resumed; undefined if none has begun. */
export function requireSameCase(path: string, description: Case): Summary | undefined {
  const summary = summaryIn(path);
  // A run that was killed as it began has written its manifest at most.
  if (!summary && inFolder(path, () => filesOfRun(path)).join() === "manifest.json")
    rmSync(join(path, "manifest.json"));
  const change = summary && changeSince(summary, description);
  if (change) throw new InputError(`${path} cannot be resumed, as its case was another: ${change}`);
  return summary;
}

/** More than this many bytes of frames come from a typing error. */
const MAX_OUTPUT = 1e12;

/** A frame's bytes a node, and those that a geometry of its own adds. */
const [FRAME_BYTES, GEOMETRY_BYTES] = [16, 56];

export function outputBytes({ description: { output, time, adapt }, water }: Simulation): number {
  const frames = Math.ceil(time.end / (output.every ?? time.end)) + 1;
  const values = (FRAME_BYTES + 4 * (output.fields?.length ?? 0)) * (output.precision === "double" ? 2 : 1);
  const perNode = values + (adapt || water.onShoreline ? GEOMETRY_BYTES : 0);
  return frames * water.mesh.count * perNode;
}

export function requireSpace(simulation: Simulation): void {
  const bytes = outputBytes(simulation);
  if (bytes <= MAX_OUTPUT) return;
  throw new InputError(
    `output.every: the frames would take ${show(bytes / 1e12, 2)} TB, and ${MAX_OUTPUT / 1e12} TB is the most; ask for fewer`,
  );
}

export function clearForRun(path: string): void {
  inFolder(path, () => {
    mkdirSync(join(path, "frames"), { recursive: true });
    for (const name of filesOfRun(path)) rmSync(join(path, name));
  });
}
