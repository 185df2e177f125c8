/**
 * The forces that act on each column of water by itself: Coriolis, wind and linear friction. Every method applies them
 * for half a step before its own and half a step after (Strang, 1968), which keeps it second order.
 */
import type { Mesh } from "../cloud/topology/mesh.js";
import type { Field, Problem } from "./problem.js";

/** Wind fades out in water thinner than this share of the greatest depth, or this many metres: it would have no limit. */
const SHELTERED_SHARE = 1e-2;
const SHELTERED_MOST = 0.05;

/** Coriolis turns the flow by at most this angle in a step. */
const MOST_TURN = 0.5;

export class Forces {
  /** The velocity that the last call of `push` gave. */
  u = 0;
  v = 0;
  private readonly sheltered: number;
  private time = 0;
  private span = 0;
  private uniformWind: readonly [number, number] | undefined;
  private last = { turn: 0, cos: 1, sin: 0, slowing: 0, kept: 1 };

  private constructor(
    private readonly problem: Problem,
    depthScale: number,
  ) {
    this.sheltered = Math.min(SHELTERED_MOST, SHELTERED_SHARE * depthScale);
  }

  static of(problem: Problem, depthScale: number): Forces | undefined {
    return problem.coriolis || problem.wind || problem.linearFriction ? new Forces(problem, depthScale) : undefined;
  }

  /** Sets the stretch of time over which `push` acts. */
  during(from: number, span: number): void {
    const { wind } = this.problem;
    [this.time, this.span] = [from + span / 2, span];
    this.uniformWind = wind?.isUniform ? wind.stress(0, 0, this.time) : undefined;
  }

  /** Turns and slows a velocity exactly, with the wind's push acting midway. */
  push(x: number, y: number, depth: number, u: number, v: number, pace = 1): void {
    const { coriolis, linearFriction, wind } = this.problem;
    const { last } = this;
    const span = pace * this.span;
    const turn = coriolis ? (coriolis(x, y) * span) / 2 : 0;
    const slowing = linearFriction ? (linearFriction(x, y) * span) / 2 : 0;
    if (turn !== last.turn) Object.assign(last, { turn, cos: Math.cos(turn), sin: Math.sin(turn) });
    if (slowing !== last.slowing) Object.assign(last, { slowing, kept: Math.exp(-slowing) });
    const cos = last.kept * last.cos;
    const sin = last.kept * last.sin;
    let midU = cos * u + sin * v;
    let midV = cos * v - sin * u;
    if (wind) {
      const stress = this.uniformWind ?? wind.stress(x, y, this.time);
      const reach = (span * depth) / Math.max(depth, this.sheltered) ** 2;
      midU += reach * stress[0];
      midV += reach * stress[1];
    }
    this.u = cos * midU + sin * midV;
    this.v = cos * midV - sin * midU;
  }
}

/** Friction that is quadratic in the speed is this field, over depth^(4/3) for Manning's law and over depth for Chézy's. */
export function dragOf({ manning, chezy, gravity }: Problem): Field | undefined {
  if (manning) return (x, y) => gravity * manning(x, y) ** 2;
  return chezy && ((x, y) => gravity / chezy(x, y) ** 2);
}

/** How fast the forces could change the flow, as the inverse of the longest step that follows them. */
export function turningRate({ coriolis }: Problem, { x, y }: Mesh): number {
  return coriolis ? x.reduce((most, _, i) => Math.max(most, Math.abs(coriolis(x[i], y[i]))), 0) / MOST_TURN : 0;
}
