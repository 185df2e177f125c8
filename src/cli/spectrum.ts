import { join, parse } from "node:path";
import { type Eigenvalue, findSpectrum } from "../analysis/spectrum.js";
import { within } from "../errors.js";
import type { SparseOperator } from "../operators/sparse.js";
import { type CaseFlags, loadWithFlags, unusedFolder } from "./common.js";
import { counted, tabulate } from "./report.js";

interface SpectrumFlags extends CaseFlags {
  readonly out?: string;
  readonly overwrite?: boolean;
}

function describeGrowth(eigenvalues: readonly Eigenvalue[]): string {
  const growing = eigenvalues.filter(({ growth }) => growth > 1 + 1e-9).length;
  const max = Math.max(...eigenvalues.map(({ growth }) => growth));
  return `${growing} of ${eigenvalues.length} modes grow; the largest factor a step is ${max.toFixed(6)}`;
}

function describeConditions({ conditions, repairs }: SparseOperator): string {
  const sorted = conditions.toSorted();
  const [median, worst] = [sorted[sorted.length >> 1], sorted[sorted.length - 1]].map((value) =>
    value.toExponential(1),
  );
  return `condition number ${median} in the median, ${worst} at worst; ${counted(repairs.length)} repairs`;
}

export async function spectrum(name: string, flags: SpectrumFlags): Promise<void> {
  // The plotting library is slow to load, and no other command needs it.
  const { requireNoSpectrum, writeSpectrum } = await import("../report/spectrum.js");
  let description = await loadWithFlags(name, flags);
  if (!flags.method && description.method.name === "fpm") {
    description = await loadWithFlags(name, { ...flags, method: "rbf-fd" });
  }
  const out = flags.out ?? unusedFolder(join("runs", `${parse(name).name}-spectrum`));
  if (!flags.overwrite) requireNoSpectrum(out);
  const found = within(name, () => findSpectrum(description));
  const { name: method, preset } = description.method;
  const title = `${parse(name).name}, ${method}${preset ? `:${preset}` : ""}`;
  writeSpectrum(out, found, title);
  const table = tabulate([
    ["without hyperviscosity", describeGrowth(found.bare)],
    ["with hyperviscosity", describeGrowth(found.damped)],
    ["derivative stencils", describeConditions(found.gradient)],
    ["hyperviscosity stencils", describeConditions(found.damping)],
  ]);
  console.error(`${title}: linearised on ${found.patchNodes} of ${counted(found.cloud.count)} nodes\n${table}`);
  console.error(`Results are in ${out}: spectrum.svg, spectrum.csv, conditions.csv.`);
}
