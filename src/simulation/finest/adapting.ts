/**
 * The maxima of an adapting run, on a mesh that gains a node wherever the run's cloud is finer than it, and loses none.
 * Its nodes keep a fraction of the local spacing apart, so their number is bounded however long the run is. Before each
 * change of the cloud they take in the maxima that it has gathered.
 */
import type { Location, Mesh } from "../../cloud/topology/mesh.js";
import type { Archive } from "../../solver/archive.js";
import type { Maxima } from "../../solver/solver.js";
import { isLookDue, thresholdAt } from "../observers/arrival.js";
import type { ProbeContext } from "../observers/probe.js";
import { undisturbedAt } from "../undisturbed.js";
import { type FinestMaxima, type FinestObserver, meshOf, orderOf, pick, segmentsOf } from "./finest.js";
import { GrowingMesh } from "./growing-mesh.js";
import { type Locations, locationsIn } from "./locations.js";

/** A node of the cloud is added if none lies within this fraction of its cell's size. */
const MIN_DISTANCE = 0.65;

/** Between nodes the depth rises by at most this many times the interpolated one, so that a film does not fill a hollow. */
const MAX_DEEPENING = 2;

type Peaks = Record<"depth" | "speed", number[]>;
type Sampled = Record<"bed" | "depth" | "speed", ArrayLike<number>>;

export class AdaptingMaxima implements FinestObserver {
  private readonly mesh: GrowingMesh;
  /** For each node. Its parent is an earlier node near it, and its threshold the surface at which the wave has arrived. */
  private readonly columns: Peaks & Record<"bed" | "startDepth" | "threshold" | "arrival" | "parent", number[]> = {
    bed: [],
    startDepth: [],
    threshold: [],
    depth: [],
    speed: [],
    arrival: [],
    parent: [],
  };
  /** Of the nodes in the solver's cloud, as that was at `geometryVersion`. */
  private locations: Locations = { nodes: new Uint32Array(0), weights: new Float64Array(0) };
  private geometryVersion = -1;
  private lastLook = 0;

  constructor(private readonly context: ProbeContext) {
    const { cloud, start } = context;
    this.mesh = new GrowingMesh(cloud);
    for (let node = 0; node < cloud.count; node++) this.begin(node, start.bed[node], start.depth[node], node);
  }

  beforeChange(): void {
    this.gather(this.columns);
  }

  observe(time: number): void {
    const { solver, description } = this.context;
    if (solver.geometryVersion !== this.geometryVersion) this.follow(solver.water.mesh);
    this.geometryVersion = solver.geometryVersion;
    if (!isLookDue(time, this.lastLook, description.time.end)) return;
    this.gather(this.columns);
    const { arrival } = this.columns;
    for (let node = 0; node < arrival.length; node++)
      if (Number.isNaN(arrival[node]) && this.hasArrived(node)) arrival[node] = (this.lastLook + time) / 2;
    this.lastLook = time;
  }

  read(): FinestMaxima {
    const { columns, mesh: grown } = this;
    const { cloud, description } = this.context;
    const peaks = { depth: columns.depth.slice(), speed: columns.speed.slice() };
    this.gather(peaks);
    const order = orderOf(cloud.dimension, grown.x);
    const all = [grown.x, grown.y, columns.bed, peaks.depth, peaks.speed, columns.arrival];
    const [x, y, bed, depth, speed, arrival] = all.map((values) => pick(values, order));
    const mesh = meshOf(cloud.dimension, x, y, cloud.dimension === 1 ? segmentsOf(x.length) : grown.triangles());
    const surface = depth.map((value, node) => (value > 0 ? bed[node] + value : Number.NaN));
    return { mesh, bed, depth, surface, speed, arrival, undisturbed: undisturbedAt(description.problem, mesh) };
  }

  persist(archive: Archive): void {
    this.mesh.persist(archive);
    archive.refill(this.columns);
    const { nodes, weights } = this.locations;
    this.locations = { nodes: archive.swap("corners", nodes), weights: archive.swap("weights", weights) };
    [this.geometryVersion, this.lastLook] = archive.numbers("state", this.geometryVersion, this.lastLook);
  }

  private begin(node: number, bed: number, depth: number, parent: number): void {
    const { columns, mesh } = this;
    const threshold = thresholdAt(this.context, mesh.x[node], mesh.y[node], bed, depth);
    columns.bed.push(bed);
    columns.startDepth.push(depth);
    columns.threshold.push(threshold);
    columns.depth.push(0);
    columns.speed.push(0);
    columns.arrival.push(bed + depth > threshold ? 0 : Number.NaN);
    columns.parent.push(parent);
  }

  private hasArrived(node: number): boolean {
    const { bed, depth, threshold } = this.columns;
    return depth[node] > 0 && bed[node] + depth[node] > threshold[node];
  }

  /** Takes a new cloud's finer nodes, and finds all nodes in it. */
  private follow(cloud: Mesh): void {
    const { mesh } = this;
    const twins = new Array<number>(mesh.x.length).fill(-1);
    for (let node = 0, near = 0; node < cloud.count; node++) {
      const x = cloud.x[node];
      const y = cloud.y[node];
      const minSquared = MIN_DISTANCE ** 2 * cloud.area[node] * (cloud.dimension === 1 ? cloud.area[node] : 1);
      near = mesh.nearest(near, x, y);
      const location = mesh.distanceSquared(near, x, y) < minSquared ? undefined : mesh.locate(near, x, y);
      if (location) {
        near = mesh.nearest(location.nodes[location.weights.indexOf(Math.max(...location.weights))], x, y);
        if (mesh.distanceSquared(near, x, y) >= minSquared && mesh.insert(location, x, y)) {
          this.inherit(twins.length, location, near);
          near = twins.push(-1) - 1;
        }
      }
      if (mesh.distanceSquared(near, x, y) === 0) twins[near] = node;
    }
    this.locations = locationsIn(cloud, mesh, twins, this.columns.parent);
  }

  /** A new node's past is that of the cell in which it lies. */
  private inherit(node: number, { nodes, weights }: Location, parent: number): void {
    const { columns, mesh } = this;
    const { problem } = this.context.description;
    const bed = problem.bed(mesh.x[node], mesh.y[node]);
    this.begin(node, bed, Math.max(0, problem.initial.surface(mesh.x[node], mesh.y[node]) - bed), parent);
    this.raise(columns, node, columns, nodes, weights, 0, nodes.length);
    if (columns.arrival[node] === 0 || !this.hasArrived(node)) return;
    const reached = weights.map((weight, k) => (columns.arrival[nodes[k]] >= 0 ? weight : 0));
    const total = reached.reduce((sum, weight, k) => (weight ? sum + weight * columns.arrival[nodes[k]] : sum), 0);
    const weight = reached.reduce((a, b) => a + b);
    if (weight > 0) columns.arrival[node] = total / weight;
  }

  private gather(peaks: Peaks): void {
    const { solver } = this.context;
    // A step that failed may have left a cloud that was never followed.
    if (solver.geometryVersion !== this.geometryVersion) return;
    const from = { bed: solver.water.bed, ...(solver.maximaOnMesh?.() as Maxima) };
    const { nodes, weights } = this.locations;
    for (let node = 0; node < peaks.depth.length; node++) this.raise(peaks, node, from, nodes, weights, 3 * node, 3);
  }

  /** The surface is interpolated, with weights by depth: a film on a hill then does not lift the sea beside it. */
  private raise(
    peaks: Peaks,
    node: number,
    from: Sampled,
    corners: ArrayLike<number>,
    weights: ArrayLike<number>,
    first: number,
    count: number,
  ): void {
    const bed = this.columns.bed[node];
    let meanDepth = 0;
    let overBed = 0;
    let wetWeight = 0;
    let speed = 0;
    for (let k = first; k < first + count; k++) {
      if (!(weights[k] > 0)) continue;
      const depth = from.depth[corners[k]];
      if (!(depth > 0)) continue;
      meanDepth += weights[k] * depth;
      overBed += weights[k] * depth * (from.bed[corners[k]] - bed + depth);
      wetWeight += weights[k];
      speed += weights[k] * from.speed[corners[k]];
    }
    const depth = Math.min(overBed / meanDepth, this.columns.startDepth[node] + MAX_DEEPENING * meanDepth);
    if (!(depth > this.context.wetDepth)) return;
    if (depth > peaks.depth[node]) peaks.depth[node] = depth;
    if (speed / wetWeight > peaks.speed[node]) peaks.speed[node] = speed / wetWeight;
  }
}
