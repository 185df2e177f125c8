/** What acts on a column of water beside the slope of its surface. */
import { InputError } from "../../../errors.js";
import { dragOf, Forces } from "../../../problem/forces.js";
import type { Field, Problem } from "../../../problem/problem.js";

export class Sources {
  /** Coriolis, wind and linear friction, which act before and after a step as they do in every method. */
  readonly forces: Forces | undefined;
  readonly hasDrag: boolean;
  private readonly drag: Field | undefined;
  private readonly isManning: boolean;

  constructor(problem: Problem, depthScale: number) {
    this.forces = Forces.of(problem, depthScale);
    this.drag = dragOf(problem);
    this.hasDrag = this.drag !== undefined;
    this.isManning = problem.manning !== undefined;
  }

  /** The rate (1/s) at which Manning's or Chézy's friction slows water that moves at (u, v). */
  slowing(x: number, y: number, depth: number, u: number, v: number): number {
    if (!this.drag) return 0;
    return (this.drag(x, y) * Math.sqrt(u * u + v * v)) / (this.isManning ? depth * Math.cbrt(depth) : depth);
  }

  /** In 1D, the velocity after it gains `gain` over `span`. Friction is implicit, so it never turns the flow. */
  accelerate(x: number, depth: number, u: number, gain: number, span: number): number {
    return this.drag ? (u + gain) / (1 + span * this.slowing(x, 0, depth, u, 0)) : u + gain;
  }
}

/** For a centred scheme with a shore, whose paper has no friction. */
export function refuseDrag({ manning, chezy }: Problem, method: string): void {
  if (!manning && !chezy) return;
  throw new InputError(
    `friction.${manning ? "manning" : "chezy"}: ${method} cannot follow the film that this leaves on a beach; ` +
      "use friction.linear, or stretched:takeda, lagrangian or staggered",
  );
}
