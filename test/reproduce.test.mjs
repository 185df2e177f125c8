import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { MISSED } from "../experiments/table.mjs";
import { ROOT, scratch } from "./support/index.mjs";
import { cellsOf, VALIDATION } from "./support/manual.mjs";

test("the validation page has the tables that reproduce measures, and no figure that is missed", async () => {
  const names = [];
  for (const file of readdirSync(join(ROOT, "experiments/validation"))) {
    for (const name of Object.keys((await import(join(ROOT, "experiments/validation", file))).TABLES))
      names.push(`${file.replace(".mjs", "")}/${name}`);
  }
  expect(Object.keys(VALIDATION).sort()).toEqual(names.sort());
  for (const [name, rows] of Object.entries(VALIDATION)) {
    expect(rows.length, name).toBeGreaterThan(1);
    expect(rows.join(), name).not.toContain(MISSED);
  }
});

test("reproduce rewrites its table alone, with the validation page's figures, and fails when a figure is missed or cannot be measured", () => {
  const copy = scratch({ "page.md": "Before\n<!-- baselines/johns -->\nold\n<!-- end -->\nAfter\n" });
  for (const name of ["experiments", "package.json"]) cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  symlinkSync(join(ROOT, "dist"), join(copy, "dist"), "junction");
  const reproduce = (table) => {
    const options = { cwd: copy, encoding: "utf8", env: { ...process.env, STRANDLINE_DATA: "" } };
    const { status, stdout } = spawnSync(
      process.execPath,
      ["experiments/reproduce.mjs", "--page", "page.md", table],
      options,
    );
    return [status, stdout, readFileSync(join(copy, "page.md"), "utf8")];
  };
  expect(reproduce("baselines/johns")).toEqual([
    0,
    expect.any(String),
    expect.stringMatching(/^Before\n<!--.*\n\n\|[\s\S]*✓ \| 4.02 \|\n\n<!-- end -->\nAfter\n$/),
  ]);
  expect(cellsOf(readFileSync(join(copy, "page.md"), "utf8"))).toEqual(VALIDATION["baselines/johns"]);
  const scores = join(copy, "experiments/baselines.mjs");
  writeFileSync(scores, readFileSync(scores, "utf8").replace("highest: 4.02", "highest: 5"));
  expect(reproduce("baselines/johns")).toEqual([
    1,
    expect.stringContaining("was missed"),
    expect.stringContaining(MISSED),
  ]);
  expect(reproduce("monai/pfem").slice(0, 2)).toEqual([1, expect.stringContaining("STRANDLINE_DATA")]);
});
