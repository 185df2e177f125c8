import { InputError } from "../errors.js";
import { findMethod } from "../methods/registry.js";
import { type Case, nameOfMethod } from "../problem/problem.js";
import type { Method } from "../solver/solver.js";
import type { World } from "./mpi.js";
import { SplitSolver } from "./split-solver.js";

/** Rank 0 lays the whole cloud and keeps its mesh, which takes this many bytes a node; and its largest message holds this many nodes. */
const LEADER_BYTES_PER_NODE = 500;
const MOST_NODES = 4e7;

/** The case's method, with its cloud split between the ranks. */
export function splitMethod(world: World, description: Case): Method {
  const method = findMethod(description.method.name);
  method.check(description);
  const { problem, adapt } = description;
  const rings = method.reach?.(description);
  if (rings === undefined)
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
  return {
    ...method,
    bytesPerNode: LEADER_BYTES_PER_NODE + method.bytesPerNode / world.size,
    maxNodes: Math.min(MOST_NODES, method.maxNodes * world.size),
    create(setup) {
      if (setup.cloud.count < world.size)
        throw new InputError(`--mpi: there are ${world.size} ranks and only ${setup.cloud.count} nodes`);
      return new SplitSolver(world, description, setup, rings);
    },
  };
}
