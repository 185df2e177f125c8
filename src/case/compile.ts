import { InputError, inContext, within } from "../errors.js";
import type { Case, Field, Flow, Problem } from "../problem/problem.js";
import { compileBoundaries } from "./boundaries.js";
import { type Overrides, readSpec } from "./document.js";
import { compileBedAndExact } from "./exact.js";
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

  const { bed, exact } = await compileBedAndExact(spec, domain, values);
  const problem: Problem = {
    gravity: spec.gravity,
    domain,
    bed,
    initial: await compileInitial(spec, values),
    boundaries: await compileBoundaries(spec, domain, values),
    ...(await compilePhysics(spec, values)),
    exact,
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

async function compileInitial({ initial }: CaseSpec, values: Values): Promise<Flow<Field>> {
  if (initial !== "exact") values.requireNoV("initial", initial);
  const compile = async (part: keyof Flow<Field>): Promise<Field> => {
    if (initial !== "exact" && !values.meansExact(initial[part])) return values.field(`initial.${part}`, initial[part]);
    const at = values.requireExact(initial === "exact" ? "initial" : `initial.${part}`)[part];
    return (x, y) => at(x, y, 0);
  };
  return { surface: await compile("surface"), u: await compile("u"), v: await compile("v") };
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
