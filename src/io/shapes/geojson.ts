/** GeoJSON (RFC 7946), and the `crs` member of its earlier form. */
import { z } from "zod";
import type { Point } from "../../cloud/geometry/polygon.js";
import { InputError } from "../../errors.js";
import { DEGREES, type System } from "../system.js";
import type { Drawing, NamedLine } from "./drawing.js";

const position = z.tuple([z.number(), z.number()], z.unknown()).transform(([x, y]): Point => [x, y]);
const line = z.array(position).min(2);
const polygon = z.array(z.array(position).min(3)).min(1);

const item = z.object({
  type: z.string(),
  coordinates: z.unknown().optional(),
  geometry: z.unknown().optional(),
  features: z.array(z.unknown()).optional(),
  geometries: z.array(z.unknown()).optional(),
  properties: z.record(z.string(), z.unknown()).nullish(),
  crs: z.object({ properties: z.object({ name: z.string().optional(), code: z.number().optional() }) }).nullish(),
});

export const isGeoJson = (text: string): boolean => /^\s*\{/.test(text.slice(0, 1000));

export function parseGeoJson(text: string, file: string): Drawing {
  const checked = <T>(schema: z.ZodType<T>, value: unknown, path: readonly PropertyKey[]): T => {
    const { data, error } = schema.safeParse(value);
    if (!error) return data;
    throw new InputError(
      `${file} is not GeoJSON: ${[...path, ...error.issues[0].path].join(".")}: ${error.issues[0].message}`,
    );
  };
  const polygons: Point[][][] = [];
  const lines: NamedLine[] = [];
  const points: Point[][] = [];

  const visit = (value: unknown, path: readonly PropertyKey[], inherited?: string): void => {
    const { type, coordinates, geometry, features, geometries, properties } = checked(item, value, path);
    const written = Object.entries(properties ?? {}).find(([key]) => key.toLowerCase() === "name")?.[1];
    const name = written === undefined || written === null ? inherited : `${written}`;
    const parts = <T>(part: z.ZodType<T>): T[] => {
      const at = [...path, "coordinates"];
      return type.startsWith("Multi") ? checked(z.array(part), coordinates, at) : [checked(part, coordinates, at)];
    };
    if (type.endsWith("Polygon")) polygons.push(...parts(polygon));
    if (type.endsWith("Point")) points.push(parts(position));
    if (type.endsWith("LineString") && name) lines.push(...parts(line).map((vertices) => ({ name, vertices })));
    if (geometry) visit(geometry, [...path, "geometry"], name);
    for (const [k, child] of (features ?? geometries ?? []).entries())
      visit(child, [...path, features ? "features" : "geometries", k], name);
  };

  const root = parseJson(text, file);
  visit(root, []);
  const { name, code } = checked(item, root, []).crs?.properties ?? {};
  return { polygons, lines, points: points.flat(), system: systemNamed(name ?? code?.toString()) };
}

function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`${file} is not JSON: ${(error as Error).message}`);
  }
}

function systemNamed(name: string | undefined): System {
  if (name === undefined || /CRS:?84$/i.test(name)) return DEGREES;
  return { name: name.match(/EPSG.*?(\d+)$/i)?.[1] ?? name, isGeographic: false };
}
