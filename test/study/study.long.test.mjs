import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compare, converge, methodNames, sweep } from "../../dist/index.js";
import { scoreMonai } from "../../experiments/scores.mjs";
import { DATA, readCsv, readJson, scratch, strandline } from "../support/index.mjs";
import { withData } from "../support/needs.mjs";
import { withBeach } from "./beach.mjs";

test("compare puts every method on Carrier and Greenspan's wave, or says why not", () => {
  const cwd = scratch();
  const { status, stdout } = strandline(
    cwd,
    "compare",
    "carrier-greenspan",
    "--set",
    "constants.periods=1",
    "--set",
    "nodes.spacing=200",
  );
  expect([status, stdout]).toEqual([0, expect.stringMatching(/pfem:paper +refused: boundaries.west/)]);
  const out = join(cwd, "runs/carrier-greenspan-compare");
  const rows = readCsv(join(out, "table.csv"));
  expect(rows.map(({ method }) => method)).toEqual(methodNames);
  for (const row of rows.filter(({ method }) => method !== "pfem:paper")) {
    const summary = readJson(join(out, row.name, "summary.json"));
    expect(summary.method).toBe(row.method);
    expect(row.depthErrorAtEnd / summary.errors.depth.relativeL1).toBeCloseTo(1, 2);
    // The notes on Johns (1982) give the run-up as 4.09118 m and the excursion as 409.118 m either way.
    expect(row.runup - row.runupError).toBeCloseTo(4.09118, 4);
    expect((row.inundated - row.inundatedError) / 818.236).toBeCloseTo(1, 1.5);
    expect([row.shorelineMean > 0, row.shorelineMean <= row.shorelineHausdorff, row.shorelineHausdorff < 300]).toEqual([
      true,
      true,
      true,
    ]);
  }
  expect(rows.find(({ method }) => method === "leapfrog").note).toMatch("staggered grid of 275 cells");
  expect(readJson(join(out, "table.json")).rows[0].values.runup).toBe(rows[0].runup);
});

test("converge finds the order of a bowl, and draws it", async () => {
  const out = scratch();
  const set = { "time.end": "period" };
  const { rows } = await converge("radial-bowl", { spacings: [0.08, 0.16], methods: ["fpm", "pfem", "dg"], set, out });
  expect(rows.map(({ name, status }) => `${name} ${status}`)).toEqual([
    "fpm-0.16 done",
    "fpm-0.08 done",
    "pfem-0.16 done",
    "pfem-0.08 done",
    "dg-0.16 refused",
    "dg-0.08 refused",
  ]);
  const [coarse, fine, particles, finer] = rows.map(({ values }) => values);
  expect(fine.depthOrder).toBeCloseTo(Math.log2(coarse.depthError / fine.depthError), 10);
  expect([fine.depthOrder > 1.2, finer.shorelineOrder > 1.2, particles.depthOrder]).toEqual([true, true, undefined]);
  // The shoreline swings between radii of 0.894427 and 1.118034 m.
  expect(finer.inundated / (Math.PI * (1.118034 ** 2 - 0.894427 ** 2))).toBeCloseTo(1, 0.8);
  expect(Math.abs(finer.energyDrift)).toBeLessThan(-fine.energyDrift);
  const figures = ["depth-error-spacing", "shoreline-error-cost", "shorelines", "runup-coast", "runup-time"];
  expect(readdirSync(join(out, "figures"))).toEqual(expect.arrayContaining(figures.map((name) => `${name}.svg`)));
});

test("on a raised datum and a coarse cloud, the figures and the table still show the run-up", async () => {
  const spec = {
    domain: { box: [0, 0, 100, 60] },
    nodes: { spacing: 4, layout: "scattered" },
    bed: "397 + 0.04 * x",
    initial: { surface: "400 + 0.4 * exp(-(x / 15)^2)" },
    time: { end: 60 },
    output: { runup: { town: [70, 0, 100, 30] } },
  };
  const cwd = scratch({ "lake.json": JSON.stringify(spec) });
  const { stdout } = strandline(cwd, "compare", "lake.json", "--methods", "fpm", "--out", "out");
  expect(stdout).toMatch(/run-up, +its error,.*run-up town[\s\S]* 400\.\d{3}/);
  const { runup } = readJson(join(cwd, "out/fpm/summary.json"));
  const shown = Number(readFileSync(join(cwd, "out/report.html"), "utf8").match(/shorelines at t = ([\d.]+)/)[1]);
  expect(Math.abs(shown - runup.time)).toBeLessThan(8);
  // The beach is flooded evenly, so no tick of the run-up along it comes near the still level.
  const ticks = readFileSync(join(cwd, "out/figures/runup-coast.svg"), "utf8")
    .match(/(?<=>)400[.\d]*(?=<)/g)
    .map(Number);
  expect(Math.min(...ticks) - 400).toBeGreaterThan((runup.max - 400) / 2);
});

test("a sweep does not repeat what is finished, and does not pass a changed file off as finished", () => {
  const cwd = withBeach();
  const run = (...words) => strandline(cwd, "sweep", "beach.yaml", "--vary", "initial.u=0,min(0.1, x)", ...words);
  expect(run("--vary", "friction.manning=0").status).toBe(0);
  const kept = join(cwd, "runs/beach-sweep/initial.u=0,friction.manning=0/summary.json");
  const written = statSync(kept).mtimeMs;
  const more = run("--vary", "friction.manning=0,0.05");
  expect([more.stderr.match(/already there/g).length, statSync(kept).mtimeMs]).toEqual([2, written]);
  const rows = readCsv(join(cwd, "runs/beach-sweep/table.csv"));
  expect(rows.map((row) => [row["initial.u"], row["friction.manning"]])).toEqual([
    [0, 0],
    [0, 0.05],
    ["min(0.1, x)", 0],
    ["min(0.1, x)", 0.05],
  ]);
  expect(rows[1].runup).toBeLessThan(rows[0].runup);

  writeFileSync(join(cwd, "bed.txt"), "0 -1\n40 0.4\n");
  expect(run("--vary", "friction.manning=0")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("bed.txt has changed"),
  });
  expect(statSync(kept).mtimeMs).toBe(written);
});

test("a run that fails, or takes too long, is a row", async () => {
  const folder = withBeach();
  const vary = { time: [{ end: 1 }, { end: 1, step: 1 }, { end: 1e7 }] };
  const { rows } = await sweep(join(folder, "beach.yaml"), {
    vary,
    set: { output: { every: 1e3 } },
    timeLimit: 3,
    out: join(folder, "out"),
  });
  expect(rows.map(({ status, note }) => [status, note])).toEqual([
    ["done", undefined],
    ["failed", expect.stringMatching("stable only up to")],
    ["stopped", expect.stringMatching("over 3 s")],
  ]);
  expect(readFileSync(join(folder, "out/report.html"), "utf8")).toMatch("failed: the run failed at t = 0 s");
});

withData("the scores against records are the benchmark's own", async () => {
  const out = scratch();
  const [{ values }] = (await compare("monai", { methods: ["fpm"], set: { "nodes.spacing": 0.09 }, out })).rows;
  for (const { name, error, peak } of scoreMonai(join(out, "fpm"), DATA).gauges)
    expect([values[`gaugeError.${name}`], values[`peakError.${name}`]]).toEqual([
      expect.closeTo(error, 10),
      expect.closeTo(peak, 10),
    ]);
});

withData.each([
  ["laboratory-beach", 0.05],
  ["breaking-beach", 0.1],
])("%s runs up within %f of the laboratory's", async (name, limit) => {
  const [{ values }] = (await compare(name, { methods: ["fpm"], out: scratch() })).rows;
  expect([Math.abs(values.runupMeasuredError) < limit, values.profileError < 0.15]).toEqual([true, true]);
});
