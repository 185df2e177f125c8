/** Scattered points, linear on their Delaunay triangles. */
import Delaunator from "delaunator";
import { type Box, leftOf, type Point } from "../../cloud/geometry/polygon.js";
import { cellLocator, interpolate } from "../../cloud/topology/mesh.js";
import type { Field } from "../../problem/problem.js";
import type { Surface } from "./terrain.js";
import type { Scatter } from "./xyz.js";

/** Within this fraction of the extent from the hull, round-off decides what is inside, and a walk cannot. */
const HULL_TOLERANCE = 1e-5;

export function scatterSurface(points: Scatter, fill: true | number | undefined): Surface {
  const { x, y, z } = filled(points, fill);
  const [[west, east], [south, north]] = [x, y].map((axis) => [
    axis.reduce((a, b) => Math.min(a, b), Infinity),
    axis.reduce((a, b) => Math.max(a, b), -Infinity),
  ]);
  const extent: Box = [west, south, east, north];
  const local = new Float64Array(2 * x.length).map((_, k) => (k % 2 ? y[k >> 1] - south : x[k >> 1] - west));
  const mesh = new Delaunator(local);
  let locator: ReturnType<typeof cellLocator> | undefined;
  const locate: ReturnType<typeof cellLocator> = (px, py) => {
    locator ??= cellLocator({ dimension: 2, count: x.length, x, y, cells: mesh.triangles });
    return locator(px, py);
  };
  const searched: Field = (px, py) => {
    const location = locate(px, py);
    return location ? interpolate(location, z) : Number.NaN;
  };
  return {
    extent,
    at: mesh.triangles.length > 0 ? walker({ x, y, z }, mesh, extent, searched) : searched,
    covers: (px, py) => locate(px, py) !== undefined,
    *holes(): Generator<Point> {
      for (let k = 0; k < z.length; k++) if (Number.isNaN(z[k])) yield [x[k], y[k]];
    },
  };
}

function filled({ x, y, z }: Scatter, fill: true | number | undefined): Scatter {
  if (fill === undefined) return { x, y, z };
  if (fill !== true) return { x, y, z: z.map((value) => (Number.isNaN(value) ? fill : value)) };
  const known = (values: Float64Array): Float64Array => values.filter((_, k) => !Number.isNaN(z[k]));
  return { x: known(x), y: known(y), z: known(z) };
}

/** Walks towards a place from a triangle near it, which allocates nothing. What it cannot settle is `searched`. */
function walker(
  { x, y, z }: Scatter,
  { triangles, halfedges }: Pick<Delaunator<Float64Array>, "triangles" | "halfedges">,
  [west, south, east, north]: Box,
  searched: Field,
): Field {
  const side = Math.ceil(Math.sqrt(x.length / 2));
  const slot = (fraction: number): number => Math.max(0, Math.min(side - 1, Math.floor(side * fraction)));
  const bucketOf: Field = (px, py) => side * slot((py - south) / (north - south)) + slot((px - west) / (east - west));
  const starts = new Int32Array(side * side).fill(-1);
  for (let k = 0; k < triangles.length; k++) starts[bucketOf(x[triangles[k]], y[triangles[k]])] = k - (k % 3);
  for (let k = 0; k < starts.length; k++) if (starts[k] < 0) starts[k] = starts[k - 1] ?? 0;
  const tolerance = HULL_TOLERANCE * Math.max(east - west, north - south);

  return (px, py) => {
    if (!(px >= west - tolerance && px <= east + tolerance && py >= south - tolerance && py <= north + tolerance))
      return Number.NaN;
    let first = starts[bucketOf(px, py)];
    for (let steps = 0; steps < 8 * side; steps++) {
      const a = triangles[first];
      const b = triangles[first + 1];
      const c = triangles[first + 2];
      // The triangles turn clockwise.
      const ofC = -leftOf(x[a], y[a], x[b], y[b], px, py);
      const ofA = -leftOf(x[b], y[b], x[c], y[c], px, py);
      const ofB = -leftOf(x[c], y[c], x[a], y[a], px, py);
      const min = Math.min(ofA, ofB, ofC);
      const whole = ofA + ofB + ofC;
      if (min >= 0) {
        if (whole === 0) break;
        return (ofA / whole) * z[a] + (ofB / whole) * z[b] + (ofC / whole) * z[c];
      }
      const edge = min === ofC ? 0 : min === ofA ? 1 : 2;
      const across = halfedges[first + edge];
      if (across < 0) {
        const from = triangles[first + edge];
        const to = triangles[first + ((edge + 1) % 3)];
        if (-min > tolerance * (Math.abs(x[to] - x[from]) + Math.abs(y[to] - y[from]))) return Number.NaN;
        break;
      }
      first = across - (across % 3);
    }
    return searched(px, py);
  };
}
