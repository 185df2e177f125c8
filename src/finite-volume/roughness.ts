import { SlopeFit } from "../cloud/geometry/slope.js";
import type { UpwindArrays } from "./layout.js";

/** Steps up to this share of the bed's rise to a neighbour come from fitting a smooth bed on uneven nodes. */
const FIT_ERROR = 0.02;

/**
 * How far the bed is from being resolved at each node: the largest step, at a pair's midpoint, between the planes
 * fitted at its two nodes. It vanishes on a plane, and on a parabola over a lattice.
 */
export function measureRoughness(arrays: UpwindArrays, bed: Float64Array): void {
  const { SlotStart, SlotNode, SlotTwin, SlotReach, Roughness } = arrays;
  const atMidpoint = new Float64Array(SlotNode.length);
  for (let node = 0; node < bed.length; node++) {
    const fit = new SlopeFit();
    for (let slot = SlotStart[node]; slot < SlotStart[node + 1]; slot++) {
      fit.add(SlotReach[2 * slot], SlotReach[2 * slot + 1], (bed[SlotNode[slot]] - bed[node]) / 2);
    }
    for (let slot = SlotStart[node]; slot < SlotStart[node + 1]; slot++) {
      atMidpoint[slot] = bed[node] + fit.riseOver(SlotReach[2 * slot], SlotReach[2 * slot + 1]);
    }
  }
  for (let node = 0; node < bed.length; node++) {
    let step = 0;
    let rise = 0;
    for (let slot = SlotStart[node]; slot < SlotStart[node + 1]; slot++) {
      if (SlotNode[slot] === node) continue;
      step = Math.max(step, Math.abs(atMidpoint[slot] - atMidpoint[SlotTwin[slot]]));
      rise = Math.max(rise, Math.abs(bed[SlotNode[slot]] - bed[node]));
    }
    Roughness[node] = Math.max(0, step - FIT_ERROR * rise);
  }
}
