import { expect, test } from "vitest";
import { solveBuiltin } from "../support/index.mjs";
import { withData } from "../support/needs.mjs";

withData("rbf-fd:paper runs up its paper's beach within 5 % of 16.4 m, by itself", async () => {
  const { runup, scheme } = await solveBuiltin("brecht-beach");
  expect(Math.abs(runup.max / 16.4 - 1)).toBeLessThan(0.05);
  expect(Math.min(scheme.wet, scheme.shore)).toBeGreaterThan(0.95);
});

test("it carries the breaking wave of case C around the island", async () => {
  const { runup, scheme } = await solveBuiltin("brecht-island-c", {
    "domain.box": [7.56, 8, 19, 19.6],
    "time.end": 10,
  });
  expect(runup.regions.front.max / 0.18).toBeCloseTo(1, 0.3);
  expect(runup.regions.lee.max / 0.11).toBeCloseTo(1, 0.3);
  expect(scheme.wet).toBeGreaterThan(0.8);
});
