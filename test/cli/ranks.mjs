// Starts the command under MPI.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { loadCase, runCase } from "../../dist/index.js";
import { COMMAND, scratch } from "../support/index.mjs";
import { needs } from "../support/needs.mjs";
import { BAY } from "../support/runs.mjs";

export const LAUNCHERS = ["mpirun.openmpi", "mpirun.mpich"];
const launchers = LAUNCHERS.filter((name) => !spawnSync(name, ["--version"]).error);
export const [launcher] = launchers;
export const withLauncher = (name) => needs(launchers.includes(name), `there is no ${name} on the path`);
export const withMpi = needs(launchers.length > 0, "neither Debian's mpich nor its openmpi-bin is installed");
export const env = {
  ...process.env,
  OMPI_ALLOW_RUN_AS_ROOT: "1",
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
  OMPI_MCA_rmaps_base_oversubscribe: "1",
  OMPI_MCA_hwloc_base_binding_policy: "none",
  OMPI_MCA_mpi_yield_when_idle: "1",
};

// Ranks that share a core wait for each other at every step, so these runs are short and their waves start at the shore.
export const SHORT = {
  ...BAY,
  nodes: { spacing: 0.08, layout: "scattered" },
  initial: { surface: "0.05 * exp(-3 * ((x - 3.6)^2 + (y - 1)^2))", u: 0.2 },
  time: { end: 0.4 },
  output: { ...BAY.output, every: 0.15 },
};
export const withCase = (spec) => scratch({ "bay.json": JSON.stringify(spec) });
export const serially = async (cwd, out, options) =>
  runCase(await loadCase(join(cwd, "bay.json")), { out: join(cwd, out), threads: 1, ...options });
export const wordsOf = (ranks, words) => ["-n", ranks, process.execPath, COMMAND, ...words, "--mpi"];
export const launch = (mpirun, ranks, cwd, ...words) =>
  spawnSync(mpirun, wordsOf(ranks, words), { cwd, env, encoding: "utf8", timeout: 200_000 });
