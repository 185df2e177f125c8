/**
 * Synolakis' (1987) solitary wave on a plane beach. In depths, H sech²(γ x) with γ = √(3H / 4) comes over a level bed.
 * Its Fourier transform is known, shelf.ts solves each frequency on the beach, and beach.ts makes the sum nonlinear.
 * For long beaches the run-up tends to his law, R = 2.831 √(cot β) H^(5/4).
 */
import { show } from "../errors.js";
import { BEACH, type Beach, onBeach, transformed } from "./beach.js";
import { polar } from "./complex.js";
import { type Rules, readParameters, refuse } from "./parameters.js";
import { peak } from "./search.js";
import { CROSSING, DECAY_TIME, type Spectrum, standingWave, withSea } from "./shelf.js";
import type { Solution } from "./solution.js";

export interface RunupLawParameters extends Beach {
  /** Of the wave, over the level bed at this `depth`. */
  readonly height: number;
}

export interface SynolakisParameters extends RunupLawParameters {
  /** Its x at t = 0, over the level bed. */
  readonly crest: number;
}

const LAW: Rules<RunupLawParameters> = { ...BEACH, height: ["positive"] };
export const SYNOLAKIS: Rules<SynolakisParameters> = { ...LAW, crest: ["number"] };

/** The wave and its spectrum are cut off where they have fallen by this power of e. */
const CUT_OFF = 24;

/** Of the time in which the run-up is looked for; the wave takes about a tenth of that to rise. */
const SAMPLES = 200;

/** Beyond this H / d the wave breaks as it runs up, in the limit of a long beach. */
const breakingHeight = (slope: number): number => 0.818 * Math.abs(slope) ** (10 / 9);

function readUnbroken<Parameters extends RunupLawParameters>(given: Parameters, rules: Rules<Parameters>) {
  const beach = readParameters(given, rules);
  const limit = given.depth * breakingHeight(given.slope);
  if (given.height < limit) return beach;
  return refuse(
    "height",
    `a wave of ${show(given.height)} m breaks; on this beach it must be under ${show(limit, 4)} m`,
  );
}

/** The elevation to which a solitary wave runs up, by Synolakis' law. */
export function runupLaw(parameters: RunupLawParameters): number {
  const { height, depth, slope, level } = readUnbroken(parameters, LAW);
  return level + (2.831 * depth * (height / depth) ** 1.25) / Math.sqrt(Math.abs(slope));
}

export function synolakis(parameters: SynolakisParameters): Solution {
  const beach = readUnbroken(parameters, SYNOLAKIS);
  const { depth, slope, shoreline, level, crest } = beach;
  const arrival = (slope * (shoreline - crest)) / depth - 1;
  if (arrival < 0) {
    refuse("crest", `must lie seaward of the toe, at x = ${show(shoreline - depth / slope)}, but is ${show(crest)}`);
  }
  const height = beach.height / depth;
  const rate = Math.sqrt(0.75 * height) / Math.abs(slope);
  const spectrum = solitarySpectrum(height, rate, arrival);
  const wave = standingWave(spectrum);
  const flow = withSea(transformed(wave), wave, (t) => height / Math.cosh(rate * (t - arrival)) ** 2);

  // The water stands still at the top of its run, so there the head is the surface.
  const atShore = wave(0);
  const top = peak((tau) => atShore(tau).head, spectrum.start, 2 * arrival - spectrum.start + CROSSING, SAMPLES);
  return { ...onBeach(beach, flow, depth), runup: level + depth * atShore(top).head };
}

/** Of height sech²(rate (τ − arrival)). */
function solitarySpectrum(height: number, rate: number, arrival: number): Spectrum {
  const lead = CUT_OFF / (2 * rate);
  const span = 2 * lead + CROSSING + DECAY_TIME;
  const lowest = (2 * Math.PI) / span;
  const step = (Math.PI * lowest) / (2 * rate);
  const mean = (2 * height) / (rate * span);
  const terms = Array.from({ length: Math.ceil(CUT_OFF / step) }, (_, k) =>
    polar(k === 0 ? mean : (2 * mean * k * step) / Math.sinh(k * step), k * lowest * lead),
  );
  return { start: arrival - lead, span, terms };
}
