import { existsSync } from "node:fs";
import { constants } from "node:os";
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

export function unusedFolder(stem: string): string {
  let path = stem;
  for (let k = 2; existsSync(path); k++) path = `${stem}-${k}`;
  return path;
}

/** The last of the folders that `unusedFolder` has given out. */
export function newestFolder(stem: string): string {
  let path = stem;
  for (let k = 2; existsSync(`${stem}-${k}`); k++) path = `${stem}-${k}`;
  return path;
}
