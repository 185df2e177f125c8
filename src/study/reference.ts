/** Chooses what a study's runs are measured against. */
import { exactTruth, isSameTime, type Truth } from "../analysis/truth.js";
import { InputError } from "../errors.js";
import { openRun } from "../io/open-run.js";
import type { StoredRun } from "../io/read-run.js";
import type { Case } from "../problem/problem.js";
import type { Glimpse, Study, Trace } from "../report/findings.js";
import type { Variant } from "./plan.js";
import type { Outcome } from "./pool.js";
import { startOf, storedTruth } from "./stored-truth.js";

type Ended = Outcome & { readonly folder: string };

export interface Reference {
  /** What has to be run for it. */
  readonly runs: readonly Variant[];
  /** Takes how those ended, and the study's own finished runs. */
  open(ended: readonly Ended[], finished: readonly Ended[]): Promise<Judge>;
}

interface Judge {
  /** What it is, in words. */
  readonly label: string;
  readonly warnings: readonly string[];
  truthFor(description: Case, run: StoredRun): Promise<Truth | undefined>;
  /** Undefined unless all runs had the same truth. */
  trace(times: readonly number[]): Promise<(Trace & { readonly label: string }) | undefined>;
}

export async function referenceFor(
  kind: Study["kind"],
  base: Case,
  variants: readonly Variant[],
  asked?: string,
): Promise<Reference> {
  const { problem, measured } = base;
  const hasRecords =
    Boolean(measured?.runup) ||
    [measured?.gauges, measured?.regions, measured?.profiles].some((part) => Object.keys(part ?? {}).length > 0);
  // Records cannot show an order of convergence, and a sweep's runs are not of one case.
  const otherwise = kind === "sweep" || (kind === "compare" && hasRecords) ? "measured" : "finer";
  const chosen = asked ?? (problem.exact ? "exact" : otherwise);
  if (chosen === "exact" && !problem.exact) throw new InputError("reference: the case has no exact solution");
  if (asked === "measured" && !hasRecords) throw new InputError("reference: the case has no measured records");

  if (chosen === "exact") return { runs: [], open: (_, finished) => exactJudge(finished, kind === "sweep") };
  if (chosen === "measured")
    return { runs: [], open: async () => noJudge(hasRecords ? "the measured records" : "none") };
  if (chosen !== "finer") {
    const run = await openRun(chosen).catch((error) => {
      throw new InputError(`reference: expected exact, measured, finer or a run folder; ${error.message}`);
    });
    if (run.summary.status !== "done" || run.dimension !== problem.domain.dimension)
      throw new InputError(`reference: ${chosen} must be a finished run in ${problem.domain.dimension}D`);
    await requireSameGround(run, base, chosen);
    return { runs: [], open: () => runJudge(run, base, `the run ${chosen}`) };
  }

  if (kind === "sweep") throw new InputError("reference: a sweep's runs have no one finer run; give a run folder");
  const given = (base.resolved.nodes as { spacing?: number | string }).spacing;
  const finest = (variants.at(-1)?.settings.spacing as number | undefined) ?? given;
  if (finest === undefined)
    throw new InputError("reference: nodes from a file cannot be made finer; give a run folder");
  const spacing = typeof finest === "number" ? finest / 2 : `(${finest}) / 2`;
  const set = { method: "fpm", "nodes.spacing": spacing, "time.step": null };
  const label = `fpm at ${typeof spacing === "number" ? `a spacing of ${spacing} m` : "half the spacing"}`;
  return {
    runs: [{ name: "reference", label: `reference (${label})`, settings: {}, set }],
    open: async ([{ status, message, folder }]) =>
      status === "done"
        ? runJudge(await openRun(folder), base, label)
        : {
            ...noJudge("none"),
            warnings: [`warning: there are no errors, as the reference did not finish: ${message}`],
          },
  };
}

async function requireSameGround(run: StoredRun, { problem, time }: Case, name: string): Promise<void> {
  const { mesh } = await run.terrain();
  const { bounds } = problem.domain;
  const own = [Math.min, Math.max].flatMap((end) => [mesh.x, mesh.y].map((along) => along.reduce((a, b) => end(a, b))));
  const size = Math.max(bounds[2] - bounds[0], bounds[3] - bounds[1]);
  if (own.some((end, k) => Math.abs(end - bounds[k]) > 1e-3 * size))
    throw new InputError(`reference: ${name} is a run on another domain`);
  if (!isSameTime(run.summary.time, time.end))
    throw new InputError(`reference: ${name} ends at ${run.summary.time} s, and this case at ${time.end} s`);
}

const noJudge = (label: string): Judge => ({
  label,
  warnings: [],
  truthFor: async () => undefined,
  trace: async () => undefined,
});

async function traceOf(
  truth: Truth,
  times: readonly number[],
  gauges: Trace["gauges"],
): Promise<Trace & { label: string }> {
  const frames: Glimpse[] = [];
  for (const time of times) frames.push({ time, shoreline: (await truth.at(time))?.shoreline ?? [] });
  return { label: truth.label, reach: truth, frames, gauges, profiles: [] };
}

async function runJudge(run: StoredRun, base: Case, label: string): Promise<Judge> {
  const truth = await storedTruth(run, base, "reference");
  return {
    label,
    warnings: [],
    truthFor: async ({ time }) => (isSameTime(time.end, run.summary.time) ? truth : undefined),
    trace: async (times) => traceOf(truth, times, await run.gauges()),
  };
}

/** The solution's areas are taken on the finest cloud, unless each run may have a solution of its own. */
async function exactJudge(finished: readonly Ended[], isEachOwn: boolean): Promise<Judge> {
  const runs = isEachOwn ? [] : await Promise.all(finished.map(({ folder }) => openRun(folder)));
  const finest = runs.toSorted((a, b) => b.summary.nodes - a.summary.nodes)[0];
  let shared: Truth | undefined;
  return {
    label: "the exact solution",
    warnings: [],
    async truthFor(description, own) {
      const [{ exact }, run] = [description.problem, finest ?? own];
      const truth = shared ?? (exact && exactTruth(description, exact, await startOf(run, description), run.wetDepth));
      if (!isEachOwn) shared = truth;
      return truth;
    },
    trace: async (times) => shared && traceOf(shared, times, {}),
  };
}
