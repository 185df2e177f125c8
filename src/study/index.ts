/** Studies: one case, run several ways and measured alike. `source` is a case's file or a built-in case's name. */

import { nameOfMethod } from "../problem/problem.js";
import type { Study } from "../report/findings.js";
import type { Method } from "../solver/method.js";
import { byKeys, byMethod, bySpacing } from "./plan.js";
import { runStudy, type StudyOptions } from "./run-study.js";

export type { Study, StudyRow } from "../report/findings.js";
export type { StudyOptions } from "./run-study.js";

/** Several methods, or all, on the case's own spacing. */
export function compare(
  source: string,
  options: StudyOptions & { readonly methods?: readonly (string | Method)[] },
): Promise<Study> {
  return runStudy("compare", source, options, (base) => byMethod(base, options.methods ?? ["all"]));
}

/** Several spacings, with the case's own method unless others are given. */
export function converge(
  source: string,
  options: StudyOptions & { readonly spacings: readonly number[]; readonly methods?: readonly (string | Method)[] },
): Promise<Study> {
  return runStudy("converge", source, options, (base) =>
    bySpacing(byMethod(base, options.methods ?? [nameOfMethod(base.method)]), options.spacings),
  );
}

/** Every combination of the values of some keys, such as `{ "friction.manning": [0.01, 0.02] }`. */
export function sweep(
  source: string,
  options: StudyOptions & { readonly vary: Readonly<Record<string, readonly unknown[]>> },
): Promise<Study> {
  return runStudy("sweep", source, options, () => byKeys(options.vary));
}
