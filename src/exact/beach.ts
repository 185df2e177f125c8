/**
 * The transformation of Carrier and Greenspan (1958). On a plane beach, in units that make gravity and the slope 1,
 * take the depth h and τ = t + u as coordinates, and the head ψ = w + u² / 2 as an unknown. The equations become
 *
 *     ∂ψ/∂τ = ∂(h u)/∂h        ∂u/∂τ = ∂ψ/∂h
 *
 * which are linear, with the shoreline fixed at h = 0. A solution maps back by z = ψ − u² / 2 − h and t = τ − u, where
 * the bed's elevation z stands for the place. The wave breaks where that map folds.
 */
import type { Rules, WithGravity } from "./parameters.js";
import { newton } from "./search.js";
import { alongX, type Column, type Solution } from "./solution.js";

export interface Beach extends WithGravity {
  /** The bed's rise for a metre of x: positive where the land lies towards higher x, negative where the sea does. */
  readonly slope: number;
  /** The depth to which the wave's other parameters refer. */
  readonly depth: number;
  /** The x at which the bed is at `level`; 0 by default. */
  readonly shoreline?: number;
  /** The elevation of still water; 0 by default. */
  readonly level?: number;
}

export const BEACH: Rules<Beach> = {
  slope: ["nonzero"],
  depth: ["positive"],
  shoreline: ["number", 0],
  level: ["number", 0],
};

/** ψ, the shoreward velocity, and their derivatives by τ. */
export interface Motion {
  readonly head: number;
  readonly u: number;
  readonly headRate: number;
  readonly uRate: number;
}

/** A solution of the linear equations. It takes h first, so that what depends on h alone is worked out once. */
export type Wave = (h: number) => (tau: number) => Motion;

/** A flow in the beach's own units: heights in depths, and the shoreline as its elevation. */
export interface BeachFlow {
  column(z: number, t: number): Column;
  shore(t: number): number;
}

/** The unit of time, in seconds. */
export const timeScale = ({ slope, depth, gravity }: Required<Beach>): number =>
  Math.sqrt(depth / gravity) / Math.abs(slope);

const surfaceOf = ({ head, u }: Motion): number => head - (u * u) / 2;

function motionAt(history: (tau: number) => Motion, t: number): Motion {
  let motion!: Motion;
  newton((tau) => {
    motion = history(tau);
    return [tau - motion.u - t, 1 - motion.uRate];
  }, t);
  return motion;
}

/** The nonlinear flow that a wave stands for. Land takes the surface and the velocity of the shoreline. */
export function transformed(wave: Wave): BeachFlow {
  const atShore = wave(0);
  let last: { t: number; motion: Motion } | undefined;
  const edge = (t: number): Motion => {
    if (last?.t !== t) last = { t, motion: motionAt(atShore, t) };
    return last.motion;
  };
  return {
    shore: (t) => surfaceOf(edge(t)),
    column: (z, t) => {
      let motion = edge(t);
      const mismatch = (h: number): [number, number] => {
        motion = motionAt(wave(h), t);
        const stretch = 1 - motion.uRate;
        return [z + h - surfaceOf(motion), stretch - (motion.headRate - motion.u) ** 2 / (h * stretch)];
      };
      if (z < surfaceOf(motion)) newton(mismatch, surfaceOf(motion) - z, 0);
      return { surface: surfaceOf(motion), u: motion.u };
    },
  };
}

/** The flow in metres and seconds. The bed is level from the depth `deepest` on. */
export function onBeach(beach: Required<Beach>, flow: BeachFlow, deepest = Infinity): Solution {
  const { slope, depth, shoreline, level, gravity } = beach;
  const [seconds, speed] = [timeScale(beach), Math.sign(slope) * Math.sqrt(gravity * depth)];
  return {
    ...alongX(
      (x) => level + Math.max(-deepest, slope * (x - shoreline)),
      (x, t) => {
        const { surface, u } = flow.column((slope * (x - shoreline)) / depth, t / seconds);
        return { surface: level + depth * surface, u: speed * u };
      },
    ),
    shoreline: (t) => {
      const rise = depth * flow.shore(t / seconds);
      return [[{ x: shoreline + rise / slope, y: 0, z: level + rise }]];
    },
  };
}
