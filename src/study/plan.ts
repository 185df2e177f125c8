/** Which runs a study is made of. */

import { suggest } from "../case/suggest.js";
import { InputError } from "../errors.js";
import { usePlugin } from "../methods/plugins.js";
import { knownMethodNames } from "../methods/registry.js";
import { type Case, nameOfMethod } from "../problem/problem.js";
import { written } from "../report/findings.js";
import type { Method } from "../solver/method.js";

export type Settings = Readonly<Record<string, unknown>>;

export interface Variant {
  /** Of its folder. */
  readonly name: string;
  /** What sets it apart, for a person. */
  readonly label: string;
  /** The same, as values for the table. */
  readonly settings: Settings;
  readonly set: Settings;
  /** See `StudyRow.series`. */
  readonly series?: string;
}

/** More than these come from a typing error, and would fill a disk. */
const MAX_RUNS = 10_000;

function requireDistinct(what: string, values: readonly unknown[]): void {
  if (!Array.isArray(values) || values.length === 0) throw new InputError(`${what}: give a list of at least one value`);
  const twice = values.map(written).find((value, k, all) => all.indexOf(value) < k);
  if (twice !== undefined) throw new InputError(`${what}: ${twice} is there twice`);
}

/** By the names of methods or the labels of the case's variants. The case's own method keeps its options. */
export function byMethod(base: Case, given: readonly (string | Method)[]): Variant[] {
  const methods = Array.isArray(given) ? given.map(nameOf) : [];
  requireDistinct("methods", methods);
  const { variants = {} } = base;
  const taken = Object.keys(variants).find((label) => ["all", "reference", ...knownMethodNames()].includes(label));
  if (taken) throw new InputError(`variants.${taken}: that name is taken; choose another label`);
  const known = [...knownMethodNames(), ...Object.keys(variants)];
  return methods
    .flatMap((method) => (method === "all" ? known : [method]))
    .filter((method, k, all) => all.indexOf(method) === k)
    .map((label) => {
      if (!known.includes(label))
        throw new InputError(`methods: there is no method "${label}"; ${suggest(label, known)}`);
      if (Object.hasOwn(variants, label))
        return { name: folderName(label), label, series: label, settings: {}, set: variants[label] };
      const set = label === nameOfMethod(base.method) ? {} : { method: label };
      return { name: label.replace(":", "-"), label, settings: {}, set };
    });
}

function nameOf(method: string | Method): string {
  if (typeof method === "string") return method;
  usePlugin({ methods: [method] });
  return method.name;
}

/** Coarsest first. */
export function bySpacing(variants: readonly Variant[], spacings: readonly number[]): Variant[] {
  requireDistinct("spacings", spacings);
  const bad = spacings.find((spacing) => !(typeof spacing === "number" && spacing > 0 && spacing < Infinity));
  if (bad !== undefined) throw new InputError(`spacings: each must be a number above 0, but one is ${bad}`);
  return variants.flatMap(({ name, label, series, set }) =>
    spacings
      .toSorted((a, b) => b - a)
      .map((spacing) => ({
        name: `${name}-${spacing}`,
        label: `${label}, ${spacing} m`,
        settings: { spacing },
        series,
        set: { ...set, "nodes.spacing": spacing },
      })),
  );
}

/** Every combination, with the last key changing fastest. */
export function byKeys(vary: Readonly<Record<string, readonly unknown[]>>): Variant[] {
  const keys = Object.entries(vary ?? {});
  if (keys.length === 0) throw new InputError("vary: give at least one key with its values");
  for (const [key, values] of keys) requireDistinct(key, values);
  const count = keys.reduce((product, [, values]) => product * values.length, 1);
  if (count > MAX_RUNS) throw new InputError(`vary: that is ${count} runs, and a sweep takes ${MAX_RUNS} at most`);
  const combinations = keys.reduce<Settings[]>(
    (all, [key, values]) => all.flatMap((set) => values.map((value) => ({ ...set, [key]: value }))),
    [{}],
  );
  return combinations.map((set) => {
    const parts = Object.entries(set).map(([key, value]) => `${key}=${written(value)}`);
    const series =
      "nodes.spacing" in set
        ? parts.filter((part) => !part.startsWith("nodes.spacing=")).join(", ") || undefined
        : undefined;
    return { name: folderName(parts.join(",")), label: parts.join(", "), series, settings: set, set };
  });
}

/** A name that every file system takes, and that stays the same from sweep to sweep. Where it loses something, a hash tells it apart. */
function folderName(text: string): string {
  const plain = text.replace(/[^\w=,.+-]+/g, "_").slice(0, 100);
  if (plain === text && /[^.]$/.test(text)) return text;
  const hash = [...text].reduce((sum, letter) => Math.imul(sum ^ (letter.codePointAt(0) ?? 0), 16777619), 2166136261);
  return `${plain}-${(hash >>> 0).toString(36)}`;
}
