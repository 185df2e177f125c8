/** What others may read of the scheme's memory, by name. */
import { Cell, type SchemeArrays, State, Vector } from "./records.js";

/** The water at each node. A periodic image has none; its representative holds it. */
export class NodeStates {
  constructor(readonly values: Float64Array) {}

  depth(node: number): number {
    return this.values[State.stride * node + State.depth];
  }

  surface(node: number): number {
    return this.values[State.stride * node + State.surface];
  }

  u(node: number): number {
    return this.values[State.stride * node + State.u];
  }

  v(node: number): number {
    return this.values[State.stride * node + State.v];
  }
}

/** The cells, and the half-edges from each node: those from `first[node]` up to `first[node + 1]`. */
export class HalfEdges {
  readonly first: Uint32Array;
  /** That of an open boundary face is the node itself. */
  readonly neighbour: Uint32Array;
  /** What left the node through each in unit time, in the last stage. */
  readonly massFlux: Float64Array;
  private readonly offset: Float64Array;
  private readonly cell: Float64Array;

  constructor({ firstHalfEdge, neighbour, massFlux, offset, cell }: SchemeArrays) {
    [this.first, this.neighbour, this.massFlux] = [firstHalfEdge, neighbour, massFlux];
    [this.offset, this.cell] = [offset, cell];
  }

  /** From the node to its neighbour. */
  dx(halfEdge: number): number {
    return 2 * this.offset[Vector.stride * halfEdge + Vector.x];
  }

  dy(halfEdge: number): number {
    return 2 * this.offset[Vector.stride * halfEdge + Vector.y];
  }

  inverseArea(node: number): number {
    return this.cell[Cell.stride * node + Cell.inverseArea];
  }

  /** The length of the cell's faces over twice its area. */
  inverseSize(node: number): number {
    return this.cell[Cell.stride * node + Cell.inverseSize];
  }
}
