/** A stored run as the analysis takes it, be it the one that is scored or the reference. */

import {
  flowOf,
  type Inundation,
  inundationOf,
  isSameTime,
  type ReferenceSolution,
} from "../analysis/reference-solution.js";
import type { StoredRun } from "../io/read-run.js";
import { waterAt } from "../io/stored-water.js";
import type { Curve } from "../problem/measured.js";
import type { Case } from "../problem/problem.js";
import { initialWater, type Water } from "../problem/water.js";
import { seaRunupOf } from "../simulation/sea/runup.js";
import { shorelineOf } from "../simulation/shoreline/lines.js";

export async function startOf(run: StoredRun, { problem }: Case): Promise<Water> {
  return initialWater(problem, (await run.terrain()).mesh);
}

export async function inundationOfRun(run: StoredRun, { problem }: Case): Promise<Inundation> {
  return { runup: run.summary.runup.max, ...inundationOf(problem, await run.finestMaxima(), run.wetDepth) };
}

/** The run-up in time: from the history, and from the frames for as long as the run has none. */
export async function runupCurveOf(run: StoredRun): Promise<Curve> {
  const { time = [], runup = [] } = (await run.history()) ?? {};
  const early = run.times.filter((at) => !(at >= time[0]));
  const tops: number[] = [];
  for (const frame of early.keys()) tops.push(seaRunupOf(await waterAt(run, frame), run.wetDepth));
  return { at: early.concat(time), surface: tops.map((top) => (top > -Infinity ? top : Number.NaN)).concat(runup) };
}

export async function storedReference(run: StoredRun, description: Case, label: string): Promise<ReferenceSolution> {
  return {
    label,
    ...(await inundationOfRun(run, description)),
    runupCurve: await runupCurveOf(run),
    async at(time) {
      const frame = run.times.findIndex((own) => isSameTime(own, time));
      if (frame < 0) return undefined;
      const water = await waterAt(run, frame);
      return { flow: flowOf(water), shoreline: shorelineOf(water, run.wetDepth) };
    },
  };
}
