/** A mesh that is edited in place, kept as each node's ring of neighbours. It knows nothing of positions. */
import { InputError, showPlace } from "../../errors.js";
import type { Mesh, Neighbours } from "./mesh.js";

export const NONE = -1;

/** Slots in a ring, unless the starting mesh needs more; and the most that a byte can count. */
const DEFAULT_STRIDE = 12;
const MAX_STRIDE = 255;

export function strideFor({ dimension, count, x, y }: Mesh, { start }: Neighbours): number {
  let stride = dimension === 1 ? 2 : DEFAULT_STRIDE;
  for (let node = 0; node < count; node++) {
    stride = Math.max(stride, start[node + 1] - start[node]);
    if (stride <= MAX_STRIDE) continue;
    throw new InputError(
      `nodes: the node at ${showPlace(x[node], y[node])} has ${stride} neighbours; the most is ${MAX_STRIDE}`,
    );
  }
  return stride;
}

export class Stars {
  /**
   * Rings run counter-clockwise; on the boundary, from one neighbour along it to the other. On a line they run
   * eastwards.
   */
  constructor(
    readonly dimension: 1 | 2,
    readonly stride: number,
    public rings: Uint32Array,
    public degrees: Uint8Array,
    public isOnBoundary: Uint8Array,
  ) {}

  /** All that it holds of the first so many nodes. */
  arraysUpTo(count: number): Record<string, Uint32Array | Uint8Array> {
    const { rings, degrees, isOnBoundary, stride } = this;
    return {
      rings: rings.subarray(0, count * stride),
      degrees: degrees.subarray(0, count),
      isOnRim: isOnBoundary.subarray(0, count),
    };
  }

  adopt({ count, cells }: Mesh): void {
    if (this.dimension === 1) {
      for (let node = 0; node < count; node++) {
        const ring = [node - 1, node + 1].filter((other) => other >= 0 && other < count);
        this.setRing(node, ring, ring.length === 1);
      }
      return;
    }
    // Each corner is filed as the pair of nodes that follow it, and the pairs are then chained.
    const { stride, rings, degrees } = this;
    const seconds = new Uint32Array(count * stride);
    cells.forEach((node, k) => {
      const first = k - (k % 3);
      const slot = node * stride + degrees[node]++;
      rings[slot] = cells[first + ((k + 1) % 3)];
      seconds[slot] = cells[first + ((k + 2) % 3)];
    });
    for (let node = 0; node < count; node++) {
      const from = this.around(node);
      const to = seconds.subarray(node * stride, node * stride + from.length);
      const loose = from.find((other) => !to.includes(other));
      const ring = [loose ?? from[0]];
      while (ring.length < from.length + (loose === undefined ? 0 : 1))
        ring.push(to[from.indexOf(ring[ring.length - 1])]);
      this.setRing(node, ring, loose !== undefined);
    }
  }

  /** Makes room for this many nodes, in new arrays if need be. */
  reserve(count: number): void {
    if (count <= this.degrees.length) return;
    const { rings, degrees, isOnBoundary } = this;
    [this.rings, this.degrees, this.isOnBoundary] = [
      new Uint32Array(2 * count * this.stride),
      new Uint8Array(2 * count),
      new Uint8Array(2 * count),
    ];
    this.rings.set(rings);
    this.degrees.set(degrees);
    this.isOnBoundary.set(isOnBoundary);
  }

  /** The neighbour at a slot, counted round the ring once at most. */
  at(node: number, slot: number): number {
    const degree = this.degrees[node];
    return this.rings[node * this.stride + (slot < degree ? slot : slot - degree)];
  }

  around(node: number): number[] {
    const ring: number[] = [];
    for (let slot = 0; slot < this.degrees[node]; slot++) ring.push(this.rings[node * this.stride + slot]);
    return ring;
  }

  /** The cells at a node: that at a slot has the neighbour there and, in a plane, the next. */
  cellsAt(node: number): number {
    return this.degrees[node] - (this.dimension === 2 ? this.isOnBoundary[node] : 0);
  }

  slotOf(node: number, other: number): number {
    for (let slot = 0; slot < this.degrees[node]; slot++)
      if (this.rings[node * this.stride + slot] === other) return slot;
    return NONE;
  }

  /** The third corner of the triangle on the left of the edge from a to b. */
  leftOf(a: number, b: number): number {
    const slot = this.slotOf(a, b);
    return this.dimension === 2 && slot < this.cellsAt(a) ? this.at(a, slot + 1) : NONE;
  }

  isBoundaryEdge(a: number, b: number): boolean {
    if (this.dimension === 1 || !this.isOnBoundary[a]) return false;
    return this.at(a, 0) === b || this.at(a, this.degrees[a] - 1) === b;
  }

  hasRoom(node: number): boolean {
    return node === NONE || this.degrees[node] < this.stride;
  }

  flip(a: number, b: number): void {
    const [left, right] = [this.leftOf(a, b), this.leftOf(b, a)];
    this.splice(a, this.slotOf(a, b), 1, []);
    this.splice(b, this.slotOf(b, a), 1, []);
    this.splice(left, this.slotOf(left, a) + 1, 0, [right]);
    this.splice(right, this.slotOf(right, b) + 1, 0, [left]);
  }

  split(a: number, b: number, middle: number): void {
    const [left, right] = [this.leftOf(a, b), this.leftOf(b, a)];
    if (this.dimension === 1) {
      const isEastwards = a === 0 || this.slotOf(a, b) === 1;
      this.setRing(middle, isEastwards ? [a, b] : [b, a], false);
    } else if (left === NONE) this.setRing(middle, [a, right, b], true);
    else this.setRing(middle, right === NONE ? [b, left, a] : [b, left, a, right], right === NONE);
    this.splice(a, this.slotOf(a, b), 1, [middle]);
    this.splice(b, this.slotOf(b, a), 1, [middle]);
    if (left !== NONE) this.splice(left, this.slotOf(left, a) + 1, 0, [middle]);
    if (right !== NONE) this.splice(right, this.slotOf(right, b) + 1, 0, [middle]);
  }

  /** Puts a node inside the triangle a, b, c. */
  splitTriangle(a: number, b: number, c: number, centre: number): void {
    this.setRing(centre, [a, b, c], false);
    this.splice(a, this.slotOf(a, b) + 1, 0, [centre]);
    this.splice(b, this.slotOf(b, c) + 1, 0, [centre]);
    this.splice(c, this.slotOf(c, a) + 1, 0, [centre]);
  }

  /** The link condition: whether the mesh stays a manifold with the same boundary when `removed` merges into `kept`. */
  canCollapse(removed: number, kept: number): boolean {
    if (this.isOnBoundary[removed] && !this.isBoundaryEdge(removed, kept)) return false;
    const inherited = this.inheritedNeighbours(removed, kept);
    const degree = this.degrees[kept] - 1 + inherited.length;
    if (degree > this.stride || inherited.some((other) => this.slotOf(kept, other) !== NONE)) return false;
    if (this.dimension === 1) return true;
    const isEnough = (node: number, left: number): boolean => left >= 3 - this.isOnBoundary[node];
    const apexes = [this.leftOf(removed, kept), this.leftOf(kept, removed)].filter((apex) => apex !== NONE);
    return isEnough(kept, degree) && apexes.every((apex) => isEnough(apex, this.degrees[apex] - 1));
  }

  collapse(removed: number, kept: number): void {
    const inherited = this.inheritedNeighbours(removed, kept);
    for (const other of this.around(removed)) {
      const slot = this.slotOf(other, removed);
      this.splice(other, slot, 1, other === kept ? inherited : inherited.includes(other) ? [kept] : []);
    }
    this.setRing(removed, [kept], false);
  }

  /** The neighbours that `kept` gains, in order. */
  private inheritedNeighbours(removed: number, kept: number): number[] {
    const [left, right, from] = [this.leftOf(removed, kept), this.leftOf(kept, removed), this.slotOf(removed, kept)];
    const gained: number[] = [];
    for (let turn = 1; turn < this.degrees[removed]; turn++) {
      const other = this.at(removed, from + turn);
      if (other !== left && other !== right) gained.push(other);
    }
    return gained;
  }

  private splice(node: number, slot: number, removed: number, added: readonly number[]): void {
    const { rings } = this;
    const from = node * this.stride + slot;
    const after = this.degrees[node] - slot - removed;
    const shift = added.length - removed;
    if (shift > 0) for (let k = after - 1; k >= 0; k--) rings[from + added.length + k] = rings[from + removed + k];
    else for (let k = 0; k < after; k++) rings[from + added.length + k] = rings[from + removed + k];
    for (let k = 0; k < added.length; k++) rings[from + k] = added[k];
    this.degrees[node] += shift;
  }

  private setRing(node: number, ring: readonly number[], isOnBoundary: boolean): void {
    for (let slot = 0; slot < ring.length; slot++) this.rings[node * this.stride + slot] = ring[slot];
    this.degrees[node] = ring.length;
    this.isOnBoundary[node] = isOnBoundary ? 1 : 0;
  }
}
