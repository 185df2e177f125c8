/** Gaussian elimination with partial pivoting on a small symmetric matrix, stored flat and row by row. */
export class SymmetricLu {
  readonly matrix: Float64Array;
  private readonly pivots: Int32Array;
  private readonly probe: Float64Array;
  private norm = 0;

  constructor(readonly size: number) {
    this.matrix = new Float64Array(size * size);
    this.pivots = new Int32Array(size);
    this.probe = new Float64Array(size);
  }

  /** Replaces `matrix` by its factors. A singular one leaves values that are not finite, as `condition` then shows. */
  factor(): void {
    const { size: n, matrix: a, pivots } = this;
    this.norm = 0;
    for (let row = 0; row < n * n; row += n) this.norm = Math.max(this.norm, norm1(a, row, n));
    for (let k = 0; k < n; k++) {
      let pivot = k;
      for (let i = k + 1; i < n; i++) if (Math.abs(a[i * n + k]) > Math.abs(a[pivot * n + k])) pivot = i;
      pivots[k] = pivot;
      for (let j = 0; j < n && pivot !== k; j++) swap(a, k * n + j, pivot * n + j);
      for (let i = k + 1; i < n; i++) {
        const factor = a[i * n + k] / a[k * n + k];
        a[i * n + k] = factor;
        for (let j = k + 1; j < n; j++) a[i * n + j] -= factor * a[k * n + j];
      }
    }
  }

  /** Replaces a right-hand side by its solution. */
  solve(b: Float64Array): void {
    const { size: n, matrix: a, pivots } = this;
    for (let i = 0; i < n; i++) {
      swap(b, i, pivots[i]);
      let value = b[i];
      for (let j = 0; j < i; j++) value -= a[i * n + j] * b[j];
      b[i] = value;
    }
    for (let i = n - 1; i >= 0; i--) {
      let value = b[i];
      for (let j = i + 1; j < n; j++) value -= a[i * n + j] * b[j];
      b[i] = value / a[i * n + i];
    }
  }

  /** The condition number in the 1-norm, estimated from below by one round of Hager's method (1984). */
  condition(): number {
    const { size: n, probe } = this;
    // An uneven start, since a symmetric stencil hides half of its modes from an even one.
    for (let i = 0; i < n; i++) probe[i] = Math.sin(1 + i * i);
    this.solve(probe);
    for (let i = 0; i < n; i++) probe[i] = probe[i] < 0 ? -1 : 1;
    this.solve(probe);
    let worst = 0;
    for (let i = 1; i < n; i++) if (Math.abs(probe[i]) > Math.abs(probe[worst])) worst = i;
    probe.fill(0)[worst] = 1;
    this.solve(probe);
    return this.norm * norm1(probe, 0, n) || Infinity;
  }
}

function swap(values: Float64Array, i: number, j: number): void {
  const held = values[i];
  values[i] = values[j];
  values[j] = held;
}

function norm1(values: Float64Array, from: number, count: number): number {
  let sum = 0;
  for (let k = from; k < from + count; k++) sum += Math.abs(values[k]);
  return sum;
}
