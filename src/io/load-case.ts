import { statSync } from "node:fs";
import { dirname } from "node:path";
import { builtinCases } from "../case/builtin.js";
import { type CaseOptions, compileCase } from "../case/compile.js";
import { suggest } from "../case/suggest.js";
import { InputError } from "../errors.js";
import { pluginStamps } from "../methods/plugins.js";
import type { Case } from "../problem/problem.js";
import { fileLoader } from "./file-loader.js";
import { readText } from "./text.js";

export interface LoadOptions extends CaseOptions {
  /** The folder of published data; `STRANDLINE_DATA` if absent. */
  readonly data?: string;
}

function isFile(path: string): boolean {
  try {
    return !statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** Reads, checks and compiles a YAML or JSON file, or the built-in case of that name, with the files that it names. */
export async function loadCase(pathOrName: string, options: LoadOptions = {}): Promise<Case> {
  if (typeof pathOrName !== "string")
    throw new InputError("expected the path of a case file, or a built-in case's name");
  const exists = isFile(pathOrName);
  const builtin = exists ? undefined : builtinCases.find(({ name }) => name === pathOrName);
  const stem = pathOrName.replace(/\.(ya?ml|json)$/i, "");
  const meant = exists || builtin ? undefined : ["yaml", "yml", "json"].map((end) => `${stem}.${end}`).find(isFile);
  if (meant) throw new InputError(`${pathOrName}: there is no such file; did you mean "${meant}"?`);
  if (!exists && !builtin && /^[\w-]+$/.test(pathOrName)) {
    const names = builtinCases.map(({ name }) => name);
    throw new InputError(`${pathOrName}: there is no such file or built-in case; ${suggest(pathOrName, names)}`);
  }
  const inputs = {};
  const loader = fileLoader(dirname(pathOrName), options.data ?? (process.env.STRANDLINE_DATA || undefined), inputs);
  const description = await compileCase(builtin?.text ?? (await readText(pathOrName)), pathOrName, options, loader);
  return { ...description, inputs: Object.assign(inputs, pluginStamps(description.method)) };
}
