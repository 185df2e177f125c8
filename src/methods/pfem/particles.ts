/**
 * The particles in the kernels' memory. One mesh covers the whole domain: dry land has fixed nodes, which make way as
 * the shoreline comes. So a shoreline that meets a wall or another shoreline is just a short edge or a flat triangle.
 */

import type { Cloud } from "../../cloud/cloud.js";
import { leftOf } from "../../cloud/geometry/polygon.js";
import { naturalNeighbours } from "../../cloud/topology/mesh.js";
import { Stars, strideFor } from "../../cloud/topology/stars.js";
import type { Job } from "../../kernels/assembly/layout.js";
import {
  CHUNK_PARTICLES,
  Gradient,
  Kind,
  Own,
  Pfem,
  Probe,
  State,
  touchesWater,
} from "../../kernels/assembly/pfem/layout.js";
import { type Arrays, bindContext, Workspace } from "../../kernels/workspace.js";
import type { Archive } from "../../solver/archive.js";
import type { Bathymetry } from "./bathymetry.js";
import { Spacing } from "./spacing.js";

/** How a node may move. Checkpoints store these numbers. */
export enum Mobility {
  Free = 0,
  /** Along one straight wall. */
  Sliding = 1,
  /** A corner, a piston's end, or a node of an open boundary. It is never removed. */
  Pinned = 2,
}

/** Particles for each node of the starting cloud. Merging keeps them near one; when all are used, none is inserted. */
const CAPACITY_PER_NODE = 2;
const SPARE_CAPACITY = 64;

function planOf(probes: number, capacity: number, stride: number) {
  return {
    Context: [Float64Array, Pfem.Words],
    States: [Float64Array, capacity * State.Words],
    Owns: [Float64Array, capacity * Own.Words],
    Gradients: [Float64Array, capacity * Gradient.Words],
    Rings: [Uint32Array, capacity * stride],
    Faces: [Float64Array, 2 * capacity * stride],
    Degrees: [Uint8Array, capacity],
    IsOnBoundary: [Uint8Array, capacity],
    Kinds: [Uint8Array, capacity],
    RemeshFlags: [Uint8Array, capacity],
    Probes: [Float64Array, probes * Probe.Words],
    Hosts: [Uint32Array, 2 * probes],
    CflRates: [Float64Array, 2 * Math.ceil(capacity / CHUNK_PARTICLES)],
  } as const;
}

type ParticlePlan = ReturnType<typeof planOf>;

export class Particles {
  readonly workspace: Workspace<ParticlePlan>;
  readonly arrays: Arrays<ParticlePlan>;
  readonly states: Float64Array;
  readonly owns: Float64Array;
  readonly kinds: Uint8Array;
  readonly mobilities: Uint8Array;
  readonly stars: Stars;
  readonly spacing: Spacing;
  /** The nodes through which water comes in during this step. However thin it is, they do not dry. */
  readonly inflowNodes = new Set<number>();
  /** One more than the highest particle in use. */
  count: number;
  private readonly vacant: number[] = [];
  private readonly justRemoved: number[] = [];

  /** Starts as the cloud, all of it land. */
  constructor(
    gravity: number,
    readonly cloud: Cloud,
    readonly bathymetry: Bathymetry,
    threads: number,
  ) {
    const neighbours = naturalNeighbours(cloud);
    const capacity = CAPACITY_PER_NODE * cloud.count + SPARE_CAPACITY;
    const stride = strideFor(cloud, neighbours);
    this.workspace = new Workspace(planOf(cloud.count, capacity, stride), threads);
    this.arrays = this.workspace.arrays;
    const { Context, States, Owns, Kinds, Rings, Degrees, IsOnBoundary } = this.arrays;
    bindContext(Context, Pfem, this.arrays);
    Context[Pfem.Gravity] = gravity;
    Context[Pfem.Dimension] = cloud.dimension;
    Context[Pfem.Stride] = stride;
    Context[Pfem.ProbeCount] = cloud.count;
    [this.states, this.owns, this.kinds, this.count] = [States, Owns, Kinds, cloud.count];
    this.mobilities = new Uint8Array(capacity);
    this.stars = new Stars(cloud.dimension, stride, Rings, Degrees, IsOnBoundary);
    this.stars.adopt(cloud);
    this.spacing = new Spacing(cloud, neighbours, capacity);
    for (let node = 0; node < cloud.count; node++) {
      Kinds[node] = Kind.Land;
      this.place(node, cloud.local[2 * node], cloud.local[2 * node + 1]);
    }
  }

  persist(archive: Archive): void {
    const { States, Owns, Gradients, Kinds, RemeshFlags, Probes, Hosts, CflRates } = this.arrays;
    const [count] = archive.numbers("count", this.count);
    this.count = count;
    archive.fill({
      states: States.subarray(0, count * State.Words),
      owns: Owns.subarray(0, count * Own.Words),
      slopes: Gradients.subarray(0, count * Gradient.Words),
      kinds: Kinds,
      alarms: RemeshFlags,
      holds: this.mobilities,
      homes: this.spacing.nearestNodes.subarray(0, count),
      ...this.stars.arraysUpTo(count),
      probes: Probes,
      hosts: Hosts,
      rates: CflRates,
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

  spacingAt(node: number): number {
    return this.owns[node * Own.Words + Own.Spacing];
  }

  touchesWater(node: number): boolean {
    return touchesWater(this.kinds[node]);
  }

  isWet(node: number): boolean {
    return this.kinds[node] === Kind.Wet;
  }

  eulerianFraction(node: number): number {
    return this.isWet(node) ? this.own(node, Own.EulerianFraction) : 0;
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

  /** A node's lumped area: its part of the cells around it that hold water. */
  area(node: number): number {
    let total = 0;
    for (let slot = 0; slot < this.stars.cellsAt(node); slot++) {
      if (this.holdsWater(node, slot)) total += this.cellSize(node, slot);
    }
    return total / (this.cloud.dimension + 1);
  }

  /** Puts a node at local coordinates, with the bed, the friction and the spacing that belong there. */
  place(node: number, x: number, y: number): void {
    this.set(node, State.X, x);
    this.set(node, State.Y, y);
    this.sampleBed(node);
    this.updateSpacing(node);
  }

  sampleBed(node: number): void {
    const x = this.x(node);
    const y = this.y(node);
    this.setOwn(node, Own.Bed, this.bathymetry.bed(x, y));
    this.setDepth(node, this.get(node, State.Depth));
    if (this.bathymetry.drag) this.setOwn(node, Own.Drag, this.bathymetry.drag(x, y));
  }

  updateSpacing(node: number): void {
    this.setOwn(node, Own.Spacing, this.spacing.follow(node, this.x(node), this.y(node)));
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

  /** Sets the kind of a node without water, from the water around it. */
  classify(node: number): void {
    const { stars } = this;
    const cells = stars.cellsAt(node);
    let [wet, transitions] = [0, 0];
    for (let slot = 0; slot < cells; slot++) {
      const isWater = this.holdsWater(node, slot);
      if (isWater) wet++;
      if (slot > 0 && isWater !== this.holdsWater(node, slot - 1)) transitions++;
    }
    const isOneEdge = transitions === 1 || (transitions === 2 && !stars.isOnBoundary[node]);
    const isFree = isOneEdge && this.mobilities[node] !== Mobility.Pinned;
    this.kinds[node] = wet === 0 ? Kind.Land : isFree ? Kind.Shore : Kind.Emerged;
    this.fill(node, 0);
    if (wet > 0) return;
    for (const word of [State.U, State.V, State.DisplacementX, State.DisplacementY]) this.set(node, word, 0);
  }

  /** Clears the forces stored when the node was last beside water. */
  clearForces(node: number): void {
    for (const word of [Own.DrivingSlopeX, Own.DrivingSlopeY, Own.Friction]) this.setOwn(node, word, 0);
  }

  /** Whether the water would part at a wet particle without it: its wet neighbours do not lie side by side. */
  isNeck(node: number): boolean {
    const { stars } = this;
    const degree = stars.degrees[node];
    let groups = 0;
    for (let slot = 0; slot < degree; slot++) {
      const before = slot > 0 ? stars.at(node, slot - 1) : stars.isOnBoundary[node] ? node : stars.at(node, degree - 1);
      if (this.isWet(stars.at(node, slot)) && (before === node || !this.isWet(before))) groups++;
    }
    return groups > 1;
  }

  get hasRoom(): boolean {
    return this.vacant.length > 0 || this.count < this.kinds.length;
  }

  /** A free node of land, which starts its search for the spacing where `near` did. */
  add(near: number): number {
    const node = this.vacant.pop() ?? this.count++;
    this.owns.fill(0, node * Own.Words, (node + 1) * Own.Words);
    this.kinds[node] = Kind.Land;
    this.mobilities[node] = Mobility.Free;
    this.spacing.inherit(node, near);
    return node;
  }

  remove(node: number): void {
    this.kinds[node] = Kind.Removed;
    this.mobilities[node] = Mobility.Free;
    this.justRemoved.push(node);
  }

  /** Frees the removed nodes for reuse, once the probes have moved on to the nodes that they were merged into. */
  recycle(): void {
    for (const node of this.justRemoved.splice(0)) this.vacant.push(node);
  }

  run(job: Job, count = this.count): void {
    this.arrays.Context[Pfem.Count] = this.count;
    this.workspace.run(job, this.arrays.Context, Math.ceil(count / CHUNK_PARTICLES));
  }
}
