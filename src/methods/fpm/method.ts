import { InputError } from "../../errors.js";
import { MAX_WORKSPACE_BYTES } from "../../kernels/workspace.js";
import { requireStableCfl } from "../../problem/options.js";
import type { Method } from "../../problem/solver.js";
import { UpwindSolver } from "../../upwind/solver.js";

/** What a node with six neighbours takes of the kernels' memory. */
const WORKSPACE_BYTES_PER_NODE = 700;

export const fpm: Method = {
  name: "fpm",
  defaultCfl: 0.9,
  bytesPerNode: 1300,
  maxNodes: MAX_WORKSPACE_BYTES / WORKSPACE_BYTES_PER_NODE,
  check(description) {
    const { name, preset, ...options } = description.method;
    if (preset !== undefined) throw new InputError(`method.preset: ${name} has no preset "${preset}"`);
    for (const option of Object.keys(options)) throw new InputError(`method.${option}: ${name} has no such option`);
    requireStableCfl(description);
  },
  create: (setup) => new UpwindSolver(setup, {}),
};
