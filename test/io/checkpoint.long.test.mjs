import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, symlinkSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadCase, methodNames, openRun, parseCase, runCase } from "../../dist/index.js";
import { COMMAND, readJson, scratch, strandline } from "../support/index.mjs";
import { needs } from "../support/needs.mjs";
import { BAY, contentOf, expectSame, stopAfter } from "../support/runs.mjs";

const LINE = {
  ...BAY,
  domain: { interval: [0, 6] },
  nodes: { spacing: 0.05 },
  bed: "-0.5 + 0.12 * x",
  initial: {},
  boundaries: { west: { type: "wave", surface: "0.01 * sin(0.3 * t)^2" } },
  friction: {},
  time: { end: 8 },
  output: { every: 1.3, gauges: { a: 2 } },
};
const PISTON = {
  domain: { box: [0, 0, 6, 3] },
  boundaries: { west: { type: "piston", velocity: "0.1 * sin(2 * t)" } },
};

test.each([
  ...methodNames.filter((name) => name !== "pfem:paper").map((method) => [method, "on a line", LINE]),
  ...["fpm", "fpm:paper", "rbf-fd", "rbf-fd:conservative", "pfem"].map((method) => [method, "in a bay", BAY]),
  ...["pfem", "pfem:paper"].map((method) => [
    method,
    "with a piston",
    { ...BAY, ...PISTON, nodes: { spacing: 0.25 }, time: { end: 2 } },
  ]),
  ...["leapfrog", "staggered"].map((method) => [method, "in a box", { ...BAY, domain: PISTON.domain, coriolis: 0.1 }]),
  [
    "fpm",
    "adapting",
    { ...BAY, nodes: { spacing: 0.3 }, adapt: { every: 7, indicators: ["entropy", "shore", "curvature"] } },
  ],
  [
    "fpm",
    "adapting on a line",
    { ...LINE, adapt: { every: 5, tolerance: 1e-4 }, output: { ...LINE.output, fields: ["residual"] } },
  ],
  [
    "fpm",
    "with every source",
    {
      ...BAY,
      viscosity: 1e-3,
      coriolis: 0.2,
      wind: { stress: [1, "t"] },
      boundaries: { west: { type: "level", surface: 0.02 } },
    },
  ],
  [
    { name: "fpm", integrator: "ssp-rk3" },
    "periodic",
    { ...BAY, domain: PISTON.domain, nodes: { spacing: 0.15 }, boundaries: { south: "periodic", north: "periodic" } },
  ],
  ["rbf-fd", "on a moving bed", { ...BAY, source: { bed: "0.05 * t * exp(-(x - 3)^2)", until: 2 } }],
])("%j %s resumes to the same bits, however often it is stopped", async (method, _, spec) => {
  const description = await parseCase({ ...spec, method });
  const [whole, out] = [scratch(), scratch()];
  const { steps } = await runCase(description, { out: whole, threads: 1 });
  for (const share of [0, 0.13, 0.42, 0.43, 0.8]) {
    const stopped = await runCase(description, {
      out,
      resume: true,
      threads: 1,
      ...stopAfter(Math.ceil(share * steps)),
    });
    expect(stopped.status).toBe("stopped");
  }
  const { resumedFrom } = await runCase(description, { out, resume: true, threads: 2 });
  expect(resumedFrom).toBeGreaterThan(0.5 * description.time.end);
  expectSame(out, whole);
});

describe("the command", () => {
  const long = {
    ...BAY,
    nodes: { spacing: 0.07 },
    time: { end: 12 },
    output: { ...BAY.output, every: 0.1, checkpointEvery: 0.25 },
  };
  const withCase = (spec = long) => scratch({ "bay.json": JSON.stringify(spec) });

  test("resumes a run that is killed again and again, or interrupted", async () => {
    const cwd = withCase();
    expect(strandline(cwd, "run", "bay.json", "--out", "whole").status).toBe(0);
    for (const [signal, delay] of [
      ["SIGKILL", 0],
      ["SIGKILL", 130],
      ["SIGINT", 100],
      ["SIGKILL", 210],
    ]) {
      const child = spawn(process.execPath, [COMMAND, "run", "bay.json", "--resume"], { cwd });
      await once(child.stderr, "data");
      setTimeout(() => child.kill(signal), delay);
      await once(child, "exit");
      const run = await openRun(join(cwd, "runs/bay"));
      await Promise.all([run.frame(-1), run.maxima(), run.gauges()]);
    }
    expect(strandline(cwd, "run", "bay.json", "--resume").status).toBe(0);
    expect(readJson(join(cwd, "runs/bay/summary.json")).resumedFrom).toBeGreaterThan(0);
    expectSame(join(cwd, "runs/bay"), join(cwd, "whole"));
    expect(strandline(cwd, "run", "bay.json", "--resume")).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("done already"),
    });
  });

  test("refuses a changed case or file, and a damaged checkpoint, and touches nothing", async () => {
    const cwd = withCase({ ...LINE, bed: { file: "bed.txt" } });
    const [out, bed] = [join(cwd, "runs/bay"), join(cwd, "bed.txt")];
    writeFileSync(bed, "0 -0.5\n6 0.2\n");
    await runCase(await loadCase(join(cwd, "bay.json")), { out, ...stopAfter(50) });
    const before = contentOf(out);
    const refusal = (...flags) => {
      const { status, stderr } = strandline(cwd, "run", "bay.json", "--out", out, ...flags);
      return status === 2 && stderr;
    };
    expect(refusal()).toMatch("go on with --resume");
    expect(refusal("--resume", "--set", "nodes.spacing=0.1")).toMatch("nodes.spacing was 0.05, and is now 0.1");
    writeFileSync(bed, "0 -0.5\n6 0.3\n");
    expect(refusal("--resume")).toMatch("bed.txt has changed");
    writeFileSync(bed, "0 -0.5\n6 0.2\n");
    expect(contentOf(out)).toEqual(before);
    truncateSync(join(out, "checkpoint.bin"), 5000);
    expect(refusal("--resume")).toMatch("checkpoint.bin is damaged");
  });
});

const withFullDisk = needs(existsSync("/dev/full"), "there is no /dev/full");

withFullDisk.each(["frames/frame-00004.bin", "checkpoint.bin", "shoreline.csv", "summary.json", "final.csv"])(
  "a disk that is full when %s is written leaves a run that opens and resumes",
  async (name) => {
    const description = await parseCase({ ...BAY, output: { ...BAY.output, checkpointEvery: 0.5 } });
    const [whole, out] = [scratch(), scratch()];
    await runCase(description, { out: whole });
    const partial = join(out, `${name}.partial`);
    const onFrame = ({ time }) => time === 1.4 && symlinkSync("/dev/full", partial);
    await expect(runCase(description, { out, onFrame })).rejects.toThrow(/cannot be written: .*--resume/);
    await (await openRun(out)).frame(-1);
    expect((await runCase(description, { out, resume: true })).resumedFrom).toBeGreaterThanOrEqual(1);
    expectSame(out, whole);
  },
);
