import { errorNorms } from "../analysis/norms.js";
import { InputError, RunError, show } from "../errors.js";
import { type Case, nameOfMethod } from "../problem/problem.js";
import { type RunHooks, Simulation, type SimulationOptions } from "../simulation/simulation.js";
import { VERSION } from "../version.generated.js";
import { clearForRun, requireFree } from "./claim.js";
import { FORMAT_VERSION, type RunStatus, type Summary } from "./format.js";
import { RunWriter } from "./run-writer.js";
import { isSystemError, reasonOf } from "./text.js";

export interface RunOptions extends SimulationOptions, RunHooks {
  /** The run folder. */
  readonly out: string;
  /** Replaces a run that is already in `out`. */
  readonly overwrite?: boolean;
}

/** The folder is brought up to date this often (ms), or less often if that would take over this share of the time. */
const PUBLISH_EVERY = 1000;
const PUBLISH_SHARE = 0.01;

/** Sets a case up and tries all that can be tried without solving it. The caller disposes of the simulation. */
export function prepare(description: Case, options: SimulationOptions): Simulation {
  const simulation = new Simulation(description, options);
  try {
    const { problem, time } = description;
    simulation.solver.stepLimit(0, 0);
    if (problem.exact) errorNorms(simulation.water, problem.exact, time.end);
    return simulation;
  } catch (error) {
    simulation.dispose();
    throw error;
  }
}

/** Runs a case into a run folder. A run that fails keeps what it wrote, says why in its summary, and throws. */
export async function runCase(description: Case, options: RunOptions): Promise<Summary> {
  requireFree(options.out, options.overwrite ?? false);
  const began = performance.now();
  const simulation = prepare(description, options);
  try {
    clearForRun(options.out);
    return await record(simulation, options, (performance.now() - began) / 1000);
  } finally {
    simulation.dispose();
  }
}

async function record(simulation: Simulation, options: RunOptions, setup: number): Promise<Summary> {
  const writer = new RunWriter(options.out, simulation);
  const began = performance.now();
  const summarize = (status: RunStatus, message?: string): Summary =>
    summaryOf(simulation, status, { setup, solve: (performance.now() - began) / 1000 }, message);
  let nextPublishing = 0;
  const publishIfDue = (): void => {
    const before = performance.now();
    if (before < nextPublishing) return;
    writer.publish(summarize("running"));
    nextPublishing = before + Math.max(PUBLISH_EVERY, (performance.now() - before) / PUBLISH_SHARE);
  };

  try {
    await simulation.run({
      signal: options.signal,
      onFrame: () => {
        writer.addFrame();
        publishIfDue();
        return options.onFrame?.(simulation);
      },
      onProgress: () => {
        publishIfDue();
        options.onProgress?.(simulation);
      },
    });
    const summary = summarize(simulation.time < simulation.description.time.end ? "stopped" : "done");
    writer.addFrame();
    if (summary.status === "done") writer.writeFinal();
    writer.publish(summary);
    return summary;
  } catch (error) {
    const failure = asFailure(error, simulation.time, options.out);
    const summary = summarize("failed", failure.message);
    // The failure may be the disk's own, so each of these may fail again; the first error is the one to report.
    for (const save of [() => writer.writeSummary(summary), () => writer.addFrame(), () => writer.publish(summary)]) {
      try {
        save();
      } catch {}
    }
    throw failure;
  }
}

/** Once a run is under way, a value that turns out bad or a full disk fails the run. */
function asFailure(error: unknown, time: number, out: string): Error {
  const when = `the run failed at t = ${show(time, 6)} s`;
  if (isSystemError(error))
    return new RunError(`${when}: ${out} cannot be written: ${reasonOf(error)}`, { cause: error });
  if (error instanceof InputError) return new RunError(`${when}: ${error.message}`, { cause: error });
  return error instanceof Error ? error : new Error(String(error));
}

function summaryOf(simulation: Simulation, status: RunStatus, seconds: Summary["seconds"], message?: string): Summary {
  const { problem, method, resolved, inputs, georeference } = simulation.description;
  const { water, steps, time, runup } = simulation;
  const hasResult = status === "done" || status === "stopped";
  return {
    formatVersion: FORMAT_VERSION,
    version: VERSION,
    status,
    message,
    method: nameOfMethod({ ...method, name: simulation.method.name }),
    grid: simulation.solver.ownGrid,
    nodes: water.mesh.count,
    steps,
    time,
    threads: simulation.solver.threads,
    seconds,
    volume: simulation.volume(),
    runup,
    errors: hasResult && problem.exact ? errorNorms(water, problem.exact, time) : undefined,
    georeference,
    case: resolved,
    inputs,
  };
}
