/**
 * Two bodies of water that meet at a point on a level bed. Every part of the flow depends on (x − at) / t alone. Water
 * that runs onto dry land does so in Ritter's (1892) fan, whose front is 2√(g h) faster than the water was.
 */
import { show } from "../errors.js";
import { type Profile, damBreak as profileOfDam } from "./dam-break.js";
import { type Rules, readParameters, refuse, type WithGravity } from "./parameters.js";
import { alongX, type Solution } from "./solution.js";

export interface DamBreakParameters extends WithGravity {
  /** The x at which the two meet. */
  readonly at: number;
  /** The depths at lower and at higher x. */
  readonly left: number;
  readonly right: number;
  /** The bed's elevation; 0 by default. */
  readonly floor?: number;
}

export const DAM_BREAK: Rules<DamBreakParameters> = {
  at: ["number"],
  left: ["nonnegative"],
  right: ["nonnegative"],
  floor: ["number", 0],
};

/** Stoker's (1957) solution, or Ritter's where one side is dry. */
export function damBreak(parameters: DamBreakParameters): Solution {
  const { at, left, right, floor, gravity } = readParameters(parameters, DAM_BREAK);
  const flow = onFloor(floor, profileOfDam(gravity, { at, left, right }));
  if (left > 0 === right > 0) return flow;
  const front = 2 * (Math.sqrt(gravity * left) - Math.sqrt(gravity * right));
  return { ...flow, shoreline: (t) => [[{ x: at + front * t, y: 0, z: floor }]] };
}

export interface DryGapParameters extends DamBreakParameters {
  /** 0 by default. */
  readonly leftVelocity?: number;
  readonly rightVelocity?: number;
}

export const DRY_GAP: Rules<DryGapParameters> = {
  ...DAM_BREAK,
  left: ["positive"],
  right: ["positive"],
  leftVelocity: ["number", 0],
  rightVelocity: ["number", 0],
};

/** Two streams part faster than their fronts can follow. */
export function dryGap(parameters: DryGapParameters): Solution {
  const { at, left, right, leftVelocity, rightVelocity, floor, gravity } = readParameters(parameters, DRY_GAP);
  const fronts = [leftVelocity + 2 * Math.sqrt(gravity * left), rightVelocity - 2 * Math.sqrt(gravity * right)];
  if (fronts[0] > fronts[1]) {
    const min = show(rightVelocity + fronts[0] - fronts[1], 6);
    refuse("rightVelocity", `no gap opens at ${show(rightVelocity)} m/s; it must be at least ${min} m/s`);
  }
  const carried = (depth: number, velocity: number, side: number): Profile => {
    const fan = profileOfDam(gravity, { at: 0, left: depth, right: 0 });
    return (x, t) => {
      const own = t > 0 ? fan(side * (x - at - velocity * t), t) : { depth, u: 0 };
      return { depth: own.depth, u: own.depth > 0 ? velocity + side * own.u : 0 };
    };
  };
  const [lower, higher] = [carried(left, leftVelocity, 1), carried(right, rightVelocity, -1)];
  return {
    ...onFloor(floor, (x, t) => (x - at < fronts[0] * t ? lower : higher)(x, t)),
    shoreline: (t) => (t > 0 ? fronts.map((speed) => [{ x: at + speed * t, y: 0, z: floor }]) : []),
  };
}

function onFloor(floor: number, profile: Profile): Solution {
  return alongX(
    () => floor,
    (x, t) => {
      const { depth, u } = profile(x, t);
      return { surface: floor + depth, u };
    },
  );
}
