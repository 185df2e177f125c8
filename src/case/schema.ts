/** The keys of a case and the shapes of their values. What they mean together is checked when the case is compiled. */
import { z } from "zod";
import { CATALOGUE } from "../exact/catalogue.js";
import type { Rule } from "../exact/parameters.js";
import { INDICATORS, MAX_LEVELS } from "../problem/problem.js";
import { suggest } from "./suggest.js";

/** An object that refuses unknown keys by name. */
function keys<Shape extends z.ZodRawShape>(shape: Shape) {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys" ? `unknown key; ${advise(issue.keys[0], Object.keys(shape))}` : undefined,
  });
}

/** Inside { }, YAML ends a value at a comma, and takes the rest of an expression for a key. */
const advise = (key: string, known: readonly string[]): string =>
  /[()]/.test(key) ? "an expression with a comma needs quotes around it" : suggest(key, known);

const formula = z.union([z.number(), z.string()], "expected a number or an expression");
const point = z.tuple([z.number(), z.number()], "expected a point [x, y]");
const ring = z.array(point, "expected a list of points [[x, y], ...]").min(3, "needs at least three points");
const box = z.tuple([z.number(), z.number(), z.number(), z.number()], "expected [xmin, ymin, xmax, ymax]");
const interval = z.tuple([z.number(), z.number()], "expected [a, b]");

const source = { file: z.string().optional(), data: z.string().optional() };
const column = z.union([z.int().min(1), z.string()], "expected a column's name or its number from 1").optional();
const orFile = <File extends z.ZodType>(file: File) =>
  z.union([z.number(), z.string(), file], "expected a number, an expression or { file: ... }");
const crs = z.union([z.string(), z.int()], "expected a code such as EPSG:4326").optional();
const map = {
  ...source,
  column,
  variable: z.union([z.string(), z.int().min(1)], "expected a variable's name or a band's number from 1").optional(),
  fill: z.union([z.boolean(), z.number()], "expected true or a number").optional(),
  crs,
};
const field = orFile(keys(map));
const series = orFile(keys({ ...source, column, shift: z.number().optional() }));
const elevationFile = keys({
  ...map,
  positive: z.enum(["up", "down"]).optional(),
  outside: z.literal("hold").optional(),
});
const layer = orFile(elevationFile);
const elevation = z.union(
  [z.number(), z.string(), elevationFile, z.array(layer).min(1)],
  "expected a number, an expression, { file: ... } or a list of these",
);

const until = formula.optional();
const BOUNDARY_TYPES = ["wall", "open", "wave", "level", "discharge", "state", "piston", "periodic"];
const boundary = z.preprocess(
  (value) => (typeof value === "string" ? { type: value } : value),
  z.discriminatedUnion(
    "type",
    [
      keys({ type: z.literal("wall"), slip: z.boolean().optional() }),
      keys({ type: z.enum(["open", "periodic"]) }),
      keys({ type: z.enum(["wave", "level"]), surface: series, until }),
      keys({ type: z.literal("discharge"), rate: series, until }),
      keys({ type: z.literal("piston"), velocity: series, until }),
      keys({ type: z.literal("state"), surface: series, u: series.default(0), v: series.default(0), until }),
    ],
    {
      error: ({ input }) => {
        const type = (input as { type?: unknown } | null)?.type;
        const problem = type === undefined ? "a boundary needs a type" : `there is no boundary type "${type}"`;
        return `${problem}; ${suggest(`${type}`, BOUNDARY_TYPES)}`;
      },
    },
  ),
);

const method = z.preprocess(
  (value) => {
    if (typeof value !== "string") return value;
    const [name, ...preset] = value.split(":");
    return preset.length > 0 ? { name, preset: preset.join(":") } : { name };
  },
  z.looseObject({ name: z.string().default("fpm"), preset: z.string().optional() }),
);

const shape = keys({
  ...source,
  interval: interval.optional(),
  box: box.optional(),
  polygon: ring.optional(),
  circle: z.tuple([z.number(), z.number(), z.number().positive()], "expected [x, y, radius]").optional(),
  holes: z.array(ring).optional(),
  edges: z.record(z.string(), z.union([z.int(), z.array(z.int())], "expected an edge's number or a list")).optional(),
});

/** Expressions, or a name and that solution's parameters. */
export interface ExactSpec {
  readonly name?: string;
  readonly when?: number | string;
  readonly surface?: number | string;
  readonly u?: number | string;
  readonly v?: number | string;
  readonly [parameter: string]: unknown;
}

function parameter([kind, byDefault]: Rule): z.ZodType {
  const value =
    kind === "point" ? z.tuple([formula, formula], "expected a point [x, y]") : kind === "series" ? field : formula;
  return byDefault === undefined ? value : value.optional();
}

const optional = formula.optional();
const exact: z.ZodType<ExactSpec> = z.discriminatedUnion(
  "name",
  [
    keys({ name: z.undefined().optional(), surface: optional, u: optional, v: optional, when: optional }),
    ...Object.entries(CATALOGUE).map(([name, { rules }]) => {
      const parameters = Object.entries(rules).map(([key, rule]) => [key, parameter(rule)] as const);
      return keys({ name: z.literal(name), ...Object.fromEntries(parameters), when: optional });
    }),
  ],
  {
    error: ({ input }) => {
      const name = (input as { name?: unknown } | null)?.name;
      if (name === undefined) return "expected { name: ... } or { surface: ... }";
      return `there is no exact solution "${name}"; ${suggest(`${name}`, Object.keys(CATALOGUE))}`;
    },
  },
);

const initial = z.union(
  [
    z.string().pipe(z.literal("exact", "expected exact, or keys such as surface")),
    keys({ surface: elevation.default(0), u: field.default(0), v: field.default(0) }),
  ],
  "expected exact, or keys such as surface",
);

const vector = z.union([z.array(field).min(1).max(2), field], "expected [x, y]");
const wind = keys({
  stress: vector.optional(),
  velocity: vector.optional(),
  drag: z.number().positive().optional(),
  density: z.number().positive().default(1000),
});

const someOf = <const Name extends string>(names: readonly Name[]) =>
  z.preprocess(
    (value) => (typeof value === "string" ? [value] : value),
    z.array(z.enum(names, `expected ${names.join(", ")}`)).min(1),
  );
const adapt = z.preprocess(
  (value) => (value === true ? {} : value === false ? undefined : value),
  keys({
    indicators: someOf(INDICATORS).default(["curvature", "shore"]),
    levels: z.int().min(1).max(MAX_LEVELS).optional(),
    spacing: formula.optional(),
    tolerance: z.number().positive().default(0.04),
    every: z.int().min(1).default(40),
  }).optional(),
);

const record = {
  ...source,
  column,
  scale: z.number().optional(),
  shift: z.number().optional(),
  stillUntil: z.number().optional(),
};
const accounts = z.preprocess(
  (value) => (typeof value === "number" ? [value] : value),
  z.array(z.number(), "expected a number or a list").min(1),
);
const gaugeRecord = keys(record);
const measured = keys({
  credit: z.string().optional(),
  window: interval.optional(),
  gauges: z.record(z.string(), gaugeRecord).default({}),
  profiles: z.array(keys({ time: z.number(), ...record })).default([]),
  runup: accounts.optional(),
  regions: z.record(z.string(), accounts).default({}),
});

export const faultSchema = keys({
  x: z.number(),
  y: z.number(),
  depth: z.number().min(0),
  strike: z.number(),
  dip: z.number().min(0).max(90),
  rake: z.number(),
  slip: z.number(),
  length: z.number().positive(),
  width: z.number().positive(),
  time: z.number().min(0).default(0),
  rise: z.number().min(0).default(0),
});
const waveSource = keys({
  faults: z.union([z.array(faultSchema).min(1), keys(source)], "expected a list of faults or { file: ... }").optional(),
  reference: z
    .preprocess(
      (value) =>
        typeof value === "string" ? value.toLowerCase().replace("center", "centre").replace(" ", "-") : value,
      z.enum(["top-centre", "centroid", "bottom-centre", "top-start", "bottom-start"]),
    )
    .optional(),
  unit: z.enum(["m", "km"]).optional(),
  surface: layer.optional(),
  bed: field.optional(),
  until,
});

export const caseSchema = keys({
  crs,
  source: waveSource.optional(),
  gravity: z.number().positive().default(9.81),
  constants: z.record(z.string(), formula).default({}),
  domain: shape,
  nodes: keys({
    spacing: formula.optional(),
    layout: z.enum(["grid", "hex", "scattered"]).optional(),
    jitter: z.number().optional(),
    seed: z.int().optional(),
    ...source,
  }),
  bed: elevation,
  initial: initial.prefault({}),
  boundaries: z.record(z.string(), boundary).default({}),
  friction: keys({ manning: field.default(0), chezy: field.optional(), linear: field.optional() }).prefault({}),
  coriolis: field.optional(),
  viscosity: field.optional(),
  wind: wind.optional(),
  adapt: adapt.optional(),
  method: method.prefault("fpm"),
  time: keys({ end: formula, cfl: z.number().positive().optional(), step: formula.optional() }),
  output: keys({
    every: formula.optional(),
    gaugeEvery: formula.optional(),
    gauges: z
      .record(z.string(), z.union([z.number(), z.array(z.number()).min(1).max(2)], "expected a point [x, y]"))
      .default({}),
    runup: z
      .record(z.string(), z.union([z.array(z.number()), ring, shape], "expected a box, an interval or a polygon"))
      .default({}),
    wetDepth: formula.optional(),
    fields: someOf([...INDICATORS, "scheme"]).optional(),
    precision: z.enum(["single", "double"], "expected single or double").optional(),
    checkpointEvery: formula.optional(),
    arrivalHeight: formula.optional(),
  }).prefault({}),
  exact: exact.optional(),
  measured: measured.optional(),
  variants: z.record(z.string(), z.record(z.string(), z.unknown(), "expected keys with their values")).optional(),
});

export type CaseSpec = z.output<typeof caseSchema>;
export type ShapeSpec = z.output<typeof shape>;
export type BoundarySpec = z.output<typeof boundary>;
export type FieldSpec = z.output<typeof layer>;
export type LayersSpec = z.output<typeof elevation>;
export type FaultSpec = z.output<typeof faultSchema>;
export type SourceSpec = z.output<typeof waveSource>;
export type SeriesSpec = z.output<typeof series>;
export type FileSpec = Exclude<FieldSpec, number | string>;
export type RecordSpec = z.output<typeof gaugeRecord>;
