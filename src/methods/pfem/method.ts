import { InputError } from "../../errors.js";
import { MAX_WORKSPACE_BYTES } from "../../kernels/workspace.js";
import type { Method } from "../../solver/method.js";
import { requireStableCfl } from "../../solver/options.js";
import { BASIC_BOUNDARIES, INVISCID_SOURCES } from "../../solver/support.js";
import { readOptions } from "./options.js";
import { PaperSolver } from "./paper/solver.js";
import { PfemSolver } from "./solver.js";
import { stencilAt } from "./stencil.js";

/** What a node of the starting cloud takes of the kernels' memory, with room for a second particle. */
const WORKSPACE_BYTES_PER_NODE = 1050;

export const pfem: Method = {
  name: "pfem",
  presets: ["paper"],
  supports: [...BASIC_BOUNDARIES, ...INVISCID_SOURCES, "boundaries.periodic"],
  defaultCfl: 0.9,
  bytesPerNode: 1600,
  maxNodes: MAX_WORKSPACE_BYTES / WORKSPACE_BYTES_PER_NODE,
  check(description) {
    const { preset } = readOptions(description.method);
    requireStableCfl(description);
    for (const [name, side] of Object.entries(description.problem.boundaries)) {
      const refuse = (key: string, reason: string): never => {
        throw new InputError(`boundaries.${name}${key}: ${reason}`);
      };
      if (side.type === "piston" && side.until)
        refuse(".until", "pfem moves a piston, which cannot then open; set its velocity to 0 instead");
      if (preset && side.type !== "wall" && side.type !== "piston") {
        refuse("", `pfem:paper has only walls and pistons, as it inserts no particles; use pfem for ${side.type}`);
      }
    }
  },
  create(setup) {
    const options = readOptions(setup.options);
    return options.preset ? new PaperSolver(setup, options) : new PfemSolver(setup, options);
  },
  likelyCause: (method) =>
    readOptions(method).preset &&
    "the preset pfem:paper, whose merging and alpha shape do not conserve mass; pfem is robust",
  stencilAt,
};
