import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { InputError, within } from "../errors.js";
import { addPlugin } from "../methods/plugins.js";

/** Runs an ES module on this machine, and uses its default export as a plugin. */
export async function loadPlugin(file: string | URL): Promise<void> {
  const path = file instanceof URL ? fileURLToPath(file) : file;
  if (!statSync(path, { throwIfNoEntry: false })?.isFile())
    throw new InputError(`plugin ${path}: there is no such file`);
  const { href } = pathToFileURL(path);
  const stamp = createHash("sha256").update(readFileSync(path)).digest("hex");
  const module = await import(href).catch((error) => {
    throw new InputError(`plugin ${path}: it cannot be loaded: ${error?.message ?? error}`, { cause: error });
  });
  within(`plugin ${path}`, () => addPlugin(module.default, { url: href, stamp }));
}
