/** Frames of a cloud that adapts or moves, or of a baseline's grid, on the nodes of the starting cloud. */
import Flatbush from "flatbush";
import {
  boundsOfSegment,
  distanceToSegment,
  lengthOf,
  nearestFraction,
  type Segment,
} from "../../cloud/geometry/polygon.js";
import { cellLocator, interpolate, type Location, type Mesh } from "../../cloud/topology/mesh.js";
import { outlineOf } from "../../cloud/topology/sides.js";
import type { Water } from "../../problem/water.js";
import { sampleWater } from "../../simulation/sample.js";
import type { StoredWater } from "../read-run.js";

export type Terrain = Pick<Water, "mesh" | "bed">;

export function hasSameNodes(a: Mesh, b: Mesh): boolean {
  return a === b || (a.count === b.count && a.x.every((x, i) => x === b.x[i] && a.y[i] === b.y[i]));
}

/** Keeps what `derive` gives for as long as the nodes stay where they are. */
export function perMesh<T>(derive: (mesh: Mesh) => T): (mesh: Mesh) => T {
  let last: { mesh: Mesh; value: T } | undefined;
  return (mesh) => {
    if (!last || !hasSameNodes(last.mesh, mesh)) last = { mesh, value: derive(mesh) };
    return last.value;
  };
}

/** The mean over those nodes of a cell that count; NaN if none does. */
export function meanAmong(
  { nodes, weights }: Location,
  values: ArrayLike<number>,
  counts: (node: number) => boolean,
): number {
  let [sum, totalWeight] = [0, 0];
  for (let k = 0; k < nodes.length; k++) {
    if (weights[k] <= 0 || !counts(nodes[k])) continue;
    sum += weights[k] * values[nodes[k]];
    totalWeight += weights[k];
  }
  return sum / totalWeight;
}

/** Of the sides whose boxes are nearest to a point, this many are tried. */
const SIDES_TRIED = 4;

/** The nearest place on a mesh's boundary, if that is no further away than the side there is long. */
function boundaryLocator(mesh: Mesh): (x: number, y: number) => Location | undefined {
  const { x, y, count } = mesh;
  const ends = mesh.dimension === 2 ? outlineOf(mesh) : [0, count - 2].map((node) => [node, node + 1]);
  if (mesh.cells.length === 0) return () => undefined;
  const sides = ends.map(([a, b]): Segment => ({ ax: x[a], ay: y[a], bx: x[b], by: y[b] }));
  const index = new Flatbush(sides.length);
  for (const side of sides) index.add(...boundsOfSegment(side));
  index.finish();
  return (px, py) => {
    const distance = (k: number): number => distanceToSegment(sides[k], px, py);
    const nearest = index.neighbors(px, py, SIDES_TRIED).reduce((a, b) => (distance(b) < distance(a) ? b : a));
    if (distance(nearest) > lengthOf(sides[nearest])) return undefined;
    const along = nearestFraction(sides[nearest], px, py);
    return { nodes: ends[nearest], weights: [1 - along, along] };
  };
}

/** Where a mesh covers the water only, what lies beyond its shoreline is dry, however low. */
function isOnShoreline({ onShoreline }: Water, { nodes, weights }: Location): boolean {
  return onShoreline !== undefined && nodes.every((node, k) => weights[k] <= 0 || onShoreline[node]);
}

/** As for the maxima, the surface is carried over and the depth is taken from it, so that still water stays level. */
export function resampler({ mesh: cloud, bed }: Terrain): (water: StoredWater) => StoredWater {
  const locationsIn = perMesh((mesh) => {
    // A grid's outer centres stop short of the boundary, and particles cut its corners.
    const [inside, beside] = [cellLocator(mesh), boundaryLocator(mesh)];
    return Array.from(cloud.x, (x, i) => inside(x, cloud.y[i]) ?? beside(x, cloud.y[i]));
  });
  return (water) => {
    if (hasSameNodes(water.mesh, cloud)) return water;
    const locations = locationsIn(water.mesh);
    const [depth, u, v] = [0, 1, 2].map(() => new Float64Array(cloud.count));
    const surface = new Float32Array(bed);
    const isWet = (node: number): boolean => water.depth[node] > 0;
    locations.forEach((location, i) => {
      if (!location || isOnShoreline(water, location)) return;
      const sample = sampleWater(water, location, 0);
      // Beside a cliff the frame's own bed may stand above the water where the cloud's does not.
      const level = sample.depth > 0 ? sample.surface : meanAmong(location, water.surface, isWet);
      if (level > bed[i]) [surface[i], depth[i], u[i], v[i]] = [level, level - bed[i], sample.u, sample.v];
    });
    const fields = Object.entries(water.fields).map(([name, values]) => [
      name,
      Float32Array.from(locations, (location) => (location ? interpolate(location, values) : Number.NaN)),
    ]);
    return { time: water.time, mesh: cloud, bed, depth, surface, u, v, fields: Object.fromEntries(fields) };
  };
}
