/** Runs one case of a study. Each has a thread of its own, so that all are timed from the same cold start. */
import { parentPort, workerData } from "node:worker_threads";
import { runHere } from "./job.js";

const stop = new AbortController();
parentPort?.once("message", () => stop.abort()).unref();
parentPort?.postMessage(await runHere(workerData, stop.signal));
