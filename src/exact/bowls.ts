/**
 * Water in the parabolic bowl z = D (r² / a² − 1), whose own frequency is ω = √(2 g D) / a (Thacker 1981, Ball 1963).
 * It can move as a rigid body: with its middle at Z(t) from the bowl's, the velocity is dZ/dt everywhere, and
 *
 *     w = (D / a²)(2 r·Z − |Z|²)        d²Z/dt² = −ω² Z − i f dZ/dt
 *
 * Or it can swell and shrink about the axis: with C = 1 − A cos 2ωt and S = √(1 − A²) / C,
 *
 *     w = D [S − 1 − (r² / a²)(S² − 1)]        u = r ω A sin(2ωt) / C
 */
import { show } from "../errors.js";
import { type Point, type Rules, readParameters, refuse, type WithGravity } from "./parameters.js";
import type { ShorePoint, Solution } from "./solution.js";

interface Basin extends WithGravity {
  /** Of still water: its depth in the middle, the distance from there to its shore, and its elevation (0 by default). */
  readonly depth: number;
  readonly radius: number;
  readonly level?: number;
}

interface Displaced {
  /** How far along x the water's middle lies from the basin's at t = 0. */
  readonly offset: number;
}

interface Bowl extends Basin {
  /** [0, 0] by default. */
  readonly centre?: Point;
}

export interface ParabolicCanalParameters extends Basin, Displaced {
  /** 0 by default. */
  readonly centre?: number;
}

export interface PlanarBowlParameters extends Bowl, Displaced {}

export interface RotatingBowlParameters extends Bowl, Displaced {
  /** f, in 1/s. */
  readonly coriolis: number;
}

export interface RadialBowlParameters extends Bowl {
  /** Of the surface in the middle at t = 0, over still water. */
  readonly height: number;
}

const BOWL: Rules<Bowl> = {
  depth: ["positive"],
  radius: ["positive"],
  centre: ["point", [0, 0]],
  level: ["number", 0],
};
export const PLANAR: Rules<PlanarBowlParameters> = { ...BOWL, offset: ["number"] };
export const CANAL: Rules<ParabolicCanalParameters> = { ...PLANAR, centre: ["number", 0] };
export const ROTATING: Rules<RotatingBowlParameters> = { ...PLANAR, coriolis: ["number"] };
export const RADIAL: Rules<RadialBowlParameters> = { ...BOWL, height: ["number"] };

/** So many chords stray from their circle by 0.9e-6 of its radius. */
const CHORDS = 2400;

const frequency = ({ gravity, depth, radius }: Required<Basin>): number => Math.sqrt(2 * gravity * depth) / radius;

const bedOf =
  ({ depth, radius, level, centre: [x0, y0] }: Required<Bowl>): Solution["bed"] =>
  (x, y) =>
    level + depth * (((x - x0) ** 2 + (y - y0) ** 2) / radius ** 2 - 1);

function circle(x0: number, y0: number, radius: number, bed: Solution["bed"]): ShorePoint[] {
  return Array.from({ length: CHORDS + 1 }, (_, k) => {
    const angle = (2 * Math.PI * (k % CHORDS)) / CHORDS;
    const [x, y] = [x0 + radius * Math.cos(angle), y0 + radius * Math.sin(angle)];
    return { x, y, z: bed(x, y) };
  });
}

/** Z is the sum of two turning arms, each with its length and its angular speed. */
function rigid(bowl: Required<Bowl>, [a, omegaA]: Point, [b, omegaB]: Point): Solution {
  const { depth, radius, level, centre } = bowl;
  const bed = bedOf(bowl);
  const shiftX = (t: number): number => a * Math.cos(omegaA * t) + b * Math.cos(omegaB * t);
  const shiftY = (t: number): number => a * Math.sin(omegaA * t) + b * Math.sin(omegaB * t);
  return {
    dimension: 2,
    bed,
    surface: (x, y, t) => {
      const [dx, dy] = [shiftX(t), shiftY(t)];
      return level + (depth / radius ** 2) * (dx * (2 * (x - centre[0]) - dx) + dy * (2 * (y - centre[1]) - dy));
    },
    u: (_x, _y, t) => -a * omegaA * Math.sin(omegaA * t) - b * omegaB * Math.sin(omegaB * t),
    v: (_x, _y, t) => a * omegaA * Math.cos(omegaA * t) + b * omegaB * Math.cos(omegaB * t),
    shoreline: (t) => [circle(centre[0] + shiftX(t), centre[1] + shiftY(t), radius, bed)],
    runup: bed(centre[0] + radius + Math.abs(a + b), centre[1]),
  };
}

/** A plane surface rocks from rest in a canal. */
export function parabolicCanal(parameters: ParabolicCanalParameters): Solution {
  const canal = readParameters(parameters, CANAL);
  const { centre, offset, radius } = canal;
  const omega = frequency(canal);
  const section = rigid({ ...canal, centre: [centre, 0] }, [offset / 2, omega], [offset / 2, -omega]);
  const bed = (x: number): number => section.bed(x, 0);
  const shores = (t: number): number[] => [-radius, radius].map((side) => centre + offset * Math.cos(omega * t) + side);
  return {
    ...section,
    dimension: 1,
    bed,
    shoreline: (t) => shores(t).map((x) => [{ x, y: 0, z: bed(x) }]),
    period: (2 * Math.PI) / omega,
  };
}

/** A plane surface circles counter-clockwise. */
export function planarBowl(parameters: PlanarBowlParameters): Solution {
  const bowl = readParameters(parameters, PLANAR);
  const omega = frequency(bowl);
  return { ...rigid(bowl, [bowl.offset, omega], [0, 0]), period: (2 * Math.PI) / omega };
}

/** A plane surface is let go from rest in a bowl that rotates. It has two frequencies, and so no period. */
export function rotatingBowl(parameters: RotatingBowlParameters): Solution {
  const bowl = readParameters(parameters, ROTATING);
  const mean = Math.hypot(frequency(bowl), bowl.coriolis / 2);
  const [fast, slow] = [mean + bowl.coriolis / 2, mean - bowl.coriolis / 2];
  return rigid(bowl, [(bowl.offset * slow) / (2 * mean), -fast], [(bowl.offset * fast) / (2 * mean), slow]);
}

/** A curved surface rises and falls, from rest. */
export function radialBowl(parameters: RadialBowlParameters): Solution {
  const bowl = readParameters(parameters, RADIAL);
  const { depth, radius, height, level, centre } = bowl;
  if (height <= -depth) refuse("height", `must be above the bed, at ${show(-depth)}, but is ${show(height)}`);
  const [omega, first, bed] = [frequency(bowl), 1 + height / depth, bedOf(bowl)];
  const swing = (first ** 2 - 1) / (first ** 2 + 1);
  const swell = (t: number): number => Math.sqrt(1 - swing ** 2) / (1 - swing * Math.cos(2 * omega * t));
  const strain = (t: number): number =>
    (omega * swing * Math.sin(2 * omega * t)) / (1 - swing * Math.cos(2 * omega * t));
  return {
    dimension: 2,
    bed,
    surface: (x, y, t) => {
      const [s, square] = [swell(t), ((x - centre[0]) ** 2 + (y - centre[1]) ** 2) / radius ** 2];
      return level + depth * (s - 1 - square * (s * s - 1));
    },
    u: (x, _y, t) => (x - centre[0]) * strain(t),
    v: (_x, y, t) => (y - centre[1]) * strain(t),
    shoreline: (t) => [circle(...centre, radius / Math.sqrt(swell(t)), bed)],
    period: Math.PI / omega,
    runup: level + depth * (Math.max(first, 1 / first) - 1),
  };
}
