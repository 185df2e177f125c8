/** The bed and its friction, as functions of a moving particle's position. */
import type { Cloud } from "../../cloud/cloud.js";
import { boundsOf } from "../../cloud/geometry/polygon.js";
import { cellLocator, interpolate } from "../../cloud/topology/mesh.js";
import type { Field, Problem } from "../../problem/problem.js";
import { dragOf } from "../../problem/sources/list.js";

export interface Bathymetry {
  readonly bed: Field;
  /** See `dragOf`. */
  readonly drag?: Field;
}

/** An edge has a cliff if, halved this often towards its steepest part, it still holds this fraction of its relief. */
const HALVINGS = 4;
const CLIFF_FRACTION = 0.4;

/** Relief below this fraction of the whole bed's is round-off. */
const ROUND_OFF = 1e-9;

/** Ramps are marked on this many tiles a side, so that most particles need no search. */
const TILES = 256;

const tileOf = (at: number, from: number, to: number): number =>
  Math.min(TILES - 1, (((at - from) / (to - from)) * TILES) | 0);

/** Both fields take local coordinates, and are extended as constants behind a piston that draws back. */
export function bathymetryOf(problem: Problem, cloud: Cloud, nodeBeds: Float64Array): Bathymetry {
  const [x0, y0, x1, y1] = cloud.domain.bounds;
  const drag = dragOf(problem);
  const local =
    (field: Field): Field =>
    (x, y) =>
      field(x < 0 ? x0 : Math.min(x1, x + x0), y < 0 ? y0 : Math.min(y1, y + y0));
  return {
    bed: local(withRamps(problem.bed, cloud, nodeBeds)),
    drag: drag && local(drag),
  };
}

/**
 * The bed itself, except at a cliff, which becomes a ramp across the cloud's cell, as it does for a fixed cloud.
 * A particle that crossed the cliff itself would lift its surface at once by the whole height.
 */
function withRamps(bed: Field, cloud: Cloud, nodeBeds: Float64Array): Field {
  const { x, y, cells, dimension } = cloud;
  const corners = dimension + 1;
  const tolerance = ROUND_OFF * (nodeBeds.reduce((a, b) => Math.max(a, b)) - nodeBeds.reduce((a, b) => Math.min(a, b)));
  const atCliff = new Uint8Array(cloud.count);
  cells.forEach((a, k) => {
    const b = cells[k - (k % corners) + ((k + 1) % corners)];
    const along = (fraction: number): number => bed(x[a] + fraction * (x[b] - x[a]), y[a] + fraction * (y[b] - y[a]));
    if (hasCliff(along, nodeBeds[a], nodeBeds[b], tolerance)) atCliff[a] = atCliff[b] = 1;
  });
  const ramps = cells.filter((_, k) =>
    cells.subarray(k - (k % corners), k - (k % corners) + corners).some((node) => atCliff[node]),
  );
  if (ramps.length === 0) return bed;

  const [x0, y0, x1, y1] = cloud.domain.bounds;
  const isNearRamp = new Uint8Array(TILES * TILES);
  for (let k = 0; k < ramps.length; k += corners) {
    const [west, south, east, north] = boundsOf(
      Array.from(ramps.subarray(k, k + corners), (node) => [x[node], y[node]]),
    );
    for (let row = tileOf(south, y0, y1); row <= tileOf(north, y0, y1); row++) {
      isNearRamp.fill(1, row * TILES + tileOf(west, x0, x1), row * TILES + tileOf(east, x0, x1) + 1);
    }
  }
  const locate = cellLocator({ ...cloud, cells: ramps });
  return (px, py) => {
    const exact = bed(px, py);
    const location = isNearRamp[tileOf(py, y0, y1) * TILES + tileOf(px, x0, x1)] ? locate(px, py) : undefined;
    return location ? exact + interpolate(location, atCliff) * (interpolate(location, nodeBeds) - exact) : exact;
  };
}

function hasCliff(bedAt: (fraction: number) => number, start: number, end: number, tolerance: number): boolean {
  let [from, to, low, high, relief] = [0, 1, start, end, 0];
  for (let halving = 0; halving < HALVINGS; halving++) {
    const middle = bedAt((from + to) / 2);
    const [first, second] = [Math.abs(middle - low), Math.abs(high - middle)];
    relief = Math.max(relief, first + second);
    if (first > second) [to, high] = [(from + to) / 2, middle];
    else [from, low] = [(from + to) / 2, middle];
    if (Math.max(first, second) <= Math.max(tolerance, CLIFF_FRACTION * relief)) return false;
  }
  return true;
}
