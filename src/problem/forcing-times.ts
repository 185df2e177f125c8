/** The times that trace a forcing's shape, so that long steps over dry land cannot pass a flood by. */
import type { Cloud } from "../cloud/cloud.js";
import type { Forcing, Problem } from "./problem.js";

/** Samples of each forcing over a run, beside the rows of its file if it has one. */
const SAMPLES = 50_000;

/**
 * From one of these times to the next a forcing changes by at most this fraction of its range. On a side that starts dry, where no wave
 * shortens the steps, it changes by less near its starting value.
 */
const COARSEST = 0.02;
const FINEST = 1e-6;
const NEAR_START = 0.2;

/** Halvings that place a jump between two samples. */
const BISECTIONS = 30;

/** `depth` is the water at the start. */
export function forcingTimes(
  { boundaries, bedMotion }: Problem,
  cloud: Cloud,
  depth: Float64Array,
  end: number,
): Float64Array {
  const traced = Object.entries(boundaries).flatMap(([name, boundary]) => {
    const faces = cloud.boundary.faces.filter((face) => face.name === name);
    const { node } = faces[faces.length >> 2];
    const until = Math.min(end, ("until" in boundary && boundary.until) || end);
    const isWet = faces.every((face) => depth[face.node] > 0);
    return Object.values(boundary)
      .filter((value): value is Forcing => typeof value === "function")
      .flatMap((forcing) =>
        tracingTimes(
          (t) => forcing(cloud.x[node], cloud.y[node], t),
          forcing.knots ?? [],
          until,
          isWet ? COARSEST : FINEST,
        ),
      );
  });
  return Float64Array.from(traced.concat(bedMotion?.marks ?? [])).sort();
}

function tracingTimes(valueAt: (t: number) => number, knots: readonly number[], end: number, finest: number): number[] {
  const even = Array.from({ length: SAMPLES + 1 }, (_, k) => (k / SAMPLES) * end);
  const times = Float64Array.from(even.concat(knots.filter((t) => t > 0 && t < end))).sort();
  const values = times.map(valueAt);
  const range = values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
  const traced: number[] = [];
  for (let k = 1, last = values[0]; k < times.length; k++) {
    const allowed = Math.min(COARSEST * range, Math.max(finest * range, NEAR_START * Math.abs(last - values[0])));
    if (Math.abs(values[k] - last) <= allowed) continue;
    if (Math.abs(values[k] - values[k - 1]) > allowed) {
      let [before, after] = [times[k - 1], times[k]];
      for (let turn = 0; turn < BISECTIONS; turn++) {
        const middle = (before + after) / 2;
        if (Math.abs(valueAt(middle) - values[k - 1]) > allowed) after = middle;
        else before = middle;
      }
      traced.push(before, after);
    }
    traced.push(times[k]);
    last = values[k];
  }
  return traced;
}
