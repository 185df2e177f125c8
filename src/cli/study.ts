/** compare, converge and sweep. */
import { join, parse } from "node:path";
import { readSetting } from "../case/document.js";
import { InputError, RunError, within } from "../errors.js";
import { cellOf, columnsOf, describeReference, STATUS_WORDS } from "../report/columns.js";
import * as studies from "../study/index.js";
import {
  type CaseFlags,
  commandName,
  onInterrupt,
  quotedPath,
  settingsOf,
  unusedFolder,
  warnOfLauncher,
} from "./common.js";

interface StudyFlags extends CaseFlags {
  readonly out?: string;
  readonly overwrite?: boolean;
  readonly jobs?: string;
  readonly mpi?: boolean;
  readonly timeLimit?: string;
  readonly reference?: string;
  readonly methods?: string;
  readonly spacings?: string;
  readonly vary?: readonly string[];
}

/** Parts a list at the commas that are outside brackets and quotes. */
function itemsOf(list: string): string[] {
  const items = [""];
  let depth = 0;
  for (const [piece] of list.matchAll(/"[^"]*"|'[^']*'|./gs)) {
    depth += Number("([{".includes(piece)) - Number(")]}".includes(piece));
    if (piece === "," && depth === 0) items.push("");
    else items[items.length - 1] += piece;
  }
  return items.map((item) => item.trim()).filter(Boolean);
}

function numberOf(flag: string, text: string): number {
  if (text.trim() !== "" && Number.isFinite(Number(text))) return Number(text);
  throw new InputError(`${flag}: "${text}" is not a number`);
}

const methodsOf = ({ method, methods = method }: StudyFlags): string[] | undefined =>
  methods === undefined ? undefined : itemsOf(methods);

export const compare = (name: string, flags: StudyFlags): Promise<void> =>
  study("compare", name, flags, (options) => studies.compare(name, { ...options, methods: methodsOf(flags) }));

export const converge = (name: string, flags: StudyFlags): Promise<void> =>
  study("converge", name, flags, (options) => {
    const spacings = itemsOf(flags.spacings ?? "").map((item) => numberOf("--spacings", item));
    return studies.converge(name, { ...options, spacings, methods: methodsOf(flags) });
  });

export const sweep = (name: string, flags: StudyFlags): Promise<void> =>
  study("sweep", name, flags, (options) => {
    const vary = new Map<string, unknown[]>();
    for (const text of flags.vary ?? []) {
      const [, key, list] = text.match(/^\s*([^=\s]+)\s*=(.+)$/s) ?? [];
      if (key === undefined)
        throw new InputError(`--vary ${text}: expected KEY=A,B,C, as in friction.manning=0.01,0.02`);
      if (vary.has(key)) throw new InputError(`--vary ${key} is given twice; list all its values at once`);
      vary.set(
        key,
        within(`--vary ${key}`, () => itemsOf(list).map(readSetting)),
      );
    }
    return studies.sweep(name, { ...options, vary: Object.fromEntries(vary) });
  });

type RunStudy = (options: studies.StudyOptions) => Promise<studies.Study>;

async function study(kind: studies.Study["kind"], name: string, flags: StudyFlags, runStudy: RunStudy): Promise<void> {
  if (!flags.mpi) {
    warnOfLauncher();
    return lead(kind, name, flags, runStudy);
  }
  if (flags.jobs !== undefined) throw new InputError("--jobs: with --mpi each rank takes one run at a time");
  const { studyOnRanks } = await import("./mpi.js");
  return studyOnRanks((runners) => lead(kind, name, flags, (options) => runStudy({ ...options, runners })));
}

async function lead(kind: studies.Study["kind"], name: string, flags: StudyFlags, runStudy: RunStudy): Promise<void> {
  // A sweep is meant to be given again, to go on or with more values.
  const usual = join("runs", `${parse(name).name}-${kind}`);
  const out = flags.out ?? (kind === "sweep" ? usual : unusedFolder(usual));
  const { signal, release } = onInterrupt();
  let ended = 0;
  const result = await runStudy({
    out,
    set: settingsOf(flags),
    data: flags.data,
    overwrite: flags.overwrite,
    reference: flags.reference,
    jobs: flags.jobs === undefined ? undefined : numberOf("--jobs", flags.jobs),
    timeLimit: flags.timeLimit === undefined ? undefined : numberOf("--time-limit", flags.timeLimit),
    signal,
    onRun: ({ label, status, isReused, total }) =>
      console.error(`[${++ended}/${total}] ${label}: ${isReused ? "already there" : STATUS_WORDS[status] || "done"}`),
  }).finally(release);

  for (const warning of result.warnings) console.error(warning);
  console.log(tableOf(result));
  for (const { label, status, note } of result.rows) if (status === "done" && note) console.error(`${label}: ${note}`);
  const folders = result.rows.flatMap(({ status, folder }) =>
    status === "done" && folder ? [quotedPath(folder)] : [],
  );
  console.error(`${describeReference(result)} See ${join(out, "report.html")}; table.csv and figures/ lie beside it.`);
  if (folders.length > 0) console.error(`In 3D: ${commandName()} view ${folders.slice(0, 3).join(" ")}`);
  else if (result.rows.every(({ status }) => status === "refused"))
    throw new InputError("none of the runs applies to this case");
  else if (!signal.aborted) throw new RunError("none of the runs finished");
}

function tableOf(result: studies.Study): string {
  const columns = columnsOf(result, 2).filter(({ isMain }) => isMain);
  // Each head takes two lines, parted at its first comma.
  const heads = columns.map(({ head }) => head.split(/(?<=,) (.*)/));
  const lines = [
    ["", ...heads.map(([first, second]) => (second ? first : ""))],
    ["run", ...heads.map(([first, second]) => second ?? first)],
    ...result.rows.map((row) => [row.label, ...columns.map((column) => cellOf(row, column))]),
  ];
  const widths = lines[0].map((_, k) => Math.max(...lines.map((line) => line[k].length)));
  const padded = (line: string[]): string[] =>
    line.map((cell, k) => (k === 0 ? cell.padEnd(widths[k]) : cell.padStart(widths[k])));
  return lines
    .map((line, k) => {
      const { status = "done", note } = result.rows[k - 2] ?? {};
      return status === "done" ? padded(line).join("  ") : `${padded(line)[0]}  ${STATUS_WORDS[status]}: ${note}`;
    })
    .join("\n");
}
