/**
 * What a case asks of its method. A method lists what it supports, and all else is refused, so a key that came after
 * the method was written can never be ignored.
 */
import { InputError } from "../errors.js";
import { type Case, isNoSlip } from "../problem/problem.js";
import { SOURCE_TERMS } from "../problem/sources/list.js";
import type { Method } from "./method.js";

/** `boundaries.TYPE` is a type of boundary, and `boundaries.KEY` one of its keys. */
export const BASIC_BOUNDARIES = ["wall", "open", "wave", "level", "discharge", "state", "piston"].map(
  (type) => `boundaries.${type}`,
);
export const INVISCID_SOURCES = ["friction.manning", "friction.chezy", "friction.linear", "coriolis", "wind"];

/** What a method that declares nothing supports. It never grows. */
export const RELEASED_KEYS: readonly string[] = [
  ...BASIC_BOUNDARIES,
  ...INVISCID_SOURCES,
  ...["boundaries.periodic", "boundaries.slip", "viscosity", "adapt", "output.fields", "bedMotion"],
];

/** By their parent, the keys that no method needs to know by name: they are compiled into what all are given, or observed from outside. */
const COMMON_KEYS: Readonly<Record<string, string>> = {
  "": "crs source gravity constants domain nodes bed initial boundaries friction method time output exact measured variants",
  nodes: "spacing layout jitter seed file data",
  source: "faults reference unit surface bed until",
  boundaries: "type surface u v rate velocity until",
  friction: "",
  wind: "stress velocity drag density",
  adapt: "indicators levels spacing tolerance every",
  time: "end cfl step",
  output: "every gaugeEvery gauges runup wetDepth checkpointEvery arrivalHeight precision",
};

interface Need {
  /** As `Method.supports` lists it, and where it stands in the case. */
  readonly key: string;
  readonly path: string;
  readonly lack?: string;
}

/** From the compiled case, since a program may have changed that, and a key that is 0 asks for nothing. */
function physicalNeeds({ problem, adapt, output }: Case): Need[] {
  const own = (key: string): Need => ({ key, path: key });
  return [
    ...SOURCE_TERMS.filter((term) => term.coefficients(problem)).map(({ key }) => own(key)),
    ...Object.entries(problem.boundaries).flatMap(([name, side]) => [
      { key: `boundaries.${side.type}`, path: `boundaries.${name}`, lack: `has no ${side.type} boundaries` },
      ...(isNoSlip(side) ? [{ key: "boundaries.slip", path: `boundaries.${name}.slip` }] : []),
    ]),
    ...(adapt ? [own("adapt")] : []),
    ...(output.fields ? [own("output.fields")] : []),
    ...(problem.bedMotion
      ? [{ key: "bedMotion", path: "source", lack: "cannot follow a bed that moves after t = 0" }]
      : []),
  ];
}

function laterKeys({ resolved = {} }: Case): Need[] {
  const keysOf = (value: unknown, parent: string, path: string): Need[] =>
    Object.entries(value ?? {})
      .filter(([name, given]) => given !== undefined && !COMMON_KEYS[parent].split(" ").includes(name))
      .map(([name]) => ({ key: parent ? `${parent}.${name}` : name, path: path ? `${path}.${name}` : name }));
  return Object.keys(COMMON_KEYS)
    .flatMap((parent) =>
      parent === "boundaries"
        ? Object.entries(resolved.boundaries ?? {}).flatMap(([name, side]) => keysOf(side, parent, `${parent}.${name}`))
        : keysOf(parent ? resolved[parent] : resolved, parent, parent),
    )
    .filter(({ key }) => !RELEASED_KEYS.includes(key));
}

const supports = (method: Method, key: string): boolean => (method.supports ?? RELEASED_KEYS).includes(key);

/** Names the first key that the method cannot follow, and those of `others` that can. */
export function requireSupport(description: Case, method: Method, others: readonly Method[]): void {
  const unmet = [...physicalNeeds(description), ...laterKeys(description)].find(({ key }) => !supports(method, key));
  if (!unmet) return;
  const able = others.filter((other) => supports(other, unmet.key)).map(({ name }) => name);
  const remedy = able.length > 0 ? `use ${able.join(" or ")}` : "leave it out";
  throw new InputError(`${unmet.path}: ${method.name} ${unmet.lack ?? "does not support it"}; ${remedy}`);
}
