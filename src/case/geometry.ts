/** The parts of a case that are places: its domain, nodes, gauges and run-up regions. */
import type { CloudOptions } from "../cloud/cloud.js";
import { createDomain, type Domain } from "../cloud/domain.js";
import type { Point } from "../cloud/polygon.js";
import { InputError, showPlace, within } from "../errors.js";
import { type OutputPlan, type Problem, periodicAxes } from "../problem/problem.js";
import type { CaseSpec, ShapeSpec } from "./schema.js";
import type { Values } from "./values.js";

export function compileShape({ interval, box, polygon, holes, edges }: ShapeSpec): Domain {
  if ([interval, box, polygon].filter(Boolean).length !== 1)
    throw new InputError("give one of interval, box and polygon");
  if (polygon) return createDomain({ polygon, holes, edges });
  if (edges) throw new InputError("edges names the edges of a polygon");
  if (box) return createDomain({ box, holes });
  if (holes || !interval) throw new InputError("an interval has no holes");
  return createDomain({ interval });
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
  return { points: await values.load("nodes", nodes, (source, loader) => loader.points(source, values.dimension)) };
}

export function compileGauges({ output }: CaseSpec, domain: Domain): OutputPlan["gauges"] {
  const gauges = Object.entries(output.gauges).map(([name, written]): [string, Point] => {
    const key = `output.gauges.${name}`;
    const [x, y] = [written].flat();
    if (name === "time") throw new InputError(`${key}: this name is taken by the first column of gauges.csv`);
    if (domain.dimension === 2 && y === undefined) throw new InputError(`${key}: expected a point [x, y]`);
    if (domain.dimension === 1 && y) throw new InputError(`${key}: y is 0 in one dimension, but this is ${y}`);
    if (!domain.contains(x, y))
      throw new InputError(`${key}: ${showPlace(x, y, domain.dimension)} is outside the domain`);
    return [name, [x, y ?? 0]];
  });
  return Object.fromEntries(gauges);
}

export function compileRegions({ output }: CaseSpec, domain: Domain): OutputPlan["runup"] {
  const regions = Object.entries(output.runup).map(([name, written]) =>
    within(`output.runup.${name}`, (): [string, Domain] => {
      const region = compileShape(Array.isArray(written) ? shapeOfList(written) : written);
      const [x0, y0, x1, y1] = region.bounds;
      const [west, south, east, north] = domain.bounds;
      if (region.dimension < domain.dimension) throw new InputError("expected [xmin, ymin, xmax, ymax] or a polygon");
      if (x1 < west || x0 > east || y1 < south || y0 > north) throw new InputError("this region is outside the domain");
      return [name, region];
    }),
  );
  return Object.fromEntries(regions);
}

function shapeOfList(list: number[] | [number, number][]): ShapeSpec {
  if (Array.isArray(list[0])) return { polygon: list as [number, number][] };
  const [a, b, c, d] = list as number[];
  if (list.length === 2) return { interval: [a, b] };
  if (list.length === 4) return { box: [a, b, c, d] };
  throw new InputError(`expected [a, b], [xmin, ymin, xmax, ymax] or a polygon, but found ${list.length} numbers`);
}
