import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { builtinCases } from "../../dist/index.js";
import { readJson, scratch, strandline } from "../support/index.mjs";
import { FILES } from "./bay.mjs";

test("with no case it runs the conical island, and says what it found and what to do next", () => {
  const folder = scratch();
  const { status, stderr } = strandline(folder, "run");
  expect(status).toBe(0);
  expect(stderr).toMatch(/lee .* m at[\s\S]*Next:[\s\S]*init conical-island/);
  // Within the US tsunami programme's 20 % of the lee run-up that Liu and others (1995) report.
  const { lee } = readJson(join(folder, "runs/conical-island/summary.json")).runup.regions;
  expect(Math.abs(lee.max / 0.1018 - 1)).toBeLessThan(0.2);
});

test.each([
  [["bay.yaml", "--set", "nodes.spasing=1"], "nodes.spasing"],
  [["bay.yaml", "--set", "bed.file=gone.xyz"], "bed: gone.xyz: there is no such file"],
  [["bay.yaml", "--set", "output.gauges.far=[99, 0]"], "output.gauges.far"],
  [["bay.yaml", "--set", "nodes.spacing=1e-5"], "nodes.spacing: about"],
  [["bay.yaml", "--set", "domain.box.2=99"], "bed.xyz does not cover"],
  [["bay.yaml", "--set", "boundaries.west.surface=sqrt(3 - t)"], "boundaries.west.surface"],
  [["bay.yaml", "--set", "nonsense"], "KEY=VALUE"],
  [["bay.yaml", "--method", "magic"], '"magic"'],
  [["bay.yaml", "--thread", "2"], "--thread"],
  [["gone.yaml"], "gone.yaml: there is no such file"],
  [["monia"], 'did you mean "monai"'],
  [["monai"], "--data"],
])("%j is refused with status 2, before anything is written", (words, message) => {
  const folder = scratch(FILES);
  for (const command of ["run", "check"]) {
    const { status, stderr } = strandline(folder, command, ...words);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
    expect(stderr).not.toMatch(/\n\s+at /);
  }
  expect(existsSync(join(folder, "runs"))).toBe(false);
});

test("a run is never written over unasked, and other files in its folder are left alone", () => {
  const folder = scratch(FILES);
  const run = (...words) => strandline(folder, "run", "bay.yaml", ...words).status;
  expect([run("--out", "."), run("--out", "."), run("--out", "bay.yaml")]).toEqual([0, 2, 2]);
  expect(run("--out", ".", "--overwrite", "--set", "nodes.spasing=1")).toBe(2);
  expect(readJson(join(folder, "summary.json")).status).toBe("done");
  expect(run("--out", ".", "--overwrite", "--set", "output.every=null")).toBe(0);
  expect(readdirSync(join(folder, "frames"))).toHaveLength(3);
  expect(readFileSync(join(folder, "wave.txt"), "utf8")).toBe(FILES["wave.txt"]);
  expect([run(), run(), readdirSync(join(folder, "runs"))]).toEqual([0, 0, ["bay", "bay-2"]]);
});

test("cases lists, init copies without overwriting, and check describes", () => {
  const folder = scratch();
  const listed = strandline(folder, "cases").stdout.trim().split("\n");
  expect(listed.map((line) => line.split(" ")[0])).toEqual(builtinCases.map(({ name }) => name));
  expect(["mine", "mine", "planar-bowl"].map((name) => strandline(folder, "init", name).status)).toEqual([0, 2, 0]);
  expect(readFileSync(join(folder, "planar-bowl.yaml"), "utf8")).toContain("Thacker");
  expect(strandline(folder, "check", "mine.yaml", "--set", "time.step=10").status).toBe(2);
  expect(strandline(folder, "check", "mine.yaml", "--set", "time.end=1e7", "--set", "output={}").stderr).toContain(
    "If the coordinates are degrees",
  );
  const { status, stdout } = strandline(folder, "check", "mine.yaml");
  expect([status, stdout]).toEqual([0, expect.stringMatching(/nodes .* in 2D[\s\S]*steps +about/)]);
});
