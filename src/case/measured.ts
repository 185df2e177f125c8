/** The records that a case is compared with. They never change a run. */
import { InputError } from "../errors.js";
import type { Curve, Measured } from "../problem/measured.js";
import type { CaseSpec, RecordSpec } from "./schema.js";
import type { Values } from "./values.js";

export async function compileMeasured({ measured, output }: CaseSpec, values: Values): Promise<Measured | undefined> {
  if (!measured) return undefined;
  if (measured.profiles.length > 0 && values.dimension === 2)
    throw new InputError("measured.profiles: a profile lies along an interval, and this domain is a plane");
  const missing = new Set<string>();
  const read = async (key: string, spec: RecordSpec, axis: "time" | "x"): Promise<Curve[]> => {
    const curve = await values.load(key, spec, (file, loader) => loader.record(file, axis));
    if (curve) return [calibrated(key, curve, spec)];
    missing.add(`${spec.data}`);
    return [];
  };

  // A record of a gauge or a region that an override has taken away is passed over, so that the override works.
  const gauges: [string, Curve][] = [];
  for (const [name, spec] of Object.entries(measured.gauges)) {
    if (!Object.hasOwn(output.gauges, name)) continue;
    for (const curve of await read(`measured.gauges.${name}`, spec, "time")) gauges.push([name, curve]);
  }
  const profiles: Measured["profiles"][number][] = [];
  for (const [k, spec] of measured.profiles.entries()) {
    for (const curve of await read(`measured.profiles.${k}`, spec, "x")) profiles.push({ time: spec.time, ...curve });
  }
  const unmatched = [
    ...Object.keys(measured.gauges).filter((name) => !Object.hasOwn(output.gauges, name)),
    ...Object.keys(measured.regions).filter((name) => !Object.hasOwn(output.runup, name)),
  ];
  if (unmatched.length > 0)
    values.warnings.push(`warning: measured names ${unmatched.join(", ")}, but output has no such gauge or region`);
  if (missing.size > 0)
    values.warnings.push(
      `note: the records to compare with (${[...missing][0]}) are left out; --data names their folder`,
    );
  const regions = Object.entries(measured.regions).filter(([name]) => Object.hasOwn(output.runup, name));
  const { credit, window, runup } = measured;
  return {
    credit,
    window,
    gauges: Object.fromEntries(gauges),
    profiles,
    runup,
    regions: Object.fromEntries(regions),
  };
}

function calibrated(key: string, { at, surface }: Curve, { scale = 1, shift = 0, stillUntil }: RecordSpec): Curve {
  const still = stillUntil === undefined ? [0] : surface.filter((_, k) => at[k] <= stillUntil);
  if (still.length === 0) throw new InputError(`${key}.stillUntil: the record starts later, at ${at[0]}`);
  const zero = still.reduce((sum, value) => sum + value) / still.length;
  return { at: at.map((place) => place + shift), surface: surface.map((value) => scale * (value - zero)) };
}
