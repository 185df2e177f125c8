/** What the kernels have measured of the state; see `kernels/assembly/finite-volume/measure.ts`. */
import { isOwn, type Subdomain } from "../cloud/subdomain.js";
import { BLOCK_NODES, Job } from "../kernels/assembly/layout.js";
import { accumulate, type Budget, emptyBudget } from "../solver/budget.js";
import type { Census, Maxima } from "../solver/solver.js";
import type { Memory } from "./memory.js";
import { CflRate, ChunkBudget, ChunkCensus, Peak } from "./records.js";

export class Readings {
  private peaks: Maxima | undefined;
  private shore: Uint32Array | undefined;

  constructor(
    private readonly memory: Memory,
    private readonly representative: Uint32Array,
    area: Float64Array,
    subdomain?: Subdomain,
  ) {
    for (let node = 0; node < area.length; node++)
      if (isOwn(subdomain, node)) memory.arrays.ownArea[representative[node]] += area[node];
  }

  /** The greatest rate at which a signal crosses a cell, and that cell's node. */
  cflRate(): { rate: number; node: number } {
    const { cflRate } = this.memory.arrays;
    let at = 0;
    for (let k = 0; k < cflRate.length; k += CflRate.stride) {
      if (cflRate[k + CflRate.rate] > cflRate[at + CflRate.rate]) at = k;
    }
    return { rate: cflRate[at + CflRate.rate], node: cflRate[at + CflRate.node] };
  }

  /** The next call overwrites them. */
  maxima(): Maxima {
    const { maxima } = this.memory.arrays;
    const { representative } = this;
    this.peaks ??= { depth: new Float64Array(representative.length), speed: new Float64Array(representative.length) };
    const { depth, speed } = this.peaks;
    for (let node = 0; node < representative.length; node++) {
      depth[node] = maxima[Peak.stride * representative[node] + Peak.depth];
      speed[node] = Math.sqrt(maxima[Peak.stride * representative[node] + Peak.speedSquared]);
    }
    return this.peaks;
  }

  /** See `Solver.budget`. */
  budget(level: number): Budget {
    const { memory } = this;
    const { budget: chunks } = memory.arrays;
    memory.fields.set("stillLevel", level);
    memory.run(Job.FvBudget);
    const budget = emptyBudget();
    for (let k = 0; k < chunks.length; k += ChunkBudget.stride) {
      accumulate(budget.volume, chunks[k + ChunkBudget.volume], chunks[k + ChunkBudget.volumeLost]);
      accumulate(budget.energy, chunks[k + ChunkBudget.energy], chunks[k + ChunkBudget.energyLost]);
      budget.deepest = Math.max(budget.deepest, chunks[k + ChunkBudget.deepest]);
    }
    return budget;
  }

  /** See `Solver.census`. */
  census(): Census {
    const { census: chunks } = this.memory.arrays;
    this.memory.run(Job.FvCensus);
    const sum = (name: keyof Census): number => {
      let total = 0;
      for (let k = ChunkCensus[name]; k < chunks.length; k += ChunkCensus.stride) total += chunks[k];
      return total;
    };
    return { wet: sum("wet"), wetSolved: sum("wetSolved"), shore: sum("shore"), shoreSolved: sum("shoreSolved") };
  }

  /** 1 at each wet node that the named scheme solved in the last step, and otherwise 0. */
  schemeField(): Float64Array {
    const { isOverwritten, depth } = this.memory.arrays;
    return depth.map((own, node) => (own > 0 ? (isOverwritten[this.representative[node]] ?? 1) : 0));
  }

  /** The fields marked `output`. */
  outputFields(): Record<string, Float64Array> {
    const marked = this.memory.fields.withRole("output");
    return Object.fromEntries(
      marked.map(({ name, values }) => [name, values.map((_, k) => values[this.representative[k]])]),
    );
  }

  /** The wet nodes beside one that is not, in order. The next call overwrites them. */
  shoreNodes(): Uint32Array {
    const { shoreMask } = this.memory.arrays;
    this.shore ??= new Uint32Array(this.representative.length);
    const { shore } = this;
    this.memory.run(Job.FvFindShore);
    let count = 0;
    for (let block = 0; block < shoreMask.length; block++) {
      for (let mask = shoreMask[block] | 0; mask !== 0; mask &= mask - 1)
        shore[count++] = BLOCK_NODES * block + 31 - Math.clz32(mask & -mask);
    }
    return shore.subarray(0, count);
  }
}
