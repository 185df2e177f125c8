/**
 * The two waves of Carrier and Greenspan (1958), in the variables of beach.ts. The periodic one, as Johns (1982) and
 * Mungkasi and Roberts (2011) scale it, is
 *
 *     ψ = A J₀(2ω√h) cos ωτ        u = −A J₁(2ω√h) sin(ωτ) / √h
 *
 * The transient one has q = 1 − 2iτ / a, D² = q² + 16 h / a² and a = 1.5 √(1 + 0.9 ε):
 *
 *     ψ = ε Re[1 − 2 (q + ¼) D⁻³ + 1.5 q² D⁻⁵]        u = (8ε / a) Im[D⁻³ − ¾ q D⁻⁵]
 */
import { show } from "../errors.js";
import { BEACH, type Beach, onBeach, timeScale, transformed, type Wave } from "./beach.js";
import { besselJ } from "./bessel.js";
import { combine, complex, over, squareRoot, times } from "./complex.js";
import { type Rules, readParameters, refuse } from "./parameters.js";
import { peak } from "./search.js";
import { type Solution, turned } from "./solution.js";

export interface CarrierGreenspanParameters extends Beach {
  /** Of the surface where the still water has this `depth`, to first order. There it is at its crest at t = 0. */
  readonly amplitude: number;
  readonly period: number;
}

export const PERIODIC: Rules<CarrierGreenspanParameters> = { ...BEACH, amplitude: ["number"], period: ["positive"] };

/** A standing wave on a plane beach. */
export function carrierGreenspan(parameters: CarrierGreenspanParameters): Solution {
  const beach = readParameters(parameters, PERIODIC);
  const { amplitude, period, depth, level } = beach;
  const omega = (2 * Math.PI * timeScale(beach)) / period;
  const swing = amplitude / depth / besselJ(2 * omega)[0];
  const steepness = Math.abs(swing) * omega ** 2;
  if (steepness >= 1) {
    const limit = show(Math.abs(amplitude) / steepness, 4);
    refuse(
      "amplitude",
      `a wave of ${show(amplitude)} m breaks; with this period and beach it must be under ${limit} m`,
    );
  }
  const wave: Wave = (h) => {
    const [j0, j1] = besselJ(2 * omega * Math.sqrt(h));
    const [head, u] = [swing * j0, -swing * (h > 0 ? j1 / Math.sqrt(h) : omega)];
    return (tau) => {
      const [cos, sin] = [Math.cos(omega * tau), Math.sin(omega * tau)];
      return { head: head * cos, u: u * sin, headRate: -omega * head * sin, uRate: omega * u * cos };
    };
  };
  return { ...onBeach(beach, transformed(wave)), period, runup: level + depth * Math.abs(swing) };
}

export interface CarrierGreenspanTransientParameters extends Beach {
  /** How far the sea stands above `level`, which here is the elevation of the shoreline at t = 0. */
  readonly height: number;
}

export const TRANSIENT: Rules<CarrierGreenspanTransientParameters> = { ...BEACH, height: ["positive"] };

/** Water that is drawn down at the shore is let go, runs up past the level of the sea, and settles. */
export function carrierGreenspanTransient(parameters: CarrierGreenspanTransientParameters): Solution {
  const beach = readParameters(parameters, TRANSIENT);
  const { height, depth, level } = beach;
  const epsilon = height / depth;
  const a = 1.5 * Math.sqrt(1 + 0.9 * epsilon);
  const wave = transientWave(epsilon, a);

  const steepnessAt = (tau: number): number => wave(0)(tau).uRate;
  const steepness = steepnessAt(peak(steepnessAt, 0, a, 40));
  if (steepness >= 1) {
    // The steepness goes as ε / a².
    const limit = show(height / (steepness * (1 + 0.9 * epsilon) - 0.9 * epsilon), 4);
    refuse("height", `a wave of ${show(height)} m breaks; with this depth it must be under ${limit} m`);
  }
  return { ...onBeach(beach, transformed(wave)), runup: level + (125 / 108) * height };
}

function transientWave(epsilon: number, a: number): Wave {
  return (h) => (tau) => {
    const [s, q] = [(4 * Math.sqrt(h)) / a, complex(1, (-2 * tau) / a)];
    // Two roots, since the root of D² would cross its branch cut.
    const d = times(squareRoot(complex(1, q.im + s)), squareRoot(complex(1, q.im - s)));
    const square = times(d, d);
    const d3 = over(complex(1), times(d, square));
    const d5 = over(d3, square);
    const qd5 = times(q, d5);
    const q2d5 = times(q, qd5);
    const q2d7 = over(q2d5, square);
    // d/dτ is −(2i / a) d/dq.
    const headByQ = combine([-2, d3], [4.5, qd5], [6, q2d5], [-7.5, times(q, q2d7)]);
    const uByQ = combine([-3, qd5], [-0.75, d5], [3.75, q2d7]);
    return {
      head: epsilon * (1 - 2 * times(q, d3).re - 0.5 * d3.re + 1.5 * q2d5.re),
      u: ((8 * epsilon) / a) * (d3.im - 0.75 * qd5.im),
      headRate: ((2 * epsilon) / a) * headByQ.im,
      uRate: ((-16 * epsilon) / a ** 2) * uByQ.re,
    };
  };
}

export interface CarrierGreenspanStripParameters extends CarrierGreenspanParameters {
  /** Of the strip's axis from that of x, in degrees counter-clockwise. `shoreline` is then a distance along it. */
  readonly angle: number;
  /** The strip lies to the left of its axis. */
  readonly width: number;
}

export const STRIP: Rules<CarrierGreenspanStripParameters> = { ...PERIODIC, angle: ["number"], width: ["positive"] };

/** The periodic wave in a strip that is aligned with neither axis, so that it has both components of velocity. */
export function carrierGreenspanStrip(parameters: CarrierGreenspanStripParameters): Solution {
  const { angle, width, ...wave } = readParameters(parameters, STRIP);
  return turned(carrierGreenspan(wave), angle, [0, width]);
}
