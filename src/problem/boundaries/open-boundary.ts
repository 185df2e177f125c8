/** A side of the domain that water may cross: its faces, and the boundary condition that holds there at each time. */
import type { Cloud } from "../../cloud/cloud.js";
import type { BoundaryFace } from "../../cloud/geometry/boundary.js";
import { isOpen, type OpenBoundary, type Problem } from "../problem.js";
import type { Water } from "../water.js";
import { type BoundaryCondition, type FaceState, inFrameOf, type OpenFace } from "./condition.js";
import { dischargeCondition } from "./discharge.js";
import { levelCondition } from "./level.js";
import { OPEN } from "./open.js";
import { pistonCondition } from "./piston.js";
import { stateCondition } from "./state.js";
import { waveCondition } from "./wave.js";

export { type FaceState, inFrameOf, type OpenFace };

function conditionOf(boundary: OpenBoundary): BoundaryCondition {
  switch (boundary.type) {
    case "open":
      return OPEN;
    case "wave":
      return waveCondition(boundary.surface);
    case "level":
      return levelCondition(boundary.surface);
    case "state":
      return stateCondition(boundary);
    case "discharge":
      return dischargeCondition(boundary.rate);
    case "piston":
      return pistonCondition(boundary.velocity);
  }
}

function filledTo(level: number, face: OpenFace, bed = face.bed): OpenFace {
  const { node, name, nx, ny, length, x, y, ambient } = face;
  const h = Math.max(0, level - bed);
  return { node, name, nx, ny, length, x, y, bed, ambient: { h, u: ambient.u, along: ambient.along } };
}

export class OpenSide {
  readonly faces: readonly OpenFace[];
  private readonly g: number;
  private readonly forced: BoundaryCondition;
  private readonly seaLevel: Problem["seaLevel"];
  /** Where the bed moves: how far each face's has risen by a time. */
  private readonly uplifts: Map<OpenFace, (time: number) => number> | undefined;

  constructor(
    { gravity, seaLevel, bedMotion }: Problem,
    readonly condition: OpenBoundary,
    faces: readonly OpenFace[],
  ) {
    this.g = gravity;
    this.forced = conditionOf(condition);
    this.faces = seaLevel ? faces.map((face) => filledTo(seaLevel(face.x, face.y), face)) : faces;
    this.uplifts = bedMotion && new Map(this.faces.map((face) => [face, bedMotion.at(face.x, face.y)]));
    this.seaLevel = seaLevel;
  }

  /** The state on each face at `time`, given the state just inside it. */
  states(time: number, inside: readonly FaceState[]): FaceState[] {
    const faces = this.uplifts ? this.faces.map((face) => this.moved(face, time)) : this.faces;
    return this.conditionAt(time).states(this.g, time, faces, inside);
  }

  /** See `BoundaryCondition.imposedDepth`. */
  imposedDepth(face: OpenFace, time: number, state: FaceState): number | undefined {
    return this.conditionAt(time).imposedDepth?.(this.g, time, this.moved(face, time), state);
  }

  /** Whether `states` gives the same at any time. */
  get isSteady(): boolean {
    return this.forced === OPEN && !this.uplifts;
  }

  get imposesDepth(): boolean {
    return this.forced.imposedDepth !== undefined;
  }

  /** The greatest that it has during the run; see `BoundaryCondition.stiffness`. */
  get stiffness(): number {
    return Math.max(this.forced.stiffness, this.conditionAt(Infinity).stiffness);
  }

  private conditionAt(time: number): BoundaryCondition {
    return time > (this.condition.until ?? Infinity) ? OPEN : this.forced;
  }

  private moved(face: OpenFace, time: number): OpenFace {
    const uplift = this.uplifts?.get(face)?.(time);
    if (!uplift) return face;
    return filledTo(this.seaLevel?.(face.x, face.y) ?? face.bed + face.ambient.h, face, face.bed + uplift);
  }
}

/** The problem's open sides. A node's two faces count as one where they are in line. */
export function openSidesOf(problem: Problem, cloud: Cloud, start: Water): OpenSide[] {
  return Object.entries(problem.boundaries).flatMap(([name, condition]) => {
    if (!isOpen(condition)) return [];
    const merged = new Map<string, BoundaryFace>();
    for (const face of cloud.boundary.faces) {
      if (face.name !== name) continue;
      const key = `${face.node} ${face.nx} ${face.ny}`;
      merged.set(key, { ...face, length: face.length + (merged.get(key)?.length ?? 0) });
    }
    const faces = [...merged.values()].map(({ node, nx, ny, length }): OpenFace => {
      const face = { node, name, nx, ny, length };
      const ambient = inFrameOf(face, start.depth[node], start.u[node], start.v[node]);
      return { node, name, nx, ny, length, x: cloud.x[node], y: cloud.y[node], bed: start.bed[node], ambient };
    });
    return [new OpenSide(problem, condition, faces)];
  });
}
