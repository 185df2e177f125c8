import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { DATA, largest, solveBuiltin } from "../support/index.mjs";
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
        const level = row[(time - 30) / 5];
        // The table has NaN on land.
        return Number.isNaN(level) ? 0 : Math.abs(water.bed[node] + water.depth[node] - level);
      };
      misfits.push(largest(table, misfit));
    };
    await solveBuiltin("simple-beach", {}, { onFrame });
    expect(misfits).toHaveLength(8);
    expect(largest(misfits)).toBeGreaterThan(0);
    // The profiles are linear offshore, which leaves a misfit of 2.3 % at any spacing.
    expect(largest(misfits)).toBeLessThan(0.03 * 0.0909);
  });
});
