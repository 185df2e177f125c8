/** Where the case's domain lies in a file. */
import { longitudeNear } from "../../case/crs.js";
import type { FileReference } from "../../case/loader.js";
import { type Box, boundsOf, type Point } from "../../cloud/geometry/polygon.js";
import { type Conversion, conversionOf, crsOf } from "../system.js";
import type { Terrain } from "./terrain.js";
import type { View } from "./window.js";

export interface Placement extends View {
  /** Absent where the file is in the case's coordinates. */
  readonly conversion?: Conversion;
}

/** Places along each side of the domain's bounds that are taken into the file's system. */
const SAMPLES = 33;

/** The fraction of its size by which their image may bulge between those. */
const BULGE = 0.005;

/** Systems that put places closer than this fraction of their coordinates are one, however they are spelt. */
const SAME = 1e-11;

export const couldBeDegrees = ([west, south, east, north]: Box): boolean =>
  Math.max(-south, north) <= 90.5 && Math.max(-west, east) <= 540 && east - west <= 361;

function spansGlobe({ sheets: [sheet] }: Terrain): boolean {
  if (!("xs" in sheet)) return false;
  const [across, up] = [sheet.xs, sheet.ys].map((axis) => Math.abs(axis[axis.length - 1] - axis[0]));
  return across >= 350 && across <= 361 && up >= 170 && Math.abs(sheet.ys[0]) <= 90.5 && up <= 181;
}

export async function placementOf(terrain: Terrain, file: string, reference: FileReference): Promise<Placement> {
  const { region } = reference;
  const own = await crsOf(file, terrain.system, reference);
  if (!own) {
    const isInDegrees = terrain.system?.isGeographic ?? spansGlobe(terrain);
    return { box: region, wraps: isInDegrees && region !== undefined && couldBeDegrees(region) };
  }
  const wraps = own.isGeographic;
  const conversion = await conversionOf(own, reference);
  if (!conversion || !region) return { box: region, wraps, conversion };

  const along = (from: number, to: number): number[] =>
    Array.from({ length: SAMPLES }, (_, k) => from + (k * (to - from)) / (SAMPLES - 1));
  const places = along(region[1], region[3]).flatMap((y) => along(region[0], region[2]).map((x): Point => [x, y]));
  let images = places.map((place) => conversion.toFile(...place));
  const middle = (places.length - 1) / 2;
  const meridian = (reference.crs?.isGeographic ? places : images)[middle][0];
  if (wraps) images = images.map(([x, y]) => [longitudeNear(x, meridian), y]);
  const tolerance = SAME * Math.max(...region.map(Math.abs));
  if (images.every(([x, y], k) => Math.hypot(x - places[k][0], y - places[k][1]) <= tolerance))
    return { box: region, wraps };

  const known = images.filter(([x, y]) => Number.isFinite(x + y));
  const [west, south, east, north] = boundsOf(known.length > 0 ? known : [[0, 0]]);
  const [across, up] = [BULGE * (east - west), BULGE * (north - south)];
  const holdsPole = wraps && east - west > 270;
  const box: Box = holdsPole
    ? [meridian - 180, north > 0 ? south - up : -90, meridian + 180, north > 0 ? 90 : north + up]
    : [west - across, south - up, east + across, north + up];
  return { box, wraps, conversion };
}
