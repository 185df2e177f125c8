/** What each parameter of a solution may be. Every message opens with the parameter's name. */
import { InputError, requireKnownKeys } from "../errors.js";

export type Point = readonly [x: number, y: number];

const isNumber = (value: unknown): value is number => Number.isFinite(value);

const KINDS = {
  number: ["a number", isNumber],
  positive: ["above 0", (value) => isNumber(value) && value > 0],
  nonnegative: ["0 or more", (value) => isNumber(value) && value >= 0],
  nonzero: ["a number other than 0", (value) => isNumber(value) && value !== 0],
  point: ["a point [x, y]", (value) => Array.isArray(value) && value.length === 2 && value.every(isNumber)],
  series: ["a function of time", (value) => typeof value === "function"],
} satisfies Record<string, [string, (value: unknown) => boolean]>;

/** A parameter without a default is required. */
export type Rule = readonly [kind: keyof typeof KINDS, byDefault?: number | Point];

export interface WithGravity {
  /** In m/s²; 9.81 by default. */
  readonly gravity?: number;
}

export type Rules<Parameters> = Readonly<Record<Exclude<keyof Parameters, "gravity">, Rule>>;

const GRAVITY: Rule = ["positive", 9.81];

export function refuse(parameter: string, reason: string): never {
  throw new InputError(`${parameter}: ${reason}`);
}

export function readParameters<Parameters extends WithGravity>(
  given: Parameters,
  rules: Rules<Parameters>,
): Required<Parameters> {
  const all: Record<string, Rule> = { ...rules, gravity: GRAVITY };
  const values: Record<string, unknown> = Object.fromEntries(Object.entries(given ?? {}));
  requireKnownKeys(values, Object.keys(all));
  for (const [name, [kind, byDefault]] of Object.entries(all)) {
    const [expected, isAllowed] = KINDS[kind];
    const value = values[name] ?? byDefault ?? refuse(name, "this parameter is required");
    const written = typeof value === "number" ? value : JSON.stringify(value);
    if (!isAllowed(value)) refuse(name, `must be ${expected}, but is ${written}`);
    values[name] = value;
  }
  return values as Required<Parameters>;
}
