/**
 * The water on a boundary that it may cross. Each condition gives a state outside, and the exact Riemann problem
 * between that and the state inside decides what passes: waves leave, and supercritical outflow takes no condition.
 */

import type { Cloud } from "../../cloud/cloud.js";
import type { BoundaryFace } from "../../cloud/geometry/boundary.js";
import { isOpen, type OpenBoundary, type Problem } from "../problem.js";
import type { Water } from "../water.js";
import { carryDischarge, spreadDischarge } from "./discharge.js";
import { type Column, solveRiemann, velocityJump } from "./riemann.js";

/** Water in a face's own frame: `u` points out of the domain, `along` a quarter turn counter-clockwise from it. */
export interface FaceState extends Column {
  along: number;
}

export interface OpenFace extends BoundaryFace {
  readonly x: number;
  readonly y: number;
  readonly bed: number;
  /** The water here at the start, or before a source, which is taken to lie beyond the boundary ever after. */
  readonly ambient: FaceState;
}

export function inFrameOf({ nx, ny }: BoundaryFace, h: number, u: number, v: number): FaceState {
  return { h, u: u * nx + v * ny, along: v * nx - u * ny };
}

function filledTo(level: number, face: OpenFace, bed = face.bed): OpenFace {
  return { ...face, bed, ambient: { ...face.ambient, h: Math.max(0, level - bed) } };
}

/** Beyond this Froude number a level is about to lose its hold: the flow through it is critical. */
const HELD_FROUDE = 0.99;

export class Opening {
  readonly faces: readonly OpenFace[];
  private readonly g: number;
  private readonly seaLevel: Problem["seaLevel"];
  /** Where the bed moves: how far each face's has risen by a time. */
  private readonly lifts: Map<OpenFace, (time: number) => number> | undefined;

  constructor(
    { gravity, seaLevel, bedMotion }: Problem,
    readonly condition: OpenBoundary,
    faces: readonly OpenFace[],
  ) {
    this.g = gravity;
    this.faces = seaLevel ? faces.map((face) => filledTo(seaLevel(face.x, face.y), face)) : faces;
    this.lifts = bedMotion && new Map(this.faces.map((face) => [face, bedMotion.at(face.x, face.y)]));
    this.seaLevel = seaLevel;
  }

  /** The state on each face at `time`, given the state just inside it. */
  states(time: number, inside: readonly FaceState[]): FaceState[] {
    const { g, faces, condition } = this;
    const isOver = time > (condition.until ?? Infinity);
    if (condition.type === "discharge" && !isOver) {
      const depths = inside.map(({ h }) => h);
      return spreadDischarge(g, condition.rate(0, 0, time), faces, depths).map((inward, k) => {
        const { h, u } = carryDischarge(g, inward, inside[k]);
        return { h, u, along: u > 0 ? inside[k].along : 0 };
      });
    }
    if (condition.type === "piston" && !isOver) {
      // The water against the moving paddle: in the paddle's frame, that against a wall.
      const u = -condition.velocity(0, 0, time);
      return inside.map(({ h, u: own, along }) => {
        const atPaddle = solveRiemann(g, { h, u: own - u }, { h, u: u - own });
        return { h: atPaddle.h, u, along };
      });
    }
    return faces.map((first, k) => {
      const face = this.moved(first, time);
      const outside = isOver ? face.ambient : this.outside(face, time, inside[k]);
      const { h, u } = solveRiemann(g, inside[k], outside);
      return { h, u, along: u > 0 ? inside[k].along : outside.along };
    });
  }

  /** The depth to which a level holds a face at `time`, while water crosses it no faster than its waves. */
  heldDepth(face: OpenFace, time: number, { h, u }: FaceState): number | undefined {
    const { condition } = this;
    if (condition.type !== "level" || time > (condition.until ?? Infinity)) return undefined;
    const depth = condition.surface(face.x, face.y, time) - this.moved(face, time).bed;
    return depth > 0 && u * u < HELD_FROUDE ** 2 * this.g * h ? depth : undefined;
  }

  /** How hard the flux pulls a node back, in half wave speeds: twice as hard if it reflects, not at all if it is held. */
  get stiffness(): number {
    const { type, until } = this.condition;
    if (type === "level") return until === undefined ? 0 : 1;
    return type === "discharge" || type === "piston" ? 2 : 1;
  }

  private moved(face: OpenFace, time: number): OpenFace {
    const lift = this.lifts?.get(face)?.(time);
    if (!lift) return face;
    return filledTo(this.seaLevel?.(face.x, face.y) ?? face.bed + face.ambient.h, face, face.bed + lift);
  }

  private outside(face: OpenFace, time: number, inside: FaceState): FaceState {
    const { g, condition } = this;
    const { x, y, ambient } = face;
    if (!("surface" in condition)) return ambient;
    const h = Math.max(0, condition.surface(x, y, time) - face.bed);
    if (condition.type === "state") return inFrameOf(face, h, condition.u(x, y, time), condition.v(x, y, time));

    // One condition cannot drive water in faster than its own waves.
    const critical = -Math.sqrt(g * h);
    if (condition.type === "level") {
      return { h, u: inside.h > 0 ? Math.max(critical, inside.u - velocityJump(g, inside.h, h)) : critical, along: 0 };
    }
    const simpleWave = ambient.u + 2 * (Math.sqrt(g * ambient.h) + critical);
    return { h, u: Math.max(Math.min(critical, ambient.u), simpleWave), along: ambient.along };
  }
}

/** The problem's openings. A node's two faces count as one where they are in line. */
export function openingsOf(problem: Problem, cloud: Cloud, start: Water): Opening[] {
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
    return [new Opening(problem, condition, faces)];
  });
}
