/** B(x) = ∫ z dx of a piecewise linear bed. Its differences give a moving cell's mean bed, and the bed that a face sweeps. */
import type { Problem } from "../../../problem/problem.js";

/** Enough for a sample in each of the finest cells, which are about a ninth of the mean with the paper's monitor. */
const SAMPLES_PER_CELL = 16;

export class BedIntegral {
  private readonly west: number;
  private readonly dx: number;
  private readonly bed: Float64Array;
  private readonly integral: Float64Array;

  constructor({ domain, bed }: Problem, cells: number) {
    const [west, , east] = domain.bounds;
    const intervals = SAMPLES_PER_CELL * cells;
    [this.west, this.dx] = [west, (east - west) / intervals];
    this.bed = new Float64Array(intervals + 1).map((_, k) => bed(k === intervals ? east : west + k * this.dx, 0));
    this.integral = new Float64Array(intervals + 1);
    for (let k = 0; k < intervals; k++) {
      this.integral[k + 1] = this.integral[k] + (this.dx * (this.bed[k] + this.bed[k + 1])) / 2;
    }
  }

  at(x: number): number {
    const { bed, dx } = this;
    const position = (x - this.west) / dx;
    const k = Math.min(Math.floor(position), bed.length - 2);
    const fraction = position - k;
    return this.integral[k] + dx * fraction * (bed[k] + (fraction * (bed[k + 1] - bed[k])) / 2);
  }
}
