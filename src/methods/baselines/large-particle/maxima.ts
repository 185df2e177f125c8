/** Maxima at the fixed nodes of the case's cloud, from a moving grid that covers land and water. */
import type { Water } from "../../../problem/water.js";
import type { SolverSetup } from "../../../solver/method.js";
import type { Maxima } from "../../../solver/solver.js";

/** Interpolates surface and velocity between wet nodes. Beside a dry node, the wet one's surface is taken as level. */
export function updateMaxima(maxima: Maxima, water: Water, { cloud, start, wetDepth }: SolverSetup): void {
  const { bed, depth, u } = water;
  const { x, count } = water.mesh;
  for (let k = 0, i = 0; k < cloud.count; k++) {
    while (i < count - 2 && x[i + 1] < cloud.x[k]) i++;
    const west = depth[i] > wetDepth ? i : i + 1;
    const east = depth[i + 1] > wetDepth ? i + 1 : i;
    if (west > east) continue;
    const fraction = (cloud.x[k] - x[i]) / (x[i + 1] - x[i]);
    const surface = (1 - fraction) * (bed[west] + depth[west]) + fraction * (bed[east] + depth[east]);
    // Where the bed drops away from the last wet node, a level surface would stand over dry land.
    const h = Math.min(surface - start.bed[k], west === east ? depth[west] : Infinity);
    if (h <= wetDepth) continue;
    maxima.depth[k] = Math.max(maxima.depth[k], h);
    maxima.speed[k] = Math.max(maxima.speed[k], Math.abs(u[west] + fraction * (u[east] - u[west])));
  }
}
