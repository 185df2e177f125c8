/** The case's exact solution. It needs the case compiler, so it is loaded only when asked for. */
import { type Problem, parseCase } from "strandline";
import { measuresOf } from "./measures.js";
import { keysOf, type Run } from "./run.js";

/** Leaves out all that could name a file. */
export async function exactOf(run: Run): Promise<Problem["exact"]> {
  const { gravity, constants, exact } = run.progress.summary.case;
  const { bed } = keysOf(run);
  const { x, y } = measuresOf(run);
  const domain = run.terrain.mesh.dimension === 1 ? { interval: x } : { box: [x[0], y[0], x[1], y[1]] };
  const keys = { gravity, constants, domain, exact, nodes: { spacing: 1 }, time: { end: 1 } };
  return (await parseCase({ ...keys, bed })).problem.exact;
}
