import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { openRun } from "../../dist/index.js";
import { COMMAND, readCsv, readJson, scratch, strandline, sum } from "../support/index.mjs";
import { FILES } from "./bay.mjs";

test("a case file becomes a run folder whose files agree with each other", async () => {
  const folder = scratch(FILES);
  const out = join(folder, "out");
  const { status, stdout, stderr } = strandline(
    scratch(),
    "run",
    join(folder, "bay.yaml"),
    "--out",
    out,
    "--set",
    "time.end=5",
  );
  expect([status, stdout]).toEqual([0, ""]);
  expect(stderr).toMatch(/100%[\s\S]*run-up[\s\S]*gauge sea/);

  const summary = readJson(join(out, "summary.json"));
  const final = readCsv(join(out, "final.csv"));
  expect(summary).toMatchObject({ formatVersion: 1, status: "done", method: "fpm", nodes: final.length, time: 5 });
  expect(summary.case.time.end).toBe(5);
  expect(Object.keys(final[0])).toEqual(["x", "y", "area", "bed", "depth", "u", "v"]);
  expect(sum(final, ({ area, depth }) => area * depth) / (summary.volume.initial + summary.volume.inflow)).toBeCloseTo(
    1,
    12,
  );
  expect(summary.runup.regions.beach.max).toBeGreaterThan(0.05);

  const gauges = readCsv(join(out, "gauges.csv"));
  expect(gauges).toHaveLength(11);
  expect(gauges[3]).toEqual({ time: 1.5, sea: expect.closeTo(0.04, 1.8), 'a "dry", place': expect.closeTo(0.485, 12) });
  expect(readCsv(join(out, "velocities.csv"))[3]["sea.u"]).toBeGreaterThan(0.05);
  const shoreline = readCsv(join(out, "shoreline.csv"));
  expect([...new Set(shoreline.map(({ time }) => time))]).toEqual([0, 2, 4, 5]);
  expect(shoreline[0]).toMatchObject({ line: 0, x: expect.closeTo(20 / 3, 9), z: expect.closeTo(0, 9) });

  const run = await openRun(out);
  expect(run.times).toEqual([0, 2, 4, 5]);
  expect((await run.frame(-1)).depth).toEqual(Float32Array.from(final, ({ depth }) => depth));
  expect((await run.maxima()).depth.every((most, i) => most >= final[i].depth || final[i].depth < 1e-4)).toBe(true);
  expect(readdirSync(join(out, "frames")).filter((name) => name.startsWith("geometry"))).toHaveLength(1);
});

test("nodes come from a file, in 1D with y and v at 0", () => {
  const folder = scratch({ "nodes.csv": "x\n0\n700\n1100\n1100\n1500\n2000\n" });
  const { status, stderr } = strandline(folder, "run", "dam-break", "--set", "nodes={file: nodes.csv}", "--out", "out");
  expect([status, stderr]).toEqual([0, expect.stringContaining("1 duplicate")]);
  const rows = readCsv(join(folder, "out/final.csv")).map(({ x, y, area, v }) => [x, y, area, v].join());
  expect(rows).toEqual(["0,0,350,0", "700,0,550,0", "1100,0,400,0", "1500,0,450,0", "2000,0,250,0"]);
});

test.each(["t > 3 ? 1e99 : 0", "y > 3.9 ? sqrt(3 - t) / 99 : 0"])(
  "a run that fails on %s has status 3, and keeps what it wrote",
  async (surface) => {
    const folder = scratch(FILES);
    const { status, stderr } = strandline(
      folder,
      "run",
      "bay.yaml",
      "--out",
      "out",
      "--set",
      `boundaries.west.surface=${surface}`,
    );
    expect([status, stderr]).toEqual([3, expect.stringMatching(/failed at t = (2\.9|3).*\(0, /)]);
    const { summary, times } = await openRun(join(folder, "out"));
    expect(summary).toMatchObject({ status: "failed", message: expect.stringContaining("failed at") });
    expect(times).toEqual([0, 2, summary.time]);
    expect(readCsv(join(folder, "out/gauges.csv")).length).toBeGreaterThan(5);
    expect(strandline(folder, "run", "bay.yaml", "--out", "out").status).toBe(0);
  },
);

test.each([
  ["SIGINT", 130, "stopped"],
  ["SIGKILL", null, "running"],
])("a run that gets %s leaves a folder that opens", async (signal, code, status) => {
  const cwd = scratch(FILES);
  const child = spawn(process.execPath, [COMMAND, "run", "bay.yaml", "--out", "out", "--set", "time.end=1e5"], {
    cwd,
    stdio: "ignore",
  });
  try {
    await vi.waitFor(() => expect(readJson(join(cwd, "out/summary.json")).time).toBeGreaterThan(0), 60_000);
  } finally {
    child.kill(signal);
  }
  expect((await once(child, "exit"))[0]).toBe(code);
  const run = await openRun(join(cwd, "out"));
  expect(run.summary.status).toBe(status);
  expect((await run.frame(-1)).depth).toHaveLength(run.summary.nodes);
});
