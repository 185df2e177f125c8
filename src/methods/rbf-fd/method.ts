import { HALO_DEPTH } from "../../finite-volume/halo.js";
import { MAX_WORKSPACE_BYTES } from "../../kernels/workspace.js";
import type { Method } from "../../solver/method.js";
import { requireStableCfl } from "../../solver/options.js";
import { BASIC_BOUNDARIES, INVISCID_SOURCES } from "../../solver/support.js";
import { polynomialExtrapolation } from "./extrapolation.js";
import { defaultSize, stencilAt } from "./operators.js";
import { readOptions } from "./options.js";
import { SEARCH } from "./shore.js";
import { createRbfSolver } from "./solver.js";

/** What a node with a stencil of 13 takes of the kernels' memory, the finite-volume scheme's part included. */
const WORKSPACE_BYTES_PER_NODE = 1250;

export const rbfFd: Method = {
  name: "rbf-fd",
  presets: ["paper"],
  supports: [...BASIC_BOUNDARIES, ...INVISCID_SOURCES, "boundaries.periodic", "bedMotion"],
  defaultCfl: 0.9,
  bytesPerNode: 2200,
  maxNodes: MAX_WORKSPACE_BYTES / WORKSPACE_BYTES_PER_NODE,
  check(description) {
    readOptions(description.method);
    requireStableCfl(description);
  },
  create: createRbfSolver,
  haloDepth({ method, problem: { domain } }) {
    const options = readOptions(method);
    if (options.preset) return undefined;
    const { size } = defaultSize(domain.dimension, options);
    const sought = SEARCH * Math.max(size, polynomialExtrapolation(domain.dimension).maxCount);
    const ringsOf = (nodes: number): number => (domain.dimension === 1 ? nodes : Math.ceil(0.8 * Math.sqrt(nodes)));
    // Choosing the smooth nodes and each of the three stages reach across a stencil and a ghost's sources.
    return 4 * (ringsOf(size) + ringsOf(sought)) + HALO_DEPTH;
  },
  stencilAt: (cloud, node, options) => stencilAt(cloud, node, readOptions(options)),
};
