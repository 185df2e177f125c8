import { constants } from "node:os";
import { join, parse } from "node:path";
import { builtinCases } from "../case/builtin.js";
import { InputError, inContext, RunError, show } from "../errors.js";
import type { Summary } from "../io/format.js";
import { runCase } from "../io/run-case.js";
import type { Simulation } from "../simulation/simulation.js";
import { type CaseFlags, commandName, loadWithFlags, unusedFolder } from "./common.js";
import { Progress } from "./progress.js";
import { counted, describeResult, tabulate, warningsOf } from "./report.js";

interface RunFlags extends CaseFlags {
  readonly out?: string;
  readonly overwrite?: boolean;
  readonly threads?: string;
}

export async function run(name: string, flags: RunFlags): Promise<void> {
  if (flags.threads !== undefined && !/^[1-9]\d*$/.test(flags.threads)) {
    throw new InputError(`--threads must be a whole number from 1, but is "${flags.threads}"`);
  }
  const description = await loadWithFlags(name, flags);
  const out = flags.out ?? unusedFolder(join("runs", parse(name).name));
  const progress = new Progress();
  const interruption = new AbortController();
  let started: Simulation | undefined;

  const onFrame = (simulation: Simulation): void => {
    if (!started) announce(name, simulation, interruption);
    started = simulation;
    progress.update(simulation);
  };
  const summary = await runCase(description, {
    out,
    overwrite: flags.overwrite,
    threads: flags.threads === undefined ? undefined : Number(flags.threads),
    signal: interruption.signal,
    onFrame,
    onProgress: (simulation) => progress.update(simulation),
  })
    .catch((error) => {
      if (error instanceof RunError && started) error.message += `\nWhat it wrote until then is in ${out}.`;
      throw inContext(name, error);
    })
    .finally(() => progress.stop());
  if (started) conclude(name, out, started, summary);
}

function announce(name: string, simulation: Simulation, interruption: AbortController): void {
  const { cloud, solver, method, description } = simulation;
  for (const warning of warningsOf(simulation)) console.error(warning);
  const threads = solver.threads === 1 ? "1 thread" : `${solver.threads} threads`;
  console.error(
    `${name}: ${method.name} on ${counted(cloud.count)} nodes to t = ${show(description.time.end, 6)} s, ${threads}`,
  );
  for (const signal of ["SIGINT", "SIGTERM"] as const) {
    process.once(signal, () => {
      process.exitCode = 128 + constants.signals[signal];
      interruption.abort();
    });
  }
}

function conclude(name: string, out: string, simulation: Simulation, summary: Summary): void {
  const { status, steps, time, seconds } = summary;
  const outcome = status === "done" ? "Done" : `Stopped at t = ${show(time, 6)} s`;
  console.error(`${outcome}: ${counted(steps)} steps in ${(seconds.setup + seconds.solve).toFixed(1)} s.`);
  console.error(describeResult(simulation, summary));
  const final = status === "done" ? "final.csv, " : "";
  console.error(`Results are in ${out}: summary.json, gauges.csv, shoreline.csv, ${final}frames.`);
  if (!builtinCases.some((builtin) => builtin.name === name)) return;
  const command = commandName();
  const next = tabulate([
    [`${command} init ${name}`, "copy this case to edit it"],
    [`${command} run ${name} --set nodes.layout=scattered`, "change a key for one run"],
    [`${command} cases`, "see the other cases"],
  ]);
  console.error(`Next:\n${next}`);
}
