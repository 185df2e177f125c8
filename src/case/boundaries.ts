import { type Domain, UNNAMED } from "../cloud/geometry/domain.js";
import { InputError } from "../errors.js";
import type { Boundary, Flow, Forcing, Problem } from "../problem/problem.js";
import type { BoundarySpec, CaseSpec, FieldSpec, ShapeSpec } from "./schema.js";
import { suggest } from "./suggest.js";
import type { Values } from "./values.js";

const OPPOSITE: Readonly<Record<string, string>> = { west: "east", east: "west", south: "north", north: "south" };

export async function compileBoundaries(
  spec: CaseSpec,
  domain: Domain,
  values: Values,
): Promise<Problem["boundaries"]> {
  const known = [...new Set([...domain.boundaryNames, UNNAMED])];
  const given = new Map<string, Boundary>();
  for (const [name, boundary] of Object.entries(spec.boundaries)) {
    const key = `boundaries.${name}`;
    if (!known.includes(name)) throw new InputError(`${key}: the domain has no such side; ${suggest(name, known)}`);
    given.set(name, await compileBoundary(name, boundary, spec.domain, values));
  }
  const fallback = given.get(UNNAMED) ?? { type: "wall" };
  const boundaries = Object.fromEntries(domain.boundaryNames.map((name) => [name, given.get(name) ?? fallback]));

  const sharing = domain.boundaryNames.filter((name) => !given.has(name) || name === UNNAMED);
  if (fallback.type === "discharge" && sharing.length > 1) {
    throw new InputError(`boundaries.default: a discharge needs one named side, but this covers ${sharing.join(", ")}`);
  }
  for (const [name, { type }] of Object.entries(boundaries)) {
    if (type !== "periodic") continue;
    if ("polygon" in values.setting.shape || !OPPOSITE[name]) {
      throw new InputError(`boundaries.${name}: only the sides of a box or an interval can be periodic`);
    }
    if (boundaries[OPPOSITE[name]].type !== "periodic") {
      throw new InputError(`boundaries.${name}: it is periodic, so ${OPPOSITE[name]} must be periodic too`);
    }
  }
  return boundaries;
}

async function compileBoundary(side: string, spec: BoundarySpec, shape: ShapeSpec, values: Values): Promise<Boundary> {
  const key = `boundaries.${side}`;
  if (spec.type === "wall" && spec.slip === false) return { type: spec.type, slip: false };
  if (!("surface" in spec || "rate" in spec || "velocity" in spec)) return { type: spec.type };
  const until = values.positive(`${key}.until`, spec.until);
  if (spec.type === "discharge") {
    const rate = values.meansExact(spec.rate)
      ? exactRate(side, shape, values)
      : await values.forcing(`${key}.rate`, spec.rate, ["t"]);
    return { type: spec.type, until, rate };
  }
  if (spec.type === "piston")
    return { type: spec.type, until, velocity: await values.forcing(`${key}.velocity`, spec.velocity, ["t"]) };
  const compile = async (part: keyof Flow<Forcing>, given: FieldSpec): Promise<Forcing> =>
    values.meansExact(given) ? values.requireExact(`${key}.${part}`)[part] : values.forcing(`${key}.${part}`, given);
  const surface = await compile("surface", spec.surface);
  if (spec.type !== "state") return { type: spec.type, until, surface };
  values.requireNoV(key, spec);
  return { type: spec.type, until, surface, ...values.turned(await compile("u", spec.u), await compile("v", spec.v)) };
}

/** What the exact solution brings in through one end of a channel. */
function exactRate(side: string, { interval, box }: ShapeSpec, values: Values): Forcing {
  const key = `boundaries.${side}.rate`;
  const { surface, u, dimension = values.dimension } = values.requireExact(key);
  const { bed } = values;
  const ends = interval ?? (box && [box[0], box[2]]);
  if (!bed || !ends || dimension === 2 || (side !== "west" && side !== "east")) {
    throw new InputError(`${key}: exact needs a 1D solution, and the west or east end of an interval or a box`);
  }
  const [x, inward] = side === "west" ? [ends[0], 1] : [ends[1], -1];
  const [y, width] = box ? [(box[1] + box[3]) / 2, box[3] - box[1]] : [0, 1];
  return (_x, _y, t) => inward * width * Math.max(0, surface(x, y, t) - bed(x, y)) * u(x, y, t);
}
