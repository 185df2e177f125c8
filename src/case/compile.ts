import { InputError, inContext, within } from "../errors.js";
import { damBreak } from "../exact/dam-break.js";
import type { Case, Field, Problem } from "../problem/problem.js";
import { compileBoundaries } from "./boundaries.js";
import { type Overrides, readSpec } from "./document.js";
import { compileGauges, compileNodes, compileRegions, compileShape } from "./geometry.js";
import { type Loader, NO_FILES } from "./loader.js";
import { compileMeasured } from "./measured.js";
import { compilePhysics } from "./physics.js";
import type { CaseSpec } from "./schema.js";
import { Values } from "./values.js";

export interface CaseOptions {
  /** Values by dotted key, such as `{ "nodes.spacing": 0.02 }`. Null takes a key away. */
  readonly set?: Overrides;
}

/** More frames or gauge rows than these come from a slip of the pen, and would fill a disk or the memory. */
const MOST_FRAMES = 1e5;
const MOST_GAUGE_ROWS = 1e7;

/** Two refinements give a third of the spacing in a plane, and a quarter on a line. */
const USUAL_LEVELS = 2;

/** Checks and compiles a case given as YAML, JSON or an object. `name` opens every message. */
export async function compileCase(
  source: string | object,
  name: string,
  options: CaseOptions,
  loader: Loader,
): Promise<Case> {
  const spec = readSpec(source, name, options.set);
  try {
    return await compileSpec(spec, loader);
  } catch (error) {
    throw inContext(name, error);
  }
}

/** Checks and compiles a case that names no files, given as YAML, JSON or an object. */
export function parseCase(source: string | object, options: CaseOptions = {}): Promise<Case> {
  return compileCase(source, "case", options, NO_FILES);
}

async function compileSpec(spec: CaseSpec, loader: Loader): Promise<Case> {
  const domain = within("domain", () => compileShape(spec.domain));
  const values = new Values(spec, domain.dimension, loader);
  const time = {
    end: values.positive("time.end", spec.time.end),
    step: values.positive("time.step", spec.time.step),
    cfl: spec.time.cfl,
  };
  if (time.step && time.cfl) throw new InputError("time: give cfl or step, not both");
  const interval = (key: "every" | "gaugeEvery", most: number): number | undefined => {
    const value = values.positive(`output.${key}`, spec.output[key]);
    if (value === undefined || time.end / value <= most) return value;
    throw new InputError(`output.${key}: ${value} s would give more than ${most.toLocaleString("en-US")} records`);
  };
  const output = {
    every: interval("every", MOST_FRAMES),
    gaugeEvery: interval("gaugeEvery", MOST_GAUGE_ROWS),
    gauges: compileGauges(spec, domain),
    runup: compileRegions(spec, domain),
    wetDepth: values.positive("output.wetDepth", spec.output.wetDepth),
    fields: spec.output.fields,
  };

  const bed = await values.field("bed", spec.bed);
  values.bed = bed;
  values.requireNoV("initial", spec.initial);
  const problem: Problem = {
    gravity: spec.gravity,
    domain,
    bed,
    initial: {
      surface: await values.field("initial.surface", spec.initial.surface),
      u: await values.field("initial.u", spec.initial.u),
      v: await values.field("initial.v", spec.initial.v),
    },
    boundaries: await compileBoundaries(spec, domain, values),
    ...(await compilePhysics(spec, values)),
    exact: await compileExact(spec, values, bed),
  };
  return {
    problem,
    nodes: await compileNodes(spec, problem, values),
    method: spec.method,
    time,
    adapt: compileAdapt(spec, values),
    output,
    measured: await compileMeasured(spec, values),
    resolved: spec,
  };
}

function compileAdapt({ adapt }: CaseSpec, values: Values): Case["adapt"] {
  if (adapt?.levels && adapt.spacing !== undefined) throw new InputError("adapt: give levels or spacing, not both");
  return (
    adapt && {
      ...adapt,
      levels: adapt.levels ?? USUAL_LEVELS,
      spacing: values.positive("adapt.spacing", adapt.spacing),
    }
  );
}

async function compileExact({ exact, gravity }: CaseSpec, values: Values, bed: Field): Promise<Problem["exact"]> {
  if (!exact) return undefined;
  const allowed = exact.name ? ["name", "at", "left", "right"] : ["surface", "u", "v"];
  const stray = Object.keys(exact).find((key) => !allowed.includes(key));
  if (stray) throw new InputError(`exact.${stray}: give either surface, u and v, or a name with its parameters`);
  const required = (key: keyof typeof exact): number | string => {
    if (exact[key] === undefined) throw new InputError(`exact.${key}: this key is required`);
    return exact[key];
  };
  if (!exact.name) {
    values.requireNoV("exact", exact);
    return {
      surface: await values.forcing("exact.surface", required("surface")),
      u: await values.forcing("exact.u", exact.u ?? 0),
      v: await values.forcing("exact.v", exact.v ?? 0),
    };
  }
  const [at, left, right] = (["at", "left", "right"] as const).map((key) =>
    values.number(`exact.${key}`, required(key)),
  );
  if (left < 0 || right < 0) throw new InputError("exact: left and right are depths, and cannot be negative");
  const profile = damBreak(gravity, { at, left, right });
  return { surface: (x, y, t) => bed(x, y) + profile(x, t).depth, u: (x, _y, t) => profile(x, t).u, v: () => 0 };
}
