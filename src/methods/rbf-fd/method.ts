import { InputError } from "../../errors.js";
import { HALO_DEPTH } from "../../finite-volume/halo.js";
import { MAX_WORKSPACE_BYTES } from "../../kernels/workspace.js";
import type { Method } from "../../solver/method.js";
import { requireStableCfl } from "../../solver/options.js";
import { BASIC_BOUNDARIES, INVISCID_SOURCES } from "../../solver/support.js";
import { orderFrom, TABLEAUX } from "../../time/tableaux.js";
import { polynomialExtrapolation } from "./extrapolation.js";
import { defaultSize, PRESETS, readOptions, stencilShapeOf } from "./options.js";
import { SEARCH } from "./shore.js";
import { createRbfSolver } from "./solver.js";
import { stencilAt } from "./stencil.js";

/** Bytes of the kernels' memory, the finite-volume scheme's part included; and those that set-up needs besides. */
const WORKSPACE_BYTES = { node: 930, stage: 32, entry: 28, faces: 1350 };
const SETUP_BYTES = { node: 600, entry: 32, faces: 1350 };

function footprintOf(size: number, stages: number, hasFaces: boolean): Pick<Method, "bytesPerNode" | "maxNodes"> {
  const [workspace, setup] = [WORKSPACE_BYTES, SETUP_BYTES].map(
    ({ node, entry, faces }) => node + entry * size + (hasFaces ? faces : 0),
  );
  const inKernels = workspace + WORKSPACE_BYTES.stage * stages;
  return { bytesPerNode: inKernels + setup, maxNodes: MAX_WORKSPACE_BYTES / inKernels };
}

export const rbfFd: Method = {
  name: "rbf-fd",
  presets: PRESETS,
  supports: [...BASIC_BOUNDARIES, ...INVISCID_SOURCES, "boundaries.periodic", "bedMotion", "output.fields"],
  defaultCfl: 0.9,
  ...footprintOf(defaultSize(2, 2), TABLEAUX[3].length, false),
  footprint({ method, problem }) {
    const options = readOptions(method);
    const { degree, size } = stencilShapeOf(problem.domain.dimension, options);
    return footprintOf(size, TABLEAUX[orderFrom(degree)].length, options.preset === "conservative");
  },
  check(description) {
    readOptions(description.method);
    requireStableCfl(description);
    const indicator = description.output.fields?.find((name) => name !== "scheme");
    if (indicator) throw new InputError(`output.fields: rbf-fd has no ${indicator}, only scheme; use fpm`);
  },
  create: createRbfSolver,
  haloDepth({ method, problem: { domain } }) {
    const options = readOptions(method);
    if (options.preset === "paper") return undefined;
    const { degree, size } = stencilShapeOf(domain.dimension, options);
    const sought = SEARCH * Math.max(size, polynomialExtrapolation(domain.dimension).maxCount);
    const ringsOf = (nodes: number): number => (domain.dimension === 1 ? nodes : Math.ceil(0.8 * Math.sqrt(nodes)));
    const stages = TABLEAUX[orderFrom(degree)].length;
    // The indicator, its margin and each stage reach across a stencil, and so do the faces or else a ghost's sources.
    const reach = options.preset ? (stages + 4) * ringsOf(size) : (stages + 1) * (ringsOf(size) + ringsOf(sought));
    return reach + HALO_DEPTH;
  },
  isHybrid: () => true,
  likelyCause(method) {
    const { preset, fallback, unbalanced, hyperviscosity, kernel, shape, power } = readOptions(method);
    if (!fallback) return "method.fallback: false, since RBF-FD alone cannot carry a bore or a rough shore";
    if (unbalanced) return "method.unbalanced, whose false force moves still water";
    if ((kernel ?? shape ?? power) !== undefined)
      return "method.kernel or its shape, for which the damping was not chosen";
    if (hyperviscosity < 1) return "method.hyperviscosity, which is too weak to keep central stencils stable";
    return preset === "paper"
      ? "the preset rbf-fd:paper, which is for smooth waves; rbf-fd:conservative is robust"
      : undefined;
  },
  stencilAt: (cloud, node, options) => stencilAt(cloud, node, readOptions(options)),
};
