/** The one body of water that a moving grid covers. */
import { InputError, show } from "../../errors.js";
import type { Problem } from "../../problem/problem.js";

/** The west end and then the east. An end that is not a shore lies on the boundary. */
export interface Reach {
  readonly ends: readonly [number, number];
  readonly isShore: readonly [boolean, boolean];
}

/** The stencils at a shore reach this many cells. */
export const FEWEST_CELLS = 4;

/** The case is checked before its size is, so the search for dry land stops at this many samples. */
const MOST_SAMPLES = 1e6;

export function findReach({ domain, bed, initial, boundaries }: Problem, spacing: number, method: string): Reach {
  const refuse = (key: string, reason: string): never => {
    throw new InputError(`${key}: ${method} ${reason}`);
  };
  const [west, , east] = domain.bounds;
  const samples = Math.min(MOST_SAMPLES, 2 * Math.ceil((east - west) / spacing));
  const placeOf = (k: number): number => (k === samples ? east : west + ((east - west) * k) / samples);
  const isWet = (x: number): boolean => initial.surface(x, 0) > bed(x, 0);
  const wet = Uint8Array.from({ length: samples + 1 }, (_, k) => Number(isWet(placeOf(k))));
  const [first, last] = [wet.indexOf(1), wet.lastIndexOf(1)];
  if (first < 0) refuse("initial.surface", "lays its grid on the water, but there is none; use staggered");
  const gap = wet.indexOf(0, first);
  if (gap >= 0 && gap < last) {
    refuse(
      "initial.surface",
      `follows one body of water, but land parts it at x = ${show(placeOf(gap))}; use staggered`,
    );
  }

  const shoreBetween = (sea: number, land: number): number => {
    const middle = (sea + land) / 2;
    if (middle === sea || middle === land) return land;
    return isWet(middle) ? shoreBetween(middle, land) : shoreBetween(sea, middle);
  };
  const isShore = [first > 0, last < samples] as const;
  const ends = [
    isShore[0] ? shoreBetween(placeOf(first), placeOf(first - 1)) : west,
    isShore[1] ? shoreBetween(placeOf(last), placeOf(last + 1)) : east,
  ] as const;
  ["west", "east"].forEach((name, end) => {
    const { type } = boundaries[name];
    if (isShore[end] && type !== "wall" && type !== "open") {
      refuse(`boundaries.${name}`, `has no grid on dry land for a ${type} boundary to act on; use staggered`);
    }
  });
  if (ends[1] - ends[0] < FEWEST_CELLS * spacing) {
    refuse(
      "nodes.spacing",
      `needs ${FEWEST_CELLS} cells across the water, which is ${show(ends[1] - ends[0], 3)} m wide`,
    );
  }
  return { ends, isShore };
}
