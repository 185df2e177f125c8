/** One run of a study, in the thread that calls it. */
import { InputError } from "../errors.js";
import { loadCase } from "../io/load-case.js";
import { loadPlugin } from "../io/load-plugin.js";
import { runCase } from "../io/run-case.js";
import type { StudyRow } from "../report/findings.js";
import type { Settings } from "./plan.js";

export interface Job {
  readonly source: string;
  readonly set: Settings;
  readonly data?: string;
  /** The URLs of their files. */
  readonly plugins?: readonly string[];
  readonly out: string;
  readonly resume?: boolean;
  /** In seconds. */
  readonly timeLimit?: number;
}

/** A method that does not apply to the case has `refused` it. */
export interface Outcome {
  readonly status: StudyRow["status"];
  readonly message?: string;
}

export const NOT_STARTED: Outcome = { status: "stopped", message: "it was not started" };

export async function runHere(
  { source, set, data, plugins = [], out, resume, timeLimit }: Job,
  signal?: AbortSignal,
): Promise<Outcome> {
  if (signal?.aborted) return NOT_STARTED;
  const stop = new AbortController();
  const interrupt = (): void => stop.abort("it was interrupted");
  signal?.addEventListener("abort", interrupt);
  const timer =
    timeLimit === undefined ? undefined : setTimeout(() => stop.abort(`it took over ${timeLimit} s`), 1000 * timeLimit);
  try {
    for (const plugin of plugins) await loadPlugin(new URL(plugin));
    const description = await loadCase(source, { set, data });
    const { status, time } = await runCase(description, {
      out,
      resume,
      overwrite: !resume,
      threads: 1,
      signal: stop.signal,
    });
    return status === "done"
      ? { status }
      : { status: "stopped", message: `${stop.signal.reason}, at t = ${Number(time.toPrecision(4))} s` };
  } catch (error) {
    return { status: error instanceof InputError ? "refused" : "failed", message: (error as Error).message };
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", interrupt);
  }
}
