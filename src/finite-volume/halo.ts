import type { Subdomain } from "../cloud/subdomain.js";
import { BLOCK_NODES } from "../kernels/assembly/layout.js";
import { strideOf } from "../kernels/fields.js";
import { blockOf } from "./layout.js";
import type { Memory } from "./memory.js";

/** The rings of neighbours that one stage depends on: the limited fluxes, their states, their gradients, and the bed's steps there. */
export const HALO_DEPTH = 5;

/** Returns a function that gives each node of the halo its owner's values of the fields marked `halo`. */
export function haloExchange(
  subdomain: Subdomain,
  { fields, arrays }: Memory,
  dryDepth: number,
  wetDepth: number,
): () => void {
  const parts = fields.withRole("halo").map(({ field, values }) => ({ stride: strideOf(field), values }));
  const width = parts.reduce((sum, { stride }) => sum + stride, 0);
  const read = (node: number, into: Float64Array, start: number): void => {
    let at = start;
    for (const { stride, values } of parts) for (let k = 0; k < stride; k++) into[at++] = values[stride * node + k];
  };
  const write = (node: number, from: Float64Array, start: number): void => {
    let at = start;
    for (const { stride, values } of parts) for (let k = 0; k < stride; k++) values[stride * node + k] = from[at++];
    if (!(arrays.depth[node] <= dryDepth)) arrays.holdsWater[blockOf(node)] = 1;
    const bit = 1 << (node % BLOCK_NODES);
    if (arrays.depth[node] > wetDepth) arrays.wetMask[blockOf(node)] |= bit;
    else arrays.wetMask[blockOf(node)] &= ~bit;
  };
  return () => subdomain.exchange(width, read, write);
}
