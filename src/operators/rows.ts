/** The rows of some operators on the same stencils, while they are filled: of one size, but for the few that had to grow. */
import { type Pattern, type Repair, SparseOperator } from "./sparse.js";
import type { StencilWeights } from "./weights.js";

export type Solved = StencilWeights & { readonly stencil: ArrayLike<number> };

export class Rows {
  /** Row i has the `size` nodes from `nodes[size * i]`. */
  readonly nodes: Uint32Array;
  /** For each derivative, a weight for each of `nodes`. */
  readonly weights: readonly Float64Array[];
  /** 0 where it is not known yet. */
  private readonly conditions: Float64Array;
  private readonly enlarged = new Map<number, Solved>();
  private readonly repairs: Repair[] = [];

  constructor(
    readonly count: number,
    readonly size: number,
    derivatives: number,
  ) {
    this.nodes = new Uint32Array(count * size);
    this.weights = Array.from({ length: derivatives }, () => new Float64Array(count * size));
    this.conditions = new Float64Array(count);
  }

  stencilOf(row: number): Uint32Array {
    return this.nodes.subarray(this.size * row, this.size * (row + 1));
  }

  set(row: number, solved: Solved): void {
    this.conditions[row] = solved.condition;
    if (solved.stencil.length > this.size) {
      this.enlarged.set(row, solved);
      this.repairs.push({ row, remedy: "enlarged" });
    } else for (const [k, values] of this.weights.entries()) values.set(solved.weights[k], this.size * row);
    if (solved.truncated) this.repairs.push({ row, remedy: "truncated" });
  }

  /**
   * `conditionOf` is asked for the rows that were not `set`, and only if someone wants the conditions.
   * `nodeOf` is for stencils that hold points in place of nodes; see `StencilPoints`.
   */
  toOperators(
    columns: number,
    conditionOf: (row: number) => number,
    nodeOf?: (point: number) => number,
  ): SparseOperator[] {
    const { count, size, conditions, enlarged, repairs } = this;
    const start = new Uint32Array(count + 1);
    for (let row = 0; row < count; row++) start[row + 1] = start[row] + (enlarged.get(row)?.stencil.length ?? size);
    let known = 0;
    const points = this.spliced(this.nodes, Uint32Array, start, ({ stencil }) => stencil);
    const pattern: Pattern = {
      columns,
      start,
      nodes: nodeOf ? points.map(nodeOf) : points,
      repairs,
      get conditions() {
        for (; known < count; known++) conditions[known] ||= conditionOf(known);
        return conditions;
      },
    };
    return this.weights
      .map((even, k) => this.spliced(even, Float64Array, start, ({ weights }) => weights[k]))
      .map((weights) => new SparseOperator(pattern, weights));
  }

  private spliced<Values extends Uint32Array | Float64Array>(
    even: Values,
    Type: new (length: number) => Values,
    start: Uint32Array,
    own: (solved: Solved) => ArrayLike<number>,
  ): Values {
    const { count, size, enlarged } = this;
    if (enlarged.size === 0) return even;
    const all = new Type(start[count]);
    for (let row = 0; row < count; row++) {
      const solved = enlarged.get(row);
      all.set(solved ? own(solved) : even.subarray(size * row, size * (row + 1)), start[row]);
    }
    return all;
  }
}
