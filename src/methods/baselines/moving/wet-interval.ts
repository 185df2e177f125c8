/** Finds the one body of water that a moving grid covers, and lays the grid on it. */
import { InputError, show } from "../../../errors.js";
import type { Problem } from "../../../problem/problem.js";
import type { SolverSetup } from "../../../solver/solver.js";
import { refuseForcingLand } from "../shared/boundary-conditions.js";
import { MOST_SAMPLES } from "../shared/uniform-grid.js";
import { Line } from "./wet-grid.js";

/** The west end and then the east. An end that is not a shore lies on the boundary. */
interface Reach {
  readonly ends: readonly [number, number];
  readonly isShore: readonly [boolean, boolean];
}

/** The stencils at a shore reach this many cells. */
export const FEWEST_CELLS = 4;

export function findReach(problem: Problem, spacing: number, method: string): Reach {
  const { domain, bed, initial } = problem;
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
  refuseForcingLand(problem, isShore, method);
  if (ends[1] - ends[0] < FEWEST_CELLS * spacing) {
    refuse(
      "nodes.spacing",
      `needs ${FEWEST_CELLS} cells across the water, which is ${show(ends[1] - ends[0], 3)} m wide`,
    );
  }
  return { ends, isShore };
}

export interface LineLayout {
  /** From a shoreline to the first face, in cells: 0 if it is a velocity's point, and 1/2 if it is a depth's. */
  readonly shoreGap: number;
  /** Takes evenly spaced points from 0 to 1 to their share of the way from end to end. */
  cluster?(even: number, isShore: readonly boolean[]): number;
}

export function layLine({ problem, options }: SolverSetup, spacing: number, { shoreGap, cluster }: LineLayout): Line {
  const { ends, isShore } = findReach(problem, spacing, options.name);
  const [west, east] = ends;
  const [westGap, eastGap] = isShore.map((shore) => (shore ? shoreGap : 0));
  const cells = Math.round((east - west) / spacing - westGap - eastGap);
  const line = new Line(cells, isShore);
  const placeOf = (face: number): number => {
    const even = (face + westGap) / (cells + westGap + eastGap);
    return even === 1 ? east : west + (east - west) * (cluster?.(even, isShore) ?? even);
  };
  const { surface, u } = problem.initial;
  for (let i = 0; i <= cells + 1; i++) {
    line.x[i] = i === 0 ? west : i > cells ? east : placeOf(i - 0.5);
    line.bed[i] = problem.bed(line.x[i], 0);
    if (i > 0 && i <= cells) line.depth[i] = surface(line.x[i], 0) - line.bed[i];
  }
  for (let f = 0; f <= cells; f++) {
    line.faces[f] = placeOf(f);
    const isEnd = (f === 0 && westGap === 0) || (f === cells && eastGap === 0);
    // The case need give no velocity on the shoreline itself.
    if (isEnd && isShore[f ? 1 : 0]) line.velocity[f] = u(line.x[f || 1], 0);
    else if (!isEnd || problem.boundaries[f ? "east" : "west"].type !== "wall") line.velocity[f] = u(line.faces[f], 0);
  }
  [line.u[0], line.u[cells + 1]] = [line.velocity[0], line.velocity[cells]];
  line.complete();
  return line;
}
