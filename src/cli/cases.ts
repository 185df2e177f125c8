import { existsSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { builtinCases } from "../case/builtin.js";
import { InputError } from "../errors.js";
import { reasonOf } from "../io/text.js";
import { commandName } from "./common.js";

const STARTER = "starter";

export function listCases(): void {
  const width = Math.max(...builtinCases.map(({ name }) => name.length));
  for (const { name, title, needsData } of builtinCases) {
    console.log(`${name.padEnd(width)}  ${title}${needsData ? " (needs --data)" : ""}`);
  }
}

export function initCase(name: string): void {
  const stem = name.replace(/\.ya?ml$/i, "");
  const path = stem === name ? `${name}.yaml` : name;
  const [template] = [stem, STARTER].flatMap((wanted) => builtinCases.filter((known) => known.name === wanted));
  try {
    writeFileSync(path, template.text, { flag: "wx" });
  } catch (error) {
    const reason = existsSync(dirname(path)) ? reasonOf(error) : `there is no folder ${dirname(path)}`;
    throw new InputError(`${path} was not written: ${reason}`);
  }
  const data = template.needsData ? " --data DIR" : "";
  console.error(
    `Wrote ${path} from the built-in case ${template.name}. Edit it, then: ${commandName()} run ${path}${data}`,
  );
}
