/** Parts of the water in 1D, so that gauges and run-up need not search the whole of a moving grid after each step. */
import type { Box } from "../../../cloud/geometry/polygon.js";
import type { Water } from "../../../problem/water.js";
import { segments } from "./uniform-grid.js";

/** The water from one node to another, as views of the same arrays. */
export function sliceWater({ mesh, bed, depth, u, v, onShoreline }: Water, first: number, last: number): Water {
  const count = last - first + 1;
  const cut = (values: Float64Array): Float64Array => values.subarray(first, last + 1);
  return {
    mesh: { dimension: 1, count, x: cut(mesh.x), y: cut(mesh.y), area: cut(mesh.area), cells: segments(count) },
    bed: cut(bed),
    depth: cut(depth),
    u: cut(u),
    v: cut(v),
    onShoreline: onShoreline?.subarray(first, last + 1),
  };
}

/** The shortest range of nodes that holds every shoreline that may lie in the box and above a level, with the nodes that locate it. */
export function shorelinePatch(water: Water, wetDepth: number, above: number, [west, , east]: Box): Water {
  const { bed, depth } = water;
  const { x, count } = water.mesh;
  let [from, to] = [count, -1];
  for (let i = 0; i < count - 1; i++) {
    if (depth[i] > wetDepth === depth[i + 1] > wetDepth) continue;
    if (Math.max(bed[i], bed[i + 1]) > above && x[i + 1] >= west && x[i] <= east) [from, to] = [Math.min(from, i), i];
  }
  return from > to ? sliceWater(water, 0, 0) : sliceWater(water, Math.max(0, from - 4), Math.min(count - 1, to + 5));
}
