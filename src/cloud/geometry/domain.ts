import { InputError, requireKnownKeys, showPlace } from "../../errors.js";
import { type Edge, Outline } from "./outline.js";
import {
  type Box,
  boundsOf,
  crossesRay,
  crossingFraction,
  distanceToSegment,
  type Point,
  pointAlong,
  type Segment,
  segmentsOf,
  signedArea,
} from "./polygon.js";

/** A domain as a case writes it. Edge k of a polygon runs from its vertex k to the next, counting from 0. */
export type DomainSpec =
  | { readonly interval: readonly [number, number] }
  | { readonly box: Box; readonly holes?: readonly (readonly Point[])[] }
  | {
      readonly polygon: readonly Point[];
      readonly holes?: readonly (readonly Point[])[];
      readonly edges?: Readonly<Record<string, number | readonly number[]>>;
    };

export interface Domain {
  readonly dimension: 1 | 2;
  readonly bounds: Box;
  /** Length in 1D, area in 2D. */
  readonly measure: number;
  /** The names that boundary conditions can refer to. */
  readonly boundaryNames: readonly string[];
  /** Whether a point, in the case's coordinates, is inside or on the boundary. */
  contains(x: number, y?: number): boolean;
  /** @internal The boundary relative to the lower corner of `bounds`; absent in 1D. */
  readonly outline?: Outline;
}

/** The name of polygon edges that have no other. */
export const UNNAMED = "default";

/** Points closer than this fraction of the domain's size coincide: well above round-off, below any real wall. */
const COINCIDENT = 1e-9;

export function coincidenceOf([xmin, ymin, xmax, ymax]: Box): number {
  const farthest = Math.max(-xmin, -ymin, xmax, ymax);
  return COINCIDENT * Math.max(xmax - xmin, ymax - ymin) + 4 * Number.EPSILON * farthest;
}

export function createDomain(spec: DomainSpec): Domain {
  const kind = ["interval", "box", "polygon"].find((key) => key in spec);
  if (!kind) throw new InputError("a domain needs an interval, a box or a polygon");
  requireKnownKeys(spec, { interval: [kind], box: [kind, "holes"] }[kind] ?? [kind, "holes", "edges"]);
  if ("interval" in spec) return intervalDomain(...spec.interval);
  if ("polygon" in spec) return polygonDomain(spec.polygon, spec.holes ?? [], spec.edges ?? {});
  const [xmin, ymin, xmax, ymax] = spec.box;
  if (!(xmin < xmax && ymin < ymax)) {
    throw new InputError(`box [${spec.box.join(", ")}] is empty: the order is xmin, ymin, xmax, ymax`);
  }
  return polygonDomain(cornersOf(spec.box), spec.holes ?? [], {});
}

function cornersOf([xmin, ymin, xmax, ymax]: Box): Point[] {
  return [
    [xmin, ymin],
    [xmax, ymin],
    [xmax, ymax],
    [xmin, ymax],
  ];
}

function intervalDomain(start: number, end: number): Domain {
  if (!(start < end)) throw new InputError(`interval [${start}, ${end}] is empty: give the lower end first`);
  const bounds: Box = [start, 0, end, 0];
  const tolerance = coincidenceOf(bounds);
  return {
    dimension: 1,
    bounds,
    measure: end - start,
    boundaryNames: ["west", "east"],
    contains: (x) => x >= start - tolerance && x <= end + tolerance,
  };
}

function polygonDomain(
  polygon: readonly Point[],
  holes: readonly (readonly Point[])[],
  named: Readonly<Record<string, number | readonly number[]>>,
): Domain {
  const bounds = boundsOf(polygon);
  const [x0, y0] = bounds;
  const tolerance = coincidenceOf(bounds);
  const given = namesByEdge(named, polygon.length);
  let measure = 0;

  const rings = [polygon, ...holes].map((vertices, ringNumber) => {
    const ring = vertices.map(([x, y]): Point => [x - x0, y - y0]);
    const area = signedArea(ring);
    const isHole = ringNumber > 0;
    const edges = segmentsOf(ring)
      .map((edge, k) => ({
        ...edge,
        name: isHole ? `hole${ringNumber}` : (given.get(k) ?? sideOf(edge, bounds, tolerance)),
      }))
      // Repeated vertices, such as a first one given again to close the ring, make no edge.
      .filter(({ ax, ay, bx, by }) => Math.hypot(bx - ax, by - ay) > tolerance);
    if (edges.length < 3) {
      throw new InputError(`${isHole ? `hole ${ringNumber}` : "the polygon"} needs three different vertices`);
    }
    measure += isHole ? -Math.abs(area) : Math.abs(area);
    return area > 0 === isHole ? reversed(edges) : edges;
  });

  const outline = new Outline(rings, tolerance);
  requireSimple(outline, x0, y0);
  return {
    dimension: 2,
    bounds,
    measure,
    boundaryNames: [...new Set(outline.edges.map((edge) => edge.name))],
    contains: (x, y = 0) => outline.contains(x - x0, y - y0),
    outline,
  };
}

function namesByEdge(named: Readonly<Record<string, number | readonly number[]>>, count: number): Map<number, string> {
  const names = new Map<number, string>();
  for (const [name, edges] of Object.entries(named)) {
    for (const edge of [edges].flat()) {
      if (!Number.isInteger(edge) || edge < 0 || edge >= count) {
        throw new InputError(`edges.${name}: there is no edge ${edge}; they are numbered from 0 to ${count - 1}`);
      }
      if (names.has(edge)) throw new InputError(`edges.${name}: edge ${edge} is already named ${names.get(edge)}`);
      names.set(edge, name);
    }
  }
  return names;
}

function sideOf({ ax, ay, bx, by }: Segment, [xmin, ymin, xmax, ymax]: Box, tolerance: number): string {
  if (Math.max(ax, bx) <= tolerance) return "west";
  if (Math.min(ax, bx) >= xmax - xmin - tolerance) return "east";
  if (Math.max(ay, by) <= tolerance) return "south";
  if (Math.min(ay, by) >= ymax - ymin - tolerance) return "north";
  return UNNAMED;
}

function reversed(edges: Edge[]): Edge[] {
  return edges.reverse().map(({ ax, ay, bx, by, name }) => ({ ax: bx, ay: by, bx: ax, by: ay, name }));
}

function requireSimple(outline: Outline, x0: number, y0: number): void {
  const refuse = ([x, y]: Point): never => {
    throw new InputError(`the boundary crosses or touches itself at ${showPlace(x + x0, y + y0)}`);
  };
  for (const ring of outline.rings) {
    ring.forEach((edge, k) => {
      const [previous, next] = [ring.at(k - 1), ring[(k + 1) % ring.length]];
      for (const other of outline.edgesAround(edge)) {
        if (other === edge || other === previous) continue;
        if (distanceToSegment(other, edge.ax, edge.ay) <= outline.tolerance) refuse([edge.ax, edge.ay]);
        const crossing = other === next ? undefined : crossingFraction(edge, other);
        if (crossing !== undefined) refuse(pointAlong(edge, crossing));
      }
    });
  }
  outline.rings.slice(1).forEach(([{ ax, ay }], hole) => {
    outline.rings.forEach((ring, k) => {
      const inside = ring.filter((edge) => crossesRay(edge, ax, ay)).length % 2 === 1;
      if (k === 0 && !inside) throw new InputError(`hole ${hole + 1} lies outside the polygon`);
      if (k > 0 && k !== hole + 1 && inside) throw new InputError(`hole ${hole + 1} lies inside hole ${k}`);
    });
  });
}
