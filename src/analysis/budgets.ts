/** Integrals over the water: its wet area, and its wave energy as `history.csv` has it. */
import type { Water } from "../problem/water.js";
import { areaOf, regionOf } from "./wet-region.js";

export { restingLevel, waveEnergy } from "../simulation/energy.js";

/** The area within the shoreline; in 1D, the length. */
export function wetArea(water: Water, wetDepth: number): number {
  return areaOf(water.mesh, regionOf(water, wetDepth));
}
