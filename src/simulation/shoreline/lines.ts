/** The shoreline, for every method: where the surface meets the bed, between a wet node and a dry one. */

import { type Neighbours, naturalNeighbours } from "../../cloud/topology/mesh.js";
import type { Water } from "../../problem/water.js";
import { ShoreLocator, type ShorePoint } from "./locator.js";
import { MAX_RINGS } from "./surface-fit.js";

export type { ShorePoint };

/** Water to the left. A closed line ends on its first point. In 1D each line is one point. */
export type ShoreLine = readonly ShorePoint[];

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

/** The cells around those that are partly wet, as far as the locator looks: all that a shoreline depends on. */
function cellsNearShore({ mesh: { cells, count, dimension }, depth }: Water, wetDepth: number): Uint32Array {
  // The ring in which each node lies, from 1.
  const rings = new Uint8Array(count).fill(MAX_RINGS + 1);
  for (let k = 0; k < cells.length; k += dimension + 1) {
    const isWet = depth[cells[k]] > wetDepth;
    if (depth[cells[k + 1]] > wetDepth !== isWet || depth[cells[k + dimension]] > wetDepth !== isWet)
      rings[cells[k]] = rings[cells[k + 1]] = rings[cells[k + dimension]] = 1;
  }
  const near: number[] = [];
  for (let ring = 1; ring <= MAX_RINGS; ring++) {
    for (let k = 0; k < cells.length; k += dimension + 1) {
      if (Math.min(rings[cells[k]], rings[cells[k + 1]], rings[cells[k + dimension]]) > ring) continue;
      for (let corner = k; corner <= k + dimension; corner++) {
        if (ring === MAX_RINGS) near.push(cells[corner]);
        else rings[cells[corner]] = Math.min(rings[cells[corner]], ring + 1);
      }
    }
  }
  return new Uint32Array(near);
}

/** The cells that the shoreline may cross, and where it crosses their edges. */
export function crossingFinder(
  water: Water,
  wetDepth: number,
): { cells: Uint32Array; between(wet: number, dry: number): ShorePoint } {
  const cells = cellsNearShore(water, wetDepth);
  const locator = new ShoreLocator(water, naturalNeighbours({ ...water.mesh, cells }), wetDepth);
  return { cells, between: (wet, dry) => locator.between(wet, dry) };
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
