import { InputError } from "../errors.js";

/** A stencil that could not be solved as it was asked for. */
export interface Repair {
  /** The row: the node, or the index of the point in `at`. */
  readonly row: number;
  /** `enlarged`: its nodes were not unisolvent. `truncated`: the kernel was too flat to fit in full. */
  readonly remedy: "enlarged" | "truncated";
}

/** Row i's nodes are `nodes[start[i]]` up to, but without, `nodes[start[i + 1]]`, nearest first. */
export interface Pattern {
  readonly columns: number;
  readonly start: Uint32Array;
  readonly nodes: Uint32Array;
  /** An estimate of the condition number of each row's system. */
  readonly conditions: Float64Array;
  readonly repairs: readonly Repair[];
}

/** A matrix in compressed rows that takes values at the nodes to a derivative, or a value, at each row's point. */
export class SparseOperator implements Pattern {
  readonly rows: number;
  readonly columns: number;
  readonly start: Uint32Array;
  readonly nodes: Uint32Array;
  readonly repairs: readonly Repair[];
  readonly #pattern: Pattern;

  constructor(
    pattern: Pattern,
    readonly weights: Float64Array,
  ) {
    this.rows = pattern.start.length - 1;
    this.columns = pattern.columns;
    this.start = pattern.start;
    this.nodes = pattern.nodes;
    this.repairs = pattern.repairs;
    this.#pattern = pattern;
  }

  /** Worked out when first asked for, which takes longer than the weights did. */
  get conditions(): Float64Array {
    return this.#pattern.conditions;
  }

  apply(values: ArrayLike<number>): Float64Array {
    if (values.length !== this.columns) {
      throw new InputError(`the operator takes ${this.columns} values, one a node, but was given ${values.length}`);
    }
    const { rows, start, nodes, weights } = this;
    const result = new Float64Array(rows);
    for (let row = 0; row < rows; row++) {
      let sum = 0;
      for (let k = start[row]; k < start[row + 1]; k++) sum += weights[k] * values[nodes[k]];
      result[row] = sum;
    }
    return result;
  }

  row(row: number): { readonly nodes: Uint32Array; readonly weights: Float64Array } {
    if (!Number.isInteger(row) || row < 0 || row >= this.rows) {
      throw new InputError(`there is no row ${row}; they are numbered from 0 to ${this.rows - 1}`);
    }
    const [from, to] = [this.start[row], this.start[row + 1]];
    return { nodes: this.nodes.subarray(from, to), weights: this.weights.subarray(from, to) };
  }

  /** An operator on the same stencils, with each row's weights replaced. */
  mapRows(change: (weights: Float64Array, nodes: Uint32Array, row: number) => ArrayLike<number>): SparseOperator {
    const changed = new Float64Array(this.weights.length);
    for (let row = 0; row < this.rows; row++) {
      const { weights, nodes } = this.row(row);
      changed.set(change(weights, nodes, row), this.start[row]);
    }
    return new SparseOperator(this.#pattern, changed);
  }

  /** The text of a Matrix Market file, at full precision. */
  toMatrixMarket(): string {
    const lines = [
      "%%MatrixMarket matrix coordinate real general",
      `${this.rows} ${this.columns} ${this.nodes.length}`,
    ];
    for (let row = 0; row < this.rows; row++) {
      const { nodes, weights } = this.row(row);
      lines.push(Array.from(nodes, (node, k) => `${row + 1} ${node + 1} ${weights[k]}`).join("\n"));
    }
    return `${lines.join("\n")}\n`;
  }
}
