import { InputError } from "../errors.js";
import { methodFor } from "../methods/registry.js";
import { type Case, nameOfMethod } from "../problem/problem.js";
import type { Cluster } from "../simulation/simulation.js";
import type { World } from "./mpi.js";
import { SplitSolver } from "./split-solver.js";

/** Rank 0 lays the whole cloud and keeps its mesh, which takes this many bytes a node; and its largest message holds this many nodes. */
const LEADER_BYTES_PER_NODE = 500;
const MAX_NODES = 4e7;

/** The ranks as the time loop on rank 0 sees them. */
export function clusterOf(world: World, description: Case): Cluster {
  const method = methodFor(description);
  const { problem, adapt } = description;
  const haloDepth = method.haloDepth?.(description);
  if (haloDepth === undefined)
    throw new InputError(
      `--mpi splits fpm and rbf-fd, not ${nameOfMethod(description.method)}; sweep --mpi takes any method`,
    );
  const periodic = Object.keys(problem.boundaries).find((name) => problem.boundaries[name].type === "periodic");
  const asked = {
    adapt,
    viscosity: problem.viscosity,
    "method.localSteps": description.method.localSteps,
    [`boundaries.${periodic}`]: periodic,
  };
  const refused = Object.keys(asked).find((key) => asked[key]);
  if (refused) throw new InputError(`${refused}: a cloud that is split with --mpi cannot have this`);
  let solver: SplitSolver;
  return {
    method: {
      ...method,
      bytesPerNode: LEADER_BYTES_PER_NODE + method.bytesPerNode / world.size,
      maxNodes: Math.min(MAX_NODES, method.maxNodes * world.size),
      create(setup) {
        if (setup.cloud.count < world.size)
          throw new InputError(`--mpi: there are ${world.size} ranks and only ${setup.cloud.count} nodes`);
        solver = new SplitSolver(world, description, setup, haloDepth);
        return solver;
      },
    },
    get ranks() {
      return solver.ranks;
    },
    attach: (probe, settings) => solver.attach(probe, settings),
  };
}
