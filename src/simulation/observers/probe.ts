/** How observers read the water without knowing whether it lies in one process or on many ranks. */
import type { Cloud } from "../../cloud/cloud.js";
import type { Subdomain } from "../../cloud/subdomain.js";
import type { Case } from "../../problem/problem.js";
import type { Water } from "../../problem/water.js";
import type { Solver } from "../../solver/solver.js";

/** A solver, with the whole cloud or with one rank's subdomain of it. */
export interface ProbeContext {
  readonly description: Case;
  readonly solver: Solver;
  readonly cloud: Cloud;
  readonly start: Water;
  readonly wetDepth: number;
  readonly subdomain?: Subdomain;
  /** The highest surface so far at each node of the cloud; NaN where it was never wet. It may use `room`. */
  highestSurface(room: Float64Array): Float64Array;
}

/** The part of an observer that runs beside the water. Its settings and readings are plain data, which ranks can send. */
export interface Probe<Settings, Reading, Question = void> {
  readonly name: string;
  /** Such probes are read together, in one round of messages, and take no question. */
  readonly isReadEveryStep: boolean;
  create(context: ProbeContext, settings: Settings): (question: Question) => Reading;
  /** The whole domain's reading from those of the ranks, in their order. */
  combine(readings: readonly Reading[]): Reading;
}

export interface ProbeHost {
  attach<Settings, Reading, Question>(
    probe: Probe<Settings, Reading, Question>,
    settings: Settings,
  ): (question: Question) => Reading;
}

export const localHost = (context: ProbeContext): ProbeHost => ({
  attach: (probe, settings) => probe.create(context, settings),
});
