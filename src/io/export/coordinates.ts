/** From the plane in which a run was solved back to its case's coordinates, and to the globe. */

import { type Convert, converters, longitudeNear, openCrs, WGS84 } from "../../case/crs.js";
import { northOf, type Projection } from "../../case/projection.js";
import type { Mesh } from "../../cloud/topology/mesh.js";
import type { Summary } from "../format.js";

export interface RunProjection extends Projection {
  readonly epsg?: number;
  /** What the case's two coordinates are called. */
  readonly axes: readonly [string, string];
}

/** Longitudes run on without a jump across 180°: the case's as it wrote them, the globe's about the domain's middle. */
export async function projectionOfRun(summary: Summary, { x, y }: Mesh): Promise<RunProjection | undefined> {
  if (!summary.georeference) return undefined;
  const { name, definition, plane, distortion } = summary.georeference;
  const crs = { ...(await openCrs(definition)), name };
  const [middleX, middleY] = [x, y].map(rangeOf).map(([low, high]) => (low + high) / 2);
  const unbroken = (convert: Convert, near = 0): Convert => {
    const meridian = longitudeNear(convert(middleX, middleY)[0], near);
    return (x, y) => {
      const [longitude, latitude] = convert(x, y);
      return [longitudeNear(longitude, meridian), latitude];
    };
  };
  const isReprojected = plane !== definition;
  const same: Convert = (x, y) => [x, y];
  const { forward, inverse } = isReprojected ? await converters(definition, plane) : { forward: same, inverse: same };
  return {
    crs,
    plane,
    distortion,
    isReprojected,
    toPlane: forward,
    toCase: crs.isGeographic ? unbroken(inverse, firstLongitude(summary)) : inverse,
    toGlobe: unbroken((await converters(plane, WGS84.definition)).forward),
    epsg: epsgOf(name),
    axes: crs.isGeographic ? ["longitude", "latitude"] : ["easting", "northing"],
  };
}

export function rangeOf(values: Float64Array): [low: number, high: number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

function firstLongitude(summary: Summary): number | undefined {
  const { box, polygon } = (summary.case.domain ?? {}) as { box?: number[]; polygon?: number[][] };
  return box?.[0] ?? polygon?.[0][0];
}

/** A code, or the one with which a WKT signs off. */
function epsgOf(name: string): number | undefined {
  const found = name.match(/^EPSG:(\d+)$/) ?? name.match(/(?:AUTHORITY|ID)\["EPSG",\s*"?(\d+)"?\]\s*\]\s*$/);
  return found ? Number(found[1]) : undefined;
}

export type Pair = readonly [Float64Array, Float64Array];

/** A mesh's nodes in the case's coordinates. */
export function placesOf(projection: Projection | undefined, { x, y }: Pick<Mesh, "x" | "y">): Pair {
  if (!projection?.isReprojected) return [x, y];
  const [across, up] = [x.slice(), y.slice()];
  for (let i = 0; i < x.length; i++) [across[i], up[i]] = projection.toCase(x[i], y[i]);
  return [across, up];
}

/** Turns velocities at a mesh's nodes from the plane's axes to the case's. */
export function turnerOf(
  projection: Projection | undefined,
  { x, y }: Mesh,
): (u: Float64Array, v: Float64Array) => Pair {
  if (!projection?.isReprojected) return (u, v) => [u, v];
  const [sin, cos] = [x.slice(), y.slice()];
  for (let i = 0; i < x.length; i++) [sin[i], cos[i]] = northOf(projection, x[i], y[i]);
  return (u, v) => [u.map((_, i) => cos[i] * u[i] - sin[i] * v[i]), u.map((_, i) => sin[i] * u[i] + cos[i] * v[i])];
}
