import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { compare, loadCase } from "strandline";

/** The rows of `strandline compare`, less the methods that do not apply. It needs the records that the case names. */
export async function compared(name, methods, set) {
  const { warnings } = await loadCase(name, { set });
  if (warnings.length > 0) throw new Error(warnings.join("\n"));
  const out = mkdtempSync(join(tmpdir(), "strandline-compare-"));
  try {
    return (await compare(name, { methods, set, out, jobs: 1 })).rows.filter(({ status }) => status !== "refused");
  } finally {
    rmSync(out, { recursive: true });
  }
}

/** A run that did not finish says so in its first cell. */
export const cellsOf = ({ status, values }, ...writers) =>
  writers.map((write, k) => (status === "done" ? write(values) : k === 0 ? status : ""));
