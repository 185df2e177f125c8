/** A sum and the round-off that it has lost, kept apart until all ranks' sums have been added. */
export type Compensated = [sum: number, lost: number];

/** Integrals over the water, as plain data that ranks can send. */
export interface Budget {
  readonly volume: Compensated;
  /** See `columnEnergy`. */
  readonly energy: Compensated;
  deepest: number;
}

export const emptyBudget = (): Budget => ({ volume: [0, 0], energy: [0, 0], deepest: 0 });

/** Knuth's TwoSum. */
export function accumulate(total: Compensated, term: number, lost = 0): void {
  const sum = total[0] + term;
  const taken = sum - total[0];
  total[1] += total[0] - (sum - taken) + (term - taken) + lost;
  total[0] = sum;
}

export const totalOf = ([sum, lost]: Compensated): number => sum + lost;
