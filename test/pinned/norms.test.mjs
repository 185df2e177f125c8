import { join } from "node:path";
import { expect, test } from "vitest";
import { methodNames } from "../../dist/index.js";
import { ROOT, readJson } from "../support/index.mjs";
import { normsOf, RUNS, solvePinned } from "./runs.mjs";

const PINNED = readJson(join(ROOT, "test/pinned/norms.json"));

/** Relative. It lets a change of round-off pass, and no change of a scheme. */
const TOLERANCE = 1e-6;

test("every method and preset has pinned norms", () => {
  expect(Object.keys(PINNED)).toEqual(Object.keys(RUNS));
  expect(Object.values(RUNS).map(([method]) => method)).toEqual(expect.arrayContaining([...methodNames]));
});

test.each(Object.keys(RUNS))("%s keeps its norms", async (name) => {
  const norms = normsOf(await solvePinned(RUNS[name]));
  for (const [key, pinned] of Object.entries(PINNED[name]))
    expect(Math.abs(norms[key] / pinned - 1), `${key} is ${norms[key]}, and was ${pinned}`).toBeLessThan(TOLERANCE);
});
