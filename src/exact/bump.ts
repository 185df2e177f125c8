/**
 * Steady flow towards higher x over a parabolic bump, as in Goutal and Maurel (1997). The discharge q and Bernoulli's
 *
 *     E = z + h + q² / (2 g h²)
 *
 * are constant. If the tailwater's E cannot lift the stream over the crest, the flow is critical there and fast beyond.
 * It then falls back to the tailwater's E in a jump, where q² / h + g h² / 2 is the same on both sides.
 */
import { type Rules, readParameters, type WithGravity } from "./parameters.js";
import { bisect } from "./search.js";
import { alongX, type Solution } from "./solution.js";

export interface BumpParameters extends WithGravity {
  /** In m²/s. */
  readonly discharge: number;
  /** The depth downstream. One that is too low to hold a jump on the bump has no effect. */
  readonly tail: number;
  /** The bump's height, and its length from foot to foot. */
  readonly height: number;
  readonly length: number;
  /** The x of its crest; 0 by default. */
  readonly centre?: number;
  /** The elevation of the bed around it; 0 by default. */
  readonly floor?: number;
}

export const BUMP: Rules<BumpParameters> = {
  discharge: ["positive"],
  tail: ["positive"],
  height: ["positive"],
  length: ["positive"],
  centre: ["number", 0],
  floor: ["number", 0],
};

export function bump(parameters: BumpParameters): Solution {
  const { discharge, tail, height, length, centre, floor, gravity } = readParameters(parameters, BUMP);
  const rise = (x: number): number => height * Math.max(0, 1 - ((2 * (x - centre)) / length) ** 2);
  const critical = Math.cbrt(discharge ** 2 / gravity);
  const kinetic = (h: number): number => critical ** 3 / (2 * h * h);
  const thrust = (h: number): number => critical ** 3 / h + (h * h) / 2;

  // The two positive roots of Bernoulli's cubic. Where it has none, the first is below the critical depth.
  const slow = (energy: number, x: number): number => {
    const head = energy - rise(x);
    const sine = Math.min(1, ((1.5 * critical) / Math.max(0, head)) ** 1.5);
    return (head / 3) * (1 + 2 * Math.cos((2 / 3) * Math.asin(sine)));
  };
  const fast = (energy: number, x: number): number => {
    const other = slow(energy, x);
    return (kinetic(other) + Math.sqrt(kinetic(other) * (kinetic(other) + 4 * other))) / 2;
  };

  const [overCrest, downstream] = [height + 1.5 * critical, tail + kinetic(tail)];
  const isDrowned = tail > critical && downstream >= overCrest;
  const isBeforeJump = (x: number): boolean =>
    tail <= critical || slow(downstream, x) < critical || thrust(fast(overCrest, x)) > thrust(slow(downstream, x));
  const foot = centre + length / 2;
  const jump = isDrowned ? -Infinity : isBeforeJump(foot) ? Infinity : bisect(isBeforeJump, centre, foot);

  return alongX(
    (x) => floor + rise(x),
    (x) => {
      const h = x >= jump ? slow(downstream, x) : x > centre ? fast(overCrest, x) : slow(overCrest, x);
      return { surface: floor + rise(x) + h, u: discharge / h };
    },
  );
}
