import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratch, strandline } from "./support/index.mjs";

const examples = (page, language) =>
  [...readFileSync(join(ROOT, page), "utf8").matchAll(/```(\w+)\r?\n(.*?)```/gs)].flatMap(([, kind, code]) =>
    kind === language ? [code] : [],
  );

function outputOf(code) {
  const cwd = scratch({ "example.mjs": code });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/strandline"), "junction");
  const { status, stdout, stderr } = spawnSync(process.execPath, ["example.mjs"], { cwd, encoding: "utf8" });
  expect([status, stderr]).toEqual([0, ""]);
  return stdout;
}

const [kernelTrial, ...operatorExamples] = examples("docs/operators.md", "js");

test("the manual's new kernel shows the order that the manual says", () => {
  expect(Number(outputOf(kernelTrial).match(/order (\S+)\n$/)[1])).toBeCloseTo(3, 0.3);
});

test.each([
  ...examples("docs/library.md", "js"),
  ...examples("docs/pfem.md", "js"),
  ...examples("docs/exact.md", "js"),
  ...examples("docs/studies.md", "js"),
  ...examples("docs/export.md", "js"),
  ...operatorExamples,
])("example %# runs and prints numbers", (code) => {
  const output = outputOf(code);
  expect(output).toMatch(/\d/);
  expect(output).not.toMatch(/undefined|NaN/);
});

test.each(["docs/cases.md", "docs/adapt.md", "docs/coasts.md"].flatMap((page) => examples(page, "yaml")))(
  "case example %# passes its check",
  (text) => {
    expect(strandline(scratch({ "case.yaml": text }), "check", "case.yaml")).toMatchObject({ status: 0, stderr: "" });
  },
);
