import { type Mesh, type Neighbours, naturalNeighbours } from "../../cloud/topology/mesh.js";
import type { Archive } from "../../solver/archive.js";
import type { Solver } from "../../solver/solver.js";

/** Looks at the water at the start, and after each step at which it is due. */
export interface Observer {
  /** Its schedule. Without one it is due at every step. */
  isDue?(time: number): boolean;
  observe(time: number): void;
  persist(archive: Archive): void;
}

/** Something worked out from the solver's mesh, and worked out again only when the mesh has changed. */
export function perGeometry<T>(solver: Solver, compute: () => T): () => T {
  let known: { version: number; value: T } | undefined;
  return () => {
    if (known?.version !== solver.geometryVersion) known = { version: solver.geometryVersion, value: compute() };
    return known.value;
  };
}

/** Likewise for what a moving bed under a fixed `cloud` leaves as it is. */
export function perMesh<T>(solver: Solver, cloud: Mesh, compute: () => T): () => T {
  const current = perGeometry(solver, compute);
  let onCloud: T | undefined;
  return () => {
    if (solver.water.mesh !== cloud || !solver.moveBed) return current();
    onCloud ??= compute();
    return onCloud;
  };
}

const knownNeighbours = new WeakMap<Solver, () => Neighbours>();

/** The natural neighbours in the solver's mesh, which its observers share. */
export function neighboursOf(solver: Solver, cloud: Mesh): () => Neighbours {
  let last: Neighbours | undefined;
  const find = (): Neighbours => {
    const { mesh } = solver.water;
    // A grid on a line keeps its order as it moves.
    if (!(solver.ownGrid && mesh.dimension === 1 && last?.start.length === mesh.count + 1))
      last = naturalNeighbours(mesh);
    return last;
  };
  const neighbours = knownNeighbours.get(solver) ?? perMesh(solver, cloud, find);
  knownNeighbours.set(solver, neighbours);
  return neighbours;
}

/** The k-th multiple of an interval, as a person would write it: 0.3, not 0.30000000000000004. */
export function multipleOf(interval: number, k: number): number {
  return Number((k * interval).toPrecision(15));
}
