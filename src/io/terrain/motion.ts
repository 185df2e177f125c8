/** The displacement of a bed, from its values at several times. */
import type { FileReference } from "../../case/loader.js";
import { InputError } from "../../errors.js";
import type { Field, Forcing } from "../../problem/problem.js";
import { intervalOf } from "../../problem/series.js";
import { profileOf } from "../curves.js";
import type { Input } from "../input.js";
import type { Table } from "../table.js";
import { readLayers } from "./formats.js";
import { splitByTime } from "./xyz.js";

export async function readMotion(input: Input, reference: FileReference): Promise<Forcing> {
  const { layers, times } = await readLayers(input, reference, true);
  const k = times.findIndex((time, at) => !Number.isFinite(time) || time <= times[at - 1]);
  if (k >= 0) throw new InputError(`${input.file}: its times must rise, but number ${k + 1} is ${times[k]}`);
  for (const layer of layers) layer.requireNoHoles();
  layers[0].warnIfAside();
  return through(
    times,
    layers.map(({ at }) => at),
  );
}

export function lineMotionOf(table: Table, reference: FileReference): Forcing {
  const { times, tables, column } = splitByTime(table, 1, reference);
  return through(
    times,
    tables.map((rows) => profileOf(rows, { ...reference, column }, 0)),
  );
}

function through(knots: readonly number[], frames: readonly Field[]): Forcing {
  const last = knots.length - 1;
  const at: Forcing = (x, y, t) => {
    if (t < knots[0]) return 0;
    if (t >= knots[last]) return frames[last](x, y) || 0;
    const k = intervalOf(knots, t);
    const before = frames[k](x, y) || 0;
    return before + ((t - knots[k]) / (knots[k + 1] - knots[k])) * ((frames[k + 1](x, y) || 0) - before);
  };
  return Object.assign(at, { knots });
}
