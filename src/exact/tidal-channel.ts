/**
 * A tide in a channel that is closed at its far end, with linear friction τ (Lynch and Gray, 1978). It solves the
 * linear equations ∂w/∂t + d ∂u/∂x = 0 and ∂u/∂t + g ∂w/∂x + τ u = 0. At x from the mouth, with k² = ω (ω − iτ) / (g d),
 *
 *     w = Im[a exp(iωt) cos k(L − x) / cos kL]
 *
 * It is summed as a wave and its reflection, which cannot overflow in a long channel as the cosines do.
 */
import { show } from "../errors.js";
import { type Complex, combine, complex, modulus, over, polar, squareRoot, times } from "./complex.js";
import { type Rules, readParameters, refuse, type WithGravity } from "./parameters.js";
import { alongX, type Solution } from "./solution.js";

export interface TidalChannelParameters extends WithGravity {
  /** The surface at the mouth is `amplitude` sin(2π t / `period`) over still water. */
  readonly amplitude: number;
  readonly period: number;
  readonly depth: number;
  /** The channel runs this far towards higher x. */
  readonly length: number;
  /** The rate at which the velocity decays, in 1/s; 0 by default. */
  readonly friction?: number;
  /** The x of the open end; 0 by default. */
  readonly mouth?: number;
  /** The elevation of still water; 0 by default. */
  readonly level?: number;
}

export const TIDAL_CHANNEL: Rules<TidalChannelParameters> = {
  amplitude: ["number"],
  period: ["positive"],
  depth: ["positive"],
  length: ["positive"],
  friction: ["nonnegative", 0],
  mouth: ["number", 0],
  level: ["number", 0],
};

export function tidalChannel(parameters: TidalChannelParameters): Solution {
  const channel = readParameters(parameters, TIDAL_CHANNEL);
  const { amplitude, period, depth, length, friction, mouth, level, gravity } = channel;
  const omega = (2 * Math.PI) / period;
  const k = squareRoot(complex(omega ** 2 / (gravity * depth), (-omega * friction) / (gravity * depth)));
  const after = (distance: number): Complex => polar(Math.exp(k.im * distance), -k.re * distance);
  const entering = over(complex(amplitude), combine([1, after(0)], [1, after(2 * length)]));
  const atEnd = 2 * modulus(times(entering, after(length)));
  if (Math.max(atEnd, Math.abs(amplitude)) >= depth) {
    refuse(
      "amplitude",
      `a tide of ${show(amplitude)} m, and ${show(atEnd, 4)} m at the closed end, would bare the bed`,
    );
  }
  const speedPerHeight = over(complex(omega / depth), k);
  const flow = alongX(
    () => level - depth,
    (x, t) => {
      const now = times(entering, polar(1, omega * t));
      const [inward, outward] = [times(now, after(x - mouth)), times(now, after(2 * length - (x - mouth)))];
      return {
        surface: level + inward.im + outward.im,
        u: times(speedPerHeight, combine([1, inward], [-1, outward])).im,
      };
    },
  );
  return { ...flow, period };
}
