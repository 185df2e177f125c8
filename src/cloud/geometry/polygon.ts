/** Plane geometry of points, segments and rings. */

export type Point = readonly [x: number, y: number];

/** Twice the signed area of the triangle a, b, p: positive when p lies left of a → b. */
export function leftOf(ax: number, ay: number, bx: number, by: number, px: number, py: number): number {
  return (bx - ax) * (py - ay) - (by - ay) * (px - ax);
}

/** Positive for a counter-clockwise ring. */
export function signedArea(ring: readonly Point[]): number {
  let twice = 0;
  for (let k = 2; k < ring.length; k++) twice += leftOf(...ring[0], ...ring[k - 1], ...ring[k]);
  return twice / 2;
}

export interface Segment {
  readonly ax: number;
  readonly ay: number;
  readonly bx: number;
  readonly by: number;
}

export function lengthOf({ ax, ay, bx, by }: Segment): number {
  return Math.hypot(bx - ax, by - ay);
}

/** The segment's nearest point to (x, y), as a fraction of the way from a to b. */
export function nearestFraction({ ax, ay, bx, by }: Segment, x: number, y: number): number {
  const along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2);
  return Math.min(1, Math.max(0, along));
}

export function pointAlong({ ax, ay, bx, by }: Segment, fraction: number): Point {
  return [ax + fraction * (bx - ax), ay + fraction * (by - ay)];
}

export function distanceToSegment(segment: Segment, x: number, y: number): number {
  const [px, py] = pointAlong(segment, nearestFraction(segment, x, y));
  return Math.hypot(px - x, py - y);
}

/** Where `path` passes from one side of `edge` to the other, as a fraction of `path`. */
export function crossingFraction(path: Segment, edge: Segment): number | undefined {
  const before = leftOf(edge.ax, edge.ay, edge.bx, edge.by, path.ax, path.ay);
  const after = leftOf(edge.ax, edge.ay, edge.bx, edge.by, path.bx, path.by);
  const sideA = leftOf(path.ax, path.ay, path.bx, path.by, edge.ax, edge.ay);
  const sideB = leftOf(path.ax, path.ay, path.bx, path.by, edge.bx, edge.by);
  return before * after < 0 && sideA * sideB < 0 ? before / (before - after) : undefined;
}

/** Whether a ray from (x, y) towards +x crosses the segment; an odd count over a ring means inside. */
export function crossesRay({ ax, ay, bx, by }: Segment, x: number, y: number): boolean {
  return ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay);
}

export function segmentsOf(ring: readonly Point[]): Segment[] {
  return ring.map(([ax, ay], k) => {
    const [bx, by] = ring[(k + 1) % ring.length];
    return { ax, ay, bx, by };
  });
}

export type Box = readonly [xmin: number, ymin: number, xmax: number, ymax: number];

export function boundsOf(points: readonly Point[]): Box {
  let [xmin, ymin, xmax, ymax] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    xmin = Math.min(xmin, x);
    ymin = Math.min(ymin, y);
    xmax = Math.max(xmax, x);
    ymax = Math.max(ymax, y);
  }
  return [xmin, ymin, xmax, ymax];
}

export function boundsOfSegment({ ax, ay, bx, by }: Segment, margin = 0): Box {
  return [Math.min(ax, bx) - margin, Math.min(ay, by) - margin, Math.max(ax, bx) + margin, Math.max(ay, by) + margin];
}

/** The cotangent of the angle at p in the counter-clockwise triangle p, a, b. Delaunay's rule wants the two across an edge to sum to 0 or more. */
export function cotangentAt(px: number, py: number, ax: number, ay: number, bx: number, by: number): number {
  return ((ax - px) * (bx - px) + (ay - py) * (by - py)) / leftOf(px, py, ax, ay, bx, by);
}
