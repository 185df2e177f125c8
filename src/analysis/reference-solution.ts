/** The reference solution that runs are measured against: an exact solution, or a finer run. */
import { cellLocator } from "../cloud/topology/mesh.js";
import type { Curve } from "../problem/measured.js";
import type { Case, ExactFlow, Flow, Forcing, Problem } from "../problem/problem.js";
import type { Water } from "../problem/water.js";
import { sampleWater } from "../simulation/sample.js";
import { seaRunupOf } from "../simulation/sea/runup.js";
import { type ShoreLine, shorelineOf } from "../simulation/shoreline/lines.js";
import { undisturbedAt } from "../simulation/undisturbed.js";
import { areaOf, atRest, type Depths, regionOf, regionWhere, unionOf } from "./wet-region.js";

export interface Snapshot {
  readonly flow: Flow<Forcing>;
  readonly shoreline: readonly ShoreLine[];
}

/** The greatest extent of the water over a run. */
export interface Inundation {
  readonly runup: number | null;
  /** The area that is dry before any source and wet at some time. */
  readonly inundated: number;
  /** Lines whose highest points, stretch by stretch of the coast, are the run-up there. */
  readonly highWater: readonly ShoreLine[];
}

export interface ReferenceSolution extends Inundation {
  readonly label: string;
  /** The highest point of the sea's shoreline in time; NaN while there is none. */
  readonly runupCurve: Curve;
  /** Undefined at a time at which a run has no frame. */
  at(time: number): Promise<Snapshot | undefined>;
}

export const isSameTime = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-9 * Math.max(a, b);

export const heightsOf = (lines: readonly ShoreLine[]): number[] => lines.flatMap((line) => line.map(({ z }) => z));

export const topOf = (lines: readonly ShoreLine[]): number =>
  heightsOf(lines).reduce((a, b) => Math.max(a, b), -Infinity);

/** From the greatest depths. */
export function inundationOf(problem: Problem, greatest: Depths, wetDepth: number): Omit<Inundation, "runup"> {
  const { mesh } = greatest;
  const before = regionOf({ mesh, ...undisturbedAt(problem, mesh) }, wetDepth);
  return {
    inundated: areaOf(mesh, unionOf(before, regionOf(greatest, wetDepth))) - areaOf(mesh, before),
    highWater: shorelineOf(atRest(greatest), wetDepth),
  };
}

/** A run's water as functions of place. Its dry land is dry on any bed. */
export function flowOf(water: Water): Flow<Forcing> {
  const locate = cellLocator(water.mesh);
  let last = { x: Number.NaN, y: 0, surface: 0, u: 0, v: 0 };
  const part =
    (name: keyof Flow<number>): Forcing =>
    (x, y) => {
      if (x !== last.x || y !== last.y) {
        const location = locate(x, y);
        const sample = location && sampleWater(water, location, 0);
        last = sample?.depth ? { x, y, ...sample } : { x, y, surface: -Infinity, u: 0, v: 0 };
      }
      return last[name];
    };
  return { surface: part("surface"), u: part("u"), v: part("v") };
}

/** Times at which an exact solution is searched for its inundation, and points kept of each of its shorelines then. */
const SAMPLES = 192;
const POINTS = 200;

/** `start` is the initial water on the finest cloud at hand, which gives the areas, and the shoreline of a bare formula. */
export function exactReference(
  { problem, time }: Case,
  exact: ExactFlow,
  start: Water,
  wetDepth: number,
): ReferenceSolution {
  const { mesh, bed } = start;
  const depthAt = (node: number, at: number): number =>
    Math.max(0, exact.surface(mesh.x[node], mesh.y[node], at) - bed[node]);
  const waterAt = (at: number): Water => ({ ...start, depth: bed.map((_, node) => depthAt(node, at)) });
  const shorelineAt = (at: number): ShoreLine[] =>
    exact.shoreline?.(at).flatMap((line) => partsInside(line, problem.domain.contains)) ??
    shorelineOf(waterAt(at), wetDepth);

  const times = Array.from({ length: SAMPLES + 1 }, (_, k) => (k * time.end) / SAMPLES);
  const highWater: ShoreLine[] = [];
  const tops = times.map((at) => {
    const lines = shorelineAt(at);
    highWater.push(...lines.map((line) => line.filter((_, k) => k % Math.ceil(line.length / POINTS) === 0)));
    return topOf(lines);
  });
  const best = tops.indexOf(Math.max(...tops));
  const peak = peakOf((at) => topOf(shorelineAt(at)), times[best - 1] ?? 0, times[best + 1] ?? time.end);
  const runup = Math.max(tops[best], topOf(shorelineAt(peak)));

  // A named solution has one body of water, but a formula may fill ponds.
  const seaTops = exact.shoreline ? tops : times.map((at) => seaRunupOf(waterAt(at), wetDepth));

  const { undisturbedBed = problem.bed, seaLevel = problem.initial.surface } = problem;
  const before = regionWhere(mesh, (x, y) => seaLevel(x, y) > undisturbedBed(x, y));
  const ever = regionWhere(mesh, (x, y) => {
    if (seaLevel(x, y) > undisturbedBed(x, y)) return true;
    const z = problem.bed(x, y);
    return z <= runup && [peak, ...times].some((at) => exact.surface(x, y, at) > z);
  });
  return {
    label: "exact",
    runup: runup > -Infinity ? runup : null,
    inundated: areaOf(mesh, ever) - areaOf(mesh, before),
    highWater,
    runupCurve: { at: times, surface: seaTops.map((top) => (top > -Infinity ? top : Number.NaN)) },
    at: async (at) => ({ flow: exact, shoreline: shorelineAt(at) }),
  };
}

function partsInside(line: ShoreLine, contains: (x: number, y: number) => boolean): ShoreLine[] {
  const cuts = [-1, ...line.flatMap(({ x, y }, k) => (contains(x, y) ? [] : [k])), line.length];
  return cuts
    .slice(1)
    .map((end, k) => line.slice(cuts[k] + 1, end))
    .filter((part) => part.length > 0);
}

/** Where a function with one peak between two times has it. */
function peakOf(height: (time: number) => number, from: number, to: number): number {
  let [early, late] = [from, to];
  for (let round = 0; round < 16; round++) {
    const third = (late - early) / 3;
    if (height(early + third) < height(late - third)) early += third;
    else late -= third;
  }
  return (early + late) / 2;
}
