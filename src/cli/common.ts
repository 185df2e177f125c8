import { existsSync } from "node:fs";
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

export function loadWithFlags(name: string, { method, set = [], data }: CaseFlags): Promise<Case> {
  const settings = set.map((setting): [string, unknown] => {
    const [, key, value] = setting.match(/^\s*([^=\s]+)\s*=(.+)$/s) ?? [];
    if (key === undefined) throw new InputError(`--set ${setting}: expected KEY=VALUE, as in nodes.spacing=0.02`);
    return [key, within(`--set ${key}`, () => readSetting(value))];
  });
  return loadCase(name, { data, set: Object.fromEntries([...(method ? [["method", method]] : []), ...settings]) });
}

/** How the user called the command, so that advice can be pasted. Under npm it is not on the path. */
export function commandName(): string {
  return process.env.npm_command ? "npx strandline" : "strandline";
}

export function unusedFolder(stem: string): string {
  let path = stem;
  for (let k = 2; existsSync(path); k++) path = `${stem}-${k}`;
  return path;
}
