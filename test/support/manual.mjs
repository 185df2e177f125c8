import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./index.mjs";

const pageOf = (name) => readFileSync(join(ROOT, "docs", name), "utf8");

/** A page's blocks of code in one language. */
export const examples = (page, language) =>
  [...pageOf(page).matchAll(/```(\w+)\r?\n(.*?)```/gs)].flatMap(([, kind, code]) => (kind === language ? [code] : []));

/** The cells of a Markdown table, less the rule under its head. */
export const cellsOf = (table) =>
  table
    .split("\n")
    .filter((line) => line.startsWith("|") && !/^[-| ]+$/.test(line))
    .map((line) =>
      line
        .split("|")
        .slice(1, -1)
        .map((cell) => cell.trim()),
    );

/** The cells of each table of the validation page, by its name. */
export const VALIDATION = Object.fromEntries(
  [...pageOf("validation.md").matchAll(/<!-- (\S+\/\S+) -->(.*?)<!-- end -->/gs)].map(([, name, table]) => [
    name,
    cellsOf(table),
  ]),
);
