/** A case's domain and regions, from its keys or a file, laid in the plane in which it is solved. */
import { createDomain, type Domain, type DomainSpec } from "../cloud/geometry/domain.js";
import { boundsOf, distanceToSegment, type Point, segmentsOf } from "../cloud/geometry/polygon.js";
import { InputError } from "../errors.js";
import type { Projection } from "./projection.js";
import type { ShapeSpec } from "./schema.js";

/**
 * A curved edge is cut into pieces that stray from it by this fraction of the domain's size, but into no more than
 * these.
 */
const STRAY = 3e-4;
const MAX_PIECES = 24;

/** A piece is at least this many spacings long, as its ends become nodes. */
const MIN_SPACINGS = 2;

/** The sides of a circle that has no spacing to follow, and the fewest and most that one has. */
const CIRCLE_SIDES = { usual: 120, min: 12, max: 1e5 };

/** Its vertices are a spacing apart, and become the nodes of its wall: so refining the cloud refines the wall too. */
function polygonOfCircle([x, y, radius]: readonly number[], spacing?: number): Point[] {
  const { usual, min, max } = CIRCLE_SIDES;
  const sides =
    spacing && spacing > 0 ? Math.min(max, Math.max(min, Math.round((2 * Math.PI * radius) / spacing))) : usual;
  return Array.from({ length: sides }, (_, k) => [
    x + radius * Math.cos((2 * Math.PI * k) / sides),
    y + radius * Math.sin((2 * Math.PI * k) / sides),
  ]);
}

/** A box whose east is less than its west crosses 180°. */
export function shapeOf(
  { interval, box, polygon, circle, holes, edges }: ShapeSpec,
  isGeographic = false,
  spacing?: number,
): DomainSpec {
  if ([interval, box, polygon, circle].filter(Boolean).length !== 1)
    throw new InputError("give one of interval, box, polygon, circle and file");
  if (polygon) return { polygon, holes, edges };
  if (edges) throw new InputError("edges names the edges of a polygon");
  if (circle && isGeographic)
    throw new InputError("a circle is in metres, and this case is in degrees; give a polygon");
  if (circle) return { polygon: polygonOfCircle(circle, spacing), holes };
  const isAcross = isGeographic && box && box[0] > 0 && box[2] < 0 && box[0] - box[2] > 180;
  if (box) return { box: isAcross ? [box[0], box[1], box[2] + 360, box[3]] : box, holes };
  if (holes || !interval) throw new InputError("an interval has no holes");
  return { interval };
}

/** Moves each vertex's longitude to within half a turn of `near`, or of the first vertex's. */
export function unwrapped(shape: DomainSpec, near?: number): DomainSpec {
  if ("interval" in shape) return shape;
  const first = "box" in shape ? shape.box[0] : shape.polygon[0][0];
  const turns = (longitude: number, from: number): number => 360 * Math.round((longitude - from) / 360);
  const anchor = "box" in shape ? (shape.box[0] + shape.box[2]) / 2 : first;
  const shift = turns(anchor, near ?? anchor);
  const moved = (ring: readonly Point[]): Point[] => ring.map(([x, y]) => [x - turns(x, anchor) - shift, y]);
  const holes = shape.holes?.map(moved);
  if ("polygon" in shape) return { ...shape, polygon: moved(shape.polygon), holes };
  return { box: [shape.box[0] - shift, shape.box[1], shape.box[2] - shift, shape.box[3]], holes };
}

/** The shape's image, whose edges keep the names that they have in the case's coordinates. */
export function projected(shape: DomainSpec, { toPlane }: Projection, spacing = 0): DomainSpec {
  const { bounds, outline } = createDomain(shape) as Required<Domain>;
  const corners = outline.rings[0].map(({ ax, ay }) => toPlane(ax + bounds[0], ay + bounds[1]));
  const [west, south, east, north] = boundsOf(corners);
  const allowed = STRAY * Math.max(east - west, north - south);
  const edges = new Map<string, Set<number>>();
  const [polygon, ...holes] = outline.rings.map((ring, k) => {
    const points: Point[] = [];
    for (const { ax, ay, bx, by, name } of ring) {
      const at = (fraction: number): Point =>
        toPlane(bounds[0] + ax + fraction * (bx - ax), bounds[1] + ay + fraction * (by - ay));
      const [chord] = segmentsOf([at(0), at(1)]);
      const bulge = Math.max(...[0.25, 0.5, 0.75].map((fraction) => distanceToSegment(chord, ...at(fraction))));
      const room = Math.hypot(chord.bx - chord.ax, chord.by - chord.ay) / (MIN_SPACINGS * spacing);
      const pieces = Math.max(1, Math.min(Math.ceil(Math.sqrt(bulge / allowed)), MAX_PIECES, Math.floor(room)));
      for (let piece = 0; piece < pieces; piece++) {
        if (k === 0) edges.set(name, (edges.get(name) ?? new Set()).add(points.length));
        points.push(at(piece / pieces));
      }
    }
    return points;
  });
  return { polygon, holes, edges: Object.fromEntries([...edges].map(([name, numbers]) => [name, [...numbers]])) };
}
