import { join, parse } from "node:path";
import { builtinCases } from "../case/builtin.js";
import { InputError, inContext, RunError, show } from "../errors.js";
import type { Summary } from "../io/format.js";
import { runCase } from "../io/run-case.js";
import { type Case, nameOfMethod } from "../problem/problem.js";
import type { Cluster, Simulation } from "../simulation/simulation.js";
import {
  type CaseFlags,
  commandName,
  loadWithFlags,
  newestFolder,
  onInterrupt,
  quotedPath,
  unusedFolder,
  warnOfLauncher,
} from "./common.js";
import { Progress } from "./progress.js";
import { counted, describeResult, tabulate, warningsOf } from "./report.js";
import { view } from "./view.js";

interface RunFlags extends CaseFlags {
  readonly out?: string;
  readonly overwrite?: boolean;
  readonly resume?: boolean;
  readonly threads?: string;
  readonly view?: boolean;
  readonly mpi?: boolean;
}

export async function run(name: string, flags: RunFlags): Promise<void> {
  if (flags.threads !== undefined && !/^[1-9]\d*$/.test(flags.threads)) {
    throw new InputError(`--threads must be a whole number from 1, but is "${flags.threads}"`);
  }
  const load = (): Promise<Case> => loadWithFlags(name, flags);
  if (!flags.mpi) {
    warnOfLauncher();
    return lead(name, flags, await load());
  }
  if (flags.view) throw new InputError("--view would keep the ranks waiting; follow the run with strandline view");
  const { runOnRanks } = await import("./mpi.js");
  return runOnRanks(load, (description, cluster) => lead(name, { threads: "1", ...flags }, description, cluster));
}

async function lead(name: string, flags: RunFlags, description: Case, cluster?: Cluster): Promise<void> {
  const out = flags.out ?? (flags.resume ? newestFolder : unusedFolder)(join("runs", parse(name).name));
  const progress = new Progress();
  const interruption = new AbortController();
  let started: Simulation | undefined;

  let release = (): void => {};

  const onFrame = async (simulation: Simulation): Promise<void> => {
    if (!started) {
      started = simulation;
      announce(name, simulation);
      if (flags.resume) console.error(`${out} goes on from t = ${show(simulation.time, 6)} s.`);
      ({ release } = onInterrupt(interruption));
      if (flags.view) await view([out], {});
    }
    progress.update(simulation);
  };
  const summary = await runCase(description, {
    out,
    overwrite: flags.overwrite,
    resume: flags.resume,
    cluster,
    threads: flags.threads === undefined ? undefined : Number(flags.threads),
    signal: interruption.signal,
    onFrame,
    onProgress: (simulation) => progress.update(simulation),
  })
    .catch((error) => {
      if (error instanceof RunError && started) error.message += `\nWhat it wrote until then is in ${out}.`;
      throw inContext(name, error);
    })
    .finally(() => {
      progress.stop();
      release();
    });
  if (started) conclude(name, out, started, summary, flags.view);
  else console.error(`${out} is done already, and is left as it is.`);
  // A viewer would keep the process alive.
  if (flags.view && interruption.signal.aborted) process.exit();
}

function describeRanks(ranks?: readonly number[]): string {
  if (!ranks) return "";
  return ranks.length === 1 ? " on a single rank" : ` on each of ${ranks.length} ranks`;
}

function announce(name: string, simulation: Simulation): void {
  const { cloud, solver, description } = simulation;
  for (const warning of warningsOf(simulation)) console.error(warning);
  const threads = solver.threads === 1 ? "1 thread" : `${solver.threads} threads`;
  console.error(
    `${name}: ${nameOfMethod(description.method)} on ${solver.ownGrid ?? `${counted(cloud.count)} nodes`} to t = ${show(description.time.end, 6)} s, ${threads}${describeRanks(simulation.ranks)}`,
  );
}

function conclude(name: string, out: string, simulation: Simulation, summary: Summary, isViewed = false): void {
  const { status, steps, time, seconds } = summary;
  const outcome = status === "done" ? "Done" : `Stopped at t = ${show(time, 6)} s`;
  console.error(`${outcome}: ${counted(steps)} steps in ${(seconds.setup + seconds.solve).toFixed(1)} s.`);
  console.error(describeResult(simulation, summary));
  for (const warning of summary.warnings ?? []) console.error(warning);
  const final = status === "done" ? "final.csv, " : "";
  console.error(`Results are in ${out}: summary.json, gauges.csv, history.csv, shoreline.csv, ${final}frames.`);
  if (status === "stopped") console.error(`To go on, give the same command with --resume --out ${quotedPath(out)}`);
  const command = commandName();
  const hints: [string, string][] = [
    [`${command} view ${quotedPath(out)}`, "look at it in a browser"],
    [`${command} init ${name}`, "copy this case to edit it"],
    [`${command} run ${name} --set nodes.layout=scattered`, "change a key for one run"],
    [`${command} cases`, "see the other cases"],
  ];
  const next = hints.slice(isViewed ? 1 : 0, builtinCases.some((builtin) => builtin.name === name) ? undefined : 1);
  if (next.length > 0) console.error(`Next:\n${tabulate(next)}`);
  if (isViewed && status === "done") console.error("The viewer goes on until you press Ctrl-C.");
}
