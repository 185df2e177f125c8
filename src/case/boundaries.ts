import { type Domain, UNNAMED } from "../cloud/domain.js";
import { InputError } from "../errors.js";
import type { Boundary, Problem } from "../problem/problem.js";
import type { BoundarySpec, CaseSpec } from "./schema.js";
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
    given.set(name, await compileBoundary(key, boundary, values));
  }
  const fallback = given.get(UNNAMED) ?? { type: "wall" };
  const boundaries = Object.fromEntries(domain.boundaryNames.map((name) => [name, given.get(name) ?? fallback]));

  const sharing = domain.boundaryNames.filter((name) => !given.has(name) || name === UNNAMED);
  if (fallback.type === "discharge" && sharing.length > 1) {
    throw new InputError(`boundaries.default: a discharge needs one named side, but this covers ${sharing.join(", ")}`);
  }
  for (const [name, { type }] of Object.entries(boundaries)) {
    if (type !== "periodic") continue;
    if (spec.domain.polygon || !OPPOSITE[name]) {
      throw new InputError(`boundaries.${name}: only the sides of a box or an interval can be periodic`);
    }
    if (boundaries[OPPOSITE[name]].type !== "periodic") {
      throw new InputError(`boundaries.${name}: it is periodic, so ${OPPOSITE[name]} must be periodic too`);
    }
  }
  return boundaries;
}

async function compileBoundary(key: string, spec: BoundarySpec, values: Values): Promise<Boundary> {
  if (spec.type === "wall" && spec.slip === false) return { type: spec.type, slip: false };
  if (!("surface" in spec || "rate" in spec || "velocity" in spec)) return { type: spec.type };
  const until = values.positive(`${key}.until`, spec.until);
  if (spec.type === "discharge")
    return { type: spec.type, until, rate: await values.forcing(`${key}.rate`, spec.rate, ["t"]) };
  if (spec.type === "piston")
    return { type: spec.type, until, velocity: await values.forcing(`${key}.velocity`, spec.velocity, ["t"]) };
  const surface = await values.forcing(`${key}.surface`, spec.surface);
  if (spec.type !== "state") return { type: spec.type, until, surface };
  values.requireNoV(key, spec);
  const [u, v] = [await values.forcing(`${key}.u`, spec.u), await values.forcing(`${key}.v`, spec.v)];
  return { type: spec.type, until, surface, u, v };
}
