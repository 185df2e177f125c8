/** What the water can be coloured by. */
import { nice } from "d3-array";
import { interpolateLab, piecewise } from "d3-interpolate";
import { interpolateCividis, interpolateInferno, interpolateViridis } from "d3-scale-chromatic";
import type { StoredWater } from "strandline";
import { joined, measuresOf, percentile, type Range, spacingsOf } from "./measures.js";
import { keysOf, type Run, remembered, type Shown } from "./run.js";

export type ColourMap = (fraction: number) => string;

export interface Colouring {
  readonly label: string;
  readonly unit: string;
  readonly map: ColourMap;
  isIn(run: Run): boolean;
  valuesOf(water: StoredWater, run: Run): ArrayLike<number> | Promise<ArrayLike<number>>;
  rangeOf(shown: Pick<Shown, "run" | "values">): Range;
}

/** The stops of each lie at even steps of CIELAB lightness. */
const through = (...stops: string[]): ColourMap => piecewise(interpolateLab, stops);
const SEA = through("#0b1f4b", "#14518f", "#2a8ab8", "#7cc2ce", "#eef7e6");
const DEEP = through("#e2f3ee", "#7cc2ce", "#2a8ab8", "#14518f", "#0b1f4b");
const EITHER_WAY = through("#1c4a8f", "#7c9fd0", "#f4f4f4", "#d68b78", "#8f1d22");

const always = (): boolean => true;
const eachNode = ({ depth }: StoredWater, valueAt: (node: number) => number): Float64Array =>
  depth.map((_, node) => valueAt(node));
const speedAt = ({ u, v }: StoredWater, node: number): number => Math.sqrt(u[node] ** 2 + v[node] ** 2);

/** For what has no stored maxima: from the frame itself, less the few largest. */
const largest = ({ values }: Pick<Shown, "values">): number =>
  percentile(values.length, (node) => Math.abs(values[node]) || Number.NaN, 0.995) ?? 0;
const fromZero = (shown: Pick<Shown, "values">): Range => [0, largest(shown)];
const aboutZero = (shown: Pick<Shown, "values">): Range => [-largest(shown), largest(shown)];

export const exactOf = remembered(async (run: Run) => (await import("./exact.js")).exactOf(run));

const indicator = (name: string, label: string, unit: string, isSigned = false): Colouring => ({
  label,
  unit,
  map: isSigned ? EITHER_WAY : interpolateInferno,
  isIn: (run) => name in run.start.fields,
  valuesOf: ({ fields }) => fields[name],
  rangeOf: isSigned ? aboutZero : fromZero,
});

export const COLOURINGS: Readonly<Record<string, Colouring>> = {
  surface: {
    label: "surface",
    unit: "m",
    map: SEA,
    isIn: always,
    valuesOf: ({ surface }) => surface,
    rangeOf: ({ run }) => measuresOf(run).surface,
  },
  depth: {
    label: "depth",
    unit: "m",
    map: DEEP,
    isIn: always,
    valuesOf: ({ depth }) => depth,
    rangeOf: ({ run }) => [0, measuresOf(run).depth],
  },
  speed: {
    label: "speed",
    unit: "m/s",
    map: interpolateViridis,
    isIn: always,
    valuesOf: (water) => eachNode(water, (node) => speedAt(water, node)),
    rangeOf: ({ run }) => [0, measuresOf(run).speed],
  },
  froude: {
    label: "Froude number",
    unit: "",
    map: EITHER_WAY,
    isIn: always,
    valuesOf(water, run) {
      const { gravity } = keysOf(run);
      return eachNode(water, (node) =>
        water.depth[node] > run.wetDepth ? speedAt(water, node) / Math.sqrt(gravity * water.depth[node]) : 0,
      );
    },
    rangeOf: () => [0, 2],
  },
  spacing: {
    label: "spacing",
    unit: "m",
    map: interpolateCividis,
    isIn: always,
    valuesOf: ({ mesh }) => spacingsOf(mesh),
    rangeOf: ({ run, values }) => [0, Math.max(largest({ values }), largest({ values: spacingsOf(run.terrain.mesh) }))],
  },
  error: {
    label: "depth error",
    unit: "m",
    map: EITHER_WAY,
    isIn: (run) => keysOf(run).exact !== undefined && typeof keysOf(run).bed !== "object",
    async valuesOf(water, run) {
      const exact = await exactOf(run);
      const { mesh, bed, depth, time } = water;
      const exactAt = (node: number): number => exact?.surface(mesh.x[node], mesh.y[node], time) ?? Number.NaN;
      return eachNode(water, (node) => depth[node] - Math.max(0, exactAt(node) - bed[node]));
    },
    rangeOf: aboutZero,
  },
  curvature: indicator("curvature", "curvature indicator", "m"),
  entropy: indicator("entropy", "entropy production", "m³/s³", true),
  residual: indicator("residual", "weak residual", "m²"),
  shore: indicator("shore", "distance to the shore", "m"),
  scheme: { ...indicator("scheme", "solved by the named scheme", ""), map: interpolateCividis, rangeOf: () => [0, 1] },
};

/** One range for all the runs, with round ends. Still water stands in the middle of it. */
export function sharedRange(colouring: Colouring, shown: readonly Pick<Shown, "run" | "values">[]): Range {
  const [low, high] = joined(shown.filter(({ run }) => colouring.isIn(run)).map((one) => colouring.rangeOf(one)));
  const min = 1e-6 * (Math.abs(high) || measuresOf(shown[0].run).depth || 1);
  if (high - low > (colouring.map === SEA ? min : 0)) return nice(low, high, 10);
  return colouring.map === SEA || colouring.map === EITHER_WAY ? nice(low - min, low + min, 2) : nice(0, min, 2);
}
