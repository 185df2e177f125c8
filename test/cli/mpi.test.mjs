import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { COMMAND, readCsv, readJson, scratch } from "../support/index.mjs";
import { expectSame, stopAfter } from "../support/runs.mjs";
import { env, launch, launcher, SHORT, serially, withCase, withMpi } from "./ranks.mjs";

withMpi("a run that one process began goes on with two ranks", async () => {
  const cwd = withCase({ ...SHORT, method: "rbf-fd" });
  await serially(cwd, "whole");
  await serially(cwd, "split", stopAfter(12));
  expect(launch(launcher, 2, cwd, "run", "bay.json", "--out", "split", "--resume").status).toBe(0);
  expect(readJson(join(cwd, "split/summary.json")).resumedFrom).toBeGreaterThan(0);
  expectSame(join(cwd, "split"), join(cwd, "whole"), 1e-12);
});

withMpi("the history follows the sea from rank to rank, and leaves out a pond that they share", async () => {
  const cwd = withCase({
    domain: { box: [0, 0, 12, 2] },
    nodes: { spacing: 0.12 },
    // A shelf too shallow to be sea by itself, and along it, behind a ridge, a higher pond.
    bed: "x < 1 ? -1 : y < 1 ? -0.05 : y > 1.4 && x > 2 ? 0.25 : 0.5",
    initial: { surface: "y > 1.2 && x > 1.5 ? 0.3 : 0.002 * x" },
    time: { end: 0.05 },
  });
  await serially(cwd, "whole");
  expect(launch(launcher, 3, cwd, "run", "bay.json", "--out", "split").status).toBe(0);
  expectSame(join(cwd, "split"), join(cwd, "whole"), 1e-12);
  expect(readCsv(join(cwd, "split/history.csv"))[0].runup).toBeCloseTo(0.024, 3);
});

test("--mpi without the library says what to install", () => {
  const { status, stderr } = spawnSync(process.execPath, [COMMAND, "run", "planar-bowl", "--mpi"], {
    cwd: scratch(),
    env: { ...env, STRANDLINE_MPI: "libabsent.so" },
    encoding: "utf8",
  });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/Install MPICH or Open MPI|npm install koffi/)]);
});
