import { InputError } from "../../errors.js";
import { UPWIND_REACH } from "../../finite-volume/halo.js";
import { MAX_WORKSPACE_BYTES } from "../../kernels/workspace.js";
import { refuseMovingBed, requireStableCfl } from "../../solver/options.js";
import type { Method } from "../../solver/solver.js";
import { AdaptiveSolver } from "./adaptive.js";
import { INTEGRATORS } from "./integrators.js";
import { readOptions } from "./options.js";
import { FpmSolver } from "./solver.js";
import { stencilAt } from "./stencil.js";

/** What a node with six neighbours takes of the kernels' memory. */
const WORKSPACE_BYTES_PER_NODE = 710;

export const fpm: Method = {
  name: "fpm",
  defaultCfl: 0.9,
  bytesPerNode: 1300,
  maxNodes: MAX_WORKSPACE_BYTES / WORKSPACE_BYTES_PER_NODE,
  check(description) {
    const { localSteps } = readOptions(description.method);
    requireStableCfl(description);
    if (description.adapt) refuseMovingBed(description, "adapt");
    if (localSteps && description.time.step)
      throw new InputError("time.step: method.localSteps gives each node its own");
  },
  create(setup) {
    const options = readOptions(setup.options);
    return setup.adapt ? new AdaptiveSolver(setup, setup.adapt, options) : new FpmSolver(setup, options);
  },
  reach({ method }) {
    const { preset, integrator = "hancock" } = readOptions(method);
    return preset ? undefined : UPWIND_REACH * (integrator === "hancock" ? 1 : INTEGRATORS[integrator].length);
  },
  stencilAt,
};
