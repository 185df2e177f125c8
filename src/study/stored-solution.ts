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
import type { Case } from "../problem/problem.js";
import { initialWater, type Water } from "../problem/water.js";
import { shorelineOf } from "../simulation/shoreline/lines.js";

export async function startOf(run: StoredRun, { problem }: Case): Promise<Water> {
  return initialWater(problem, (await run.terrain()).mesh);
}

export async function inundationOfRun(run: StoredRun, start: Water): Promise<Inundation> {
  const { depth } = await run.maxima();
  return { runup: run.summary.runup.max, ...inundationOf(start, depth as Float64Array, run.wetDepth) };
}

export async function storedReference(run: StoredRun, description: Case, label: string): Promise<ReferenceSolution> {
  return {
    label,
    ...(await inundationOfRun(run, await startOf(run, description))),
    async at(time) {
      const frame = run.times.findIndex((own) => isSameTime(own, time));
      if (frame < 0) return undefined;
      const water = await waterAt(run, frame);
      return { flow: flowOf(water), shoreline: shorelineOf(water, run.wetDepth) };
    },
  };
}
