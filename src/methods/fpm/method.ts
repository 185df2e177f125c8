import { InputError } from "../../errors.js";
import { HALO_DEPTH } from "../../finite-volume/halo.js";
import { MAX_WORKSPACE_BYTES } from "../../kernels/workspace.js";
import { SOURCE_TERMS } from "../../problem/sources/list.js";
import type { Method } from "../../solver/method.js";
import { requireStableCfl } from "../../solver/options.js";
import { BASIC_BOUNDARIES } from "../../solver/support.js";
import { INTEGRATORS } from "../../time/integrators.js";
import { AdaptiveSolver } from "./adaptive.js";
import { readOptions } from "./options.js";
import { createFpmSolver } from "./solver.js";
import { stencilAt } from "./stencil.js";

/** What a node with six neighbours takes of the kernels' memory. */
const WORKSPACE_BYTES_PER_NODE = 710;

export const fpm: Method = {
  name: "fpm",
  presets: ["paper"],
  supports: [
    ...BASIC_BOUNDARIES,
    ...SOURCE_TERMS.map(({ key }) => key),
    ...["boundaries.periodic", "boundaries.slip", "bedMotion", "adapt", "output.fields"],
  ],
  defaultCfl: 0.9,
  bytesPerNode: 1300,
  maxNodes: MAX_WORKSPACE_BYTES / WORKSPACE_BYTES_PER_NODE,
  check(description) {
    const { localSteps } = readOptions(description.method);
    requireStableCfl(description);
    if (description.adapt && description.problem.bedMotion)
      throw new InputError("source: adapt cannot follow a bed that moves after t = 0; use a fixed cloud");
    if (localSteps && description.time.step)
      throw new InputError("time.step: method.localSteps gives each node its own");
  },
  create(setup) {
    const options = readOptions(setup.options);
    return setup.adapt ? new AdaptiveSolver(setup, setup.adapt, options) : createFpmSolver(setup, options);
  },
  haloDepth({ method }) {
    const { preset, integrator = "hancock" } = readOptions(method);
    return preset ? undefined : HALO_DEPTH * INTEGRATORS[integrator].stages.length;
  },
  isHybrid: (method) => readOptions(method).preset !== undefined,
  likelyCause: (method) =>
    readOptions(method).preset && "the preset fpm:paper, which is not conservative; fpm is robust",
  stencilAt,
};
