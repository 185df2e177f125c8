/** The index k with `knots[k] ≤ at < knots[k + 1]`, held within the first and last intervals. */
export function intervalOf(knots: ArrayLike<number>, at: number): number {
  let low = 0;
  let high = knots.length - 1;
  // Knots are mostly even, and a moving particle asks at every step.
  const guess = Math.floor((high * (at - knots[0])) / (knots[high] - knots[0]));
  if (guess >= 0 && guess < high && knots[guess] <= at && at < knots[guess + 1]) return guess;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (knots[middle] <= at) low = middle;
    else high = middle;
  }
  return low;
}

export type Series = ((at: number) => number) & { readonly knots: readonly number[] };

/** Straight lines through samples at rising knots. Beyond either end it keeps the end's value. */
export function linearSeries(knots: readonly number[], values: readonly number[]): Series {
  const last = knots.length - 1;
  const valueAt = (at: number): number => {
    if (at <= knots[0]) return values[0];
    if (at >= knots[last]) return values[last];
    const k = intervalOf(knots, at);
    return values[k] + ((at - knots[k]) / (knots[k + 1] - knots[k])) * (values[k + 1] - values[k]);
  };
  return Object.assign(valueAt, { knots });
}
