/**
 * Smooth flows over a level bed that no polynomial holds, for measuring a scheme's order. With c² = g H:
 *
 *   standing wave   η = a cos kx cos ly cos ωt,       ω² = c² (k² + l²)
 *   Bessel mode     η = a Jₘ(κr) cos mθ cos ωt,       ω = c κ,  Jₘ′(κR) = 0
 *   vortex          η = −(V² / 2g) exp(1 − ρ²),       u_θ = V ρ exp((1 − ρ²) / 2),  ρ = r / R
 *
 * The two waves have u = −(g / ω) tan ωt ∇η, and solve the linear equations: their error is about a / H of their height.
 * The vortex is in cyclostrophic balance, and is carried by a uniform stream; it solves the full equations.
 */
import { type Point, type Rules, readParameters, refuse, type WithGravity } from "./parameters.js";
import type { Solution } from "./solution.js";

interface LevelBed extends WithGravity {
  /** Of the still water, whose surface is at 0. */
  readonly depth: number;
}

export interface StandingWaveParameters extends LevelBed {
  readonly amplitude: number;
  /** k and l, in radians a metre. It has a crest at the origin. */
  readonly wavenumbers: Point;
}

export const STANDING_WAVE: Rules<StandingWaveParameters> = {
  depth: ["positive"],
  amplitude: ["number"],
  wavenumbers: ["point"],
};

/** A mode whose shape and its gradient are given. */
function modeOf(
  g: number,
  depth: number,
  wavenumber: number,
  shapeAt: (x: number, y: number) => readonly number[],
): Solution {
  const omega = wavenumber * Math.sqrt(g * depth);
  const velocity = (axis: number) => (x: number, y: number, t: number) =>
    (-g / omega) * Math.sin(omega * t) * shapeAt(x, y)[axis];
  return {
    dimension: 2,
    bed: () => -depth,
    surface: (x, y, t) => shapeAt(x, y)[0] * Math.cos(omega * t),
    u: velocity(1),
    v: velocity(2),
    period: (2 * Math.PI) / omega,
  };
}

export function standingWave(parameters: StandingWaveParameters): Solution {
  const { gravity, depth, amplitude: a, wavenumbers } = readParameters(parameters, STANDING_WAVE);
  const [k, l] = wavenumbers;
  if (k === 0 && l === 0) refuse("wavenumbers", "one of the two must not be 0");
  const mode = modeOf(gravity, depth, Math.hypot(k, l), (x, y) => [
    a * Math.cos(k * x) * Math.cos(l * y),
    -a * k * Math.sin(k * x) * Math.cos(l * y),
    -a * l * Math.cos(k * x) * Math.sin(l * y),
  ]);
  return { ...mode, dimension: l === 0 ? 1 : 2 };
}

export interface BesselModeParameters extends LevelBed {
  readonly amplitude: number;
  readonly radius: number;
  readonly centre?: Point;
  /** m: the diameters on which the surface stays level. */
  readonly diameters?: number;
  /** Which root of Jₘ′, from 1. */
  readonly root?: number;
}

export const BESSEL_MODE: Rules<BesselModeParameters> = {
  depth: ["positive"],
  amplitude: ["number"],
  radius: ["positive"],
  centre: ["point", [0, 0]],
  diameters: ["nonnegative", 2],
  root: ["positive", 2],
};

const MAX_MODE = 50;

/** Jₘ by the midpoint rule on Bessel's integral, which is exact to round-off with a few more points than m + x. */
function besselOf(order: number, x: number): number {
  const points = Math.ceil(Math.abs(order) + x) + 16;
  let sum = 0;
  for (let k = 0; k < points; k++) {
    const angle = (Math.PI * (k + 0.5)) / points;
    sum += Math.cos(order * angle - x * Math.sin(angle));
  }
  return sum / points;
}

/** The roots lie above m, and about π apart. */
function rootOfSlope(order: number, root: number): number {
  const isRising = (x: number): boolean => besselOf(order - 1, x) > besselOf(order + 1, x);
  let low = Math.max(order, 0.5);
  for (let passed = 0; ; low += 0.5) if (isRising(low) !== isRising(low + 0.5) && ++passed === root) break;
  for (let width = 0.25; width > Number.EPSILON * low; width /= 2)
    if (isRising(low + width) === isRising(low)) low += width;
  return low;
}

export function besselMode(parameters: BesselModeParameters): Solution {
  const { gravity, depth, amplitude, radius, centre, diameters: m, root } = readParameters(parameters, BESSEL_MODE);
  for (const [name, value] of Object.entries({ diameters: m, root }))
    if (!Number.isInteger(value) || value > MAX_MODE)
      refuse(name, `must be a whole number up to ${MAX_MODE}, but is ${value}`);
  const kappa = rootOfSlope(m, root) / radius;
  return modeOf(gravity, depth, kappa, (x, y) => {
    const [r, theta] = [Math.hypot(x - centre[0], y - centre[1]), Math.atan2(y - centre[1], x - centre[0])];
    const [lower, own, higher] = [m - 1, m, m + 1].map((order) => amplitude * besselOf(order, kappa * r));
    // The gradient by the recurrences, which do not divide by r.
    const [before, after] = [(m - 1) * theta, (m + 1) * theta];
    return [
      own * Math.cos(m * theta),
      (kappa / 2) * (lower * Math.cos(before) - higher * Math.cos(after)),
      (-kappa / 2) * (lower * Math.sin(before) + higher * Math.sin(after)),
    ];
  });
}

export interface VortexParameters extends LevelBed {
  /** V: the greatest speed about its centre, counter-clockwise, which it has at `radius`. */
  readonly speed: number;
  readonly radius: number;
  /** At t = 0. */
  readonly centre?: Point;
  readonly stream?: Point;
  /** The lengths in x and y after which it repeats, for periodic sides; 0 for none. */
  readonly repeat?: Point;
}

export const VORTEX: Rules<VortexParameters> = {
  depth: ["positive"],
  speed: ["number"],
  radius: ["positive"],
  centre: ["point", [0, 0]],
  stream: ["point", [0, 0]],
  repeat: ["point", [0, 0]],
};

export function vortex(parameters: VortexParameters): Solution {
  const { gravity, depth, speed, radius, centre, stream, repeat } = readParameters(parameters, VORTEX);
  const dip = speed ** 2 / (2 * gravity);
  if (dip * Math.E >= depth) refuse("speed", "the vortex would lay the bed dry");
  const offsetAlong = (axis: number, at: number, t: number): number => {
    const offset = at - centre[axis] - stream[axis] * t;
    return (offset - (repeat[axis] && repeat[axis] * Math.round(offset / repeat[axis]))) / radius;
  };
  const of = (value: (p: number, q: number, bell: number) => number) => (x: number, y: number, t: number) => {
    const [p, q] = [offsetAlong(0, x, t), offsetAlong(1, y, t)];
    return value(p, q, Math.exp((1 - p * p - q * q) / 2));
  };
  return {
    dimension: 2,
    bed: () => -depth,
    surface: of((_p, _q, bell) => -dip * bell * bell),
    u: of((_p, q, bell) => stream[0] - speed * q * bell),
    v: of((p, _q, bell) => stream[1] + speed * p * bell),
  };
}
