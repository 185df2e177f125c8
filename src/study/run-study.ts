/** Runs the variants of a case, scores them, and writes the report. */
import { existsSync, mkdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, parse } from "node:path";
import { InputError, within } from "../errors.js";
import { inFolder, summaryIn } from "../io/folder-lock.js";
import { type LoadOptions, loadCase } from "../io/load-case.js";
import { openRun } from "../io/open-run.js";
import { changeSince } from "../io/same-case.js";
import { pluginSources } from "../methods/plugins.js";
import { findMethod } from "../methods/registry.js";
import { type Case, nameOfMethod } from "../problem/problem.js";
import type { Findings, Study, StudyRow } from "../report/findings.js";
import { VERSION } from "../version.generated.js";
import { type Outcome, runHere } from "./job.js";
import { withOrders } from "./orders.js";
import type { Settings, Variant } from "./plan.js";
import { mapConcurrently, type Runner, runJob } from "./pool.js";
import { type Reference, referenceFor } from "./reference.js";
import { type Score, scoreRun } from "./score.js";

export interface StudyOptions extends LoadOptions {
  /** The study's folder. Finished runs of the same case in it are not repeated. */
  readonly out: string;
  /** Replaces finished runs of another case. */
  readonly overwrite?: boolean;
  /** Runs at a time, each on one thread; as many as the cores if absent. */
  readonly jobs?: number;
  /** A run that takes more seconds is stopped. */
  readonly timeLimit?: number;
  /** `exact`, `measured`, `finer` or a run folder; the first of these that the case has if absent. */
  readonly reference?: string;
  readonly signal?: AbortSignal;
  /** @internal In place of `jobs` threads of this process. */
  readonly runners?: readonly Runner[];
  /** As each run ends, or is found to be there already. */
  onRun?(run: Outcome & { readonly label: string; readonly isReused: boolean; readonly total: number }): void;
}

/** Frames for a case that asks for none, as errors are taken frame by frame. */
const DEFAULT_FRAMES = 32;

export async function runStudy(
  kind: Study["kind"],
  source: string,
  options: StudyOptions,
  plan: (base: Case) => Variant[],
): Promise<Study> {
  if (typeof options?.out !== "string") throw new InputError("out: a study needs a folder");
  if ("method" in options)
    throw new InputError("method: a study takes methods, a list of names or of methods of your own");
  const { out, data, jobs = availableParallelism(), timeLimit, signal } = options;
  if (!Number.isInteger(jobs) || jobs < 1) throw new InputError(`jobs must be a whole number from 1, but is ${jobs}`);
  if (timeLimit !== undefined && !(timeLimit > 0 && timeLimit < 2e6))
    throw new InputError(`the time limit must be above 0 and under 2e6 seconds, but is ${timeLimit}`);
  const warnings = new Set<string>();
  const load = async (set: Settings): Promise<Case> => {
    const description = await loadCase(source, { data, set });
    for (const warning of description.warnings ?? []) warnings.add(warning);
    return description;
  };
  const base = await load(options.set ?? {});
  const variants = plan(base);
  const reference = await referenceFor(kind, base, variants, options.reference);

  // All is checked before anything is run.
  const entries: Entry[] = [];
  for (const variant of [...reference.runs, ...variants]) entries.push(await entryFor(variant, load, options));
  inFolder(out, () => mkdirSync(out, { recursive: true }));
  // A worker cannot be handed a plugin that has no file.
  const plugins = pluginSources();
  const { runners = plugins ? Array.from({ length: Math.min(jobs, entries.length) }, () => runJob) : [runHere] } =
    options;
  const outcomes = await mapConcurrently(entries, runners, async ({ variant, set, folder, resume, known }, runner) => {
    const outcome = known ?? (await runner({ source, set, data, plugins, out: folder, resume, timeLimit }, signal));
    options.onRun?.({ ...outcome, label: variant.label, isReused: known?.status === "done", total: entries.length });
    return outcome;
  });

  const ended = entries.map((entry, k) => ({ ...entry, ...outcomes[k] }));
  const findings = await scoreAll(ended, reference, load);
  const study = {
    kind,
    case: parse(source).name,
    version: VERSION,
    ...findings.study,
    warnings: [...warnings, ...findings.study.warnings],
  };
  const { writeReport } = await import("../report/write.js");
  inFolder(out, () => writeReport(out, { ...findings, study, base }));
  return study;
}

interface Entry {
  readonly variant: Variant;
  readonly set: Settings;
  readonly folder: string;
  readonly method: string;
  readonly resume?: boolean;
  /** If it need not be run. */
  readonly known?: Outcome;
}

async function entryFor(
  variant: Variant,
  load: (set: Settings) => Promise<Case>,
  options: StudyOptions,
): Promise<Entry> {
  const asked = { ...options.set, ...variant.set };
  const bare = await load(asked);
  const set = bare.output.every ? asked : { ...asked, "output.every": bare.time.end / DEFAULT_FRAMES };
  const description = bare.output.every ? bare : await load(set);
  const entry = { variant, set, folder: join(options.out, variant.name), method: nameOfMethod(description.method) };
  const method = within(variant.label, () => findMethod(description.method.name));
  try {
    method.check(description);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...entry, known: { status: "refused", message: error.message } };
  }
  const before = summaryIn(entry.folder);
  const change =
    before && (before.version === VERSION ? changeSince(before, description) : `it is of version ${before.version}`);
  if (before?.status !== "done") return { ...entry, resume: before && !change };
  if (!change) return { ...entry, known: { status: "done" } };
  if (options.overwrite) return entry;
  throw new InputError(
    `${entry.folder} holds another finished run: ${change}. Choose another --out, or replace it with --overwrite`,
  );
}

async function scoreAll(
  ended: readonly (Entry & Outcome)[],
  reference: Reference,
  load: (set: Settings) => Promise<Case>,
): Promise<Omit<Findings, "base" | "study"> & { study: Pick<Study, "reference" | "rows" | "warnings"> }> {
  const own = ended.slice(reference.runs.length);
  const opened = await reference.open(
    ended.slice(0, reference.runs.length),
    own.filter(({ status }) => status === "done"),
  );
  const rows: StudyRow[] = [];
  const traces = new Map<string, Score["trace"]>();
  for (const { variant, set, folder, method, status, message } of own) {
    const { name, label, series, settings } = variant;
    const row = { name, label, method, series, settings, status, note: message, values: {} };
    if (status !== "done") {
      rows.push({ ...row, folder: status !== "refused" && existsSync(folder) ? folder : undefined });
      continue;
    }
    const [run, description] = [await openRun(folder), await load(set)];
    const { values, trace, note } = await scoreRun(run, description, await opened.solutionFor(description, run));
    const numbers = Object.entries(values).filter((entry): entry is [string, number] => Number.isFinite(entry[1]));
    const notes = [run.summary.grid && `on ${run.summary.grid}`, note].filter(Boolean);
    rows.push({ ...row, folder, note: notes.join("; ") || undefined, values: Object.fromEntries(numbers) });
    if (traces.size < MAX_TRACES) traces.set(name, trace);
  }
  const times = [...traces.values()][0]?.frames.map(({ time }) => time) ?? [];
  return {
    study: { reference: opened.label, rows: withOrders(rows), warnings: opened.warnings },
    traces,
    reference: await opened.trace(times),
  };
}

/** A figure with more runs than this says nothing, and their shorelines would fill the memory. */
const MAX_TRACES = 80;
