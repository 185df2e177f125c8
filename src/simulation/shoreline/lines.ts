/** The shoreline, for every method: where the surface meets the bed, between a wet node and a dry one. */

import { SlopeFit } from "../../cloud/geometry/slope.js";
import { type Neighbours, naturalNeighbours } from "../../cloud/topology/mesh.js";
import type { Water } from "../../problem/water.js";

export interface ShorePoint {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

/** Water to the left. A closed line ends on its first point. In 1D each line is one point. */
export type ShoreLine = readonly ShorePoint[];

/** A shoreline particle counts unless it is this many times higher over a wet neighbour's bed than that one's surface reaches. */
const PARTICLE_LEEWAY = 1.5;

/**
 * Carries the surface on from `wet` until it meets the bed, or reaches `dry`. It keeps the slope that it has among the
 * wet neighbours if that falls, and is level otherwise: a film parallel to a cliff says nothing of how far it climbs.
 */
export function shoreBetween(
  water: Water,
  neighbours: Neighbours,
  wetDepth: number,
  wet: number,
  dry: number,
): ShorePoint {
  const { bed, depth } = water;
  const { x, y } = water.mesh;
  const surface = new SlopeFit();
  for (let k = neighbours.start[wet]; k < neighbours.start[wet + 1]; k++) {
    const other = neighbours.nodes[k];
    if (depth[other] <= wetDepth) continue;
    surface.add(x[other] - x[wet], y[other] - y[wet], bed[other] + depth[other] - (bed[wet] + depth[wet]));
  }
  const [dx, dy, dz] = [x[dry] - x[wet], y[dry] - y[wet], bed[dry] - bed[wet]];
  const rise = surface.riseOver(dx, dy);
  const isReached = dz <= PARTICLE_LEEWAY * (depth[wet] + Math.max(0, rise));
  if (water.onShoreline?.[dry] && isReached) return { x: x[dry], y: y[dry], z: bed[dry] };
  const closing = dz - Math.min(0, rise);
  const share = closing > depth[wet] ? depth[wet] / closing : 1;
  return { x: x[wet] + share * dx, y: y[wet] + share * dy, z: bed[wet] + share * dz };
}

/** The wet nodes beside one that is not, in order. */
export function shoreNodesOf(depth: Float64Array, { start, nodes }: Neighbours, wetDepth: number): Uint32Array {
  const found: number[] = [];
  for (let node = 0; node < depth.length; node++) {
    if (!(depth[node] > wetDepth)) continue;
    let k = start[node];
    while (k < start[node + 1] && depth[nodes[k]] > wetDepth) k++;
    if (k < start[node + 1]) found.push(node);
  }
  return new Uint32Array(found);
}

/** The cells at the nodes of those that are partly wet: all that a shoreline depends on. */
function cellsNearShore({ mesh: { cells, count, dimension }, depth }: Water, wetDepth: number): Uint32Array {
  const isNear = new Uint8Array(count);
  for (let k = 0; k < cells.length; k += dimension + 1) {
    const isWet = depth[cells[k]] > wetDepth;
    if (depth[cells[k + 1]] > wetDepth !== isWet || depth[cells[k + dimension]] > wetDepth !== isWet)
      isNear[cells[k]] = isNear[cells[k + 1]] = isNear[cells[k + dimension]] = 1;
  }
  const near: number[] = [];
  for (let k = 0; k < cells.length; k += dimension + 1) {
    if (isNear[cells[k]] || isNear[cells[k + 1]] || isNear[cells[k + dimension]])
      near.push(...cells.subarray(k, k + dimension + 1));
  }
  return new Uint32Array(near);
}

/** The cells that the shoreline may cross, and where it crosses their edges. */
export function crossingFinder(
  water: Water,
  wetDepth: number,
): { cells: Uint32Array; between(wet: number, dry: number): ShorePoint } {
  const cells = cellsNearShore(water, wetDepth);
  const neighbours = naturalNeighbours({ ...water.mesh, cells });
  return { cells, between: (wet, dry) => shoreBetween(water, neighbours, wetDepth, wet, dry) };
}

/** The lines between the nodes that are deeper than `wetDepth` and the others. */
export function shorelineOf(water: Water, wetDepth: number): ShoreLine[] {
  const { count, dimension } = water.mesh;
  const { cells, between } = crossingFinder(water, wetDepth);
  const isWet = (node: number): boolean => water.depth[node] > wetDepth;
  // A crossing is named by its wet node and its dry one.
  const crossing = (a: number, b: number): number => (isWet(a) ? a * count + b : b * count + a);
  const pointOf = (key: number): ShorePoint => between(Math.floor(key / count), key % count);

  const lines: ShoreLine[] = [];
  const following = new Map<number, number>();
  for (let k = 0; k < cells.length; k += dimension + 1) {
    const [a, b, c] = [cells[k], cells[k + 1], cells[k + dimension]];
    if (isWet(a) === isWet(b) && isWet(b) === isWet(c)) continue;
    if (dimension === 1) {
      lines.push([pointOf(crossing(a, b))]);
      continue;
    }
    const [lone, next, previous] = isWet(b) === isWet(c) ? [a, b, c] : isWet(c) === isWet(a) ? [b, c, a] : [c, a, b];
    if (isWet(lone)) following.set(crossing(lone, next), crossing(lone, previous));
    else following.set(crossing(lone, previous), crossing(lone, next));
  }

  // Lines that start on the domain's boundary go first; what is left is loops.
  const reached = new Set(following.values());
  const starts = [...following.keys()];
  for (const start of [...starts.filter((key) => !reached.has(key)), ...starts]) {
    if (!following.has(start)) continue;
    const line = [pointOf(start)];
    for (let key = start, next = following.get(key); next !== undefined; key = next, next = following.get(key)) {
      following.delete(key);
      const [last, point] = [line[line.length - 1], pointOf(next)];
      // Several edges end at each particle of a shoreline.
      if (!water.onShoreline || point.x !== last.x || point.y !== last.y) line.push(point);
    }
    lines.push(line);
  }
  return lines;
}
