import Flatbush from "flatbush";
import {
  boundsOfSegment,
  crossesRay,
  crossingFraction,
  distanceToSegment,
  nearestFraction,
  pointAlong,
  type Segment,
} from "./polygon.js";

/** A straight piece of a domain's boundary, with the water on its left. */
export interface Edge extends Segment {
  readonly name: string;
}

/** The rings that bound a two-dimensional domain, indexed for point and line-of-sight queries. */
export class Outline {
  readonly edges: readonly Edge[];
  private readonly index: Flatbush;

  /** Points within `tolerance` of an edge are on it. */
  constructor(
    readonly rings: readonly (readonly Edge[])[],
    readonly tolerance: number,
  ) {
    this.edges = rings.flat();
    this.index = new Flatbush(this.edges.length);
    for (const edge of this.edges) this.index.add(...boundsOfSegment(edge));
    this.index.finish();
  }

  /** The edges that pass within `radius` of a point. */
  edgesNear(x: number, y: number, radius: number): Edge[] {
    return this.index
      .search(x - radius, y - radius, x + radius, y + radius)
      .map((k) => this.edges[k])
      .filter((edge) => distanceToSegment(edge, x, y) <= radius);
  }

  /** The edges whose bounding boxes meet the segment's. */
  edgesAround(segment: Segment): Edge[] {
    return this.index.search(...boundsOfSegment(segment, this.tolerance)).map((k) => this.edges[k]);
  }

  /** True inside, and either way on the boundary itself. */
  encloses(x: number, y: number): boolean {
    return this.index.search(x, y, Infinity, y, (k) => crossesRay(this.edges[k], x, y)).length % 2 === 1;
  }

  /** True inside and on the boundary. */
  contains(x: number, y: number): boolean {
    return this.encloses(x, y) || this.edgesNear(x, y, this.tolerance).length > 0;
  }

  /** Whether a straight path between two points of the domain stays in it. Running along a wall counts as staying. */
  allows(path: Segment): boolean {
    const edges = this.edgesAround(path);
    if (edges.length === 0) return true;
    // A path can leave without crossing an edge (from wall to wall, or through a corner), so test every stretch.
    const cuts = [0, 1];
    for (const edge of edges) {
      const crossing = crossingFraction(path, edge);
      if (crossing !== undefined) cuts.push(crossing);
      if (distanceToSegment(path, edge.ax, edge.ay) <= this.tolerance) {
        cuts.push(nearestFraction(path, edge.ax, edge.ay));
      }
    }
    cuts.sort((a, b) => a - b);
    return cuts.every((cut, k) => k === 0 || this.contains(...pointAlong(path, (cuts[k - 1] + cut) / 2)));
  }
}
