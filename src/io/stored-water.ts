import type { OutputPlan } from "../problem/problem.js";
import type { Water } from "../problem/water.js";
import type { StoredRun } from "./read-run.js";

const isDouble = ({ summary }: StoredRun): boolean =>
  (summary.case.output as Partial<OutputPlan> | undefined)?.precision === "double";

/** In single precision a low wave on deep water keeps more digits as a surface than as a depth. */
export async function waterAt(run: StoredRun, frame: number): Promise<Water> {
  const water = await run.water(frame);
  if (isDouble(run)) return water;
  const { bed, surface } = water;
  return {
    ...water,
    depth: water.depth.map((depth, i) => (Math.abs(surface[i]) < depth ? surface[i] - bed[i] : depth)),
  };
}
