/** A case's faults, as the uplift that each causes in the plane. */
import type { Point } from "../cloud/geometry/polygon.js";
import { InputError, show } from "../errors.js";
import { okada } from "../problem/okada.js";
import type { Field } from "../problem/problem.js";
import { longitudeNear } from "./crs.js";
import type { NamedColumn } from "./loader.js";
import { degreeAt, type Projection } from "./projection.js";
import { type FaultSpec, faultSchema, type SourceSpec } from "./schema.js";
import type { Values } from "./values.js";

export interface Rupture {
  readonly uplift: Field;
  readonly time: number;
  readonly rise: number;
}

/** How far each reference point lies along the strike from the middle, and down the dip, as fractions of the fault. */
const REFERENCES = {
  "top-centre": [0, 0],
  centroid: [0, 0.5],
  "bottom-centre": [0, 1],
  "top-start": [-0.5, 0],
  "bottom-start": [-0.5, 1],
};

const METRES: Readonly<Record<string, number>> = { km: 1000, m: 1, cm: 0.01, mm: 0.001 };

/** Beyond this many of its own sizes, a fault moves the ground by next to nothing. */
const FAR = 3;

/** A fault this much shorter than the domain was most likely given in kilometres. */
const SUSPICIOUS = 2e-3;

const RADIAN = Math.PI / 180;

export async function compileFaults({ faults, reference, unit }: SourceSpec, values: Values): Promise<Rupture[]> {
  if (!faults) return [];
  if (values.dimension === 1)
    throw new InputError("source.faults: a fault needs a plane; along a line, use source.bed");
  if (!reference)
    throw new InputError(
      `source.reference: say which point of a fault x, y and depth give: ${Object.keys(REFERENCES).join(", ")}`,
    );
  const metres = METRES[unit ?? "m"];
  const list = Array.isArray(faults)
    ? faults
    : await values.load("source.faults", faults, async (file, loader) =>
        faultsIn(await loader.columns(file), file.path, metres),
      );
  const [west, south, east, north] = values.setting.domain.bounds;
  const longest = list.reduce((max, { length }) => Math.max(max, metres * length), 0);
  if (unit === undefined && longest < SUSPICIOUS * Math.max(east - west, north - south))
    values.warnings.push(
      `warning: the longest fault is ${longest} m long; if that is kilometres, set source.unit to km`,
    );

  let isAnyNear = false;
  const ruptures = list.map((fault, k): Rupture => {
    const [depth, length, width] = [fault.depth, fault.length, fault.width].map((value) => metres * value);
    const [along, down] = REFERENCES[reference];
    const [drop, horizontalWidth] = [Math.sin(fault.dip * RADIAN), Math.cos(fault.dip * RADIAN)].map(
      (fraction) => fraction * width,
    );
    // Published depths are rounded.
    if (depth - down * drop < -0.01 * drop)
      throw new InputError(
        `source.faults.${k}: its top would be ${show(down * drop - depth, 3)} m above the ground; is its depth that of the ${reference}?`,
      );
    const [sin, cos] = [Math.sin(fault.strike * RADIAN), Math.cos(fault.strike * RADIAN)];
    const [forward, aside] = [-along * length, (1 - down) * horizontalWidth];
    const offsetOf = offsetsFrom(
      values.setting.projection,
      [fault.x, fault.y],
      [forward * sin + aside * cos, forward * cos - aside * sin],
    );
    const apart = Math.hypot(...offsetOf((west + east) / 2, (south + north) / 2));
    isAnyNear ||= apart < Math.hypot(east - west, north - south) / 2 + FAR * Math.max(length, width, depth);
    const uplift = okada({ ...fault, length, width, bottom: Math.max(drop, depth + (1 - down) * drop) });
    return { uplift: (x, y) => uplift(...offsetOf(x, y)), time: fault.time, rise: fault.rise };
  });
  if (!isAnyNear)
    values.warnings.push(
      "warning: source.faults: all lie far outside the domain; are x and y in the case's system, x first?",
    );
  return ruptures;
}

/** `metres` is the case's unit of a fault's depth and size. */
function faultsIn(columns: Record<string, NamedColumn>, file: string, metres: number): FaultSpec[] {
  const units: Record<string, number> = { depth: metres, length: metres, width: metres, slip: 1 };
  const known = Object.entries(columns)
    .filter(([name]) => name in faultSchema.shape)
    .map(([name, { values, unit }]) => {
      if (unit === undefined || !(name in units)) return [name, values] as const;
      const size = METRES[unit.toLowerCase()];
      if (!size) throw new InputError(`${file}: ${name} is in "${unit}"; give it in ${Object.keys(METRES).join(", ")}`);
      return [name, values.map((value) => (value * size) / units[name])] as const;
    });
  return (Object.values(columns)[0]?.values ?? []).map((_, row) => {
    const { data, error } = faultSchema.safeParse(
      Object.fromEntries(known.map(([name, column]) => [name, column[row]])),
    );
    if (!error) return data;
    const [
      {
        path: [key],
        message,
      },
    ] = error.issues;
    const isThere = known.some(([name]) => name === key);
    throw new InputError(
      isThere
        ? `${file}, fault ${row + 1}: ${String(key)}: ${message}`
        : `${file}: its header names no column ${String(key)}`,
    );
  });
}

/** Metres east and north of the point that lies `shift` from a place of the case, as functions of a place in the plane. */
function offsetsFrom(
  projection: Projection | undefined,
  [x0, y0]: Point,
  shift: Point,
): (x: number, y: number) => Point {
  if (!projection) return (x, y) => [x - x0 - shift[0], y - y0 - shift[1]];
  const [west, south] = projection.toGlobe(...projection.toPlane(x0, y0));
  const latitude0 = south + shift[1] / degreeAt(south)[1];
  const longitude0 = west + shift[0] / degreeAt((south + latitude0) / 2)[0];
  return (x, y) => {
    const [longitude, latitude] = projection.toGlobe(x, y);
    return [
      (longitudeNear(longitude, longitude0) - longitude0) * degreeAt(latitude)[0],
      (latitude - latitude0) * degreeAt((latitude + latitude0) / 2)[1],
    ];
  };
}
