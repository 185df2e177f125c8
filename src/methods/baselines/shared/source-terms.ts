/**
 * The source terms of the momentum equation, other than the bed slope:
 *
 *     ∂u/∂t = −f k × u + τ / (ρ h) − r u − C u,    C = g n² |u| / h^(4/3) (Manning) or g |u| / (c² h) (Chézy).
 *
 * The first three are Strang-split, as in every method. Each scheme treats the last as its paper does.
 */
import type { Mesh } from "../../../cloud/topology/mesh.js";
import { InputError } from "../../../errors.js";
import type { Field, Problem } from "../../../problem/problem.js";
import { dragOf, sourceCoefficients } from "../../../problem/sources/list.js";
import { PointSources, rotationRate } from "../../../problem/sources/point-sources.js";

export class SourceTerms {
  /** Coriolis, wind or linear friction. */
  readonly hasSplitSources: boolean;
  /** Manning's or Chézy's friction. */
  readonly hasQuadraticFriction: boolean;
  private readonly sources: PointSources | undefined;
  private readonly drag: Field | undefined;
  private readonly isManning: boolean;

  constructor(
    private readonly problem: Problem,
    depthScale: number,
  ) {
    this.sources = PointSources.of(problem, depthScale);
    this.hasSplitSources = this.sources !== undefined;
    this.drag = dragOf(problem);
    this.hasQuadraticFriction = this.drag !== undefined;
    this.isManning = problem.manning !== undefined;
  }

  /** The inverse of the longest time step that resolves the Coriolis rotation. */
  coriolisRate(mesh: Mesh): number {
    return rotationRate(sourceCoefficients(this.problem), mesh);
  }

  /** Sets the time interval over which `splitStep` integrates. */
  setInterval(from: number, span: number): void {
    this.sources?.during(from, span);
  }

  /** The velocity after the split source terms have acted. The next call may overwrite the result. */
  splitStep(x: number, y: number, depth: number, u: number, v: number): { readonly u: number; readonly v: number } {
    this.sources?.apply(x, y, depth, u, v);
    return this.sources ?? { u, v };
  }

  /** C, in 1/s. */
  frictionRate(x: number, y: number, depth: number, u: number, v: number): number {
    if (!this.drag) return 0;
    return (this.drag(x, y) * Math.sqrt(u * u + v * v)) / (this.isManning ? depth * Math.cbrt(depth) : depth);
  }

  /**
   * In 1D, u + `increment` with quadratic friction over `span`. Friction is implicit, so it never reverses the flow.
   */
  withFriction(x: number, depth: number, u: number, increment: number, span: number): number {
    return this.drag ? (u + increment) / (1 + span * this.frictionRate(x, 0, depth, u, 0)) : u + increment;
  }
}

/** For a centred scheme with a shore, whose paper has no friction. */
export function refuseQuadraticFriction({ manning, chezy }: Problem, method: string): void {
  if (!manning && !chezy) return;
  throw new InputError(
    `friction.${manning ? "manning" : "chezy"}: ${method} cannot follow the film that this leaves on a beach; ` +
      "use friction.linear, or stretched:takeda, lagrangian or staggered",
  );
}
