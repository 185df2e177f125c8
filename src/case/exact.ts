/** A case's exact solution, from expressions or by name, and the bed that goes with it. */
import type { Domain } from "../cloud/geometry/domain.js";
import { InputError, show, showPlace } from "../errors.js";
import { CATALOGUE } from "../exact/catalogue.js";
import type { ShorePoint, Solution } from "../exact/solution.js";
import type { ExactFlow, Field } from "../problem/problem.js";
import type { CaseSpec, ExactSpec, FieldSpec } from "./schema.js";
import type { Values } from "./values.js";

/** Places along each axis at which two beds are compared. */
const BED_SAMPLES = { 1: 1000, 2: 40 };

/** By how much they may differ, as a fraction of the relief and the depth. A file's bed is rounded and interpolated. */
const BED_TOLERANCE = { expression: 1e-6, file: 1e-3 };

/** How far from a shoreline the water is looked for, as a fraction of the domain's length. */
const BESIDE_SHORE = 1e-6;

/** Also hands both to `values`, so that the rest of the case can use them. */
export async function compileBedAndExact(
  spec: CaseSpec,
  domain: Domain,
  values: Values,
): Promise<{ bed: Field; exact?: ExactFlow }> {
  const applies = spec.exact?.when === undefined || values.number("exact.when", spec.exact.when) !== 0;
  const given = applies ? spec.exact : undefined;
  const solution = given?.name ? await compileNamed(given.name, given, spec.gravity, values) : undefined;

  const isOwnBed = values.meansExact(spec.bed);
  if (isOwnBed && !solution) throw new InputError("bed: exact needs a named solution, as in exact: { name: ... }");
  const bed = solution && isOwnBed ? solution.bed : await values.field("bed", spec.bed);
  values.bed = bed;

  // A dam's depths lie on whatever bed the case has.
  const misfit = solution && !isOwnBed && given?.name !== "dam-break" && misfitOf(solution, bed, spec, domain);
  if (misfit) {
    const isDrivenByIt = /[[:]"exact"/.test(JSON.stringify([spec.initial, spec.boundaries]));
    if (isDrivenByIt) throw new InputError(`${misfit}; write bed: exact, or change the solution's parameters`);
    values.warnings.push(`warning: ${misfit}, so no errors are measured`);
  } else if (solution) {
    values.exact = {
      ...(isOwnBed ? solution : laidOn(bed, solution)),
      shoreline: shorelineIn(domain, bed, solution),
    };
  } else if (given) {
    if (given.surface === undefined) throw new InputError("exact.surface: this key is required");
    values.requireNoV("exact", given);
    values.exact = {
      surface: await values.forcing("exact.surface", given.surface),
      u: await values.forcing("exact.u", given.u ?? 0),
      v: await values.forcing("exact.v", given.v ?? 0),
    };
  }
  return { bed, exact: values.exact };
}

async function compileNamed(name: string, given: ExactSpec, gravity: number, values: Values): Promise<Solution> {
  const { rules, create } = CATALOGUE[name];
  const parameters: Record<string, unknown> = { gravity };
  for (const [parameter, [kind]] of Object.entries(rules)) {
    const [key, written] = [`exact.${parameter}`, given[parameter]];
    if (written === undefined) continue;
    if (kind === "series") {
      const series = await values.forcing(key, written as FieldSpec, ["t"]);
      parameters[parameter] = (t: number) => series(0, 0, t);
    } else if (Array.isArray(written)) parameters[parameter] = written.map((part) => values.number(key, part));
    else parameters[parameter] = values.number(key, written as number | string);
  }
  let solution: Solution;
  try {
    solution = create(parameters);
  } catch (error) {
    const isUnplaced = error instanceof InputError && !error.message.startsWith("exact.");
    throw isUnplaced ? new InputError(`exact.${error.message}`, { cause: error }) : error;
  }
  if (solution.dimension > values.dimension) {
    throw new InputError(`exact.name: ${name} is two-dimensional, but the domain is an interval`);
  }
  return solution;
}

function misfitOf(solution: Solution, bed: Field, spec: CaseSpec, domain: Domain): string | undefined {
  const [west, south, east, north] = domain.bounds;
  const count = BED_SAMPLES[domain.dimension];
  const along = (from: number, to: number): number[] =>
    Array.from({ length: count }, (_, k) => from + ((k + 0.5) / count) * (to - from));
  const places = (domain.dimension === 1 ? [0] : along(south, north))
    .flatMap((y) => along(west, east).map((x) => ({ x, y })))
    .filter(({ x, y }) => domain.contains(x, y))
    .map(({ x, y }) => ({ x, y, own: solution.bed(x, y), given: bed(x, y) }));
  if (places.length === 0) return undefined;

  const lowest = places.reduce((a, b) => (b.own < a.own ? b : a));
  const top = Math.max(solution.surface(lowest.x, lowest.y, 0), ...places.map(({ own }) => own));
  const allowed = BED_TOLERANCE[typeof spec.bed === "object" ? "file" : "expression"] * (top - lowest.own);
  const { x, y, own, given } = places.reduce((a, b) => (Math.abs(b.own - b.given) > Math.abs(a.own - a.given) ? b : a));
  if (Math.abs(own - given) <= allowed) return undefined;
  return (
    `bed: it is ${show(given, 7)} at ${showPlace(x, y, domain.dimension)}, but the bed of the exact solution ` +
    `${spec.exact?.name} is ${show(own, 7)} there`
  );
}

/** The solution's depths over the case's bed, so that a small difference between the beds cannot wet dry land. */
function laidOn(bed: Field, solution: Solution): Solution {
  return { ...solution, bed, surface: (x, y, t) => bed(x, y) + (solution.surface(x, y, t) - solution.bed(x, y)) };
}

/** A 1D solution's points count while they lie in the domain, and in a strip each is a line across it. */
function shorelineIn(domain: Domain, bed: Field, solution: Solution): ExactFlow["shoreline"] {
  const { shoreline } = solution;
  if (!shoreline || solution.dimension === 2) return shoreline;
  const [west, south, east, north] = domain.bounds;
  const depthAt = (x: number, t: number): number => solution.surface(x, 0, t) - solution.bed(x, 0);
  const lineAt = (x: number, t: number): ShorePoint[] => {
    if (domain.dimension === 1) return [{ x, y: 0, z: bed(x, 0) }];
    const step = BESIDE_SHORE * (east - west);
    const ends = depthAt(x - step, t) > depthAt(x + step, t) ? [south, north] : [north, south];
    return ends.map((y) => ({ x, y, z: bed(x, y) }));
  };
  return (t) => shoreline(t).flatMap(([{ x }]) => (x >= west && x <= east ? [lineAt(x, t)] : []));
}
