/**
 * The run-up predictor of Kristina, Bokhove and van Groesen (2014): any small wave, given as it arrives at the toe of a
 * plane beach, is split into frequencies, and each is solved on the beach by shelf.ts. The shoreline's elevation is
 *
 *     R = F⁻¹[2 F[w] / (J₀(2ω) − i J₁(2ω))]
 *
 * This solves the linear equations, so it is right to first order in the wave's height.
 */
import { show } from "../errors.js";
import { BEACH, type Beach, type BeachFlow, onBeach, timeScale, type Wave } from "./beach.js";
import { type Complex, complex, modulus } from "./complex.js";
import { type Rules, readParameters, refuse } from "./parameters.js";
import { peak } from "./search.js";
import { CROSSING, DECAY_TIME, type Spectrum, standingWave, withSea } from "./shelf.js";
import type { Solution } from "./solution.js";

export interface LinearRunupParameters extends Beach {
  /** The height over still water of the arriving wave alone, without its reflection, at the toe in this `depth`. */
  readonly incident: (t: number) => number;
  /** It is read from t = 0 to this time. */
  readonly duration: number;
  /** In so many steps; 1000 by default. */
  readonly samples?: number;
}

export const LINEAR_RUNUP: Rules<LinearRunupParameters> = {
  ...BEACH,
  incident: ["series"],
  duration: ["positive"],
  samples: ["positive", 1000],
};

/** A record that is cut short would ring, so its first and last values fade out over this fraction of its length. */
const TAPER = 0.05;

/** Frequencies above the last that has this fraction of the strongest are dropped. */
const MIN_AMPLITUDE = 1e-10;

/** Samples times frequencies: this many take about a second. */
const MAX_WORK = 2e8;

export function linearRunup(parameters: LinearRunupParameters): Solution {
  const beach = readParameters(parameters, LINEAR_RUNUP);
  const { incident, duration, samples, depth, level } = beach;
  const end = duration / timeScale(beach);
  const arriving = (tau: number): number => {
    const inside = Math.min(end, Math.max(0, tau));
    const faded = Math.abs(tau - inside) / (TAPER * end);
    if (faded >= 1) return 0;
    const t = duration * (inside / end);
    const height = incident(t);
    if (!(Math.abs(height) < depth))
      refuse("incident", `must be smaller than the depth, but is ${height} at t = ${show(t, 6)}`);
    return (height / depth) * Math.cos((Math.PI / 2) * faded) ** 2;
  };
  const [length, step] = [end * (1 + 2 * TAPER), end / samples];
  const span = length + CROSSING + DECAY_TIME;
  const max = Math.floor(samples * step * Math.sqrt((2 * MAX_WORK) / (length * span)));
  if (samples > max) refuse("samples", `at most ${max} can be taken of this duration on this beach, not ${samples}`);

  const record = Float64Array.from({ length: Math.ceil(length / step) }, (_, k) => arriving(k * step - TAPER * end));
  const wave = standingWave({ start: -TAPER * end, span, terms: fourierTerms(record, step / span) });
  const flow = withSea(linearised(wave), wave, arriving);
  const top = peak(flow.shore, 0, end + CROSSING, Math.ceil((end + CROSSING) / step));
  return { ...onBeach(beach, flow, depth), runup: level + depth * flow.shore(top) };
}

/** Plain sums, since most of the span is still water. A step of the record is `fraction` of it. */
function fourierTerms(record: Float64Array, fraction: number): Spectrum["terms"] {
  const terms = Array.from({ length: Math.ceil(0.5 / fraction) }, (_, k): Complex => {
    const [cos, sin] = [Math.cos(2 * Math.PI * k * fraction), Math.sin(2 * Math.PI * k * fraction)];
    let re = 0;
    let im = 0;
    for (let n = record.length - 1; n >= 0; n--) {
      const next = re * cos - im * sin + record[n];
      im = re * sin + im * cos;
      re = next;
    }
    const weight = k === 0 ? fraction : 2 * fraction;
    return complex(weight * re, weight * im);
  });
  const strongest = terms.reduce((max, term) => Math.max(max, modulus(term)), 0);
  return terms.slice(0, 1 + terms.findLastIndex((term) => modulus(term) > MIN_AMPLITUDE * strongest));
}

/** The wave is stretched from the toe to the moving shoreline, which changes it at second order only. */
function linearised(wave: Wave): BeachFlow {
  const atShore = wave(0);
  const shore = (t: number): number => atShore(t).head;
  return {
    shore,
    column: (z, t) => {
      const edge = shore(t);
      const { head, u } = (z < edge ? wave((edge - z) / (edge + 1)) : atShore)(t);
      return { surface: head, u };
    },
  };
}
