import type { Case } from "../problem/problem.js";
import type { Summary } from "./format.js";

const isKeys = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;

function firstChange(was: unknown, now: unknown, path: readonly string[]): string | undefined {
  if (!isKeys(was) || !isKeys(now)) {
    const written = (value: unknown): string =>
      value === undefined ? "not given" : JSON.stringify(value).slice(0, 60);
    return was === now ? undefined : `${path.join(".")} was ${written(was)}, and is now ${written(now)}`;
  }
  const keys = [...new Set([...Object.keys(was), ...Object.keys(now)])];
  return keys.map((key) => firstChange(was[key], now[key], [...path, key])).find(Boolean);
}

/** The first way in which a case differs from the one that a run was made from, in words; undefined if it does not. */
export function changeSince(summary: Summary, { resolved, inputs = {} }: Case): string | undefined {
  const file = Object.keys(inputs).find((name) => (summary.inputs?.[name] ?? inputs[name]) !== inputs[name]);
  const gauges = (keys: Summary["case"]): string =>
    `${Object.keys((keys.output as { gauges?: object })?.gauges ?? {})}`;
  return (
    firstChange(summary.case, JSON.parse(JSON.stringify(resolved)), []) ??
    (file && `${file} has changed`) ??
    (gauges(summary.case) === gauges(resolved) ? undefined : "output.gauges are in another order")
  );
}
