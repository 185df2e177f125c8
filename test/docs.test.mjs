import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratch, strandline } from "./support/index.mjs";

const examples = (page, language) =>
  [...readFileSync(join(ROOT, page), "utf8").matchAll(/```(\w+)\r?\n(.*?)```/gs)].flatMap(([, kind, code]) => (kind === language ? [code] : []));

test.each(examples("docs/library.md", "js"))("library example %# runs and prints numbers", (code) => {
  const cwd = scratch({ "example.mjs": code });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/strandline"), "junction");
  const { status, stdout, stderr } = spawnSync(process.execPath, ["example.mjs"], { cwd, encoding: "utf8" });
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(/\d/);
  expect(stdout).not.toMatch(/undefined|NaN/);
});

test.each(examples("docs/cases.md", "yaml"))("case example %# passes its check", (text) => {
  expect(strandline(scratch({ "case.yaml": text }), "check", "case.yaml")).toMatchObject({ status: 0, stderr: "" });
});
