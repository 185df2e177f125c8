/**
 * The steady jump that stands at a corner where a wall turns a supercritical stream by θ, as in Alcrudo and
 * García-Navarro (1993). The velocity along the jump is kept, and across it the flow is that of a plain jump. With β its
 * angle to the stream, and F the stream's Froude number,
 *
 *     h₂ / h₁ = (√(1 + 8 F² sin² β) − 1) / 2 = tan β / tan(β − θ)
 *
 * Of the two roots, this is the weak jump, with the lesser β.
 */
import { show } from "../errors.js";
import { type Point, type Rules, readParameters, refuse, type WithGravity } from "./parameters.js";
import { bisect, peak } from "./search.js";
import type { Solution } from "./solution.js";

export interface ObliqueJumpParameters extends WithGravity {
  /** Of the stream, which comes along x. */
  readonly depth: number;
  readonly speed: number;
  /** By which the wall turns it, in radians: positive towards higher y. */
  readonly angle: number;
  /** Where the wall turns; [0, 0] by default. */
  readonly corner?: Point;
  /** The bed's elevation; 0 by default. */
  readonly floor?: number;
}

export const OBLIQUE_JUMP: Rules<ObliqueJumpParameters> = {
  depth: ["positive"],
  speed: ["positive"],
  angle: ["nonzero"],
  corner: ["point", [0, 0]],
  floor: ["number", 0],
};

export function obliqueJump(parameters: ObliqueJumpParameters): Solution {
  const { depth, speed, angle, corner, floor, gravity } = readParameters(parameters, OBLIQUE_JUMP);
  const waves = Math.sqrt(gravity * depth);
  if (speed <= waves) refuse("speed", `must be supercritical, above ${show(waves, 6)} m/s, but is ${show(speed)}`);
  const ratio = (beta: number): number => (Math.sqrt(1 + 8 * ((speed / waves) * Math.sin(beta)) ** 2) - 1) / 2;
  const turn = (beta: number): number => beta - Math.atan2(Math.sin(beta), ratio(beta) * Math.cos(beta));
  const weakest = Math.asin(waves / speed);
  const sharpest = peak(turn, weakest, Math.PI / 2, 2);
  if (Math.abs(angle) > turn(sharpest)) {
    refuse("angle", `a jump can turn this stream by ${show(turn(sharpest), 4)} radians at most, not ${show(angle)}`);
  }
  const beta = bisect((trial) => turn(trial) < Math.abs(angle), weakest, sharpest);
  const turned = (speed * Math.cos(beta)) / Math.cos(beta - Math.abs(angle));
  const either = (before: number, behind: number) => (x: number, y: number) =>
    Math.sign(angle) * (y - corner[1]) < (x - corner[0]) * Math.tan(beta) ? behind : before;
  return {
    dimension: 2,
    bed: () => floor,
    surface: either(floor + depth, floor + depth * ratio(beta)),
    u: either(speed, turned * Math.cos(angle)),
    v: either(0, turned * Math.sin(angle)),
  };
}
