import { InputError, inContext } from "../errors.js";
import type { Case, Field, Flow, Problem } from "../problem/problem.js";
import { compileBoundaries } from "./boundaries.js";
import { type Overrides, readSpec } from "./document.js";
import { compileBedAndExact } from "./exact.js";
import { compileGauges, compileNodes, compileRegions, compileSetting, distortionWarnings } from "./geometry.js";
import { type Loader, NO_FILES } from "./loader.js";
import { compileMeasured } from "./measured.js";
import { followOverrides } from "./overrides.js";
import { compilePhysics } from "./physics.js";
import type { CaseSpec } from "./schema.js";
import type { Setting } from "./setting.js";
import { compileSource, type Source } from "./source.js";
import { Values } from "./values.js";

export interface CaseOptions {
  /** Values by dotted key, such as `{ "nodes.spacing": 0.02 }`. Null takes a key away. */
  readonly set?: Overrides;
}

/** More frames or gauge rows than these come from a typing error, and would fill a disk or the memory. */
const MAX_FRAMES = 1e5;
const MAX_GAUGE_ROWS = 1e7;

/** Two refinements give a third of the spacing in a plane, and a quarter on a line. */
const DEFAULT_LEVELS = 2;

/** Checks and compiles a case given as YAML, JSON or an object. `name` opens every message. */
export async function compileCase(
  source: string | object,
  name: string,
  options: CaseOptions,
  loader: Loader,
): Promise<Case> {
  const spec = readSpec(source, name, options.set);
  try {
    return followOverrides(await compileSpec(spec, loader), options.set);
  } catch (error) {
    throw inContext(name, error);
  }
}

/** Checks and compiles a case that names no files, given as YAML, JSON or an object. */
export function parseCase(source: string | object, options: CaseOptions = {}): Promise<Case> {
  return compileCase(source, "case", options, NO_FILES);
}

async function compileSpec({ variants, ...spec }: CaseSpec, loader: Loader): Promise<Case> {
  const setting = await compileSetting(spec, loader);
  const { domain, projection } = setting;
  const values = new Values(spec, setting, loader);
  if (spec.exact && projection?.isReprojected)
    throw new InputError(`exact: a solution is in metres, and ${projection.crs.name} is not`);
  const time = {
    end: values.positive("time.end", spec.time.end),
    step: values.positive("time.step", spec.time.step),
    cfl: spec.time.cfl,
  };
  if (time.step && time.cfl) throw new InputError("time: give cfl or step, not both");
  const interval = (key: "every" | "gaugeEvery" | "checkpointEvery", max: number): number | undefined => {
    const value = values.positive(`output.${key}`, spec.output[key]);
    if (value === undefined || time.end / value <= max) return value;
    throw new InputError(`output.${key}: ${value} s would give more than ${max.toLocaleString("en-US")} records`);
  };
  const output = {
    every: interval("every", MAX_FRAMES),
    gaugeEvery: interval("gaugeEvery", MAX_GAUGE_ROWS),
    checkpointEvery: interval("checkpointEvery", MAX_FRAMES),
    arrivalHeight: values.positive("output.arrivalHeight", spec.output.arrivalHeight),
    gauges: compileGauges(spec, setting),
    runup: await compileRegions(spec, setting, loader),
    wetDepth: values.positive("output.wetDepth", spec.output.wetDepth),
    fields: spec.output.fields,
    precision: spec.output.precision,
  };

  const { bed, exact } = await compileBedAndExact(spec, domain, values);
  const problem: Problem = {
    gravity: spec.gravity,
    domain,
    ...displaced(bed, await compileInitial(spec, values), await compileSource(spec, time.end, values)),
    toCase: projection?.isReprojected ? projection.toCase : undefined,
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
    georeference: georeferenceOf(setting, output.gauges),
    warnings: [...distortionWarnings(setting), ...values.warnings],
    variants,
    resolved: spec,
  };
}

/** The water rides on the bed as it is lifted, so dry land stays dry. A hump is added to the water alone. */
function displaced(
  bed: Field,
  initial: Flow<Field>,
  source?: Source,
): Pick<Problem, "bed" | "initial" | "bedMotion" | "seaLevel" | "undisturbedBed"> {
  if (!source) return { bed, initial };
  const { uplift, hump, motion } = source;
  const surface: Field = (x, y) => {
    const [level, elevation] = [initial.surface(x, y), bed(x, y)];
    return uplift(x, y) + level + (level > elevation ? hump(x, y) : 0);
  };
  return {
    bed: (x, y) => bed(x, y) + uplift(x, y),
    initial: { ...initial, surface },
    bedMotion: motion,
    seaLevel: initial.surface,
    undisturbedBed: bed,
  };
}

function georeferenceOf({ projection }: Setting, gauges: Case["output"]["gauges"]): Case["georeference"] {
  if (!projection) return undefined;
  const { crs, plane, distortion, isReprojected } = projection;
  return { name: crs.name, definition: crs.definition, plane, distortion, gauges: isReprojected ? gauges : undefined };
}

async function compileInitial({ initial }: CaseSpec, values: Values): Promise<Flow<Field>> {
  if (initial !== "exact") values.requireNoV("initial", initial);
  const compile = async (part: keyof Flow<Field>): Promise<Field> => {
    if (initial !== "exact" && !values.meansExact(initial[part])) return values.field(`initial.${part}`, initial[part]);
    const at = values.requireExact(initial === "exact" ? "initial" : `initial.${part}`)[part];
    return (x, y) => at(x, y, 0);
  };
  return { surface: await compile("surface"), ...values.turned(await compile("u"), await compile("v")) };
}

function compileAdapt({ adapt }: CaseSpec, values: Values): Case["adapt"] {
  if (adapt?.levels && adapt.spacing !== undefined) throw new InputError("adapt: give levels or spacing, not both");
  return (
    adapt && {
      ...adapt,
      levels: adapt.levels ?? DEFAULT_LEVELS,
      spacing: values.positive("adapt.spacing", adapt.spacing),
    }
  );
}
