/**
 * The finite-point method as Ortega and others (2011) published it: one-sided Roe fluxes on least-squares clouds, a
 * mass matrix and Runge–Kutta stages. They leave wetting and drying open. Here the upwind scheme takes each step first,
 * and keeps the boundary and a band along the shore. The passes are in `kernels/assembly/wlsq`.
 */
import type { Cloud } from "../../../cloud/cloud.js";
import type { UpwindSolver } from "../../../finite-volume/solver.js";
import { Job } from "../../../kernels/assembly/layout.js";
import { ENTRY_WORDS, Wlsq } from "../../../kernels/assembly/wlsq/layout.js";
import { bindContext } from "../../../kernels/workspace.js";
import { isLopsided, type LocalCloud } from "./clouds.js";

/** α of equation (22), by the number of stages (Jameson's). */
const STAGE_SHARES: Readonly<Record<number, readonly number[]>> = {
  2: [1 / 2, 1],
  3: [3 / 5, 3 / 5, 1],
  4: [1 / 4, 1 / 3, 1 / 2, 1],
};

/** The mass matrix's diagonal is mostly above 0.9, so each iteration gains about a digit. */
const ITERATIONS = 2;

export function planOf(clouds: readonly LocalCloud[]) {
  const entries = clouds.reduce((sum, { nodes }) => sum + nodes.length, 0);
  const records = [Float64Array, 4 * clouds.length] as const;
  return {
    WlsqContext: [Float64Array, Wlsq.Words],
    Start: records,
    Now: records,
    Target: records,
    GuessA: records,
    GuessB: records,
    Gradients: [Float64Array, 6 * clouds.length],
    CloudStart: [Uint32Array, clouds.length + 1],
    CloudNode: [Uint32Array, entries],
    CloudEntries: [Float64Array, ENTRY_WORDS * entries],
    Barred: [Uint8Array, clouds.length],
    Roles: [Uint8Array, clouds.length],
  } as const;
}

export class PaperScheme {
  constructor(
    private readonly upwind: UpwindSolver<ReturnType<typeof planOf>>,
    { local, boundary }: Cloud,
    clouds: readonly LocalCloud[],
    private readonly stages = 2,
  ) {
    const { arrays } = upwind.layout.workspace;
    const { CloudStart, CloudNode, CloudEntries, Barred, Cell, SlotStart, SlotNode } = arrays;
    bindContext(arrays.WlsqContext, Wlsq, arrays);
    for (const { node } of boundary.nodes) Barred[node] = 1;
    // On an open boundary the upwind scheme's velocity is a mean over half a cell, too coarse for a neighbour's cloud.
    for (const slot of upwind.layout.openSlots) {
      const node = SlotNode[slot];
      for (const other of SlotNode.subarray(SlotStart[node], SlotStart[node + 1])) Barred[other] = 1;
    }
    clouds.forEach(({ nodes, shapes: [shape, byX, byY] }, star) => {
      if (isLopsided(clouds[star], local, Cell[3 * upwind.representative[star] + 2])) Barred[star] = 1;
      CloudStart[star + 1] = CloudStart[star] + nodes.length;
      nodes.forEach((node, k) => {
        const [dx, dy] = [local[2 * node] - local[2 * star], local[2 * node + 1] - local[2 * star + 1]];
        CloudNode[CloudStart[star] + k] = upwind.representative[node];
        CloudEntries.set(
          [byX[k], byY?.[k] ?? 0, dx, dy, shape[k], 1 / Math.hypot(dx, dy)],
          ENTRY_WORDS * (CloudStart[star] + k),
        );
      });
    });
  }

  transport(time: number, step: number): void {
    const { WlsqContext, Target, GuessA, GuessB } = this.upwind.layout.workspace.arrays;
    const run = (job: Job): void => this.upwind.run(job, WlsqContext);
    run(Job.WlsqStart);
    this.upwind.transport(time, step);
    for (const share of STAGE_SHARES[this.stages]) {
      WlsqContext[Wlsq.Share] = share;
      run(Job.WlsqGradients);
      run(Job.WlsqChanges);
      let Guess = Target;
      for (let turn = 0; turn < ITERATIONS; turn++) {
        const Better = Guess === GuessA ? GuessB : GuessA;
        bindContext(WlsqContext, Wlsq, { Guess, Better });
        run(Job.WlsqRelax);
        Guess = Better;
      }
      bindContext(WlsqContext, Wlsq, { Guess });
      run(Job.WlsqStage);
    }
    run(Job.WlsqCommit);
  }
}
