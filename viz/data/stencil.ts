/** Stencils need the methods' code, so this is loaded only when a node is picked. */
import { type NodeStencil, type StoredWater, stencilFinder } from "strandline";
import { type Run, remembered } from "./run.js";

const finderOf = remembered((_cells: ArrayBufferLike, run: Run, { mesh }: StoredWater) =>
  stencilFinder(run.progress.summary.case, mesh),
);

export function stencilOf(run: Run, water: StoredWater, node: number): NodeStencil | undefined {
  return finderOf(water.mesh.cells.buffer, run, water)(node);
}
