import type { Share } from "../cloud/subdomain.js";
import { BLOCK_NODES, Fpm, HOLDS_WATER } from "../kernels/assembly/layout.js";
import type { UpwindArrays } from "./layout.js";

/** The rings of neighbours that reach a node in one step: its drained fluxes, their states, their slopes, and the bed's roughness there. */
export const UPWIND_REACH = 5;

/** Gives each node of the halo all that the last pass left at its owner's. */
export function completeHalo(share: Share, { Context, State, Friction, Depth, U, V, BlockFlags }: UpwindArrays): void {
  const hasFriction = Friction.length > 0;
  const read = (node: number, into: Float64Array, at: number): void => {
    for (let k = 0; k < 4; k++) into[at + k] = State[4 * node + k];
    if (hasFriction) into[at + 4] = Friction[2 * node + 1];
  };
  const write = (node: number, from: Float64Array, at: number): void => {
    for (let k = 0; k < 4; k++) State[4 * node + k] = from[at + k];
    if (hasFriction) Friction[2 * node + 1] = from[at + 4];
    Depth[node] = from[at];
    U[node] = from[at + 2];
    V[node] = from[at + 3];
    if (!(from[at] <= Context[Fpm.DryDepth])) BlockFlags[(node / BLOCK_NODES) | 0] |= HOLDS_WATER;
  };
  share.complete(hasFriction ? 5 : 4, read, write);
}
