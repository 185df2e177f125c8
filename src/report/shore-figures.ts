/** Figures of shorelines and run-up. */

import { isSameTime, topOf } from "../analysis/reference-solution.js";
import { footFinder } from "../analysis/shore-distance.js";
import type { Curve } from "../problem/measured.js";
import type { ShoreLine } from "../simulation/shoreline/lines.js";
import type { Trace } from "./findings.js";
import type { Figure, LineStyle, Point, Series } from "./svg.js";

export type Traced = LineStyle & { readonly trace: Trace };

/** A close-up spans this fraction of the shoreline's extent, and the coast is cut into this many stretches. */
const CLOSE_UP = 0.15;
const STRETCHES = 80;

export const seriesOf = (
  traced: readonly Traced[],
  linesOf: (trace: Trace) => readonly (readonly Point[])[],
): Series[] => traced.map(({ trace, ...style }) => ({ ...style, lines: linesOf(trace) }));

/** A figure is not wider than this many pixels. */
const COLUMNS = 600;

/** Of a curve with a row at every step: the lowest and highest point in each column of pixels, and its gaps. */
function thinned({ at, surface }: Curve): Point[] {
  const stride = Math.ceil(at.length / COLUMNS);
  const points: Point[] = [];
  for (let first = 0; first < at.length; first += stride) {
    const part = surface.slice(first, first + stride);
    const known = part.filter(Number.isFinite);
    const kept = [part.indexOf(Math.min(...known)), part.indexOf(Math.max(...known)), part.findIndex(Number.isNaN)];
    for (const k of new Set(kept.sort((a, b) => a - b))) if (k >= 0) points.push([at[first + k], part[k]]);
  }
  return points;
}

/** The first of `traced` is the reference if there is one, and sets the time and the coast. */
export function shoreFigures(traced: readonly Traced[], dimension: number): Figure[] {
  const time = { label: "time, s" };
  const [{ trace: leader }] = traced;
  return [
    ...(dimension === 2 ? maps(traced, leader) : [positions(traced)]),
    {
      name: "runup-time",
      caption: "The highest point of the shoreline of the water that is joined to the sea.",
      x: time,
      y: { label: "run-up, m" },
      series: seriesOf(traced, ({ runup }) => [thinned(runup)]),
    },
    {
      name: "shoreline-error-time",
      caption: "The shoreline's mean distance from the reference's at each frame.",
      x: time,
      y: { label: "shoreline error, m", isLog: true },
      series: seriesOf(traced, ({ frames }) => [
        frames.map(({ time, distance }) => [time, distance?.mean || Number.NaN]),
      ]),
    },
    ...(dimension === 2 ? alongCoast(traced, leader) : []),
  ];
}

/** The k-th point at each frame makes a line, which breaks where their number changes. */
function positions(traced: readonly Traced[]): Figure {
  const linesOf = ({ frames }: Trace): Point[][] => {
    const lines: Point[][] = [];
    let open: Point[][] = [];
    for (const { time, shoreline } of frames) {
      if (shoreline.length !== open.length) {
        open = shoreline.map(() => []);
        lines.push(...open);
      }
      for (const [k, [{ x }]] of shoreline.entries()) open[k].push([time, x]);
    }
    return lines;
  };
  return {
    name: "shorelines",
    caption: "Where the shoreline is at each frame.",
    x: { label: "time, s" },
    y: { label: "x, m" },
    series: seriesOf(traced, linesOf),
  };
}

function maps(traced: readonly Traced[], leader: Trace): Figure[] {
  // Of frames that reach about as high, the last shows most of what the methods have done.
  const tops = leader.frames.map(({ shoreline }) => topOf(shoreline));
  const [low, high] = [Math.min(...tops.filter(Number.isFinite)), Math.max(...tops)];
  const { time, shoreline } = leader.frames[tops.findLastIndex((top) => top >= high - 0.02 * (high - low))] ?? {};
  if (!shoreline?.length) return [];
  const points = shoreline.flat();
  const [[west, east], [south, north]] = (["x", "y"] as const).map((axis) =>
    points.reduce(
      ([from, to], point) => [Math.min(from, point[axis]), Math.max(to, point[axis])],
      [Infinity, -Infinity],
    ),
  );
  const top = points.reduce((a, b) => (b.z > a.z ? b : a));
  const extent = Math.max(east - west, north - south);
  const map = (name: string, caption: string, [x, y]: Point, half: number): Figure => {
    const near = (line: ShoreLine): Point[] =>
      line.map((point) =>
        Math.max(Math.abs(point.x - x), Math.abs(point.y - y)) < 4 * half
          ? [point.x, point.y]
          : [Number.NaN, Number.NaN],
      );
    const parts = (line: Point[]): Point[] =>
      line.filter(([at], k) => !Number.isNaN(at) || !Number.isNaN(line[k - 1]?.[0] ?? Number.NaN));
    return {
      name,
      caption,
      isMap: true,
      x: { label: "x, m", domain: [x - half, x + half] },
      y: { label: "y, m", domain: [y - half, y + half] },
      series: seriesOf(
        traced,
        ({ frames }) =>
          frames
            .find((frame) => isSameTime(frame.time, time))
            ?.shoreline.map(near)
            .map(parts) ?? [],
      ),
    };
  };
  const when = `at t = ${Number(time.toPrecision(5))} s`;
  return [
    map(
      "shorelines",
      `The shorelines ${when}, when the water stands highest.`,
      [(west + east) / 2, (south + north) / 2],
      0.55 * extent,
    ),
    map("shorelines-close", `The same, around the highest point.`, [top.x, top.y], (CLOSE_UP * extent) / 2),
  ];
}

/** With points between its own, no farther apart than `step`, so that no stretch is passed over. */
function densified(line: ShoreLine, step: number): ShoreLine {
  return line.flatMap((to, k) => {
    const from = line[k - 1] ?? to;
    const pieces = Math.max(1, Math.ceil(Math.hypot(to.x - from.x, to.y - from.y) / step));
    const at = (axis: "x" | "y" | "z", piece: number): number => to[axis] + (piece / pieces) * (from[axis] - to[axis]);
    return Array.from({ length: pieces }, (_, piece) => ({ x: at("x", piece), y: at("y", piece), z: at("z", piece) }));
  });
}

/** Each point of the high-water line and of the frames' shorelines counts for the nearest stretch of the first shoreline's longest piece. */
function alongCoast(traced: readonly Traced[], leader: Trace): Figure[] {
  const lengthOf = (line: ShoreLine): number =>
    line.slice(1).reduce((sum, { x, y }, k) => sum + Math.hypot(x - line[k].x, y - line[k].y), 0);
  const [coast, ...others] = leader.frames[0].shoreline.toSorted((a, b) => lengthOf(b) - lengthOf(a));
  if (!coast || lengthOf(coast) === 0) return [];
  const [footOf, length] = [footFinder([coast, ...others]), lengthOf(coast)];
  const linesOf = ({ inundation, frames }: Trace): Point[][] => {
    const tops = new Map<number, Point>();
    for (const { x, y, z } of [...inundation.highWater, ...frames.flatMap(({ shoreline }) => shoreline)].flatMap(
      (line) => densified(line, length / STRETCHES / 3),
    )) {
      const { along } = footOf(x, y);
      const stretch = Math.floor((STRETCHES * along) / length);
      if (stretch < STRETCHES && z > (tops.get(stretch)?.[1] ?? -Infinity)) tops.set(stretch, [along, z]);
    }
    return [[...tops.values()].sort(([a], [b]) => a - b)];
  };
  const start = [coast[0].x, coast[0].y].map((value) => Number(value.toPrecision(7))).join(", ");
  return [
    {
      name: "runup-coast",
      caption: `The greatest run-up along the first shoreline, from (${start}) with the water on the left.`,
      x: { label: "distance along the coast, m" },
      y: { label: "run-up, m" },
      series: seriesOf(traced, linesOf),
    },
  ];
}
