/** The case's exact solution. It needs the case compiler, so it is loaded only when asked for. */
import { type Problem, parseCase } from "strandline";
import { keysOf, type Run } from "./run.js";

/** Leaves out all that could name a file. */
export async function exactOf(run: Run): Promise<Problem["exact"]> {
  const { gravity, constants, domain, exact } = run.progress.summary.case;
  const { bed } = keysOf(run);
  const keys = { gravity, constants, domain, exact, nodes: { spacing: 1 }, time: { end: 1 } };
  return (await parseCase({ ...keys, bed })).problem.exact;
}
