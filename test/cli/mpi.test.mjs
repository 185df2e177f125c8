import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { COMMAND, readJson, scratch } from "../support/index.mjs";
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

test("--mpi without the library says what to install", () => {
  const { status, stderr } = spawnSync(process.execPath, [COMMAND, "run", "planar-bowl", "--mpi"], {
    cwd: scratch(),
    env: { ...env, STRANDLINE_MPI: "libabsent.so" },
    encoding: "utf8",
  });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/Install MPICH or Open MPI|npm install koffi/)]);
});
