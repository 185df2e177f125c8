/**
 * Wetting and drying by extrapolation (Brecht and others, 2017). A ghost is a dry node in a wet node's stencil. It holds
 * η = Σ w η_k and u = Σ w u_k from wet nodes near it, and is wet once η lies above its bed.
 */
import type { Cloud } from "../../cloud/cloud.js";
import { type StencilPoints, stencilPoints } from "../../cloud/search/periodic-points.js";
import type { FiniteVolume } from "../../finite-volume/scheme.js";
import { NodeKind, Trait } from "../../kernels/assembly/rbf-fd/kinds.js";
import { offsetsOf } from "../../kernels/fields.js";
import type { Extrapolation } from "./extrapolation.js";
import { FIELDS } from "./fields.js";
import type { RbfArrays } from "./layout.js";

const State = offsetsOf(FIELDS.fields.start);

interface Ghost {
  readonly node: number;
  /** The points among which it looks for water, nearest first, and their nodes. */
  readonly around: Uint32Array;
  readonly aroundNodes: Uint32Array;
  /** The first `count` are the wet nodes that it follows, with their weights. */
  readonly sources: Uint32Array;
  readonly forSurface: Float64Array;
  readonly forVelocity: Float64Array;
  count: number;
  isUsable: boolean;
}

/** Weights whose sizes add up to more than this would magnify noise too much to extrapolate with. */
const MAX_GAIN = 100;

/** A ghost looks for its sources among this many times as many nodes as it, or a stencil, holds. */
export const SEARCH = 5;

export class Shore {
  private readonly known = new Map<number, Ghost>();
  private readonly points: StencilPoints;
  private readonly offsets: readonly Float64Array[];
  private ghosts: Ghost[] = [];

  /**
   * A dry node that would lie deeper than `maxGhostDepth` of its sources' depth is ahead of a front, not above a shore.
   * Without that limit there is no fall-back, and a ghost with too little water near it copies the nearest.
   */
  constructor(
    private readonly cloud: Cloud,
    private readonly fallback: FiniteVolume,
    private readonly arrays: RbfArrays,
    private readonly extrapolation: Extrapolation,
    private readonly maxGhostDepth: number | undefined,
  ) {
    this.points = stencilPoints(cloud, SEARCH * extrapolation.maxCount);
    this.offsets = [0, 1].map(() => new Float64Array(extrapolation.maxCount));
  }

  /** Finds this step's ghosts among the marked nodes, and fills them in at its start. */
  findGhosts(): void {
    const { needsGhost, kind, start } = this.arrays;
    this.ghosts = [];
    for (let node = needsGhost.indexOf(1); node >= 0; node = needsGhost.indexOf(1, node + 1)) {
      needsGhost[node] = 0;
      const ghost = this.ghostAt(node);
      if (!ghost.isUsable) continue;
      this.fill(ghost, start);
      let deepest = 0;
      for (let k = 0; k < ghost.count; k++)
        deepest = Math.max(deepest, start[State.stride * ghost.sources[k] + State.depth]);
      if (start[State.stride * node + State.depth] > (this.maxGhostDepth ?? Infinity) * deepest) continue;
      kind[node] = NodeKind.Ghost;
      this.ghosts.push(ghost);
    }
  }

  extrapolate(records: Float64Array): void {
    for (const ghost of this.ghosts) this.fill(ghost, records);
  }

  /**
   * Wets or dries each ghost whose wet neighbours are all solved. Any other keeps what the finite-volume scheme gave it,
   * as does one that an open boundary may flood.
   */
  commit(records: Float64Array): void {
    const { kind, isSolved, traits } = this.arrays;
    const { first, neighbour } = this.fallback.halfEdges;
    for (const { node } of this.ghosts) {
      let wet = 0;
      let solved = 0;
      for (let halfEdge = first[node]; halfEdge < first[node + 1]; halfEdge++) {
        if (kind[neighbour[halfEdge]] !== NodeKind.Wet) continue;
        wet++;
        solved += isSolved[neighbour[halfEdge]];
      }
      if (wet === 0 || solved < wet || traits[node] & Trait.Open) continue;
      const at = State.stride * node;
      this.fallback.overwrite(
        node,
        Math.max(0, records[at + State.depth]),
        records[at + State.u],
        records[at + State.v],
      );
    }
    this.forgetGhosts();
  }

  forgetGhosts(): void {
    for (const { node } of this.ghosts) this.arrays.kind[node] = NodeKind.Dry;
  }

  private newGhost(node: number): Ghost {
    const { local } = this.cloud;
    const { firstEntry } = this.arrays;
    const { maxCount } = this.extrapolation;
    const sought = SEARCH * Math.max(maxCount, firstEntry[node + 1] - firstEntry[node]);
    const around = Uint32Array.from(this.points.nearest(local[2 * node], local[2 * node + 1], sought));
    const [forSurface, forVelocity] = [new Float64Array(maxCount), new Float64Array(maxCount)];
    const ghost = {
      node,
      around,
      aroundNodes: around.map(this.points.nodeOf),
      sources: new Uint32Array(maxCount),
      forSurface,
      forVelocity,
      count: 0,
      isUsable: false,
    };
    this.known.set(node, ghost);
    return ghost;
  }

  /** Its weights are worked out again only when its sources have changed. */
  private ghostAt(node: number): Ghost {
    const ghost = this.known.get(node) ?? this.newGhost(node);
    const { around, aroundNodes, sources, forSurface, forVelocity } = ghost;
    const { kind } = this.arrays;
    const { local } = this.cloud;
    const { points } = this.points;
    const [x, y] = this.offsets;
    let count = 0;
    let hasChanged = false;
    for (let k = 0; k < around.length && count < sources.length; k++) {
      if (kind[aroundNodes[k]] !== NodeKind.Wet) continue;
      hasChanged ||= sources[count] !== aroundNodes[k];
      x[count] = points[2 * around[k]] - local[2 * node];
      y[count] = points[2 * around[k] + 1] - local[2 * node + 1];
      sources[count++] = aroundNodes[k];
    }
    if (!hasChanged && count === ghost.count) return ghost;
    ghost.count = count;
    ghost.isUsable = count >= this.extrapolation.minCount && this.weigh(ghost);
    if (ghost.isUsable || count === 0 || this.maxGhostDepth !== undefined) return ghost;
    forSurface.fill(0)[0] = forVelocity.fill(0)[0] = 1;
    ghost.isUsable = true;
    return ghost;
  }

  private weigh({ count, forSurface, forVelocity }: Ghost): boolean {
    const [x, y] = this.offsets;
    this.extrapolation.weigh(x, y, count, forSurface, forVelocity);
    let gain = 0;
    for (let k = 0; k < count; k++) gain += Math.max(Math.abs(forSurface[k]), Math.abs(forVelocity[k]));
    return gain < MAX_GAIN;
  }

  /** The surface, not the depth, is extrapolated, so that a lake stays level; and as differences, so that it does exactly. */
  private fill({ node, sources, count, forSurface, forVelocity }: Ghost, records: Float64Array): void {
    const nearest = records[State.stride * sources[0] + State.surface];
    let rise = 0;
    let u = 0;
    let v = 0;
    for (let k = 0; k < count; k++) {
      const at = State.stride * sources[k];
      rise += forSurface[k] * (records[at + State.surface] - nearest);
      u += forVelocity[k] * records[at + State.u];
      v += forVelocity[k] * records[at + State.v];
    }
    records[State.stride * node + State.depth] = nearest + rise - this.fallback.water.bed[node];
    records[State.stride * node + State.surface] = nearest + rise;
    records[State.stride * node + State.u] = u;
    records[State.stride * node + State.v] = v;
  }
}
