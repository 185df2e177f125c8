/** How much of the machine a run may take. */
import { estimateNodes } from "../cloud/generation/layout.js";
import { InputError, show, within } from "../errors.js";
import { availableCores } from "../kernels/threads.js";
import type { Case } from "../problem/problem.js";
import type { Method } from "../solver/method.js";

/** A thread with fewer nodes than this costs more in waiting than it saves. */
const NODES_PER_THREAD = 4000;

const MAX_THREADS = 256;

export function chooseThreads(asked: number | undefined, nodes: number): number {
  if (asked === undefined) return Math.max(1, Math.min(availableCores(), Math.floor(nodes / NODES_PER_THREAD)));
  if (Number.isInteger(asked) && asked >= 1 && asked <= MAX_THREADS) return asked;
  throw new InputError(`threads must be a whole number from 1 to ${MAX_THREADS}, but is ${asked}`);
}

/** This machine's memory in bytes, or its container's. A browser does not tell. */
function installedMemory(): number {
  const host = globalThis.process;
  if (typeof host?.getBuiltinModule !== "function") return Infinity;
  return Math.min(host.getBuiltinModule("node:os").totalmem(), host.constrainedMemory() || Infinity);
}

/** Refuses a cloud that would not fit, before it is made, and returns the most nodes that would. */
export function requireRoom({ problem, nodes }: Case, method: Method, memory = installedMemory()): number {
  const maxNodes = Math.floor(Math.min(method.maxNodes, memory / method.bytesPerNode));
  const isGiven = "points" in nodes;
  const count = isGiven ? nodes.points.length : within("nodes.spacing", () => estimateNodes(problem.domain, nodes));
  if (count <= maxNodes) return maxNodes;
  const about = (value: number): string => Number(value.toPrecision(3)).toLocaleString("en-US");
  const gigabytes = (bytes: number): string => `${about(bytes / 1e9)} GB`;
  const limit =
    maxNodes < Math.floor(method.maxNodes)
      ? `this machine has ${gigabytes(memory)}`
      : `${method.name} holds ${about(maxNodes)} nodes at most`;
  const coarser = show(1.05 * (count / maxNodes) ** (1 / problem.domain.dimension), 2);
  throw new InputError(
    `${isGiven ? "nodes.file" : "nodes.spacing"}: about ${about(count)} nodes would need ` +
      `${gigabytes(count * method.bytesPerNode)} of memory, and ${limit}; make the spacing ${coarser} times larger`,
  );
}
