import type { Cloud } from "../cloud/cloud.js";
import { Fpm } from "../kernels/assembly/layout.js";
import type { WallMatrix } from "../problem/boundaries/walls.js";
import { Forces, turningRate } from "../problem/forces.js";
import type { Problem } from "../problem/problem.js";
import type { UpwindArrays } from "./layout.js";
import { Viscosity } from "./viscosity.js";

/** The terms that are split from the fluxes, acting on the velocities in the kernels' state. */
export class Sources {
  readonly isEmpty: boolean;
  /** The inverse of the longest step that they allow. */
  readonly rate: number;
  private readonly forces: Forces | undefined;
  private readonly viscosity: Viscosity | undefined;

  constructor(
    problem: Problem,
    private readonly cloud: Cloud,
    representative: Uint32Array,
    private readonly walls: ReadonlyMap<number, WallMatrix>,
    private readonly arrays: UpwindArrays,
    depthScale: number,
  ) {
    this.forces = Forces.of(problem, depthScale);
    this.viscosity =
      problem.viscosity && new Viscosity(cloud, representative, problem.viscosity, arrays, () => this.keepAlongWalls());
    this.isEmpty = !this.forces && !this.viscosity;
    this.rate = Math.max(turningRate(problem, cloud), 1 / (this.viscosity?.longestStep ?? Infinity));
  }

  push(from: number, span: number): void {
    const { forces, cloud } = this;
    const { State, Context, Pace } = this.arrays;
    const dryDepth = Context[Fpm.DryDepth];
    forces?.during(from, span);
    for (let node = 0; forces && node < cloud.count; node++) {
      if (State[4 * node] <= dryDepth) continue;
      forces.push(cloud.x[node], cloud.y[node], State[4 * node], State[4 * node + 2], State[4 * node + 3], Pace[node]);
      State[4 * node + 2] = forces.u;
      State[4 * node + 3] = forces.v;
    }
  }

  /** Once a step, after the fluxes: it costs as much as they do. */
  diffuse(step: number): void {
    this.viscosity?.diffuse(step, this.arrays.Context[Fpm.DryDepth]);
  }

  private keepAlongWalls(): void {
    const { State } = this.arrays;
    for (const [node, matrix] of this.walls) {
      const [u, v] = [State[4 * node + 2], State[4 * node + 3]];
      State[4 * node + 2] = matrix[0] * u + matrix[1] * v;
      State[4 * node + 3] = matrix[2] * u + matrix[3] * v;
    }
  }
}
