/** The sizes of a run, from which the view is framed and coloured. */
import { bisectLeft, cumsum, extent } from "d3-array";
import type { Mesh } from "strandline";
import { type Peaks, type Run, remembered } from "./run.js";

export type Range = readonly [number, number];

/** Enough values to tell a percentile, however large the cloud. */
const SAMPLES = 20_000;

/** The value below which a fraction of the nodes lie, or of their `area`. NaN and infinity do not count. */
export function percentile(
  count: number,
  valueAt: (node: number) => number,
  fraction: number,
  area?: Float64Array,
): number | undefined {
  const samples: { value: number; weight: number }[] = [];
  for (let node = 0; node < count; node += Math.ceil(count / SAMPLES)) {
    const value = valueAt(node);
    if (Number.isFinite(value)) samples.push({ value, weight: area?.[node] ?? 1 });
  }
  const below = cumsum(
    samples.sort((a, b) => a.value - b.value),
    ({ weight }) => weight,
  );
  return samples[bisectLeft(below, fraction * below[below.length - 1])]?.value;
}

export const rangeOf = (values: Iterable<number>): Range => extent(values) as Range;

export const joined = (ranges: readonly Range[]): Range => rangeOf(ranges.flat());

const spacingsOfCells = remembered((_cells: ArrayBufferLike, { dimension, count, x, y, cells }: Mesh): Float32Array => {
  const [sums, counts] = [new Float32Array(count), new Uint8Array(count)];
  for (let k = 0; k < cells.length; k += dimension + 1) {
    const [a, b, c] = [cells[k], cells[k + 1], cells[k + dimension]];
    const size = dimension === 1 ? x[b] - x[a] : (x[b] - x[a]) * (y[c] - y[a]) - (y[b] - y[a]) * (x[c] - x[a]);
    for (let corner = k; corner <= k + dimension; corner++) {
      sums[cells[corner]] += size;
      counts[cells[corner]]++;
    }
  }
  return sums.map(
    (sum, node) => (dimension === 1 ? sum / counts[node] : Math.sqrt(sum / counts[node] / Math.sin(Math.PI / 3))) || 0,
  );
});

/** At each node, the side of a regular cell that is as large as those around it. */
export const spacingsOf = (mesh: Mesh): Float32Array => spacingsOfCells(mesh.cells.buffer, mesh);

export interface Measures {
  readonly x: Range;
  readonly y: Range;
  readonly bed: Range;
  /** The level at which most of the water starts. */
  readonly level: number;
  readonly surface: Range;
  readonly depth: number;
  readonly speed: number;
}

/** A few films and splashes should not set a scale. */
const SCALE_PERCENTILE = 0.99;

const startOf = remembered(({ terrain, start, wetDepth }: Run): Measures => {
  const { count, area } = start.mesh;
  const surfaceAt = (node: number): number => (start.depth[node] > wetDepth ? start.surface[node] : Number.NaN);
  const bed = rangeOf(terrain.bed);
  const [low, level, high] = [1 - SCALE_PERCENTILE, 0.5, SCALE_PERCENTILE].map(
    (fraction) => percentile(count, surfaceAt, fraction, area) ?? bed[0],
  );
  return {
    x: rangeOf(terrain.mesh.x),
    y: rangeOf(terrain.mesh.y),
    bed,
    level,
    surface: [low, high],
    depth: rangeOf(start.depth)[1] ?? 0,
    speed: percentile(count, (node) => Math.hypot(start.u[node], start.v[node]), SCALE_PERCENTILE) ?? 0,
  };
});

const withPeaks = remembered(({ depth, speed }: Peaks, run: Run): Measures => {
  const first = startOf(run);
  const { bed, mesh } = run.terrain;
  const ofWet = (valueAt: (node: number) => number, fraction: number): number | undefined =>
    percentile(bed.length, (node) => (depth[node] > 0 ? valueAt(node) : Number.NaN), fraction, mesh.area);
  const [lowest, highest] = [1 - SCALE_PERCENTILE, SCALE_PERCENTILE].map((fraction) =>
    ofWet((node) => bed[node] + depth[node], fraction),
  );
  // Troughs are not recorded, and are taken to be as deep as the crests are high.
  const trough = Math.max(first.bed[0], 2 * first.level - (highest ?? first.level));
  return {
    ...first,
    surface: rangeOf([...first.surface, trough, lowest ?? first.level, highest ?? first.level]),
    depth: Math.max(first.depth, rangeOf(depth)[1]),
    speed: ofWet((node) => speed[node], SCALE_PERCENTILE) ?? first.speed,
  };
});

export function measuresOf(run: Run): Measures {
  return run.progress.peaks ? withPeaks(run.progress.peaks, run) : startOf(run);
}

export function isOnSameTerrain(a: Run, b: Run): boolean {
  const [one, other] = [a, b].map(measuresOf);
  const near = 0.05 * (one.x[1] - one.x[0]);
  return [0, 1].every((end) => Math.hypot(one.x[end] - other.x[end], one.y[end] - other.y[end]) <= near);
}
