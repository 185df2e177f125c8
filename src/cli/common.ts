import { existsSync, mkdirSync, rmdirSync } from "node:fs";
import { constants } from "node:os";
import { dirname } from "node:path";
import { readSetting } from "../case/document.js";
import { InputError, within } from "../errors.js";
import { loadCase } from "../io/load-case.js";
import type { Case } from "../problem/problem.js";

export const DEFAULT_CASE = "conical-island";

export enum ExitStatus {
  BadInput = 2,
  Failed = 3,
}

export interface CaseFlags {
  readonly method?: string;
  readonly set?: readonly string[];
  readonly data?: string;
}

export function settingsOf({ method, set = [] }: CaseFlags): Record<string, unknown> {
  const settings = set.map((setting): [string, unknown] => {
    const [, key, value] = setting.match(/^\s*([^=\s]+)\s*=(.+)$/s) ?? [];
    if (key === undefined) throw new InputError(`--set ${setting}: expected KEY=VALUE, as in nodes.spacing=0.02`);
    return [key, within(`--set ${key}`, () => readSetting(value))];
  });
  return Object.fromEntries([...(method ? [["method", method]] : []), ...settings]);
}

export function loadWithFlags(name: string, flags: CaseFlags): Promise<Case> {
  return loadCase(name, { data: flags.data, set: settingsOf(flags) });
}

/** Until it is released, the first Ctrl-C or SIGTERM aborts the signal and sets the exit status, and a second one kills. */
export function onInterrupt(interruption = new AbortController()): { signal: AbortSignal; release(): void } {
  const names = ["SIGINT", "SIGTERM"] as const;
  const stop = (name: NodeJS.Signals): void => {
    process.exitCode = 128 + constants.signals[name];
    interruption.abort();
  };
  for (const name of names) process.once(name, stop);
  const release = (): void => {
    for (const name of names) process.off(name, stop);
  };
  return { signal: interruption.signal, release };
}

export const quotedPath = (path: string): string => (/^[\w./=,+-]+$/.test(path) ? path : JSON.stringify(path));

/** How the user called the command, so that advice can be pasted. Under npm it is not on the path. */
export function commandName(): string {
  return process.env.npm_command ? "npx strandline" : "strandline";
}

function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {}
}

/** Makes the folder at once, so that commands that start together each get their own. It goes again if it stays empty. */
export function unusedFolder(stem: string): string {
  for (let k = 1; ; k++) {
    const path = k === 1 ? stem : `${stem}-${k}`;
    let parent: string | undefined;
    try {
      parent = mkdirSync(dirname(stem), { recursive: true });
      mkdirSync(path);
    } catch (error) {
      const { code, path: where } = error as NodeJS.ErrnoException;
      if (code === "EEXIST" && where === path) continue;
      // Any other fault is reported by what writes there.
      return path;
    }
    process.once("exit", () => [path, ...(parent ? [parent] : [])].forEach(removeIfEmpty));
    return path;
  }
}

/** A launcher's processes each do all the work unless they are told to share it. */
export function warnOfLauncher(): void {
  const { PMI_SIZE, PMI_RANK, OMPI_COMM_WORLD_SIZE, OMPI_COMM_WORLD_RANK } = process.env;
  const size = Number(PMI_SIZE ?? OMPI_COMM_WORLD_SIZE);
  if (size > 1 && (PMI_RANK ?? OMPI_COMM_WORLD_RANK) === "0")
    console.error(`warning: each of the ${size} ranks does all the work by itself; add --mpi to share it`);
}

/** The last of the folders that `unusedFolder` has given out. */
export function newestFolder(stem: string): string {
  let path = stem;
  for (let k = 2; existsSync(`${stem}-${k}`); k++) path = `${stem}-${k}`;
  return path;
}
