/** The ghosts: dry nodes in wet nodes' stencils, which hold the water's surface and velocity carried on past the shore. */
import type { Cloud } from "../../cloud/cloud.js";
import { type NearestNodes, nearestVisible } from "../../cloud/search/stencils.js";
import type { UpwindArrays } from "../../finite-volume/layout.js";
import { Kind } from "../../kernels/assembly/layout.js";
import type { Extrapolation } from "./extrapolation.js";
import type { RbfArrays } from "./layout.js";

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
const MOST_GAIN = 100;

/** A ghost looks for its sources among this many times as many nodes as it, or a stencil, holds. */
export const SEARCH = 5;

export class Shore {
  private readonly known = new Map<number, Ghost>();
  private readonly nearest: NearestNodes;
  private readonly offsets: readonly Float64Array[];
  private ghosts: Ghost[] = [];

  /** A dry node that would lie deeper than `floodShare` of its sources' depth is ahead of a front, not above a shore. */
  constructor(
    private readonly cloud: Cloud,
    private readonly bed: Float64Array,
    private readonly arrays: RbfArrays & UpwindArrays,
    private readonly extrapolation: Extrapolation,
    private readonly floodShare: number,
  ) {
    this.nearest = nearestVisible(cloud);
    this.offsets = [0, 1].map(() => new Float64Array(extrapolation.most));
  }

  /** Finds this step's ghosts among the wanted nodes, and fills them in at its start. */
  find(): void {
    const { Wanted, Barred, Kinds, Start } = this.arrays;
    this.ghosts = [];
    for (let node = Wanted.indexOf(1); node >= 0; node = Wanted.indexOf(1, node + 1)) {
      Wanted[node] = 0;
      const ghost = Barred[node] ? undefined : this.ghostAt(node);
      if (!ghost?.isUsable) continue;
      this.extrapolate(ghost, Start);
      let deepest = 0;
      for (let k = 0; k < ghost.count; k++) deepest = Math.max(deepest, Start[4 * ghost.sources[k]]);
      if (Start[4 * node] > this.floodShare * deepest) continue;
      Kinds[node] = Kind.Ghost;
      this.ghosts.push(ghost);
    }
  }

  fill(records: Float64Array): void {
    for (const ghost of this.ghosts) this.extrapolate(ghost, records);
  }

  /** Wets or dries each ghost whose wet neighbours are all smooth. Any other keeps what the upwind scheme gave it. */
  commit(records: Float64Array): void {
    const { SlotStart, SlotNode, Kinds, Smooth, State } = this.arrays;
    for (const { node } of this.ghosts) {
      let wet = 0;
      let smooth = 0;
      for (let slot = SlotStart[node]; slot < SlotStart[node + 1]; slot++) {
        if (Kinds[SlotNode[slot]] !== Kind.Wet) continue;
        wet++;
        smooth += Smooth[SlotNode[slot]];
      }
      if (wet === 0 || smooth < wet) continue;
      State[4 * node] = Math.max(0, records[4 * node]);
      State[4 * node + 2] = records[4 * node + 2];
      State[4 * node + 3] = records[4 * node + 3];
    }
    for (const { node } of this.ghosts) Kinds[node] = Kind.Dry;
  }

  private newGhost(node: number): Ghost {
    const { local } = this.cloud;
    const { StencilStart } = this.arrays;
    const { most } = this.extrapolation;
    const reach = SEARCH * Math.max(most, StencilStart[node + 1] - StencilStart[node]);
    const around = Uint32Array.from(this.nearest(local[2 * node], local[2 * node + 1], reach));
    const [forSurface, forVelocity] = [new Float64Array(most), new Float64Array(most)];
    const ghost = { node, around, sources: new Uint32Array(most), forSurface, forVelocity, count: 0, isUsable: false };
    this.known.set(node, ghost);
    return ghost;
  }

  /** Its weights are worked out again only when its sources have changed. */
  private ghostAt(node: number): Ghost {
    const ghost = this.known.get(node) ?? this.newGhost(node);
    const { around, sources, forSurface, forVelocity } = ghost;
    const { Kinds } = this.arrays;
    let count = 0;
    let hasChanged = false;
    for (let k = 0; k < around.length && count < sources.length; k++) {
      if (Kinds[around[k]] !== Kind.Wet) continue;
      hasChanged ||= sources[count] !== around[k];
      sources[count++] = around[k];
    }
    if (!hasChanged && count === ghost.count) return ghost;
    ghost.count = count;
    ghost.isUsable = false;
    if (count < this.extrapolation.least) return ghost;

    const { local } = this.cloud;
    const [x, y] = this.offsets;
    for (let k = 0; k < count; k++) {
      x[k] = local[2 * sources[k]] - local[2 * node];
      y[k] = local[2 * sources[k] + 1] - local[2 * node + 1];
    }
    this.extrapolation.weigh(x, y, count, forSurface, forVelocity);
    let gain = 0;
    for (let k = 0; k < count; k++) gain += Math.max(Math.abs(forSurface[k]), Math.abs(forVelocity[k]));
    ghost.isUsable = gain < MOST_GAIN;
    return ghost;
  }

  /** The surface, not the depth, is carried on, so that a lake stays level; and as differences, so that it does exactly. */
  private extrapolate({ node, sources, count, forSurface, forVelocity }: Ghost, records: Float64Array): void {
    const nearest = records[4 * sources[0] + 1];
    let rise = 0;
    let u = 0;
    let v = 0;
    for (let k = 0; k < count; k++) {
      const at = 4 * sources[k];
      rise += forSurface[k] * (records[at + 1] - nearest);
      u += forVelocity[k] * records[at + 2];
      v += forVelocity[k] * records[at + 3];
    }
    records[4 * node] = nearest + rise - this.bed[node];
    records[4 * node + 1] = nearest + rise;
    records[4 * node + 2] = u;
    records[4 * node + 3] = v;
  }
}
