/** Brings the mesh to the levels that are asked for, by local edits: section 5 of Ortega and others (2011). */
import { cotangentAt, leftOf } from "../cloud/geometry/polygon.js";
import { NONE } from "../cloud/topology/stars.js";
import type { Nodes } from "./nodes.js";
import { LEVEL_RATIO } from "./target-spacing.js";
import type { Transfer } from "./transfer.js";

/** A Voronoi vertex gets a node if it is this fraction of the level's spacing from all others. So no edge is shorter. */
const ROOM = 0.85;

/** An edge of the boundary is halved when it is this many of the level's spacings long. */
const LONGEST_ON_BOUNDARY = 1.65;

/** A new node keeps this many spacings from the boundary, or its cell would set the time step. */
const CLEARANCE = 0.45;

/** A weight below this puts a new node on the edge across from that corner. */
const ON_EDGE = 1e-6;

/** The cotangents across an edge must sum to less than minus this for a flip, so that a square's diagonal stays. */
const DELAUNAY_MARGIN = 1e-6;

/** Smoothing leaves a node that is within this many spacings of its goal. */
const WORTH_MOVING = 0.05;

/** A Voronoi vertex lies within this many triangles of its own, or else outside the domain. */
const MAX_HOPS = 8;

export class Refiner {
  /** `isFixedSide` names the boundaries whose nodes must stay as they are. */
  constructor(
    private readonly nodes: Nodes,
    private readonly transfer: Transfer,
    private readonly spacings: Float64Array,
    private readonly isFixedSide: (name: string) => boolean,
  ) {}

  /** `wanted` and `before` give a level for each node of the starting cloud. Returns whether anything changed. */
  adapt(wanted: Uint8Array, before: Uint8Array): boolean {
    const { levels, homes } = this.nodes;
    const [surplus, raised]: number[][] = [[], []];
    for (let node = 0; node < levels.length; node++) {
      if (levels[node] > wanted[homes[node]]) surplus.push(node);
      else if (levels[node] >= 0 && wanted[homes[node]] > before[homes[node]]) raised.push(node);
    }
    const removed = surplus.sort((a, b) => levels[b] - levels[a]).filter((node) => this.remove(node));

    const inserted: number[] = [];
    for (let level = 1, deepest = wanted.reduce((a, b) => Math.max(a, b)); level <= deepest; level++) {
      const queue = [...raised, ...inserted];
      for (const node of queue) {
        while (wanted[homes[node]] >= level) {
          const added = this.insertBeside(node, level, wanted);
          if (added === NONE) break;
          inserted.push(added);
          queue.push(added);
        }
      }
    }
    for (const node of inserted) this.smooth(node);
    return removed.length + inserted.length > 0;
  }

  private spacingAt(node: number, level: number): number {
    return this.spacings[this.nodes.homes[node]] / LEVEL_RATIO[this.nodes.stars.dimension] ** level;
  }

  /** Inserts one node in a cell at this one, if any has room. */
  private insertBeside(a: number, level: number, wanted: Uint8Array): number {
    const { nodes } = this;
    const { stars, x, y, homes } = nodes;
    const spacing = this.spacingAt(a, level);
    for (let slot = 0; slot < stars.degrees[a]; slot++) {
      const b = stars.at(a, slot);
      if (stars.dimension === 2 && !stars.isBoundaryEdge(a, b)) continue;
      const side = nodes.sides.get(slot === 0 ? a : b);
      const isLong = nodes.distance(a, x[b], y[b]) > LONGEST_ON_BOUNDARY * spacing && wanted[homes[b]] >= level;
      if (!isLong || (stars.dimension === 2 && this.isFixedSide(side as string))) continue;
      const added = this.insert([a, b], [0.5, 0.5], level);
      if (added !== NONE && stars.dimension === 2) nodes.sides.set(added, side as string);
      if (added !== NONE) return added;
    }
    for (let slot = 0; stars.dimension === 2 && slot < stars.cellsAt(a); slot++) {
      const [b, c] = [stars.at(a, slot), stars.at(a, slot + 1)];
      if (wanted[homes[b]] < level || wanted[homes[c]] < level) continue;
      const [bx, by, cx, cy] = [x[b] - x[a], y[b] - y[a], x[c] - x[a], y[c] - y[a]];
      const [toB, toC, whole] = [bx * bx + by * by, cx * cx + cy * cy, 2 * (bx * cy - by * cx)];
      const [dx, dy] = [(cy * toB - by * toC) / whole, (bx * toC - cx * toB) / whole];
      if (dx * dx + dy * dy < (ROOM * spacing) ** 2) continue;
      const added = this.insertAt([a, b, c], x[a] + dx, y[a] + dy, level, spacing);
      if (added !== NONE) return added;
    }
    return NONE;
  }

  /** Walks from a triangle to the one that holds a point, and inserts a node there unless it would crowd another. */
  private insertAt(first: number[], px: number, py: number, level: number, spacing: number): number {
    const { nodes } = this;
    const { stars, x, y } = nodes;
    for (let corners = first, hop = 0; hop < MAX_HOPS; hop++) {
      const whole = nodes.twiceArea(corners[0], corners[1], corners[2]);
      const edges = corners.map((_, k) => [corners[(k + 1) % 3], corners[(k + 2) % 3]]);
      const weights = edges.map(([from, to]) => leftOf(x[from], y[from], x[to], y[to], px, py) / whole);
      const least = weights.indexOf(Math.min(...weights));
      const [from, to] = edges[least];
      if (weights[least] < -ON_EDGE) {
        if (stars.leftOf(to, from) === NONE) return NONE;
        corners = [to, from, stars.leftOf(to, from)];
        continue;
      }
      const isNearBoundary = ([a, b]: number[], k: number): boolean =>
        stars.isBoundaryEdge(a, b) && weights[k] * whole < CLEARANCE * spacing * nodes.distance(a, x[b], y[b]);
      if (edges.some(isNearBoundary) || corners.some((corner) => nodes.distance(corner, px, py) < 0.9 * ROOM * spacing))
        return NONE;
      if (weights[least] >= ON_EDGE) return this.insert(corners, weights, level);
      const fraction = weights[(least + 1) % 3];
      return this.insert([from, to], [fraction, 1 - fraction], level);
    }
    return NONE;
  }

  /** Puts a node on an edge, or in a triangle. */
  private insert(corners: number[], weights: number[], level: number): number {
    const { nodes } = this;
    const { stars } = nodes;
    const [a, b, c] = corners;
    const gainers = c === undefined ? [stars.leftOf(a, b), stars.leftOf(b, a)] : corners;
    if (!gainers.every((node) => stars.hasRoom(node))) return NONE;
    const added = nodes.add(level);
    const patch = c === undefined ? [a, b, ...gainers.filter((node) => node !== NONE)] : corners;
    this.transfer.around(patch, [...patch, added], () => {
      nodes.place(added, corners, weights);
      if (c === undefined) stars.split(a, b, added);
      else stars.splitTriangle(a, b, c, added);
    });
    this.legalise(added);
    return added;
  }

  private remove(node: number): boolean {
    const { nodes } = this;
    const { stars, x, y } = nodes;
    const ring = stars.around(node);
    /** The least of the cells that would be left, were the node drawn into this one. */
    const worstWith = (recipient: number): number => {
      let worst = Infinity;
      for (let slot = 0; stars.dimension === 2 && slot < stars.cellsAt(node); slot++) {
        const [b, c] = [ring[slot], stars.at(node, slot + 1)];
        if (b !== recipient && c !== recipient) worst = Math.min(worst, nodes.twiceArea(recipient, b, c));
      }
      return worst;
    };
    const enough = ON_EDGE * nodes.distance(node, x[ring[0]], y[ring[0]]) ** 2;
    const recipient = ring.find((other) => worstWith(other) > enough && stars.canCollapse(node, other));
    if (recipient === undefined) return false;
    this.transfer.around([node, ...ring], ring, () => stars.collapse(node, recipient));
    nodes.remove(node);
    this.legalise(recipient);
    return true;
  }

  /** One step of Laplacian smoothing, if the node's smallest cell gains by it. */
  private smooth(node: number): void {
    const { nodes } = this;
    const { stars, x, y } = nodes;
    if (stars.dimension === 1 || stars.isOnBoundary[node]) return;
    const ring = stars.around(node);
    const [px, py] = [x, y].map((values) => ring.reduce((sum, other) => sum + values[other], 0) / ring.length);
    if (nodes.distance(node, px, py) < WORTH_MOVING * this.spacingAt(node, nodes.levels[node])) return;
    const smallestAt = (atX: number, atY: number): number =>
      Math.min(
        ...ring.map((b, slot) =>
          leftOf(atX, atY, x[b], y[b], x[stars.at(node, slot + 1)], y[stars.at(node, slot + 1)]),
        ),
      );
    if (smallestAt(px, py) <= smallestAt(x[node], y[node])) return;
    const [patch, weights] = [[node, ...ring], ring.map(() => 1 / ring.length)];
    this.transfer.around(patch, patch, () => nodes.place(node, ring, weights));
    this.legalise(node);
  }

  /** Flips edges, from those of a node's cells outwards, until Delaunay's rule holds (Lawson, 1977). */
  private legalise(node: number): void {
    const { nodes } = this;
    const { stars, x, y } = nodes;
    const cotangent = (apex: number, a: number, b: number): number =>
      cotangentAt(x[apex], y[apex], x[a], y[a], x[b], y[b]);
    const ends: number[] = [];
    for (let slot = 0; stars.dimension === 2 && slot < stars.cellsAt(node); slot++) {
      ends.push(node, stars.at(node, slot), stars.at(node, slot), stars.at(node, slot + 1));
    }
    while (ends.length > 0) {
      const b = ends.pop() as number;
      const a = ends.pop() as number;
      if (stars.slotOf(a, b) === NONE) continue;
      const left = stars.leftOf(a, b);
      const right = stars.leftOf(b, a);
      if (left === NONE || right === NONE || !stars.hasRoom(left) || !stars.hasRoom(right)) continue;
      if (cotangent(left, a, b) + cotangent(right, b, a) >= -DELAUNAY_MARGIN) continue;
      const patch = [a, b, left, right];
      this.transfer.around(patch, patch, () => stars.flip(a, b));
      ends.push(a, left, a, right, b, left, b, right);
    }
  }
}
