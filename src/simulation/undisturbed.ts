import type { Mesh } from "../cloud/topology/mesh.js";
import type { Problem } from "../problem/problem.js";

/** The bed and the depth before any source, which tell land from sea. */
export interface Undisturbed {
  readonly bed: Float64Array;
  readonly depth: Float64Array;
}

export function undisturbedAt(problem: Problem, { x, y }: Pick<Mesh, "x" | "y">): Undisturbed {
  const { undisturbedBed = problem.bed, seaLevel = problem.initial.surface } = problem;
  const bed = x.map((_, node) => undisturbedBed(x[node], y[node]));
  return { bed, depth: bed.map((z, node) => Math.max(0, seaLevel(x[node], y[node]) - z)) };
}
