/**
 * Wetting and drying by extrapolation (Brecht and others, 2017). A ghost is a dry node in a wet node's stencil. It holds
 * η = Σ w η_k and u = Σ w u_k from wet nodes near it, and is wet once η lies above its bed.
 */
import type { Cloud } from "../../cloud/cloud.js";
import { type NearestNodes, nearestVisible } from "../../cloud/search/stencils.js";
import type { FiniteVolume } from "../../finite-volume/scheme.js";
import { NodeKind } from "../../kernels/assembly/rbf-fd/kinds.js";
import { offsetsOf } from "../../kernels/fields.js";
import type { Extrapolation } from "./extrapolation.js";
import { FIELDS } from "./fields.js";
import type { RbfArrays } from "./layout.js";

const State = offsetsOf(FIELDS.fields.start);

interface Ghost {
  readonly node: number;
  /** The nodes among which it looks for water, nearest first. */
  readonly around: Uint32Array;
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
  private readonly nearest: NearestNodes;
  private readonly offsets: readonly Float64Array[];
  private ghosts: Ghost[] = [];

  /** A dry node that would lie deeper than `maxGhostDepth` of its sources' depth is ahead of a front, not above a shore. */
  constructor(
    private readonly cloud: Cloud,
    private readonly fallback: FiniteVolume,
    private readonly arrays: RbfArrays,
    private readonly extrapolation: Extrapolation,
    private readonly maxGhostDepth: number,
  ) {
    this.nearest = nearestVisible(cloud);
    this.offsets = [0, 1].map(() => new Float64Array(extrapolation.maxCount));
  }

  /** Finds this step's ghosts among the marked nodes, and fills them in at its start. */
  findGhosts(): void {
    const { needsGhost, isExcluded, kind, start } = this.arrays;
    this.ghosts = [];
    for (let node = needsGhost.indexOf(1); node >= 0; node = needsGhost.indexOf(1, node + 1)) {
      needsGhost[node] = 0;
      const ghost = isExcluded[node] ? undefined : this.ghostAt(node);
      if (!ghost?.isUsable) continue;
      this.fill(ghost, start);
      let deepest = 0;
      for (let k = 0; k < ghost.count; k++)
        deepest = Math.max(deepest, start[State.stride * ghost.sources[k] + State.depth]);
      if (start[State.stride * node + State.depth] > this.maxGhostDepth * deepest) continue;
      kind[node] = NodeKind.Ghost;
      this.ghosts.push(ghost);
    }
  }

  extrapolate(records: Float64Array): void {
    for (const ghost of this.ghosts) this.fill(ghost, records);
  }

  /** Wets or dries each ghost whose wet neighbours are all solved. Any other keeps what the finite-volume scheme gave it. */
  commit(records: Float64Array): void {
    const { kind, isSolved } = this.arrays;
    const { first, neighbour } = this.fallback.halfEdges;
    for (const { node } of this.ghosts) {
      let wet = 0;
      let solved = 0;
      for (let halfEdge = first[node]; halfEdge < first[node + 1]; halfEdge++) {
        if (kind[neighbour[halfEdge]] !== NodeKind.Wet) continue;
        wet++;
        solved += isSolved[neighbour[halfEdge]];
      }
      if (wet === 0 || solved < wet) continue;
      const at = State.stride * node;
      this.fallback.setWater(
        node,
        Math.max(0, records[at + State.depth]),
        records[at + State.u],
        records[at + State.v],
      );
    }
    for (const { node } of this.ghosts) kind[node] = NodeKind.Dry;
  }

  private newGhost(node: number): Ghost {
    const { local } = this.cloud;
    const { firstEntry } = this.arrays;
    const { maxCount } = this.extrapolation;
    const sought = SEARCH * Math.max(maxCount, firstEntry[node + 1] - firstEntry[node]);
    const around = Uint32Array.from(this.nearest(local[2 * node], local[2 * node + 1], sought));
    const [forSurface, forVelocity] = [new Float64Array(maxCount), new Float64Array(maxCount)];
    const ghost = {
      node,
      around,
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
    const { around, sources, forSurface, forVelocity } = ghost;
    const { kind } = this.arrays;
    let count = 0;
    let hasChanged = false;
    for (let k = 0; k < around.length && count < sources.length; k++) {
      if (kind[around[k]] !== NodeKind.Wet) continue;
      hasChanged ||= sources[count] !== around[k];
      sources[count++] = around[k];
    }
    if (!hasChanged && count === ghost.count) return ghost;
    ghost.count = count;
    ghost.isUsable = false;
    if (count < this.extrapolation.minCount) return ghost;

    const { local } = this.cloud;
    const [x, y] = this.offsets;
    for (let k = 0; k < count; k++) {
      x[k] = local[2 * sources[k]] - local[2 * node];
      y[k] = local[2 * sources[k] + 1] - local[2 * node + 1];
    }
    this.extrapolation.weigh(x, y, count, forSurface, forVelocity);
    let gain = 0;
    for (let k = 0; k < count; k++) gain += Math.max(Math.abs(forSurface[k]), Math.abs(forVelocity[k]));
    ghost.isUsable = gain < MAX_GAIN;
    return ghost;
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
