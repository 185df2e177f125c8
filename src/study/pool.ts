/** Spreads a study's runs over the cores. */

import { Worker } from "node:worker_threads";
import { type Job, NOT_STARTED, type Outcome } from "./job.js";

export type Runner = typeof runJob;

export function runJob(job: Job, signal?: AbortSignal): Promise<Outcome> {
  if (signal?.aborted) return Promise.resolve(NOT_STARTED);
  const worker = new Worker(new URL("./worker.js", import.meta.url), { workerData: job, execArgv: [] });
  const stop = (): void => worker.postMessage("stop");
  signal?.addEventListener("abort", stop);
  return new Promise<Outcome>((settle) => {
    worker.once("message", settle).once("error", ({ message }) => settle({ status: "failed", message }));
  }).finally(() => {
    signal?.removeEventListener("abort", stop);
    return worker.terminate();
  });
}

/** The results of `work` on each item, with one under way in each lane. */
export async function mapConcurrently<Item, Lane, Result>(
  items: readonly Item[],
  lanes: readonly Lane[],
  work: (item: Item, lane: Lane) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  const waiting = items.entries();
  const serve = async (lane: Lane): Promise<void> => {
    for (const [k, item] of waiting) results[k] = await work(item, lane);
  };
  await Promise.all(lanes.map(serve));
  return results;
}
