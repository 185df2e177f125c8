/**
 * A wave that comes over a level bed to a plane beach, in the units of beach.ts, where the toe is at h = 1. Each part
 * c exp(−iωτ) of the wave that arrives there stands on the beach as
 *
 *     ψ = a J₀(2ω√h) exp(−iωτ)        u = −i a J₁(2ω√h) exp(−iωτ) / √h        a = 2c / (J₀(2ω) − i J₁(2ω))
 *
 * and (ψ − u) / 2 at the toe goes back to sea (Synolakis, 1987; Kristina, Bokhove and van Groesen, 2014).
 * The match at the toe, and the flow beyond it, are linear.
 */
import type { BeachFlow, Motion, Wave } from "./beach.js";
import { besselJ } from "./bessel.js";
import { type Complex, complex, over } from "./complex.js";

/** A wave takes this long from the toe to the shoreline. */
export const CROSSING = 2;

/** After this long under 1e-9 of a wave is left on the beach: the slowest of its modes decays as exp(−0.64 τ). */
export const DECAY_TIME = 35;

/** The arriving wave as a Fourier series on a span of time, before and after which the sea is still. */
export interface Spectrum {
  readonly start: number;
  readonly span: number;
  /** The wave is the real part of Σ terms[k] exp(−2πi k (τ − start) / span). */
  readonly terms: readonly Complex[];
}

const STILL: Motion = { head: 0, u: 0, headRate: 0, uRate: 0 };

export function standingWave({ start, span, terms }: Spectrum): Wave {
  const lowest = (2 * Math.PI) / span;
  const amplitudes = terms.map((term, k) => {
    const [j0, j1] = besselJ(2 * k * lowest);
    return over(term, complex(j0 / 2, -j1 / 2));
  });
  return (h) => {
    const root = Math.sqrt(h);
    const shapes = amplitudes.map((_, k) => besselJ(2 * k * lowest * root));
    return (tau) => {
      if (tau < start || tau > start + span) return STILL;
      const [turnCos, turnSin] = [Math.cos(lowest * (tau - start)), Math.sin(lowest * (tau - start))];
      const sum = { ...STILL };
      for (let k = 0, cos = 1, sin = 0; k < amplitudes.length; k++) {
        const { re, im } = amplitudes[k];
        const omega = k * lowest;
        const real = re * cos + im * sin;
        const imaginary = im * cos - re * sin;
        const speed = h > 0 ? shapes[k][1] / root : omega;
        sum.head += shapes[k][0] * real;
        sum.u += speed * imaginary;
        sum.headRate += omega * shapes[k][0] * imaginary;
        sum.uRate -= omega * speed * real;
        const next = cos * turnCos - sin * turnSin;
        sin = sin * turnCos + cos * turnSin;
        cos = next;
      }
      return sum;
    };
  };
}

/** Carries a flow on the beach on past the toe, as the arriving wave and its reflection. */
export function withSea(onSlope: BeachFlow, wave: Wave, arriving: (t: number) => number): BeachFlow {
  const atToe = wave(1);
  return {
    shore: onSlope.shore,
    column: (z, t) => {
      const beyond = -1 - z;
      if (beyond < 0) return onSlope.column(z, t);
      const { head, u } = atToe(t - beyond);
      const [inward, outward] = [arriving(t + beyond), (head - u) / 2];
      return { surface: inward + outward, u: inward - outward };
    },
  };
}
