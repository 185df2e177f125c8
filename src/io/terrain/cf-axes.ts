/** Which dimension of a NetCDF variable is x, y or time, and the values along it. */
import { longitudeNear } from "../../case/crs.js";
import { InputError } from "../../errors.js";
import { TIME, X, Y } from "../column-names.js";
import { numbersOf, textOf, type Variable, valuesOf } from "./dataset.js";
import { requireAxisLength } from "./terrain.js";

export type Role = "X" | "Y" | "T";

const EAST = /^degrees?[_ ]?e(ast)?$/i;
const NORTH = /^degrees?[_ ]?n(orth)?$/i;

/** By the first letters of the unit. */
const SECONDS: readonly (readonly [RegExp, number])[] = [
  [/^(s\b|sec|$)/i, 1],
  [/^(ms\b|millisec)/i, 1e-3],
  [/^min/i, 60],
  [/^(h\b|hr|hour)/i, 3600],
  [/^(d\b|day)/i, 86400],
];

/** A clock that has run for longer than this at the first record did not start with the event. */
const CALENDAR = 86400;

export function roleOf({ name, attributes }: Variable): Role | undefined {
  const [axis, units, standard] = ["axis", "units", "standard_name"].map((key) => textOf(attributes, key));
  if (/^[XYT]$/i.test(axis)) return axis.toUpperCase() as Role;
  if (EAST.test(units) || /longitude|x_coordinate/.test(standard)) return "X";
  if (NORTH.test(units) || /latitude|y_coordinate/.test(standard)) return "Y";
  if (/ since /.test(units) || standard === "time") return "T";
  return (["X", "Y", "T"] as const).find((_, k) => [X, Y, TIME][k].includes(name.toLowerCase()));
}

export function isLongitude({ name, attributes }: Variable): boolean {
  const units = textOf(attributes, "units");
  return EAST.test(units) || (/^lon/i.test(textOf(attributes, "standard_name") || name) && /^(deg|$)/i.test(units));
}

function unpacked(axis: Variable): Float64Array {
  const [[scale = 1], [offset = 0]] = ["scale_factor", "add_offset"].map((key) => numbersOf(axis.attributes, key));
  return valuesOf(axis).map((value) => value * scale + offset);
}

export function placesAlong(axis: Variable, file: string): Float64Array {
  requireAxisLength(file, axis.shape[0]);
  const metres = /^(km|kilomet)/i.test(textOf(axis.attributes, "units")) ? 1000 : 1;
  const places = unpacked(axis).map((value) => value * metres);
  // A grid across 180° may jump there from one sign to the other.
  if (isLongitude(axis)) for (let k = 1; k < places.length; k++) places[k] = longitudeNear(places[k], places[k - 1]);
  if (axis.type !== "f4") return places;
  // Single precision makes an even grid ragged.
  const [first, last] = [places[0], places[places.length - 1]];
  const even = places.map((_, k) => first + (k * (last - first)) / (places.length - 1));
  const rounding = 2 ** -22 * Math.max(Math.abs(first), Math.abs(last));
  return even.every((value, k) => Math.abs(value - places[k]) <= rounding) ? even : places;
}

export function secondsAlong(axis: Variable, file: string): number[] {
  const units = textOf(axis.attributes, "units");
  const factor = SECONDS.find(([spelling]) => spelling.test(units))?.[1];
  // A single date on a map says only when it was made.
  if (factor === undefined && axis.shape[0] === 1) return [0];
  if (factor === undefined)
    throw new InputError(`${file}: ${axis.name} is in "${units}"; use seconds, minutes, hours or days`);
  const times = [...unpacked(axis)];
  const start = / since /.test(units) && Math.abs(times[0] * factor) > CALENDAR ? times[0] : 0;
  return times.map((time) => (time - start) * factor);
}
