/**
 * From a case's coordinates to the plane in which it is solved. A system in metres that is nearly true is that plane
 * itself. Any other gets the conformal projection that distorts the domain least, scaled to be true on average.
 */
import type { Box, Point } from "../cloud/geometry/polygon.js";
import { InputError, show } from "../errors.js";
import { type Convert, type Crs, converters, longitudeNear, WGS84 } from "./crs.js";

export interface Projection {
  readonly crs: Crs;
  /** The definition of the plane. */
  readonly plane: string;
  readonly isReprojected: boolean;
  /** The greatest relative error of a length in the domain. */
  readonly distortion: number;
  readonly toPlane: Convert;
  readonly toCase: Convert;
  /** From the plane to longitude and latitude. */
  readonly toGlobe: Convert;
}

/** A system that distorts less than this is solved as it stands, which takes in UTM and national grids. */
const NEARLY_TRUE = 5e-3;

export const WARNING_DISTORTION = 0.02;
const MAX_DISTORTION = 0.1;

/** Places along each side of the domain's bounds at which a projection is tried. */
const SAMPLES = 13;

const RADIAN = Math.PI / 180;
const [EQUATOR, ECCENTRICITY_SQUARED] = [6378137, 6.69437999014e-3];

/** The metres in a degree eastwards and northwards, on WGS 84. */
export function degreeAt(latitude: number): Point {
  const stretch = 1 - ECCENTRICITY_SQUARED * Math.sin(latitude * RADIAN) ** 2;
  const across = (EQUATOR * RADIAN) / Math.sqrt(stretch);
  return [across * Math.cos(latitude * RADIAN), (across * (1 - ECCENTRICITY_SQUARED)) / stretch];
}

/** The scale eastwards and northwards at each place. */
function scalesOf(project: Convert, places: readonly Point[]): number[] {
  const delta = 1e-4;
  return places.flatMap(([longitude, place]) => {
    const latitude = Math.max(-89.9, Math.min(89.9, place));
    return [
      [delta, 0],
      [0, delta],
    ].map(([east, north], axis) => {
      const [a, b] = [project(longitude - east, latitude - north), project(longitude + east, latitude + north)];
      return Math.hypot(b[0] - a[0], b[1] - a[1]) / (2 * delta * degreeAt(latitude)[axis]);
    });
  });
}

const distortionOf = (scales: readonly number[]): number =>
  scales.every(Number.isFinite) ? Math.max(...scales.map((scale) => Math.abs(scale - 1))) : Infinity;

async function bestPlane(places: readonly Point[]): Promise<{ plane: string; distortion: number }> {
  const [longitude, latitude] = places[(places.length - 1) / 2].map((degrees) => Number(degrees.toFixed(4)));
  const centre = `+lat_0=${latitude} +lon_0=${longitudeNear(longitude, 0).toFixed(4)}`;
  const kinds = ["sterea", "tmerc", Math.abs(latitude) < 1 ? "merc" : `lcc +lat_1=${latitude}`];
  const tried = kinds.map(async (kind) => {
    const planeAt = (scale: number): string =>
      `+proj=${kind} ${kind === "merc" ? centre.split(" ")[1] : centre} +k_0=${scale} +x_0=0 +y_0=0 +datum=WGS84 +units=m +no_defs`;
    const scales = scalesOf((await converters(WGS84.definition, planeAt(1))).forward, places);
    const scale = Number((scales.length / scales.reduce((a, b) => a + b)).toFixed(7));
    return { plane: planeAt(scale), distortion: distortionOf(scales.map((value) => value * scale)) };
  });
  return (await Promise.all(tried)).reduce((a, b) => (b.distortion < a.distortion ? b : a));
}

export async function projectionOf(crs: Crs, [west, south, east, north]: Box): Promise<Projection> {
  if (crs.isGeographic && (Math.max(-south, north) > 90 || Math.max(-west, east) > 540))
    throw new InputError(
      `${crs.name} is in degrees, longitude first, but the domain reaches from (${west}, ${south}) to (${east}, ${north})`,
    );
  const globe = await converters(crs.definition, WGS84.definition);
  const along = (from: number, to: number): number[] =>
    Array.from({ length: SAMPLES }, (_, k) => from + (k * (to - from)) / (SAMPLES - 1));
  const places = along(south, north).flatMap((y) => along(west, east).map((x) => globe.forward(x, y)));
  if (!places.flat().every(Number.isFinite)) throw new InputError(`the domain lies outside ${crs.name}`);

  const own = crs.isMetric ? distortionOf(scalesOf(globe.inverse, places)) : Infinity;
  if (own < NEARLY_TRUE) {
    const same: Convert = (x, y) => [x, y];
    return {
      crs,
      plane: crs.definition,
      isReprojected: false,
      distortion: own,
      toPlane: same,
      toCase: same,
      toGlobe: rememberingLast(globe.forward),
    };
  }
  const { plane, distortion } = await bestPlane(places);
  if (distortion > MAX_DISTORTION) {
    const found = distortion < 10 ? `by ${show(100 * distortion, 2)} %` : "without bound";
    throw new InputError(
      `a plane would distort this domain ${found}, and ${100 * MAX_DISTORTION} % is the most; make it smaller`,
    );
  }
  const { forward, inverse } = await converters(crs.definition, plane);
  const toGlobe = rememberingLast((await converters(plane, WGS84.definition)).forward);
  return {
    crs,
    plane,
    isReprojected: true,
    distortion,
    toPlane: forward,
    toCase: within([west, south, east, north], crs, inverse),
    toGlobe,
  };
}

/** For what is costly, and asked of one place several times running. */
export function rememberingLast<Value>(compute: (x: number, y: number) => Value): (x: number, y: number) => Value {
  let last: { x: number; y: number; value: Value } | undefined;
  return (x, y) => {
    if (last?.x !== x || last.y !== y) last = { x, y, value: compute(x, y) };
    return last.value;
  };
}

/** The plane's straight edges cut the corners of curved ones, so a point is drawn back inside the case's bounds, where its files have data. */
function within([west, south, east, north]: Box, { isGeographic }: Crs, convert: Convert): Convert {
  return rememberingLast((x, y) => {
    const [across, up] = convert(x, y);
    const unwrapped = isGeographic ? longitudeNear(across, (west + east) / 2) : across;
    return [Math.max(west, Math.min(east, unwrapped)), Math.max(south, Math.min(north, up))];
  });
}

/** The direction in the plane, as a unit vector, in which the case's y rises. */
export function northOf({ toPlane, toCase, crs }: Projection, x: number, y: number): Point {
  const [across, up] = toCase(x, y);
  const delta = crs.isGeographic ? 1e-5 : 1;
  const [a, b] = [toPlane(across, up - delta), toPlane(across, up + delta)];
  const length = Math.hypot(b[0] - a[0], b[1] - a[1]);
  return [(b[0] - a[0]) / length, (b[1] - a[1]) / length];
}
