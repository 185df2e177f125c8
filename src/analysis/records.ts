/** A run against what was measured. */
import type { Curve } from "../problem/measured.js";
import { linearSeries } from "../problem/series.js";

export interface Misfit {
  /** RMS(model − record) over the record's range. */
  readonly error: number;
  /** The model's highest value over the record's, less one. */
  readonly peak: number;
}

/** Taken at the record's own points, as far as the model and the window reach. Undefined if too few are left. */
export function misfitOf(
  model: Curve,
  record: Curve,
  [from, to]: readonly number[] = [-Infinity, Infinity],
): Misfit | undefined {
  const [first, last] = [Math.max(from, model.at[0]), Math.min(to, model.at[model.at.length - 1])];
  const within = ({ at, surface }: Curve): number[] => surface.filter((_, k) => at[k] >= first && at[k] <= last);
  const highest = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), -Infinity);
  const modelAt = linearSeries(model.at, model.surface);
  const theirs = within(record);
  const misses = within({ at: record.at, surface: record.at.map((at, k) => modelAt(at) - record.surface[k]) });
  const range = highest(theirs) + highest(theirs.map((value) => -value));
  if (!(range > 0)) return undefined;
  const rms = Math.sqrt(misses.reduce((sum, miss) => sum + miss ** 2, 0) / misses.length);
  return { error: rms / range, peak: highest(within(model)) / highest(theirs) - 1 };
}

/** A value's relative error against the nearest of several accounts. */
export function errorAmong(value: number, accounts: readonly number[]): number {
  return accounts.map((account) => value / account - 1).reduce((a, b) => (Math.abs(b) < Math.abs(a) ? b : a));
}
