import { InputError } from "../../errors.js";
import { MAX_WORKSPACE_BYTES } from "../../kernels/workspace.js";
import type { Method } from "../../problem/solver.js";
import { readOptions } from "./options.js";
import { RbfSolver } from "./solver.js";

/** What a node with a stencil of 13 takes of the kernels' memory, the upwind scheme's share included. */
const WORKSPACE_BYTES_PER_NODE = 1300;

export const rbfFd: Method = {
  name: "rbf-fd",
  defaultCfl: 0.9,
  bytesPerNode: 3500,
  maxNodes: MAX_WORKSPACE_BYTES / WORKSPACE_BYTES_PER_NODE,
  check({ method, time }) {
    readOptions(method);
    if ((time.cfl ?? 0) > 1) throw new InputError(`time.cfl: rbf-fd is stable up to 1, but this is ${time.cfl}`);
  },
  create: (setup) => new RbfSolver(setup),
};
