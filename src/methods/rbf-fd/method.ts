import { MAX_WORKSPACE_BYTES } from "../../kernels/workspace.js";
import { refuseFpmKeys, requireStableCfl } from "../../problem/options.js";
import type { Method } from "../../problem/solver.js";
import { stencilAt } from "./operators.js";
import { readOptions } from "./options.js";
import { RbfSolver } from "./solver.js";

/** What a node with a stencil of 13 takes of the kernels' memory, the upwind scheme's share included. */
const WORKSPACE_BYTES_PER_NODE = 1300;

export const rbfFd: Method = {
  name: "rbf-fd",
  defaultCfl: 0.9,
  bytesPerNode: 3500,
  maxNodes: MAX_WORKSPACE_BYTES / WORKSPACE_BYTES_PER_NODE,
  check(description) {
    readOptions(description.method);
    requireStableCfl(description);
    refuseFpmKeys(description);
  },
  create: (setup) => new RbfSolver(setup),
  stencilAt: (cloud, node, options) => stencilAt(cloud, node, readOptions(options)),
};
