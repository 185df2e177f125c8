/** The shape and the colours of the water's sheet. */
import { measuresOf, type Range } from "../data/measures.js";
import type { Shown } from "../data/run.js";
import type { Framing } from "./framing.js";

/** Water shows the land through it up to this fraction of the greatest depth. */
const CLEAR = 0.02;

const NO_VALUE = -2;

/**
 * A dry node beside the water takes the mean surface and value of its wet neighbours, but stays at or below its bed.
 * The sheet then runs on into the land, and ends where its depth changes sign: between nodes, as the shoreline does.
 */
export function waterSheet({ run, water, values }: Shown, framing: Framing, [low, high]: Range) {
  const { mesh, bed, depth, surface } = water;
  const { cells, count } = mesh;
  const { wetDepth } = run;
  const [levels, sums, neighbours] = [0, 1, 2].map(() => new Float64Array(count));
  for (let k = 0; k < cells.length; k++) {
    const dry = cells[k];
    if (depth[dry] > wetDepth) continue;
    for (let corner = k - (k % 3), end = corner + 3; corner < end; corner++) {
      if (depth[cells[corner]] <= wetDepth) continue;
      levels[dry] += surface[cells[corner]];
      sums[dry] += values[cells[corner]];
      neighbours[dry]++;
    }
  }

  const solid = Math.max(wetDepth, CLEAR * measuresOf(run).depth);
  const [heights, readings] = [new Float32Array(count), new Float32Array(2 * count)];
  for (let node = 0; node < count; node++) {
    const isBeside = neighbours[node] > 0;
    const isWet = depth[node] > wetDepth;
    // Particles are the shoreline themselves.
    const below = isBeside && !water.onShoreline?.[node] ? Math.min(0, levels[node] / neighbours[node] - bed[node]) : 0;
    const fraction = ((isBeside ? sums[node] / neighbours[node] : values[node]) - low) / (high - low);
    heights[node] = isWet ? framing.surface(surface[node], depth[node]) : framing.z(bed[node] + below);
    readings[2 * node] = Number.isNaN(fraction) ? NO_VALUE : Math.max(0, Math.min(1, fraction));
    readings[2 * node + 1] = (isWet ? depth[node] : below) / solid;
  }
  return { heights, readings };
}
