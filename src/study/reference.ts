/** Chooses what a study's runs are measured against. */
import { exactReference, isSameTime, type ReferenceSolution } from "../analysis/reference-solution.js";
import { InputError } from "../errors.js";
import { openRun } from "../io/open-run.js";
import type { StoredRun } from "../io/read-run.js";
import type { Case } from "../problem/problem.js";
import type { ShorelineFrame, Study, Trace } from "../report/findings.js";
import type { Outcome } from "./job.js";
import type { Variant } from "./plan.js";
import { startOf, storedReference } from "./stored-solution.js";

type Ended = Outcome & { readonly folder: string };

export interface Reference {
  /** What has to be run for it. */
  readonly runs: readonly Variant[];
  /** Takes how those ended, and the study's own finished runs. */
  open(ended: readonly Ended[], finished: readonly Ended[]): Promise<OpenReference>;
}

interface OpenReference {
  /** What it is, in words. */
  readonly label: string;
  readonly warnings: readonly string[];
  solutionFor(description: Case, run: StoredRun): Promise<ReferenceSolution | undefined>;
  /** Undefined unless all runs had the same reference solution. */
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

  if (chosen === "exact") return { runs: [], open: (_, finished) => openExactReference(finished, kind === "sweep") };
  if (chosen === "measured")
    return { runs: [], open: async () => noReference(hasRecords ? "the measured records" : "none") };
  if (chosen !== "finer") {
    const run = await openRun(chosen).catch((error) => {
      throw new InputError(`reference: expected exact, measured, finer or a run folder; ${error.message}`);
    });
    if (run.summary.status !== "done" || run.dimension !== problem.domain.dimension)
      throw new InputError(`reference: ${chosen} must be a finished run in ${problem.domain.dimension}D`);
    await requireSameTerrain(run, base, chosen);
    return { runs: [], open: () => openRunReference(run, base, `the run ${chosen}`) };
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
        ? openRunReference(await openRun(folder), base, label)
        : {
            ...noReference("none"),
            warnings: [`warning: there are no errors, as the reference did not finish: ${message}`],
          },
  };
}

async function requireSameTerrain(run: StoredRun, { problem, time }: Case, name: string): Promise<void> {
  const { mesh } = await run.terrain();
  const { bounds } = problem.domain;
  const own = [Math.min, Math.max].flatMap((end) => [mesh.x, mesh.y].map((along) => along.reduce((a, b) => end(a, b))));
  const size = Math.max(bounds[2] - bounds[0], bounds[3] - bounds[1]);
  if (own.some((end, k) => Math.abs(end - bounds[k]) > 1e-3 * size))
    throw new InputError(`reference: ${name} is a run on another domain`);
  if (!isSameTime(run.summary.time, time.end))
    throw new InputError(`reference: ${name} ends at ${run.summary.time} s, and this case at ${time.end} s`);
}

const noReference = (label: string): OpenReference => ({
  label,
  warnings: [],
  solutionFor: async () => undefined,
  trace: async () => undefined,
});

async function traceOf(
  solution: ReferenceSolution,
  times: readonly number[],
  gauges: Trace["gauges"],
): Promise<Trace & { label: string }> {
  const frames: ShorelineFrame[] = [];
  for (const time of times) frames.push({ time, shoreline: (await solution.at(time))?.shoreline ?? [] });
  return { label: solution.label, inundation: solution, frames, runup: solution.runupCurve, gauges, profiles: [] };
}

async function openRunReference(run: StoredRun, base: Case, label: string): Promise<OpenReference> {
  const solution = await storedReference(run, base, "reference");
  return {
    label,
    warnings: [],
    solutionFor: async ({ time }) => (isSameTime(time.end, run.summary.time) ? solution : undefined),
    trace: async (times) => traceOf(solution, times, await run.gauges()),
  };
}

/** The solution's areas are taken on the finest cloud, unless each run may have a solution of its own. */
async function openExactReference(finished: readonly Ended[], isEachOwn: boolean): Promise<OpenReference> {
  const runs = isEachOwn ? [] : await Promise.all(finished.map(({ folder }) => openRun(folder)));
  const finest = runs.toSorted((a, b) => b.summary.nodes - a.summary.nodes)[0];
  let shared: ReferenceSolution | undefined;
  return {
    label: "the exact solution",
    warnings: [],
    async solutionFor(description, own) {
      const [{ exact }, run] = [description.problem, finest ?? own];
      const solution =
        shared ?? (exact && exactReference(description, exact, await startOf(run, description), run.wetDepth));
      if (!isEachOwn) shared = solution;
      return solution;
    },
    trace: async (times) => shared && traceOf(shared, times, {}),
  };
}
