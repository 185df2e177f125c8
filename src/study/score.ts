/** Measures one finished run. docs/studies.md defines each value. */

import { restingLevel, waveEnergy } from "../analysis/budgets.js";
import { type ErrorNorms, errorNorms } from "../analysis/norms.js";
import { errorAmong, misfitOf } from "../analysis/records.js";
import { heightsOf, isSameTime, type ReferenceSolution } from "../analysis/reference-solution.js";
import { shoreDistance } from "../analysis/shore-distance.js";
import type { StoredRun } from "../io/read-run.js";
import { waterAt } from "../io/stored-water.js";
import type { Measured } from "../problem/measured.js";
import type { Case } from "../problem/problem.js";
import { volumeOf, type Water } from "../problem/water.js";
import type { ShorelineFrame, Trace } from "../report/findings.js";
import { shorelineOf } from "../simulation/shoreline/lines.js";
import { inundationOfRun, runupCurveOf, startOf } from "./stored-solution.js";

export type Values = Record<string, number | undefined>;

export interface Score {
  readonly values: Values;
  readonly trace: Trace;
  readonly note?: string;
}

/** Of a run with more frames, this many are scored. */
const MAX_FRAMES = 100;

/** An initial energy below this fraction of that of the still water's own weight is round-off. */
const NO_ENERGY = 1e-10;

const mean = (values: readonly number[]): number | undefined =>
  values.length > 0 ? values.reduce((a, b) => a + b) / values.length : undefined;
const minOf = (values: readonly number[]): number | undefined =>
  values.length > 0 ? values.reduce((a, b) => Math.min(a, b)) : undefined;
const maxOf = (values: readonly number[]): number | undefined =>
  values.length > 0 ? values.reduce((a, b) => Math.max(a, b)) : undefined;
const difference = (a?: number | null, b?: number | null): number | undefined =>
  typeof a === "number" && typeof b === "number" ? a - b : undefined;

export async function scoreRun(run: StoredRun, description: Case, solution?: ReferenceSolution): Promise<Score> {
  const { summary, times, wetDepth } = run;
  const { domain } = description.problem;
  const start = await startOf(run, description);
  const frames: ShorelineFrame[] = [];
  const norms: (ErrorNorms & { covered: number })[] = [];
  const referenceLows: number[] = [];
  let unmatched = 0;
  const stride = Math.ceil(times.length / MAX_FRAMES);
  for (const [frame, time] of times.entries()) {
    if (frame % stride > 0 && frame < times.length - 1) continue;
    const [water, snapshot] = [await waterAt(run, frame), await solution?.at(time)];
    const shoreline = shorelineOf(water, wetDepth);
    const distance = snapshot && frame > 0 ? shoreDistance(shoreline, snapshot.shoreline) : undefined;
    frames.push({ time, shoreline, distance });
    if (!snapshot || frame === 0) continue;
    referenceLows.push(minOf(heightsOf(snapshot.shoreline)) ?? Infinity);
    if (!distance && shoreline.length + snapshot.shoreline.length > 0) unmatched++;
    // Particles cover their water only, but every mean is over the whole domain.
    const covered = water.mesh.area.reduce((a, b) => a + b, 0) / domain.measure;
    if (covered > 0) norms.push({ ...errorNorms(water, snapshot.flow, time), covered });
  }

  const inundation = await inundationOfRun(run, description);
  const rundown = minOf(frames.slice(1).flatMap(({ shoreline }) => heightsOf(shoreline)));
  const distances = frames.flatMap(({ distance }) => distance ?? []);
  const hasShore = inundation.runup !== null;
  const trace = {
    inundation,
    frames,
    runup: await runupCurveOf(run),
    gauges: await run.gauges(),
    profiles: await profilesOf(run, description.measured),
  };
  const values = {
    shorelineMean: mean(distances.map(({ mean }) => mean)),
    shorelineHausdorff: maxOf(distances.map(({ hausdorff }) => hausdorff)),
    runup: inundation.runup ?? undefined,
    runupError: difference(inundation.runup, solution?.runup),
    rundown,
    rundownError: difference(rundown, minOf(referenceLows.filter(Number.isFinite))),
    inundated: hasShore ? inundation.inundated : undefined,
    inundatedError: hasShore ? difference(inundation.inundated, solution?.inundated) : undefined,
    depthError: mean(norms.flatMap(({ depth }) => depth.relativeL1 ?? [])),
    depthErrorAtEnd: norms.at(-1)?.depth.relativeL1 ?? undefined,
    ...normValues(norms),
    volumeDrift: summary.volume.relativeError,
    energyDrift: await energyDrift(run, start, description.problem.gravity),
    ...recordValues(run, trace, description.measured),
    schemeWet: summary.scheme?.wet ?? undefined,
    schemeShore: summary.scheme?.shore ?? undefined,
    nodes: summary.nodes,
    steps: summary.steps,
    seconds: summary.seconds.setup + summary.seconds.solve,
  };
  const notes = [
    ...(summary.warnings ?? []),
    solution && norms.length < frames.length - 1 && `only ${norms.length} of its frames could be compared`,
    unmatched > 0 && `in ${unmatched} frames only one of it and the reference has a shoreline`,
  ];
  const note = notes.filter(Boolean).join("; ") || undefined;
  return { values, trace, note };
}

function normValues(norms: readonly (ErrorNorms & { covered: number })[]): Values {
  const entries = (["depth", "discharge"] as const).flatMap((name) => [
    [`${name}L1`, mean(norms.map((frame) => frame[name].l1 * frame.covered))],
    [`${name}L2`, mean(norms.map((frame) => frame[name].l2 * Math.sqrt(frame.covered)))],
    [`${name}Max`, maxOf(norms.map((frame) => frame[name].max))],
  ]);
  return Object.fromEntries(entries);
}

async function energyDrift(run: StoredRun, start: Water, gravity: number): Promise<number | undefined> {
  const level = restingLevel(start, volumeOf(start));
  const waves = waveEnergy(start, start, level, gravity);
  const weight = waveEnergy({ ...start, depth: start.depth.map(() => 0) }, start, level, gravity);
  if (!(waves > NO_ENERGY * weight)) return undefined;
  // A history may end before the run does, and a folder that a study finds may have none, or only a late part.
  const { time = [], energy = [] } = (await run.history()) ?? {};
  if (time[0] === 0 && time.at(-1) === run.summary.time) return (energy[energy.length - 1] - energy[0]) / waves;
  const [first, last] = [await waterAt(run, 0), await waterAt(run, -1)].map((water) =>
    waveEnergy(water, start, level, gravity),
  );
  return (last - first) / waves;
}

async function profilesOf(run: StoredRun, measured?: Measured): Promise<Measured["profiles"]> {
  const times = run.times.filter((own) => measured?.profiles.some(({ time }) => isSameTime(own, time)));
  const waters = await Promise.all(times.map((time) => run.water(run.times.indexOf(time))));
  return waters.map(({ time, mesh, surface }) => ({ time, at: [...mesh.x], surface: [...surface] }));
}

function recordValues({ summary: { runup } }: StoredRun, trace: Trace, measured?: Measured): Values {
  const values: Values = {};
  if (measured?.runup && runup.max !== null) values.runupMeasuredError = errorAmong(runup.max, measured.runup);
  for (const [name, { max }] of Object.entries(runup.regions)) {
    values[`runup.${name}`] = max ?? undefined;
    if (max !== null && measured && Object.hasOwn(measured.regions, name))
      values[`runupMeasuredError.${name}`] = errorAmong(max, measured.regions[name]);
  }
  for (const [name, curve] of Object.entries(trace.gauges)) {
    values[`highest.${name}`] = maxOf(curve.surface);
    if (!measured || !Object.hasOwn(measured.gauges, name)) continue;
    const misfit = misfitOf(curve, measured.gauges[name], measured.window);
    [values[`gaugeError.${name}`], values[`peakError.${name}`]] = [misfit?.error, misfit?.peak];
  }
  const misfits = (measured?.profiles ?? []).flatMap((record) => {
    const own = trace.profiles.find(({ time }) => isSameTime(time, record.time));
    return (own && misfitOf(own, record)?.error) ?? [];
  });
  return { ...values, profileError: mean(misfits) };
}
