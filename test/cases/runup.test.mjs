import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadCase, runCase } from "../../dist/index.js";
import { scoreMonai } from "../../experiments/scores.mjs";
import { DATA, largest, scratch, solveBuiltin } from "../support/index.mjs";
import { withData } from "../support/needs.mjs";

test("the solitary wave runs up the simple beach within 3 % of 0.0909", async () => {
  const { runup } = await solveBuiltin("simple-beach");
  expect(Math.abs(runup.max / 0.0909 - 1)).toBeLessThan(0.03);
  expect(runup.time).toBeCloseTo(55, -0.6);
});

withData.suite("against published records", () => {
  test("the simple beach follows Synolakis' profiles to 3 % of the run-up", async () => {
    const lines = readFileSync(join(DATA, "simple_beach/canonical_profiles.txt"), "utf8").trim().split("\n");
    const table = lines.slice(5).map((line) => line.trim().split(/\s+/).map(Number));
    const misfits = [];
    const onFrame = ({ time, water }) => {
      if (time < 35 || time > 70) return;
      const misfit = (row) => {
        const node = Math.round((row[0] + 5) / 0.025);
        return Math.abs(water.bed[node] + water.depth[node] - row[(time - 30) / 5]) || 0;
      };
      misfits.push(largest(table, misfit));
    };
    await solveBuiltin("simple-beach", {}, { onFrame });
    expect(misfits).toHaveLength(8);
    expect(largest(misfits)).toBeGreaterThan(0);
    // The profiles are linear offshore, which leaves a misfit of 2.3 % at any spacing.
    expect(largest(misfits)).toBeLessThan(0.03 * 0.0909);
  });

  test.each([
    ["monai", 12_000, 16_000],
    ["monai-adaptive", 12_000, 45_000],
  ])("%s, from its unedited files, meets the Monai scores", async (name, fewest, most) => {
    const out = scratch();
    const summary = await runCase(await loadCase(name), { out, threads: 1 });
    const { gauges, runup } = scoreMonai(out, DATA);
    expect(summary.nodes).toBeGreaterThan(fewest);
    expect(summary.nodes).toBeLessThan(most);
    expect(summary.volume.relativeError).toBeLessThan(1e-12);
    expect(largest(gauges, ({ error }) => error)).toBeLessThan(0.095);
    expect(largest(gauges, ({ peak }) => Math.abs(peak))).toBeLessThan(0.06);
    expect(runup).toBeGreaterThan(0.08);
    expect(runup).toBeLessThan(0.105);
  });
});
