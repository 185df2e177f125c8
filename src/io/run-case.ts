import { errorNorms } from "../analysis/norms.js";
import { InputError, RunError, show, within } from "../errors.js";
import { type Case, nameOfMethod } from "../problem/problem.js";
import { type RunHooks, Simulation, type SimulationOptions } from "../simulation/simulation.js";
import { suspicionsOf } from "../simulation/suspicions.js";
import { VERSION } from "../version.generated.js";
import { readCheckpoint } from "./checkpoint.js";
import { clearForRun, inFolder, requireFree, requireSameCase, requireSpace } from "./folder-lock.js";
import { FORMAT_VERSION, type RunStatus, type Summary } from "./format.js";
import { RunWriter } from "./run-writer.js";
import { isSystemError, reasonOf } from "./text.js";

export interface RunOptions extends SimulationOptions, RunHooks {
  /** The run folder. */
  readonly out: string;
  /** Replaces a run that is already in `out`. */
  readonly overwrite?: boolean;
  /** Goes on with the run in `out` from its checkpoint, or from the start if it has none. One that is done is left as it is. */
  readonly resume?: boolean;
}

/** The folder is brought up to date, and a checkpoint written, this often (ms); or less often if that would take over this fraction of the time. */
const PUBLISH_EVERY = 1000;
const CHECKPOINT_EVERY = 60_000;
const MAX_CHORE_FRACTION = 0.01;

/** Sets a case up and tries all that can be tried without solving it. The caller disposes of the simulation. */
export function prepare(description: Case, options: SimulationOptions): Simulation {
  const simulation = new Simulation(description, options);
  try {
    const { problem, time } = description;
    requireSpace(simulation);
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
  if (typeof options?.out !== "string") throw new InputError("out: a run needs a folder");
  const { out, resume, overwrite = false } = options;
  if (resume && overwrite) throw new InputError("a run is either resumed or overwritten; ask for one");
  const before = resume ? requireSameCase(out, description) : undefined;
  if (before?.status === "done") return before;
  if (!before) requireFree(out, overwrite);
  const archive = before && readCheckpoint(out);
  const began = performance.now();
  const simulation = prepare(description, options);
  try {
    const writer = new RunWriter(out, simulation);
    if (archive) within(out, () => inFolder(out, () => writer.resume(archive)));
    else clearForRun(out);
    const spent = { setup: (performance.now() - began) / 1000, solve: writer.solvedSeconds };
    return await record(simulation, writer, options, spent, before && simulation.time);
  } finally {
    simulation.dispose();
  }
}

/** Does a chore when it is due, which is less often the longer it takes. */
function chore(every: number, first: number, action: () => void): () => void {
  let due = performance.now() + first;
  return () => {
    const before = performance.now();
    if (before < due) return;
    action();
    due = before + Math.max(every, (performance.now() - before) / MAX_CHORE_FRACTION);
  };
}

async function record(
  simulation: Simulation,
  writer: RunWriter,
  options: RunOptions,
  spent: Summary["seconds"],
  resumedFrom?: number,
): Promise<Summary> {
  const [began, start] = [performance.now(), simulation.time];
  const { time, output } = simulation.description;
  const summarize = (status: RunStatus, message?: string): Summary => ({
    ...summaryOf(simulation, status, { ...spent, solve: spent.solve + (performance.now() - began) / 1000 }, message),
    resumedFrom,
  });
  const publishIfDue = chore(PUBLISH_EVERY, 0, () => writer.publish(summarize("running")));
  const checkpoint = (): void => writer.checkpoint(summarize("running"));
  const { checkpointEvery = Infinity } = output;
  const checkpointIfDue = output.checkpointEvery ? undefined : chore(CHECKPOINT_EVERY, CHECKPOINT_EVERY, checkpoint);
  let checkpoints = Math.floor(start / checkpointEvery);

  try {
    writer.begin(summarize("running"));
    await simulation.run({
      signal: options.signal,
      onFrame: () => {
        if (start === 0 || simulation.time > start) writer.addFrame();
        publishIfDue();
        return options.onFrame?.(simulation);
      },
      onStep: options.onStep,
      onProgress: () => {
        publishIfDue();
        options.onProgress?.(simulation);
      },
      beforeStep: () => {
        checkpointIfDue?.();
        if (Math.floor(simulation.time / checkpointEvery) <= checkpoints) return;
        checkpoints = Math.floor(simulation.time / checkpointEvery);
        checkpoint();
      },
    });
    // The frame at which a run stops is not one of its own, so the checkpoint comes before it.
    if (simulation.time < time.end) checkpoint();
    const summary = summarize(simulation.time < time.end ? "stopped" : "done");
    writer.addFrame();
    writer.finish(summary);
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
    return new RunError(`${when}: ${out} cannot be written: ${reasonOf(error)}. Mend that, and go on with --resume`, {
      cause: error,
    });
  if (error instanceof InputError) return new RunError(`${when}: ${error.message}`, { cause: error });
  return error instanceof Error ? error : new Error(String(error));
}

function summaryOf(simulation: Simulation, status: RunStatus, seconds: Summary["seconds"], message?: string): Summary {
  const { problem, method, resolved, inputs, georeference } = simulation.description;
  const { water, steps, time, runup } = simulation;
  const hasResult = status === "done" || status === "stopped";
  const suspicions = hasResult ? suspicionsOf(simulation) : [];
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
    ranks: simulation.ranks,
    seconds,
    volume: simulation.volume(),
    scheme: simulation.scheme,
    warnings: suspicions.length > 0 ? suspicions : undefined,
    runup,
    errors: hasResult && problem.exact ? errorNorms(water, problem.exact, time) : undefined,
    georeference,
    case: resolved,
    inputs,
  };
}
