/** Coordinate reference systems. Their libraries load only for a case or a file that names one. */
import type { Point } from "../cloud/geometry/polygon.js";
import { InputError } from "../errors.js";

export interface Crs {
  /** As it was given. */
  readonly name: string;
  /** A PROJ string or WKT. */
  readonly definition: string;
  /** Whether x and y are longitude and latitude, in that order. */
  readonly isGeographic: boolean;
  readonly isMetric: boolean;
}

export type Convert = (x: number, y: number) => Point;

export const WGS84: Crs = {
  name: "EPSG:4326",
  definition: "+proj=longlat +datum=WGS84 +no_defs",
  isGeographic: true,
  isMetric: false,
};

/** Takes an EPSG code, a PROJ string or WKT. */
export async function openCrs(name: string): Promise<Crs> {
  const code = name.match(/^\s*(?:epsg\s*:+\s*)?(\d+)\s*$/i)?.[1];
  const definition = code ? (await import("proj4-list")).default[`EPSG:${code}`]?.[1].trim() : name;
  if (definition === undefined)
    throw new InputError(`EPSG:${code} is not in this package's list; give its PROJ string or WKT instead`);
  const { default: proj4 } = await import("proj4");
  try {
    const { names, to_meter: metres = 1 } = new proj4.Proj(definition) as unknown as {
      names: string[];
      to_meter?: number;
    };
    const isGeographic = names.includes("longlat");
    return { name: code ? `EPSG:${code}` : name, definition, isGeographic, isMetric: !isGeographic && metres === 1 };
  } catch {
    throw new InputError(
      `"${name.slice(0, 80)}" is not an EPSG code such as EPSG:4326, nor a PROJ string or WKT that can be read`,
    );
  }
}

/** A point that has no image gives NaN. */
export async function converters(from: string, to: string): Promise<{ forward: Convert; inverse: Convert }> {
  const { default: proj4 } = await import("proj4");
  const converter = proj4(from, to);
  const guarded =
    (direction: "forward" | "inverse"): Convert =>
    (x, y) => {
      try {
        const image = converter[direction]({ x, y });
        return [image.x, image.y];
      } catch {
        return [Number.NaN, Number.NaN];
      }
    };
  return { forward: guarded("forward"), inverse: guarded("inverse") };
}

/** The same meridian, within half a turn of `near`. */
export function longitudeNear(longitude: number, near: number): number {
  return longitude - 360 * Math.round((longitude - near) / 360);
}
