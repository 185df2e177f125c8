/** Galerkin's integrals on linear elements, and the solve with their consistent mass matrix. */
import { leftOf, type Point } from "../../../cloud/geometry/polygon.js";

/**
 * Conjugate gradients stop when the residual has fallen to this fraction, which takes about 15 iterations at any size.
 */
const TOLERANCE = 1e-8;
const MAX_ITERATIONS = 200;

export class Elements {
  readonly corners: number;
  /** A cell: its area. A corner of a cell: the gradient of its trial function there. */
  readonly sizes: Float64Array;
  readonly byX: Float64Array;
  readonly byY: Float64Array;
  /** A node: the integral of its trial function. */
  readonly area: Float64Array;

  constructor(
    dimension: 1 | 2,
    points: readonly Point[],
    readonly cells: Uint32Array,
  ) {
    const corners = dimension + 1;
    this.corners = corners;
    this.sizes = new Float64Array(cells.length / corners);
    [this.byX, this.byY] = [new Float64Array(cells.length), new Float64Array(cells.length)];
    this.area = new Float64Array(points.length);
    for (let first = 0; first < cells.length; first += corners) {
      const [a, b, c] = [points[cells[first]], points[cells[first + 1]], points[cells[first + dimension]]];
      const whole = dimension === 1 ? b[0] - a[0] : leftOf(a[0], a[1], b[0], b[1], c[0], c[1]);
      this.sizes[first / corners] = whole / dimension;
      for (let k = 0; k < corners; k++) {
        const [next, last] = [points[cells[first + ((k + 1) % corners)]], points[cells[first + ((k + 2) % corners)]]];
        this.byX[first + k] = (dimension === 1 ? 2 * k - 1 : next[1] - last[1]) / whole;
        this.byY[first + k] = (dimension === 1 ? 0 : last[0] - next[0]) / whole;
        this.area[cells[first + k]] += whole / dimension / corners;
      }
    }
  }

  /** A field's derivative in each cell, given `byX` or `byY`. */
  derivative(by: Float64Array, values: ArrayLike<number>): Float64Array {
    const { cells, corners } = this;
    return this.sizes.map((_, cell) => {
      let sum = 0;
      for (let k = cell * corners + 1; k < (cell + 1) * corners; k++)
        sum += by[k] * (values[cells[k]] - values[cells[cell * corners]]);
      return sum;
    });
  }

  /** Adds `factor` ∫ N_i f g to `sums`, for f linear and g constant in each cell. Either is 1 if absent. */
  addProduct(sums: Float64Array, factor: number, f?: ArrayLike<number>, g?: Float64Array): void {
    const { cells, corners, sizes } = this;
    for (let cell = 0, first = 0; cell < sizes.length; cell++, first += corners) {
      const weight = (factor * sizes[cell] * (g ? g[cell] : 1)) / (corners * (corners + 1));
      let whole = 0;
      for (let k = first; k < first + corners; k++) whole += f ? f[cells[k]] : 1;
      for (let k = first; k < first + corners; k++) sums[cells[k]] += weight * (whole + (f ? f[cells[k]] : 1));
    }
  }

  /** Adds −`factor` ∫ ∇N_i · ∇f to `sums`. */
  addDiffusion(sums: Float64Array, factor: number, f: ArrayLike<number>): void {
    const { cells, corners, sizes, byX, byY } = this;
    const [alongX, alongY] = [this.derivative(byX, f), this.derivative(byY, f)];
    cells.forEach((node, k) => {
      const cell = Math.floor(k / corners);
      sums[node] -= factor * sizes[cell] * (byX[k] * alongX[cell] + byY[k] * alongY[cell]);
    });
  }

  /**
   * Solves M x = b for some components at once, with the lumped mass as preconditioner. `x` comes with its essential
   * conditions met, and `project` takes out of a correction whatever would break them. `b` is used up.
   */
  solve(
    x: readonly Float64Array[],
    b: readonly Float64Array[],
    project: (change: readonly Float64Array[]) => void,
  ): void {
    const { area } = this;
    const blank = (): Float64Array[] => x.map(() => new Float64Array(area.length));
    const [direction, preconditioned, image] = [blank(), blank(), blank()];
    for (const [k, residual] of b.entries()) this.addProduct(residual, -1, x[k]);
    for (let iteration = 0, first = 0, last = Infinity; iteration < MAX_ITERATIONS; iteration++) {
      project(b);
      for (const [k, values] of preconditioned.entries())
        for (let i = 0; i < area.length; i++) values[i] = area[i] > 0 ? b[k][i] / area[i] : 0;
      const size = inner(b, preconditioned);
      first ||= size;
      if (!(size > TOLERANCE ** 2 * first)) return;
      for (const [k, values] of direction.entries()) {
        combine(values, size / last, 1, preconditioned[k]);
        this.addProduct(image[k].fill(0), 1, values);
      }
      const length = size / inner(direction, image);
      for (const [k, values] of direction.entries()) {
        combine(x[k], 1, length, values);
        combine(b[k], 1, -length, image[k]);
      }
      last = size;
    }
  }
}

function inner(a: readonly Float64Array[], b: readonly Float64Array[]): number {
  let sum = 0;
  for (const [k, values] of a.entries()) for (let i = 0; i < values.length; i++) sum += values[i] * b[k][i];
  return sum;
}

/** a ← p a + q b */
export function combine(a: Float64Array, p: number, q: number, b: Float64Array): void {
  for (let i = 0; i < a.length; i++) a[i] = p * a[i] + q * b[i];
}
