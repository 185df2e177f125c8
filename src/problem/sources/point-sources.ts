/**
 * The source terms that act on each column of water by itself, at any point:
 *
 *   ∂u/∂t = f (v, −u) − k u + τ / h
 *
 * Every method takes them for half a step before its hyperbolic step and half a step after (Strang, 1968), which keeps
 * it second order. This is for methods whose points move or lie on a grid of their own; the kernels have the same.
 */
import type { Mesh } from "../../cloud/topology/mesh.js";
import type { Problem } from "../problem.js";
import { sourceCoefficients } from "./list.js";
import type { SourceCoefficients } from "./term.js";

/** A stress fades out in water thinner than this fraction of the greatest depth, or this many metres: it would have no limit. */
const FADE_FRACTION = 1e-2;
const MAX_FADE_DEPTH = 0.05;

/** The flow turns by at most this angle (rad) in a step. */
const MAX_ROTATION = 0.5;

export const windFadeDepth = (depthScale: number): number => Math.min(MAX_FADE_DEPTH, FADE_FRACTION * depthScale);

export class PointSources {
  /** The velocity that the last call of `apply` gave. */
  u = 0;
  v = 0;
  private time = 0;
  private span = 0;
  private uniformStress: readonly [number, number] | undefined;

  private constructor(
    private readonly coefficients: SourceCoefficients,
    private readonly fadeDepth: number,
  ) {}

  static of(problem: Problem, depthScale: number): PointSources | undefined {
    const coefficients = sourceCoefficients(problem);
    const { rotation, decay, stress } = coefficients;
    return rotation || decay || stress ? new PointSources(coefficients, windFadeDepth(depthScale)) : undefined;
  }

  /** Sets the stretch of time over which `apply` acts. */
  during(from: number, span: number): void {
    const { stress } = this.coefficients;
    [this.time, this.span] = [from + span / 2, span];
    this.uniformStress = stress?.isUniform ? stress.stress(0, 0, this.time) : undefined;
  }

  /** Rotation and decay are exact, and the stress acts at the midpoint. */
  apply(x: number, y: number, depth: number, u: number, v: number): void {
    const { rotation, decay, stress } = this.coefficients;
    const { span } = this;
    const angle = rotation ? (rotation(x, y) * span) / 2 : 0;
    const factor = decay ? Math.exp(-(decay(x, y) * span) / 2) : 1;
    const cos = factor * Math.cos(angle);
    const sin = factor * Math.sin(angle);
    let midU = cos * u + sin * v;
    let midV = cos * v - sin * u;
    if (stress) {
      const value = this.uniformStress ?? stress.stress(x, y, this.time);
      const impulse = (span * depth) / Math.max(depth, this.fadeDepth) ** 2;
      midU += impulse * value[0];
      midV += impulse * value[1];
    }
    this.u = cos * midU + sin * midV;
    this.v = cos * midV - sin * midU;
  }
}

/** The inverse of the longest step that follows the rotation. */
export function rotationRate({ rotation }: SourceCoefficients, { x, y }: Mesh): number {
  return rotation ? x.reduce((max, _, i) => Math.max(max, Math.abs(rotation(x[i], y[i]))), 0) / MAX_ROTATION : 0;
}
