/**
 * Open boundary conditions on a baseline's grid. The state just inside a boundary face is predicted as in
 * MUSCL–Hancock,
 *
 *     η* = η + d ∂η/∂x − τ ∂(hu)/∂x,    u* = u + (d − τ u) ∂u/∂x − τ g ∂η/∂x,
 *
 * with minmod slopes, d the distance from the last node and τ the lead time. The Riemann problem between that and the
 * case's exterior state gives the flux, as in the other methods. This replaces the papers' own boundary conditions.
 */
import { InputError } from "../../../errors.js";
import { type FaceState, inFrameOf, type OpenFace, OpenSide } from "../../../problem/boundaries/open-boundary.js";
import { isOpen, type OpenBoundary, type Problem } from "../../../problem/problem.js";
import type { Water } from "../../../problem/water.js";
import { minmod } from "./minmod.js";

const NORMALS = { west: [-1, 0], east: [1, 0], south: [0, -1], north: [0, 1] } as const;
export type BoundaryName = keyof typeof NORMALS;
export const BOUNDARY_NAMES = Object.keys(NORMALS) as BoundaryName[];

/** In shallower water, extrapolating to the boundary's bed could dry the face, so it takes its cell's bed and state. */
const MIN_DEPTH_OVER_BED_STEP = 2;

/** Velocities are along the grid's axes. The water's nodes must be numbered row by row. */
export class GridBoundary {
  /** The axis normal to this boundary, and the sign of the outward normal. */
  readonly axis: 0 | 1;
  readonly outward: number;
  readonly faces: readonly OpenFace[];
  /** On each face, from the last call of `solveFrom` or `predict`. */
  readonly depth: Float64Array;
  readonly velocity: Float64Array;
  readonly transverse: Float64Array;
  /** What the pressure gradient adds to `velocity` in the rest of the predicted step. */
  readonly velocityIncrement: Float64Array;
  /** How far the predicted surface on the face stands above that of the node beside it. */
  readonly surfaceOffset: Float64Array;
  private readonly condition: OpenSide;
  private readonly inside: FaceState[];
  private readonly isDeep: boolean[] = [];
  private readonly g: number;

  constructor(problem: Problem, name: BoundaryName, condition: OpenBoundary, start: Water, rows: number) {
    const { mesh, bed, depth } = start;
    const { bounds, dimension } = problem.domain;
    const [nx, ny] = NORMALS[name];
    [this.axis, this.outward, this.g] = [nx ? 0 : 1, nx + ny, problem.gravity];
    const count = nx ? rows : mesh.count / rows;
    const length = dimension === 1 ? 1 : (bounds[3 - this.axis] - bounds[1 - this.axis]) / count;
    this.faces = Array.from({ length: count }, (_, k) => {
      const node = this.nodeAt(mesh.count, count, k, 0);
      const [x, y] = [nx ? bounds[1 + nx] : mesh.x[node], ny ? bounds[2 + ny] : mesh.y[node]];
      const isDeep = depth[node] > MIN_DEPTH_OVER_BED_STEP * Math.abs(problem.bed(x, y) - bed[node]);
      this.isDeep.push(isDeep);
      const face = { node, name, nx, ny, length, x, y, bed: isDeep ? problem.bed(x, y) : bed[node] };
      const { surface, u, v } = problem.initial;
      const ambient = isDeep
        ? inFrameOf(face, Math.max(0, surface(x, y) - face.bed), u(x, y), v(x, y))
        : inFrameOf(face, depth[node], start.u[node], start.v[node]);
      return { ...face, ambient };
    });
    this.condition = new OpenSide(problem, condition, this.faces);
    this.inside = this.faces.map(({ ambient }) => ({ ...ambient }));
    [this.depth, this.velocity, this.transverse, this.velocityIncrement, this.surfaceOffset] = [0, 1, 2, 3, 4].map(
      () => new Float64Array(count),
    );
  }

  /** The node that lies `inward` nodes in from face k. */
  private nodeAt(nodes: number, faces: number, k: number, inward: number): number {
    const lines = nodes / faces;
    const line = this.outward < 0 ? inward : lines - 1 - inward;
    return this.axis === 0 ? k * lines + line : line * faces + k;
  }

  /** In 1D, the state on the boundary at `time`, from the state just inside it. */
  solveFrom(time: number, depth: number, u: number): void {
    this.inside[0].h = depth;
    this.inside[0].u = this.outward * u;
    this.solve(time);
  }

  /** The state on each face at `time + lead`, extrapolated from the water at `time`. */
  predict(water: Water, time: number, lead: number): void {
    for (let k = 0; k < this.faces.length; k++) this.extrapolateToFace(water, k, lead);
    this.solve(time + lead);
    for (let k = 0; k < this.faces.length; k++) this.surfaceOffset[k] += this.faces[k].bed + this.depth[k];
  }

  /** The greatest |u| + √(gh) on the boundary, and the node beside it. */
  maxWaveSpeed(nodes: number): { speed: number; node: number } {
    let [speed, at] = [0, 0];
    for (let k = 0; k < this.faces.length; k++) {
      const here = Math.abs(this.velocity[k]) + Math.sqrt(this.g * this.depth[k]);
      if (here > speed) [speed, at] = [here, k];
    }
    return { speed, node: this.nodeAt(nodes, this.faces.length, at, 0) };
  }

  private solve(time: number): void {
    const { outward } = this;
    const orientation = this.axis === 0 ? outward : -outward;
    this.condition.states(time, this.inside).forEach(({ h, u, along }, k) => {
      this.depth[k] = h;
      this.velocity[k] = outward * u;
      this.transverse[k] = orientation * along;
    });
  }

  private extrapolateToFace({ mesh, bed, depth, u, v }: Water, k: number, lead: number): void {
    const { axis, faces } = this;
    const face = faces[k];
    const at = axis === 0 ? mesh.x : mesh.y;
    const normalVelocity = axis === 0 ? u : v;
    const a = this.nodeAt(mesh.count, faces.length, k, 0);
    const b = this.nodeAt(mesh.count, faces.length, k, 1);
    const c = this.nodeAt(mesh.count, faces.length, k, 2);
    let surface = bed[a] + depth[a];
    let velocity = normalVelocity[a];
    this.velocityIncrement[k] = 0;
    this.surfaceOffset[k] = -surface;
    if (this.isDeep[k] && mesh.count > 2 * faces.length && depth[a] > 0 && depth[b] > 0 && depth[c] > 0) {
      const slopeOf = (value: (node: number) => number): number =>
        minmod((value(b) - value(a)) / (at[b] - at[a]), (value(c) - value(b)) / (at[c] - at[b]));
      const gap = (axis === 0 ? face.x : face.y) - at[a];
      const surfaceSlope = slopeOf((node) => bed[node] + depth[node]);
      this.velocityIncrement[k] = -lead * this.g * surfaceSlope;
      surface -= lead * slopeOf((node) => depth[node] * normalVelocity[node]);
      this.surfaceOffset[k] = -surface;
      surface += gap * surfaceSlope;
      velocity += (gap - lead * velocity) * slopeOf((node) => normalVelocity[node]) + this.velocityIncrement[k];
    }
    const inside = this.inside[k];
    inside.h = this.isDeep[k] && depth[a] > 0 ? Math.max(0, surface - face.bed) : depth[a];
    inside.u = this.outward * velocity;
    inside.along = v[a] * face.nx - u[a] * face.ny;
  }
}

/** The open boundaries, but for one that a shoreline separates from the mesh. */
export function openBoundariesOf(problem: Problem, start: Water, rows: number): GridBoundary[] {
  return BOUNDARY_NAMES.flatMap((name) => {
    const condition = problem.boundaries[name];
    if (!condition || !isOpen(condition) || start.onShoreline?.at(name === "west" ? 0 : -1)) return [];
    return [new GridBoundary(problem, name, condition, start, rows)];
  });
}

/** For a method in 1D that can wet land only from a shoreline. `isDry` is of the west end and the east. */
export function refuseForcedDryBoundary({ boundaries }: Problem, isDry: readonly boolean[], method: string): void {
  isDry.forEach((dry, end) => {
    const { type } = boundaries[BOUNDARY_NAMES[end]];
    if (!dry || type === "wall" || type === "open") return;
    throw new InputError(
      `boundaries.${BOUNDARY_NAMES[end]}: ${method} has no ${type} boundary on dry land; use staggered`,
    );
  });
}
