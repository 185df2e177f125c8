/** The parts of a case that are places: its domain, nodes, gauges and run-up regions. */

import type { CloudOptions } from "../cloud/cloud.js";
import { createDomain, type Domain, type DomainSpec } from "../cloud/geometry/domain.js";
import type { Point } from "../cloud/geometry/polygon.js";
import { InputError, inContext, show, showPlace, within } from "../errors.js";
import { type OutputPlan, type Problem, periodicAxes } from "../problem/problem.js";
import { longitudeNear, openCrs } from "./crs.js";
import { fileOf, type Loader } from "./loader.js";
import { type Projection, projectionOf, WARNING_DISTORTION } from "./projection.js";
import type { CaseSpec, ShapeSpec } from "./schema.js";
import type { Setting } from "./setting.js";
import { projected, shapeOf, unwrapped } from "./shapes.js";
import type { Values } from "./values.js";

const failingAs =
  (key: string) =>
  (error: unknown): never => {
    throw inContext(key, error);
  };

async function readShape(
  { file, data, ...keys }: ShapeSpec,
  loader: Loader,
  crs?: Projection["crs"],
  near?: number,
  spacing?: number,
): Promise<DomainSpec> {
  const isFile = file !== undefined || data !== undefined;
  const [stray] = Object.keys(keys);
  if (isFile && stray) throw new InputError(`a shape from a file has no ${stray}`);
  const shape = isFile
    ? await loader.shape({ ...fileOf({ file, data }), crs })
    : shapeOf(keys, crs?.isGeographic, spacing);
  return crs?.isGeographic ? unwrapped(shape, near) : shape;
}

export async function compileSetting(spec: CaseSpec, loader: Loader): Promise<Setting> {
  const crs = spec.crs === undefined ? undefined : await openCrs(`${spec.crs}`).catch(failingAs("crs"));
  const spacing = typeof spec.nodes.spacing === "number" ? spec.nodes.spacing : undefined;
  const own = await readShape(spec.domain, loader, crs, undefined, spacing).catch(failingAs("domain"));
  const given = within("domain", () => createDomain(own));
  if (!crs) return { given, domain: given, shape: own };
  if (given.dimension === 1) throw new InputError("crs: an interval is in metres along a line, and has none");
  const projection = await projectionOf(crs, given.bounds).catch(failingAs("crs"));
  if (!projection.isReprojected) return { given, domain: given, shape: own, projection };
  const shape = projected(own, projection, spacing);
  return { given, domain: within("domain", () => createDomain(shape)), shape, projection };
}

export function distortionWarnings({ projection }: Setting): string[] {
  if (!projection || projection.distortion <= WARNING_DISTORTION) return [];
  return [
    `warning: the projection distorts lengths in this domain by up to ${show(100 * projection.distortion, 2)} %, and travel times with them`,
  ];
}

/** The middle of the domain's longitudes, near which those of all else are taken. */
export const meridianOf = ({ given, projection }: Setting): number | undefined =>
  projection?.crs.isGeographic ? (given.bounds[0] + given.bounds[2]) / 2 : undefined;

/** A point of the domain, from the case's coordinates into the plane. Undefined if it lies outside. */
function placed(setting: Setting, x: number, y: number): Point | undefined {
  const { given, domain, projection } = setting;
  const meridian = meridianOf(setting);
  if (!given.contains(meridian === undefined ? x : longitudeNear(x, meridian), y)) return undefined;
  if (!projection?.isReprojected) return [x, y];
  const point = projection.toPlane(x, y);
  return domain.contains(...point) ? point : nearestOnBoundary(domain, point);
}

/** For a point on a curved edge, which the plane's straight ones may leave just outside. */
function nearestOnBoundary({ bounds: [x0, y0], outline }: Domain, [x, y]: Point): Point {
  const feet = (outline?.edges ?? []).map(({ ax, ay, bx, by }): Point => {
    const fraction = ((x - x0 - ax) * (bx - ax) + (y - y0 - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2);
    const clamped = Math.max(0, Math.min(1, fraction));
    return [x0 + ax + clamped * (bx - ax), y0 + ay + clamped * (by - ay)];
  });
  return feet.reduce((a, b) => (Math.hypot(b[0] - x, b[1] - y) < Math.hypot(a[0] - x, a[1] - y) ? b : a));
}

export async function compileNodes({ nodes }: CaseSpec, problem: Problem, values: Values): Promise<CloudOptions> {
  const { file, data, spacing, ...pattern } = nodes;
  if (file === undefined && data === undefined) {
    if (spacing === undefined) throw new InputError("nodes: give a spacing, or a file of nodes");
    return {
      ...pattern,
      spacing: values.numberOrField("nodes.spacing", spacing),
      periodic: periodicAxes(problem.boundaries),
    };
  }
  const [unused] = Object.keys(nodes).filter((key) => key !== "file" && key !== "data");
  if (unused)
    throw new InputError(`nodes.${unused}: nodes from a file have none (--set nodes.${unused}=null removes it)`);
  const points = await values.load("nodes", nodes, (source, loader) => loader.points(source, values.dimension));
  const periodic = periodicAxes(problem.boundaries);
  if (!values.setting.projection?.isReprojected) return { points, periodic };
  const refuse = (x: number, y: number): never => {
    throw new InputError(`nodes: the node at ${showPlace(x, y)} is outside the domain`);
  };
  return { points: points.map(([x, y]) => placed(values.setting, x, y) ?? refuse(x, y)), periodic };
}

export function compileGauges({ output }: CaseSpec, setting: Setting): OutputPlan["gauges"] {
  const { dimension } = setting.domain;
  const gauges = Object.entries(output.gauges).map(([name, written]): [string, Point] => {
    const key = `output.gauges.${name}`;
    const [x, y] = [written].flat();
    if (name === "time") throw new InputError(`${key}: this name is taken by the first column of gauges.csv`);
    if (dimension === 2 && y === undefined) throw new InputError(`${key}: expected a point [x, y]`);
    if (dimension === 1 && y) throw new InputError(`${key}: y is 0 in one dimension, but this is ${y}`);
    const point = placed(setting, x, y ?? 0);
    if (point) return [name, point];
    const hint = setting.projection?.crs.isGeographic ? "; longitude comes first" : "";
    throw new InputError(`${key}: ${showPlace(x, y, dimension)} is outside the domain${hint}`);
  });
  return Object.fromEntries(gauges);
}

export async function compileRegions(
  { output }: CaseSpec,
  setting: Setting,
  loader: Loader,
): Promise<OutputPlan["runup"]> {
  const { given, projection } = setting;
  const compile = async (written: CaseSpec["output"]["runup"][string]): Promise<Domain> => {
    const shape = await readShape(
      Array.isArray(written) ? shapeOfList(written) : written,
      loader,
      projection?.crs,
      meridianOf(setting),
    );
    const region = createDomain(shape);
    const [x0, y0, x1, y1] = region.bounds;
    const [west, south, east, north] = given.bounds;
    if (region.dimension < given.dimension) throw new InputError("expected [xmin, ymin, xmax, ymax] or a polygon");
    if (x1 < west || x0 > east || y1 < south || y0 > north) throw new InputError("this region is outside the domain");
    return projection?.isReprojected ? createDomain(projected(shape, projection)) : region;
  };
  const regions: [string, Domain][] = [];
  for (const [name, written] of Object.entries(output.runup))
    regions.push([name, await compile(written).catch(failingAs(`output.runup.${name}`))]);
  return Object.fromEntries(regions);
}

function shapeOfList(list: number[] | [number, number][]): ShapeSpec {
  if (Array.isArray(list[0])) return { polygon: list as [number, number][] };
  const [a, b, c, d] = list as number[];
  if (list.length === 2) return { interval: [a, b] };
  if (list.length === 4) return { box: [a, b, c, d] };
  throw new InputError(`expected [a, b], [xmin, ymin, xmax, ymax] or a polygon, but found ${list.length} numbers`);
}
