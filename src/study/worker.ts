/** Runs one case of a study. Each has a thread of its own, so that all are timed from the same cold start. */
import { parentPort, workerData } from "node:worker_threads";
import { InputError } from "../errors.js";
import { loadCase } from "../io/load-case.js";
import { runCase } from "../io/run-case.js";
import type { Job, Outcome } from "./pool.js";

const { source, set, data, out, resume, timeLimit } = workerData as Job;
const stop = new AbortController();
let reason = "it was interrupted";
parentPort?.once("message", () => stop.abort()).unref();

async function run(): Promise<Outcome> {
  if (timeLimit !== undefined) {
    setTimeout(() => {
      reason = `it took over ${timeLimit} s`;
      stop.abort();
    }, 1000 * timeLimit).unref();
  }
  try {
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
      : { status: "stopped", message: `${reason}, at t = ${Number(time.toPrecision(4))} s` };
  } catch (error) {
    return { status: error instanceof InputError ? "refused" : "failed", message: (error as Error).message };
  }
}

parentPort?.postMessage(await run());
