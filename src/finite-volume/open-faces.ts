/**
 * The fluxes through open boundaries. With (h, u) the state that the boundary condition gives a face, u outwards,
 *
 *   F_h = h u,    F_hu = h u² + g (h² − h_i²) / 2,
 *
 * since the node's own pressure is left out on every face. They go into half-edges, which the kernels treat like any other.
 */
import { isOwn, type Subdomain } from "../cloud/subdomain.js";
import type { FaceState, OpenFace } from "../problem/boundaries/condition.js";
import type { OpenSide } from "../problem/boundaries/open-boundary.js";
import type { StepLimit } from "../solver/solver.js";
import { Cell, Predicted, type SchemeArrays, State, Vector } from "./records.js";

interface Side {
  readonly openSide: OpenSide;
  readonly nodes: Uint32Array;
  readonly halfEdges: Uint32Array;
  /** Written anew for each use. */
  readonly inside: readonly FaceState[];
  /** On the faces, in the stage under way. */
  states: readonly FaceState[];
  /** That of a steady side, if it was found for the water as it is. */
  knownRate?: CflRate;
}

interface CflRate {
  readonly rate: number;
  readonly node: number;
}

type FaceVisitor = (node: number, halfEdge: number, face: OpenFace, inside: FaceState, state: FaceState) => void;

export class OpenFaces {
  private readonly sides: readonly Side[];

  constructor(
    openSides: readonly OpenSide[],
    representative: Uint32Array,
    private readonly halfEdges: Uint32Array,
    private readonly arrays: SchemeArrays,
    private readonly gravity: number,
    private readonly dryDepth: number,
  ) {
    let taken = 0;
    this.sides = openSides.map((openSide) => {
      const { faces } = openSide;
      taken += faces.length;
      return {
        openSide,
        nodes: Uint32Array.from(faces, ({ node }) => representative[node]),
        halfEdges: halfEdges.subarray(taken - faces.length, taken),
        inside: faces.map(() => ({ h: 0, u: 0, along: 0 })),
        states: [],
      };
    });
  }

  /** `time` is that of the predicted states. */
  computeFluxes(time: number): void {
    const { predicted, massFlux, momentumFlux } = this.arrays;
    for (const side of this.sides) {
      const { openSide, halfEdges, inside } = side;
      side.states = this.statesOn(side, time, predicted, Predicted.stride);
      for (let k = 0; k < halfEdges.length; k++) {
        const { h, u, along } = side.states[k];
        const { nx, ny, length } = openSide.faces[k];
        const mass = length * h * u;
        const normal = mass * u + (length * this.gravity * (h - inside[k].h) * (h + inside[k].h)) / 2;
        massFlux[halfEdges[k]] = mass;
        momentumFlux[Vector.stride * halfEdges[k] + Vector.x] = normal * nx - mass * along * ny;
        momentumFlux[Vector.stride * halfEdges[k] + Vector.y] = normal * ny + mass * along * nx;
      }
    }
  }

  /**
   * Once the edges' fluxes are known, lets through a level's faces just what brings its nodes to the level at the end
   * of the step. Left to the Riemann flux alone, their half cells would need a step a third shorter.
   */
  imposeLevels(end: number, step: number): void {
    const { state, cell, stepFactor, firstHalfEdge, massFlux, momentumFlux } = this.arrays;
    for (const { openSide, nodes, halfEdges, states } of this.sides) {
      for (let k = 0; openSide.imposesDepth && k < nodes.length; k++) {
        const [face, node, own] = [openSide.faces[k], nodes[k], halfEdges[k]];
        const imposed = openSide.imposedDepth(face, end, states[k]);
        if (imposed === undefined) continue;
        const stepPerArea = step * (stepFactor[node] ?? 1) * cell[Cell.stride * node + Cell.inverseArea];
        let extra = (state[State.stride * node + State.depth] - imposed) / stepPerArea;
        for (let other = firstHalfEdge[node]; other < firstHalfEdge[node + 1]; other++) extra -= massFlux[other];
        const { u, along } = states[k];
        massFlux[own] += extra;
        momentumFlux[Vector.stride * own + Vector.x] += extra * (u * face.nx - along * face.ny);
        momentumFlux[Vector.stride * own + Vector.y] += extra * (u * face.ny + along * face.nx);
      }
    }
  }

  /** Visits each face with the state that its condition gives it, for a hybrid's own states, which `records` hold. */
  forEachState(time: number, records: Float64Array, visit: FaceVisitor): void {
    for (const side of this.sides) {
      const states = this.statesOn(side, time, records, State.stride);
      for (let k = 0; k < states.length; k++)
        visit(side.nodes[k], side.halfEdges[k], side.openSide.faces[k], side.inside[k], states[k]);
    }
  }

  /** The volume that comes in during unit time, once the fluxes are limited. */
  inflowRate(subdomain?: Subdomain): number {
    const { neighbour, massFlux } = this.arrays;
    let outflow = 0;
    for (let k = 0; k < this.halfEdges.length; k++) {
      if (!subdomain || isOwn(subdomain, neighbour[this.halfEdges[k]])) outflow += massFlux[this.halfEdges[k]];
    }
    return -outflow;
  }

  /** The step that the water on the faces would allow at `time`, which may be far faster than any inside. */
  stepLimit(time: number): StepLimit {
    let fastest: CflRate = { rate: 0, node: 0 };
    for (const side of this.sides) {
      const own = side.knownRate ?? this.cflRateOf(side, time);
      if (own.rate > fastest.rate) fastest = own;
    }
    return { step: 1 / fastest.rate, node: fastest.node };
  }

  /** The steady sides' part of `stepLimit` needs no time, so it can be found while the other threads are busy. */
  findSteadyRates(): void {
    for (const side of this.sides) if (side.openSide.isSteady) side.knownRate = this.cflRateOf(side, 0);
  }

  forgetRates(): void {
    for (const side of this.sides) side.knownRate = undefined;
  }

  private cflRateOf(side: Side, time: number): CflRate {
    const { state, cell } = this.arrays;
    const states = this.statesOn(side, time, state, State.stride);
    let rate = 0;
    let node = 0;
    for (let k = 0; k < states.length; k++) {
      const { h, u } = states[k];
      const at = Cell.stride * side.nodes[k];
      const signal = (Math.abs(u) + Math.sqrt(this.gravity * h)) * cell[at + Cell.inverseSize];
      // A boundary node has half a cell, which fast water would more than empty in a step that suits its waves.
      const own = Math.max(signal, Math.abs(u) * side.openSide.faces[k].length * cell[at + Cell.inverseArea]);
      if (!(own > rate)) continue;
      rate = own;
      node = side.nodes[k];
    }
    return { rate, node };
  }

  /** `records` start with a state. */
  private statesOn(
    { openSide, nodes, inside }: Side,
    time: number,
    records: Float64Array,
    stride: number,
  ): FaceState[] {
    for (let k = 0; k < nodes.length; k++) {
      const { nx, ny } = openSide.faces[k];
      const depth = records[stride * nodes[k] + State.depth];
      const u = records[stride * nodes[k] + State.u];
      const v = records[stride * nodes[k] + State.v];
      inside[k].h = depth > this.dryDepth ? depth : 0;
      inside[k].u = u * nx + v * ny;
      inside[k].along = v * nx - u * ny;
    }
    return openSide.states(time, inside);
  }
}
