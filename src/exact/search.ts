/** Roots and peaks of functions of one variable, which is scaled to be of order 1. */

/** A relative step this small is round-off. */
const CONVERGED = 4 * Number.EPSILON;
const MAX_STEPS = 200;

/**
 * Where a rising function is 0, by Newton's method. A step that leaves the bracket, or does not halve the one before,
 * gives way to bisection. The last call of `valueAndSlope` is at the root.
 */
export function newton(valueAndSlope: (x: number) => [number, number], start: number, min = -Infinity): number {
  let [x, low, high, lastStep] = [start, min, Infinity, Infinity];
  for (let k = 0; ; k++) {
    const [value, slope] = valueAndSlope(x);
    if (value < 0) low = x;
    else high = x;
    const tolerance = CONVERGED * (1 + Math.abs(x));
    let next = x - value / slope;
    if (!(Math.abs(next - x) > tolerance && high - low > tolerance) || k === MAX_STEPS) return x;
    const isInside = next > low && next < high;
    if (high - low === Infinity) next = isInside ? next : x - value * 2 ** k;
    else if (!isInside || Math.abs(next - x) > lastStep / 2) next = (low + high) / 2;
    lastStep = Math.abs(next - x);
    x = next;
  }
}

/** Where `isBefore` turns from true, at `low`, to false, at `high`. */
export function bisect(isBefore: (x: number) => boolean, low: number, high: number): number {
  const middle = (low + high) / 2;
  if (!(middle > low && middle < high)) return middle;
  return isBefore(middle) ? bisect(isBefore, middle, high) : bisect(isBefore, low, middle);
}

/** Each narrows the interval by a third, to 1e-9 in all: the peak's value is then right to round-off. */
const NARROWINGS = 52;

/** Where a function is greatest: the best of so many samples, refined between its neighbours. */
export function peak(valueAt: (x: number) => number, from: number, to: number, samples: number): number {
  const step = (to - from) / samples;
  let [best, max] = [from, -Infinity];
  for (let k = 0; k <= samples; k++) {
    const value = valueAt(from + k * step);
    if (value > max) [best, max] = [from + k * step, value];
  }
  let [low, high] = [Math.max(from, best - step), Math.min(to, best + step)];
  for (let k = 0; k < NARROWINGS; k++) {
    const third = (high - low) / 3;
    if (valueAt(low + third) < valueAt(high - third)) low += third;
    else high -= third;
  }
  return (low + high) / 2;
}
