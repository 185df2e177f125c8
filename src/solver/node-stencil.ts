/** The nodes from which a method takes its derivatives at one node, for a person to look at. */
export interface NodeStencil {
  /** What the weights are, in a sentence. */
  readonly meaning: string;
  readonly nodes: readonly number[];
  /** For x and, in 2D, for y: a weight for each of `nodes`. */
  readonly weights: readonly (readonly number[])[];
}
