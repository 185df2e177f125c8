import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratch } from "./support/index.mjs";
import { examples } from "./support/manual.mjs";

const BOWL_PERIOD = (2 * Math.PI) / Math.sqrt(0.8 * 9.81);
const BOWL_RUNUPS = ["-0.0199", "-0.0182", "-0.0134", "-0.0061", "0.0025", "0.0111", "0.0184", "0.0233"];
const bowlFrame = (_, k) => `${((k * BOWL_PERIOD) / 16).toFixed(6)} ${BOWL_RUNUPS[k] ?? "0.0250"}`;

/** What each page's scripts print, in order. A whole number is exact; any other is held to its last digit. */
const PRINTED = {
  // The run-up is that of Johns (1982).
  "exact.md": ["4.09118 50232.635 -0.660224 0.447415"],
  "export.md": [
    `[ 'runs/bowl/export/max_depth.tif', 'runs/bowl/export/max_surface.tif', 'runs/bowl/export/max_speed.tif',
       'runs/bowl/export/arrival.tif' ] [ 'the maps have 200 × 200 pixels of 0.020 m' ]`,
  ],
  "library.md": [
    "2098 nodes; node 5 has the stencil 5,3,2,4,8,7,6,1,0,29,28,9,17",
    // Sixteen frames in each of three periods; Thacker's run-up is 0.025 m.
    `${Array.from({ length: 49 }, bowlFrame).join(" ")} 1.36e-4`,
    // Node 200 of 400 on 2,000 m, where Stoker's depth is 7.2692 m.
    "4.73e-3 31 1002.50627 7.270",
    // 0.01 m/s for 240 s.
    "2.400000",
  ],
  "operators.md": [
    `spacing 0.080: error 6.68e-3
     spacing 0.040: error 7.09e-4 order 3.2
     spacing 0.020: error 8.60e-5 order 3.0
     spacing 0.010: error 1.05e-5 order 3.0`,
    "tensor: 0 matrix on h²: 1.7888 13 nodes in a slice",
  ],
  // The disc takes 49 of the 400 points, and the extra one is merged.
  "pfem.md": ["351 points, 606 triangles, 2 loops"],
  // A plugin prints nothing; `test/study/plugins.test.mjs` uses it.
  "plugins.md": [""],
  "studies.md": ["fpm, 200 m done 26.54 fpm, 100 m done 12.82"],
};

const NUMBER = /-?\d+(?:\.(\d+))?(?:e([-+]?\d+))?/g;
const wordsOf = (text) => text.replace(NUMBER, "#").trim().split(/\s+/).join(" ");
const toLastDigit = ([number, decimals, power = 0]) =>
  decimals ? expect.closeTo(Number(number), decimals.length - Number(power)) : Number(number);

function outputOf(code) {
  const cwd = scratch({ "example.mjs": code });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/strandline"), "junction");
  const env = { ...process.env, FORCE_COLOR: "0" };
  const { status, stdout, stderr } = spawnSync(process.execPath, ["example.mjs"], { cwd, env, encoding: "utf8" });
  expect([status, stderr]).toEqual([0, ""]);
  return stdout;
}

const placesIn = (page, list) => list.map((_, k) => [k, page]);
const scripts = Object.entries(PRINTED).flatMap(([page, texts]) => placesIn(page, texts));

test("every script in the manual has what it should print", () => {
  const pages = readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md"));
  expect(pages.sort().flatMap((page) => placesIn(page, examples(page, "js")))).toEqual(scripts);
});

test.each(scripts)("script %i of %s prints what it should", (k, page) => {
  const [output, wanted] = [outputOf(examples(page, "js")[k]), PRINTED[page][k]];
  expect(wordsOf(output)).toBe(wordsOf(wanted));
  expect((output.match(NUMBER) ?? []).map(Number)).toEqual([...wanted.matchAll(NUMBER)].map(toLastDigit));
});
