/** The strong-stability-preserving Runge–Kutta schemes, as convex blends of the upwind scheme's Euler steps. */

import type { UpwindSolver } from "../../finite-volume/solver.js";
import { Fpm } from "../../kernels/assembly/layout.js";
import type { Plan } from "../../kernels/workspace.js";

/** An Euler step of `length`, in whole steps, of which the result is then mixed with this share of the start. */
interface Stage {
  readonly length: number;
  readonly keep: number;
}

const whole = (...keeps: number[]): Stage[] => keeps.map((keep) => ({ length: 1, keep }));

/** Shu and Osher (1988), and Kraaijevanger's (1991) four stages of third order. */
export const INTEGRATORS = {
  euler: whole(0),
  "ssp-rk2": whole(0, 1 / 2),
  "ssp-rk3": whole(0, 3 / 4, 1 / 3),
  "ssp-rk43": [0, 0, 2 / 3, 0].map((keep) => ({ length: 1 / 2, keep })),
};

export class RungeKutta {
  private readonly start: Float64Array;

  constructor(
    private readonly upwind: UpwindSolver<Plan>,
    private readonly stages: readonly Stage[],
  ) {
    this.start = new Float64Array(upwind.layout.arrays.State.length);
    upwind.layout.arrays.Context[Fpm.PredictedShare] = 0;
  }

  transport(time: number, step: number): void {
    const { upwind, stages } = this;
    this.start.set(upwind.layout.arrays.State);
    let reached = 0;
    stages.forEach(({ length, keep }, k) => {
      const weight = stages.slice(k).reduce((product, later) => product * (1 - later.keep), 1);
      upwind.transport(time + reached * step, length * step, weight);
      reached = (1 - keep) * (reached + length);
      if (keep > 0) this.blend(keep);
    });
  }

  private blend(keep: number): void {
    const { start } = this;
    const { State, BlockAwake } = this.upwind.layout.arrays;
    for (let at = 0; at < State.length; at += 4) {
      const depth = State[at] + keep * (start[at] - State[at]);
      const share = depth > 0 ? (keep * start[at]) / depth : 0;
      State[at] = depth;
      State[at + 2] += share * (start[at + 2] - State[at + 2]);
      State[at + 3] += share * (start[at + 3] - State[at + 3]);
    }
    BlockAwake.fill(2);
    this.upwind.refresh();
  }
}
