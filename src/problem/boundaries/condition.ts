/** What an open boundary condition is given, and what it must give. */
import type { BoundaryFace } from "../../cloud/geometry/boundary.js";
import { type Column, solveRiemann } from "./riemann.js";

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

export interface BoundaryCondition {
  /** The state on each face at `time`, given the state just inside it. */
  states(g: number, time: number, faces: readonly OpenFace[], inside: readonly FaceState[]): FaceState[];
  /** How hard its flux pulls a node back, in half wave speeds: twice as hard if it reflects, not at all if it holds the node. */
  readonly stiffness: number;
  /** For one that imposes the depth on a face's node: that depth, while the state on the face lets it. */
  imposedDepth?(g: number, time: number, face: OpenFace, state: FaceState): number | undefined;
}

export function inFrameOf({ nx, ny }: BoundaryFace, h: number, u: number, v: number): FaceState {
  return { h, u: u * nx + v * ny, along: v * nx - u * ny };
}

/**
 * A condition that gives a state outside. The exact Riemann problem between that and the state inside decides what
 * passes: waves leave, and supercritical outflow takes no condition.
 */
export function withGhostState(
  outsideOf: (g: number, time: number, face: OpenFace, inside: FaceState) => FaceState,
): BoundaryCondition {
  return {
    stiffness: 1,
    states(g, time, faces, inside) {
      const states: FaceState[] = new Array(faces.length);
      for (let k = 0; k < faces.length; k++) {
        const outside = outsideOf(g, time, faces[k], inside[k]);
        const { h, u } = solveRiemann(g, inside[k], outside);
        states[k] = { h, u, along: u > 0 ? inside[k].along : outside.along };
      }
      return states;
    },
  };
}
