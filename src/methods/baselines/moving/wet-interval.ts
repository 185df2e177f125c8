/** Finds the one wet interval that a shoreline-fitted grid covers, and generates the grid on it. */
import { InputError, show } from "../../../errors.js";
import type { Problem } from "../../../problem/problem.js";
import type { SolverSetup } from "../../../solver/method.js";
import { refuseForcedDryBoundary } from "../shared/boundary-conditions.js";
import { MAX_SAMPLES } from "../shared/uniform-grid.js";
import { WetGrid } from "./wet-grid.js";

/** The west end and then the east. An end that is not a shore lies on the boundary. */
interface WetInterval {
  readonly ends: readonly [number, number];
  readonly isShore: readonly [boolean, boolean];
}

/** The width of the one-sided stencils at a shoreline. */
export const MIN_CELLS = 4;

export function findWetInterval(problem: Problem, spacing: number, method: string): WetInterval {
  const { domain, bed, initial } = problem;
  const refuse = (key: string, reason: string): never => {
    throw new InputError(`${key}: ${method} ${reason}`);
  };
  const [west, , east] = domain.bounds;
  const samples = Math.min(MAX_SAMPLES, 2 * Math.ceil((east - west) / spacing));
  const positionOf = (k: number): number => (k === samples ? east : west + ((east - west) * k) / samples);
  const isWet = (x: number): boolean => initial.surface(x, 0) > bed(x, 0);
  const wet = Uint8Array.from({ length: samples + 1 }, (_, k) => Number(isWet(positionOf(k))));
  const [first, last] = [wet.indexOf(1), wet.lastIndexOf(1)];
  if (first < 0) refuse("initial.surface", "lays its grid on the water, but there is none; use staggered");
  const gap = wet.indexOf(0, first);
  if (gap >= 0 && gap < last) {
    refuse(
      "initial.surface",
      `follows one body of water, but land parts it at x = ${show(positionOf(gap))}; use staggered`,
    );
  }

  const bisectShoreline = (sea: number, land: number): number => {
    const middle = (sea + land) / 2;
    if (middle === sea || middle === land) return land;
    return isWet(middle) ? bisectShoreline(middle, land) : bisectShoreline(sea, middle);
  };
  const isShore = [first > 0, last < samples] as const;
  const ends = [
    isShore[0] ? bisectShoreline(positionOf(first), positionOf(first - 1)) : west,
    isShore[1] ? bisectShoreline(positionOf(last), positionOf(last + 1)) : east,
  ] as const;
  refuseForcedDryBoundary(problem, isShore, method);
  if (ends[1] - ends[0] < MIN_CELLS * spacing) {
    refuse("nodes.spacing", `needs ${MIN_CELLS} cells across the water, which is ${show(ends[1] - ends[0], 3)} m wide`);
  }
  return { ends, isShore };
}

export interface WetGridLayout {
  /** From a shoreline to the first face, in cells: 0 if it is a velocity's point, and 1/2 if it is a depth's. */
  readonly shoreGap: number;
  /** The coordinate transformation, from the uniform ξ in [0, 1] to the fraction of the wet interval. */
  mapping?(xi: number, isShore: readonly boolean[]): number;
}

export function createWetGrid(
  { problem, options }: SolverSetup,
  spacing: number,
  { shoreGap, mapping }: WetGridLayout,
): WetGrid {
  const { ends, isShore } = findWetInterval(problem, spacing, options.name);
  const [west, east] = ends;
  const [westGap, eastGap] = isShore.map((shore) => (shore ? shoreGap : 0));
  const cells = Math.round((east - west) / spacing - westGap - eastGap);
  const grid = new WetGrid(cells, isShore);
  const positionOf = (face: number): number => {
    const xi = (face + westGap) / (cells + westGap + eastGap);
    return xi === 1 ? east : west + (east - west) * (mapping?.(xi, isShore) ?? xi);
  };
  const { surface, u } = problem.initial;
  for (let i = 0; i <= cells + 1; i++) {
    grid.x[i] = i === 0 ? west : i > cells ? east : positionOf(i - 0.5);
    grid.bed[i] = problem.bed(grid.x[i], 0);
    if (i > 0 && i <= cells) grid.depth[i] = surface(grid.x[i], 0) - grid.bed[i];
  }
  for (let f = 0; f <= cells; f++) {
    grid.faces[f] = positionOf(f);
    const isEnd = (f === 0 && westGap === 0) || (f === cells && eastGap === 0);
    // The case need give no velocity on the shoreline itself.
    if (isEnd && isShore[f ? 1 : 0]) grid.velocity[f] = u(grid.x[f || 1], 0);
    else if (!isEnd || problem.boundaries[f ? "east" : "west"].type !== "wall") grid.velocity[f] = u(grid.faces[f], 0);
  }
  [grid.u[0], grid.u[cells + 1]] = [grid.velocity[0], grid.velocity[cells]];
  grid.complete();
  return grid;
}
