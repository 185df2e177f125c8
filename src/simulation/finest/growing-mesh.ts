/** A Delaunay mesh that starts as the cloud and only gains nodes. */
import { cotangentAt, leftOf } from "../../cloud/geometry/polygon.js";
import { cellLocator, type Location, type Mesh, naturalNeighbours } from "../../cloud/topology/mesh.js";
import { NONE, Stars, strideFor } from "../../cloud/topology/stars.js";
import type { Archive } from "../../solver/archive.js";

/** A barycentric weight within this of 0 puts a point on the edge across from that corner. */
const ON_EDGE = 1e-6;

/** The cotangents across an edge must sum to less than minus this for a flip, so that a square's diagonal stays. */
const DELAUNAY_MARGIN = 1e-6;

/** A walk from a nearby node that takes more cells than this is going round in circles. */
const MAX_HOPS = 64;

export class GrowingMesh {
  readonly x: number[];
  readonly y: number[];
  private readonly stars: Stars;
  private inCloud: ReturnType<typeof cellLocator> | undefined;

  constructor(private readonly cloud: Mesh) {
    const { dimension, count } = cloud;
    const stride = strideFor(cloud, naturalNeighbours(cloud));
    this.stars = new Stars(
      dimension,
      stride,
      new Uint32Array(count * stride),
      new Uint8Array(count),
      new Uint8Array(count),
    );
    this.stars.adopt(cloud);
    [this.x, this.y] = [Array.from(cloud.x), Array.from(cloud.y)];
  }

  distanceSquared(node: number, px: number, py: number): number {
    const dx = this.x[node] - px;
    const dy = this.y[node] - py;
    return dx * dx + dy * dy;
  }

  /** Walks towards a point for as long as a neighbour is nearer. A hole in the way may stop it short. */
  nearest(from: number, px: number, py: number): number {
    const { rings, degrees, stride } = this.stars;
    let best = from;
    let least = this.distanceSquared(from, px, py);
    for (let node = NONE; node !== best && least > 0; ) {
      node = best;
      for (let k = node * stride, end = k + degrees[node]; k < end; k++) {
        const distance = this.distanceSquared(rings[k], px, py);
        if (distance >= least) continue;
        best = rings[k];
        least = distance;
      }
    }
    return best;
  }

  /** The cell, or the edge, that holds a point. On a line, `near` must be the nearest node. */
  locate(near: number, px: number, py: number): Location | undefined {
    const { stars, x } = this;
    if (stars.dimension === 1) {
      const other = stars.at(near, px > x[near] ? stars.degrees[near] - 1 : 0);
      const fraction = (px - x[near]) / (x[other] - x[near]);
      return { nodes: [near, other], weights: [1 - fraction, fraction] };
    }
    let found = this.walk(near, px, py);
    if (found) return found;
    this.inCloud ??= cellLocator(this.cloud);
    for (const corner of this.inCloud(px, py)?.nodes ?? []) found ??= this.walk(this.nearest(corner, px, py), px, py);
    return found;
  }

  /** Returns whether the rings around it had room for the new node, which is then the last. */
  insert({ nodes }: Location, px: number, py: number): boolean {
    const { stars } = this;
    const [a, b, c] = nodes;
    const gainers = c === undefined ? [stars.leftOf(a, b), stars.leftOf(b, a)] : nodes;
    if (!gainers.every((node) => stars.hasRoom(node))) return false;
    const added = this.x.push(px) - 1;
    this.y.push(py);
    stars.reserve(added + 1);
    if (c === undefined) stars.split(a, b, added);
    else stars.splitTriangle(a, b, c, added);
    if (stars.dimension === 2) this.legalise(added);
    return true;
  }

  triangles(): Uint32Array {
    const { stars } = this;
    const cells: number[] = [];
    for (let node = 0; node < this.x.length; node++) {
      for (let slot = 0; slot < stars.cellsAt(node); slot++) {
        const b = stars.at(node, slot);
        const c = stars.at(node, slot + 1);
        if (node < b && node < c) cells.push(node, b, c);
      }
    }
    return new Uint32Array(cells);
  }

  persist(archive: Archive): void {
    const { x, y, stars } = this;
    archive.refill({ x, y });
    stars.reserve(x.length);
    archive.fill(stars.arraysUpTo(x.length));
  }

  private walk(from: number, px: number, py: number): Location | undefined {
    const { stars, x, y } = this;
    let nodes = [from, stars.at(from, 0), stars.at(from, 1)];
    for (let hop = 0; hop < MAX_HOPS; hop++) {
      const edges = nodes.map((_, k) => [nodes[(k + 1) % 3], nodes[(k + 2) % 3]]);
      const areas = edges.map(([a, b]) => leftOf(x[a], y[a], x[b], y[b], px, py));
      const weights = areas.map((area) => area / (areas[0] + areas[1] + areas[2]));
      const least = weights.indexOf(Math.min(...weights));
      if (weights[least] > ON_EDGE) return { nodes, weights };
      if (weights[least] >= -ON_EDGE)
        return { nodes: edges[least], weights: [weights[(least + 1) % 3], 1 - weights[(least + 1) % 3]] };
      const exit = edges.find(([a, b], k) => weights[k] < -ON_EDGE && stars.leftOf(b, a) !== NONE);
      if (!exit) break;
      nodes = [exit[1], exit[0], stars.leftOf(exit[1], exit[0])];
    }
    return undefined;
  }

  /** Flips the edges that face a new node until Delaunay's rule holds (Lawson, 1977). */
  private legalise(node: number): void {
    const { stars, x, y } = this;
    const cotangent = (apex: number, a: number, b: number): number =>
      cotangentAt(x[apex], y[apex], x[a], y[a], x[b], y[b]);
    for (let slot = 0; slot < stars.cellsAt(node) && stars.hasRoom(node); ) {
      const [a, b] = [stars.at(node, slot), stars.at(node, slot + 1)];
      const across = stars.leftOf(b, a);
      if (
        across !== NONE &&
        stars.hasRoom(across) &&
        cotangent(node, a, b) + cotangent(across, b, a) < -DELAUNAY_MARGIN
      )
        stars.flip(a, b);
      else slot++;
    }
  }
}
