/** The tsunami's source: faults, a lifted surface, and a bed that moves. */
import { InputError } from "../errors.js";
import type { BedMotion, Field, Forcing } from "../problem/problem.js";
import { compileFaults, type Rupture } from "./faults.js";
import { rememberingLast } from "./projection.js";
import type { CaseSpec, SourceSpec } from "./schema.js";
import type { Values } from "./values.js";

export interface Source {
  /** The bed's displacement at t = 0, which lifts the water with it. */
  readonly uplift: Field;
  /** The surface's, beyond that. */
  readonly hump: Field;
  readonly motion?: BedMotion;
}

/** A motion is followed in at least this many steps. */
const STEPS = 40;

const evenly = (from: number, to: number, steps: number): number[] =>
  Array.from({ length: steps + 1 }, (_, k) => from + (k * (to - from)) / steps);

export async function compileSource({ source }: CaseSpec, end: number, values: Values): Promise<Source | undefined> {
  if (!source) return undefined;
  const { faults, bed, surface } = source;
  if (!faults && bed === undefined && surface === undefined)
    throw new InputError("source: give faults, a surface or a bed");
  const ruptures = await compileFaults(source, values);
  const atOnce = ruptures.filter(({ time, rise }) => time + rise === 0);
  const later = ruptures.filter(({ time, rise }) => time + rise > 0);
  const given = await compileBed(source, end, values);
  const marks = [
    ...given.marks,
    ...later.flatMap(({ time, rise }) => evenly(time, time + rise, rise > 0 ? Math.ceil(STEPS / later.length) : 1)),
  ];
  const hump = surface === undefined ? undefined : await values.patch("source.surface", surface);
  const startOf: Field = (x, y) => given.at(x, y, 0);
  const motion: BedMotion = {
    marks: [...new Set(marks)].sort((a, b) => a - b),
    at(x, y) {
      const [start, uplifts] = [startOf(x, y), Float32Array.from(later, ({ uplift }) => uplift(x, y))];
      return (t) =>
        uplifts.reduce((sum, uplift, k) => sum + uplift * slipFraction(later[k], t), given.at(x, y, t) - start);
    },
  };
  return {
    uplift: rememberingLast((x, y) => atOnce.reduce((sum, { uplift }) => sum + uplift(x, y), startOf(x, y))),
    hump: (x, y) => hump?.(x, y) || 0,
    motion: marks.some((time) => time > 0) ? motion : undefined,
  };
}

function slipFraction({ time, rise }: Rupture, t: number): number {
  return t >= time + rise ? 1 : Math.max(0, (t - time) / rise);
}

async function compileBed(
  { bed = 0, until }: SourceSpec,
  end: number,
  values: Values,
): Promise<{ at: Forcing; marks: readonly number[] }> {
  const isTimed = typeof bed === "string" && values.uses("source.bed", bed).has("t");
  if (until !== undefined && !isTimed) throw new InputError("source.until: it ends a bed that is an expression of t");
  if (typeof bed === "object") {
    const motion = await values.load("source.bed", bed, (file, loader) => loader.motion(file, values.dimension));
    const { knots = [] } = motion;
    return {
      at: (x, y, t) => motion(...values.toCase(x, y), t),
      marks: knots.length > 1 ? [...knots, ...evenly(knots[0], knots[knots.length - 1], STEPS)] : knots,
    };
  }
  const at = await values.forcing("source.bed", bed);
  const last = values.positive("source.until", until) ?? end;
  return { at: (x, y, t) => at(x, y, Math.min(t, last)), marks: isTimed ? evenly(0, last, STEPS) : [] };
}
