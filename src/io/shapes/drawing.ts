/** What a file of shapes holds, and the domain that it describes. */
import { coincidenceOf, type DomainSpec } from "../../cloud/geometry/domain.js";
import {
  boundsOf,
  distanceToSegment,
  nearestFraction,
  type Point,
  pointAlong,
  type Segment,
  segmentsOf,
} from "../../cloud/geometry/polygon.js";
import { InputError, showPlace } from "../../errors.js";
import type { System } from "../system.js";

export interface NamedLine {
  readonly name: string;
  readonly vertices: readonly Point[];
}

export interface Drawing {
  /** Each is a ring, then its holes. */
  readonly polygons: readonly (readonly (readonly Point[])[])[];
  readonly lines: readonly NamedLine[];
  readonly points: readonly Point[];
  readonly system?: System;
}

export type Polygon = Extract<DomainSpec, { polygon: unknown }>;

/** A line follows an edge if it stays within this fraction of the polygon's size: files round their coordinates. */
const ALONG = 1e-5;

const opened = (ring: readonly Point[]): readonly Point[] =>
  `${ring[0]}` === `${ring.at(-1)}` ? ring.slice(0, -1) : ring;

export function polygonOf({ polygons, lines }: Drawing, file: string): Polygon {
  if (polygons.length !== 1)
    throw new InputError(`${file} must hold one polygon, with any holes, but has ${polygons.length || "none"}`);
  const [outer, ...holes] = polygons[0].map(opened);
  if (outer.length < 3) throw new InputError(`${file}: its polygon needs three different vertices`);
  const bounds = boundsOf(outer);
  const tolerance = ALONG * Math.max(bounds[2] - bounds[0], bounds[3] - bounds[1]) + coincidenceOf(bounds);
  const ends = lines.flatMap(({ vertices }) => [vertices[0], vertices[vertices.length - 1]]);
  const polygon = ends.reduce((ring, end) => withVertex(ring, end, tolerance), outer);

  const sides = segmentsOf(polygon);
  const names = new Map<number, string>();
  const edges = new Map<string, number[]>();
  for (const { name, vertices } of lines) {
    const pieces = segmentsOf(vertices).slice(0, -1);
    const isFollowed = (side: Segment): boolean =>
      [0, 0.5, 1].every((fraction) => isOn(pieces, pointAlong(side, fraction), tolerance));
    const followed = [...sides.keys()].filter((k) => isFollowed(sides[k]));
    // A hole has a name of its own, so a line along one is passed over.
    if (followed.length === 0 && !holes.some((hole) => isOn(segmentsOf(hole), vertices[0], tolerance)))
      throw new InputError(
        `${file}: the line ${name}, from ${showPlace(...vertices[0])}, follows no edge of the polygon`,
      );
    for (const k of followed) {
      if ((names.get(k) ?? name) !== name)
        throw new InputError(`${file}: the edge from ${showPlace(...polygon[k])} is both ${names.get(k)} and ${name}`);
      names.set(k, name);
    }
  }
  for (const [k, name] of names) edges.get(name)?.push(k) ?? edges.set(name, [k]);
  return { polygon, holes, edges: Object.fromEntries(edges) };
}

const isOn = (segments: readonly Segment[], [x, y]: Point, tolerance: number): boolean =>
  segments.some((segment) => distanceToSegment(segment, x, y) <= tolerance);

/** A line that ends part of the way along an edge divides it. */
function withVertex(ring: readonly Point[], [x, y]: Point, tolerance: number): readonly Point[] {
  if (ring.some((vertex) => Math.hypot(vertex[0] - x, vertex[1] - y) <= tolerance)) return ring;
  const sides = segmentsOf(ring);
  const k = sides.findIndex((side) => distanceToSegment(side, x, y) <= tolerance);
  return k < 0 ? ring : ring.toSpliced(k + 1, 0, pointAlong(sides[k], nearestFraction(sides[k], x, y)));
}
