import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { readCsv, readJson } from "../support/index.mjs";
import { BAY, expectSame } from "../support/runs.mjs";
import {
  env,
  LAUNCHERS,
  launch,
  launcher,
  SHORT,
  serially,
  withCase,
  withLauncher,
  withMpi,
  wordsOf,
} from "./ranks.mjs";

async function expectSameOn(mpirun, counts, spec) {
  const cwd = withCase(spec);
  const { nodes, steps } = await serially(cwd, "whole");
  expect(steps).toBeGreaterThan(15);
  for (const count of counts) {
    const out = join(cwd, `on-${count}`);
    const { status, stderr } = launch(mpirun, count, cwd, "run", "bay.json", "--out", out);
    expect(status, stderr).toBe(0);
    const { ranks } = readJson(join(out, "summary.json"));
    expect([ranks.length, ranks.reduce((a, b) => a + b)]).toEqual([count, nodes]);
    expectSame(out, join(cwd, "whole"), 1e-12);
  }
}

withLauncher("mpirun.mpich")("UCX does not patch the allocator under Node's threads", () => {
  const options = { cwd: withCase(SHORT), env: { ...env, UCX_MEM_LOG_LEVEL: "debug" }, encoding: "utf8" };
  const { status, stdout, stderr } = spawnSync("mpirun.mpich", wordsOf(1, ["run", "bay.json"]), options);
  expect([status, /installing bistro/i.test(stdout + stderr)]).toEqual([0, false]);
});

for (const name of LAUNCHERS)
  withLauncher(name)(`${name}: one, two and three ranks write what one process writes`, () =>
    expectSameOn(name, [1, 2, 3], SHORT),
  );

withMpi.suite("under MPI", () => {
  const hole = [
    [2, 1.4],
    [2.6, 1.4],
    [2.3, 2],
  ];

  test.each([
    ["rbf-fd round a hole", { method: "rbf-fd", domain: { ...BAY.domain, holes: [hole] } }],
    ["rbf-fd:conservative", { method: "rbf-fd:conservative", output: { ...SHORT.output, fields: ["scheme"] } }],
    [
      "rbf-fd with a bore on a lattice",
      { method: "rbf-fd", nodes: { spacing: 0.08 }, initial: { surface: "x < 2 ? 0.2 : 0" } },
    ],
    [
      "a discharge, and a bed that moves",
      { boundaries: { west: { type: "discharge", rate: "t" } }, source: { bed: "0.01 * t * x" } },
    ],
    [
      "a line",
      {
        domain: { interval: [0, 6] },
        nodes: { spacing: 0.02 },
        bed: "0.12 * x - 0.5",
        initial: { u: 0.2 },
        output: { gauges: { a: 2 } },
      },
    ],
  ])("%s is the same on three ranks", (_, change) => expectSameOn(launcher, [3], { ...SHORT, ...change }));

  test("a rank that dies ends the job, which then resumes", async () => {
    const cwd = withCase({ ...SHORT, time: { end: 6 }, output: { ...SHORT.output, checkpointEvery: 0.1 } });
    const job = spawn(launcher, wordsOf(2, ["run", "bay.json", "--out", "split"]), { cwd, env });
    onTestFinished(() => job.kill());
    let said = "";
    for (const stream of [job.stdout, job.stderr]) stream.on("data", (text) => (said += text));
    while (!existsSync(join(cwd, "split/checkpoint.bin")) && job.exitCode === null) await pause(5);
    const childrenOf = (pid) => readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").match(/\d+/g) ?? [];
    const lastOf = (pid) => (childrenOf(pid).length > 0 ? lastOf(childrenOf(pid).at(-1)) : pid);
    process.kill(lastOf(job.pid), "SIGKILL");
    expect((await once(job, "close"))[0]).not.toBe(0);
    expect(said).toMatch(/signal 9/);
    await serially(cwd, "whole");
    expect((await serially(cwd, "split", { resume: true })).resumedFrom).toBeGreaterThan(0);
    expectSame(join(cwd, "split"), join(cwd, "whole"), 1e-12);
  });

  test.each([
    [3, /failed at t = 0 s, near \(.*time.step/, { time: { end: 9, step: 0.3 } }],
    [2, /boundaries.west.surface/, { boundaries: { west: { type: "wave", surface: "t < 0.05 ? 0 : sqrt(-1)" } } }],
    [2, /adapt: a cloud that is split/, { adapt: {} }],
    [2, /splits fpm and rbf-fd, not pfem/, { method: "pfem" }],
    [2, /nodes.spasing/, { nodes: { spasing: 1 } }],
  ])("a fault ends every rank with status %i, and is told once: %s", (wanted, message, change) => {
    const { status, stderr } = launch(launcher, 2, withCase({ ...SHORT, ...change }), "run", "bay.json");
    expect([status, stderr]).toEqual([wanted, expect.stringMatching(message)]);
    expect(stderr.match(/error: /g)).toHaveLength(1);
  });

  test("a sweep hands out runs of any method", async () => {
    const cwd = withCase({ ...SHORT, nodes: { spacing: 0.25 } });
    const vary = ["--vary", "method=fpm,pfem,rbf-fd"];
    const { status, stderr } = launch(launcher, 3, cwd, "sweep", "bay.json", ...vary, "--out", "sweep");
    expect(status, stderr).toBe(0);
    expect(readCsv(join(cwd, "sweep/table.csv")).map((row) => row.status)).toEqual(["done", "done", "done"]);
  });
});
