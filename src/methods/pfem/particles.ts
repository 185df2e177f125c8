/**
 * The particles in the kernels' memory. One mesh covers the whole domain: dry land has fixed nodes, which make way as
 * the shoreline comes. So a shoreline that meets a wall or another shoreline is just a short edge or a flat triangle.
 */

import type { Cloud } from "../../cloud/cloud.js";
import { leftOf } from "../../cloud/geometry/polygon.js";
import { naturalNeighbours } from "../../cloud/topology/mesh.js";
import { Stars, strideFor } from "../../cloud/topology/stars.js";
import type { Job } from "../../kernels/assembly/layout.js";
import { CHUNK_PARTICLES, Kind, Own, Pfem, Probe, Slope, State } from "../../kernels/assembly/pfem/layout.js";
import { type Arrays, bindContext, Workspace } from "../../kernels/workspace.js";
import type { Archive } from "../../solver/archive.js";
import type { Ground } from "./ground.js";
import { Spacing } from "./spacing.js";

/** How a node may move. Of two that merge, the more tightly held is kept. */
export enum Hold {
  Free,
  /** Along one straight wall. */
  Sliding,
  /** A corner, a piston's end, or a node of an open boundary. It is never removed. */
  Pinned,
}

/** Particles for each node of the starting cloud. Merging keeps them near one; when all are used, none is inserted. */
const ROOM = 2;
const SPARE = 64;

function planOf(probes: number, capacity: number, stride: number) {
  return {
    Context: [Float64Array, Pfem.Words],
    States: [Float64Array, capacity * State.Words],
    Owns: [Float64Array, capacity * Own.Words],
    Slopes: [Float64Array, capacity * Slope.Words],
    Rings: [Uint32Array, capacity * stride],
    Faces: [Float64Array, 2 * capacity * stride],
    Degrees: [Uint8Array, capacity],
    IsOnRim: [Uint8Array, capacity],
    Kinds: [Uint8Array, capacity],
    Alarms: [Uint8Array, capacity],
    Probes: [Float64Array, probes * Probe.Words],
    Hosts: [Uint32Array, 2 * probes],
    ChunkRates: [Float64Array, 2 * Math.ceil(capacity / CHUNK_PARTICLES)],
  } as const;
}

type ParticlePlan = ReturnType<typeof planOf>;

export class Particles {
  readonly workspace: Workspace<ParticlePlan>;
  readonly arrays: Arrays<ParticlePlan>;
  readonly states: Float64Array;
  readonly owns: Float64Array;
  readonly kinds: Uint8Array;
  readonly holds: Uint8Array;
  readonly stars: Stars;
  readonly spacing: Spacing;
  /** The nodes through which water comes in during this step. However thin it is, they do not dry. */
  readonly fed = new Set<number>();
  /** One more than the highest particle in use. */
  count: number;
  private readonly vacant: number[] = [];
  private readonly justRemoved: number[] = [];

  /** Starts as the cloud, all of it land. */
  constructor(
    gravity: number,
    readonly cloud: Cloud,
    readonly ground: Ground,
    threads: number,
  ) {
    const neighbours = naturalNeighbours(cloud);
    const capacity = ROOM * cloud.count + SPARE;
    const stride = strideFor(cloud, neighbours);
    this.workspace = new Workspace(planOf(cloud.count, capacity, stride), threads);
    this.arrays = this.workspace.arrays;
    const { Context, States, Owns, Kinds, Rings, Degrees, IsOnRim } = this.arrays;
    bindContext(Context, Pfem, this.arrays);
    Context[Pfem.Gravity] = gravity;
    Context[Pfem.Dimension] = cloud.dimension;
    Context[Pfem.Stride] = stride;
    Context[Pfem.ProbeCount] = cloud.count;
    [this.states, this.owns, this.kinds, this.count] = [States, Owns, Kinds, cloud.count];
    this.holds = new Uint8Array(capacity);
    this.stars = new Stars(cloud.dimension, stride, Rings, Degrees, IsOnRim);
    this.stars.adopt(cloud);
    this.spacing = new Spacing(cloud, neighbours, capacity);
    for (let node = 0; node < cloud.count; node++) {
      Kinds[node] = Kind.Land;
      this.place(node, cloud.local[2 * node], cloud.local[2 * node + 1]);
    }
  }

  persist(archive: Archive): void {
    const { States, Owns, Slopes, Kinds, Alarms, Probes, Hosts, ChunkRates } = this.arrays;
    const [count] = archive.numbers("count", this.count);
    this.count = count;
    archive.fill({
      states: States.subarray(0, count * State.Words),
      owns: Owns.subarray(0, count * Own.Words),
      slopes: Slopes.subarray(0, count * Slope.Words),
      kinds: Kinds,
      alarms: Alarms,
      holds: this.holds,
      homes: this.spacing.homes.subarray(0, count),
      ...this.stars.arraysUpTo(count),
      probes: Probes,
      hosts: Hosts,
      rates: ChunkRates,
    });
    archive.refill({ vacant: this.vacant });
  }

  get(node: number, word: State): number {
    return this.states[node * State.Words + word];
  }

  set(node: number, word: State, value: number): void {
    this.states[node * State.Words + word] = value;
  }

  own(node: number, word: Own): number {
    return this.owns[node * Own.Words + word];
  }

  setOwn(node: number, word: Own, value: number): void {
    this.owns[node * Own.Words + word] = value;
  }

  x(node: number): number {
    return this.states[node * State.Words + State.X];
  }

  y(node: number): number {
    return this.states[node * State.Words + State.Y];
  }

  size(node: number): number {
    return this.owns[node * Own.Words + Own.Size];
  }

  isWet(node: number): boolean {
    return this.kinds[node] === Kind.Wet;
  }

  rooted(node: number): number {
    return this.isWet(node) ? this.own(node, Own.Rooted) : 0;
  }

  distance(a: number, b: number): number {
    return Math.sqrt((this.x(b) - this.x(a)) ** 2 + (this.y(b) - this.y(a)) ** 2);
  }

  twiceArea(a: number, b: number, c: number): number {
    return leftOf(this.x(a), this.y(a), this.x(b), this.y(b), this.x(c), this.y(c));
  }

  /** The signed size of the cell at a slot, were its node at (x, y). */
  cellSize(node: number, slot: number, x = this.x(node), y = this.y(node)): number {
    const b = this.stars.at(node, slot);
    if (this.cloud.dimension === 1) return slot === 0 && node > 0 ? x - this.x(b) : this.x(b) - x;
    const c = this.stars.at(node, slot + 1);
    return leftOf(x, y, this.x(b), this.y(b), this.x(c), this.y(c)) / 2;
  }

  holdsWater(node: number, slot: number): boolean {
    const { stars } = this;
    if (this.isWet(node) || this.isWet(stars.at(node, slot))) return true;
    return stars.dimension === 2 && this.isWet(stars.at(node, slot + 1));
  }

  /** A node's share of the cells around it that hold water. */
  area(node: number): number {
    let whole = 0;
    for (let slot = 0; slot < this.stars.cellsAt(node); slot++) {
      if (this.holdsWater(node, slot)) whole += this.cellSize(node, slot);
    }
    return whole / (this.cloud.dimension + 1);
  }

  /** Puts a node at local coordinates, with the bed, the friction and the spacing that belong there. */
  place(node: number, x: number, y: number): void {
    this.set(node, State.X, x);
    this.set(node, State.Y, y);
    this.touchGround(node);
    this.resize(node);
  }

  touchGround(node: number): void {
    const x = this.x(node);
    const y = this.y(node);
    this.setOwn(node, Own.Bed, this.ground.bed(x, y));
    this.setDepth(node, this.get(node, State.Depth));
    if (this.ground.drag) this.setOwn(node, Own.Drag, this.ground.drag(x, y));
  }

  resize(node: number): void {
    this.setOwn(node, Own.Size, this.spacing.follow(node, this.x(node), this.y(node)));
  }

  setDepth(node: number, depth: number): void {
    this.set(node, State.Depth, depth);
    this.set(node, State.Surface, this.own(node, Own.Bed) + depth);
  }

  /** Gives a particle its volume, and the area and depth that follow. */
  fill(node: number, volume: number, area = this.area(node)): void {
    this.setOwn(node, Own.Area, area);
    this.setOwn(node, Own.Volume, volume);
    this.setDepth(node, volume > 0 ? volume / area : 0);
  }

  /** Sorts a node without water by the water around it. */
  classify(node: number): void {
    const { stars } = this;
    const cells = stars.cellsAt(node);
    let [wet, turns] = [0, 0];
    for (let slot = 0; slot < cells; slot++) {
      const isWater = this.holdsWater(node, slot);
      if (isWater) wet++;
      if (slot > 0 && isWater !== this.holdsWater(node, slot - 1)) turns++;
    }
    const isOneEdge = turns === 1 || (turns === 2 && !stars.isOnRim[node]);
    const isFree = isOneEdge && this.holds[node] !== Hold.Pinned;
    this.kinds[node] = wet === 0 ? Kind.Land : isFree ? Kind.Shore : Kind.Bank;
    this.fill(node, 0);
    if (wet > 0) return;
    for (const word of [State.U, State.V, State.ShiftX, State.ShiftY]) this.set(node, word, 0);
  }

  /** Takes away the force that a node last felt, which belongs to water that has long gone. */
  calm(node: number): void {
    for (const word of [Own.PullX, Own.PullY, Own.Friction]) this.setOwn(node, word, 0);
  }

  get hasRoom(): boolean {
    return this.vacant.length > 0 || this.count < this.kinds.length;
  }

  /** A free node of land, which starts its search for the spacing where `near` did. */
  add(near: number): number {
    const node = this.vacant.pop() ?? this.count++;
    this.owns.fill(0, node * Own.Words, (node + 1) * Own.Words);
    this.kinds[node] = Kind.Land;
    this.holds[node] = Hold.Free;
    this.spacing.inherit(node, near);
    return node;
  }

  remove(node: number): void {
    this.kinds[node] = Kind.Removed;
    this.holds[node] = Hold.Free;
    this.justRemoved.push(node);
  }

  /** Frees the removed nodes for reuse, once the probes have followed them to their heirs. */
  recycle(): void {
    for (const node of this.justRemoved.splice(0)) this.vacant.push(node);
  }

  run(job: Job, count = this.count): void {
    this.arrays.Context[Pfem.Count] = this.count;
    this.workspace.run(job, this.arrays.Context, Math.ceil(count / CHUNK_PARTICLES));
  }
}
