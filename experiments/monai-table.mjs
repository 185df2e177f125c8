import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { loadCase, runCase } from "strandline";
import { scoreMonai } from "./scores.mjs";
import { startTable } from "./table.mjs";

/** Runs Monai Valley with each set of overrides, and prints its scores under that set's label. */
export async function printMonai(variants) {
  const data = process.env.STRANDLINE_DATA;
  if (!data) return console.log("\nMonai Valley is left out: STRANDLINE_DATA is not set.");
  const addRow = startTable("cloud", "nodes", "gauge error 5 / 7 / 9, %", "peak error, %", "run-up, m", "volume error");
  const out = mkdtempSync(join(tmpdir(), "strandline-accuracy-"));
  for (const [label, set] of Object.entries(variants)) {
    const { nodes, volume } = await runCase(await loadCase("monai", { set }), { out, overwrite: true });
    const { gauges, runup } = scoreMonai(out, data);
    const percents = (key) => gauges.map((gauge) => (100 * gauge[key]).toFixed(1)).join(" / ");
    addRow(
      label,
      nodes.toLocaleString("en-US"),
      percents("error"),
      percents("peak"),
      runup.toFixed(3),
      volume.relativeError.toExponential(0),
    );
  }
  rmSync(out, { recursive: true });
}
