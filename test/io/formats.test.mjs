import { cpSync, readdirSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { exportRun, loadCase, openRun, parseCase, runCase } from "../../dist/index.js";
import { ROOT, readCsv, scratch, sum } from "../support/index.mjs";

const STORED = join(ROOT, "test/fixtures/format-1");

test("a run folder of format 1 opens whole", async () => {
  const run = await openRun(join(STORED, "run"));
  const final = readCsv(join(STORED, "run/final.csv"));
  expect(run.times).toEqual([0, 1, 2]);
  const frame = await run.frame(2);
  for (const name of ["x", "y", "area", "bed"]) expect([...frame[name]]).toEqual(final.map((row) => row[name]));
  for (const name of ["depth", "u"]) expect(frame[name]).toEqual(Float32Array.from(final, (row) => row[name]));
  expect(frame.cells).toHaveLength(3 * 32);
  expect(Math.max(...(await run.maxima()).surface.filter(Number.isFinite))).toBeGreaterThanOrEqual(
    run.summary.runup.max,
  );
});

const FINISHED = ["line", "pfem", "adapt", "geographic"].map((name) => join("format-1", name));
const STOPPED = ["checkpoint-1", "checkpoint-2"].flatMap((version) =>
  readdirSync(join(ROOT, "test/fixtures", version)).map((name) => join(version, name)),
);

test.each([...FINISHED, ...STOPPED])("%s holds the water that its summary reports", async (name) => {
  const run = await openRun(join(ROOT, "test/fixtures", name));
  const { mesh, depth, time } = await run.water(-1);
  expect([time, mesh.count]).toEqual([run.summary.time, run.summary.nodes]);
  expect(sum(depth, (h, node) => h * mesh.area[node]) / run.summary.volume.final).toBeCloseTo(1, 6);
  expect((await run.maxima()).depth).toHaveLength((await run.terrain()).mesh.count);
  expect((await run.gauges()).a.at[0]).toBe(0);
});

test.each(FINISHED)("%s exports in every format that it can have", async (name) => {
  for (const format of name.endsWith("line") ? ["csv", "vtu"] : ["csv", "vtu", "netcdf", "geotiff", "geojson"]) {
    const { files } = await exportRun(join(ROOT, "test/fixtures", name), { format, out: scratch() });
    expect(files.length).toBeGreaterThan(0);
    for (const file of files) expect(statSync(file).size, file).toBeGreaterThan(0);
  }
});

test("a case of format 1 runs, and means what it meant", async () => {
  const { summary: stored } = await openRun(join(STORED, "run"));
  const summary = await runCase(await loadCase(join(STORED, "case.yaml")), { out: scratch() });
  expect(summary.case).toMatchObject(stored.case);
  expect(summary.volume.initial).toBeCloseTo(stored.volume.initial, 12);
  expect(summary.runup.regions.beach.max / stored.runup.max).toBeCloseTo(1, 1);
});

test("a damaged folder, or one from a later format, is refused by name", async () => {
  const copy = scratch();
  cpSync(join(STORED, "run"), copy, { recursive: true });
  truncateSync(join(copy, "frames/frame-00001.bin"), 10);
  await expect((await openRun(copy)).frame(1)).rejects.toThrow("frame-00001.bin: the file is cut short");
  writeFileSync(join(copy, "manifest.json"), '{ "formatVersion": 99 }');
  await expect(openRun(copy)).rejects.toThrow("format version 99");
});

/** The first halves of these were computed with another limiter, locator, remap or hyperviscosity than the present one. */
const OTHER_SCHEME = [
  ...["adapt", "adapt-2d", "geographic", "pfem-2d", "sources", "rbf-fd", "rbf-fd-2d", "rbf-fd-paper"].map((name) =>
    join("checkpoint-1", name),
  ),
  join("checkpoint-2", "rbf-fd"),
];

test.each(STOPPED)("%s is restored as it was, and resumes", async (name) => {
  const [out, stopped, whole] = [scratch(), scratch(), scratch()];
  for (const copy of [out, stopped]) cpSync(join(ROOT, "test/fixtures", name), copy, { recursive: true });
  const { summary } = await openRun(out);
  const description = await parseCase(summary.case);
  const restored = await runCase(description, { out: stopped, resume: true, signal: AbortSignal.abort() });
  expect([restored.time, restored.steps, restored.runup]).toEqual([summary.time, summary.steps, summary.runup]);
  expect(restored.volume.final / summary.volume.final).toBeCloseTo(1, 13);

  const resumed = await runCase(description, { out, resume: true });
  const { volume, runup } = await runCase(description, { out: whole });
  const lost = OTHER_SCHEME.includes(name) ? 1 : 0;
  expect([resumed.status, resumed.resumedFrom]).toEqual(["done", summary.time]);
  expect([resumed.volume.final / volume.final, resumed.runup.max / runup.max]).toEqual([
    expect.closeTo(1, 4 - lost),
    expect.closeTo(1, 2 - lost),
  ]);
});
