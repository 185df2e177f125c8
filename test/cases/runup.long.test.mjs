import { expect } from "vitest";
import { loadCase, runCase } from "../../dist/index.js";
import { scoreMonai, UNIFORM_MONAI } from "../../experiments/scores.mjs";
import { DATA, largest, scratch } from "../support/index.mjs";
import { withData } from "../support/needs.mjs";

withData.each([
  ["monai", UNIFORM_MONAI, 90_000, 100_000],
  ["monai", {}, 12_000, 16_000],
  ["monai-adaptive", {}, 12_000, 45_000],
])("%s with %j, from its unedited files, meets the Monai scores", async (name, set, fewest, most) => {
  const out = scratch();
  const summary = await runCase(await loadCase(name, { set }), { out, threads: 1 });
  const { gauges, runup } = scoreMonai(out, DATA);
  expect(summary.nodes).toBeGreaterThan(fewest);
  expect(summary.nodes).toBeLessThan(most);
  expect(summary.volume.relativeError).toBeLessThan(1e-12);
  expect(largest(gauges, ({ error }) => error)).toBeLessThan(0.095);
  expect(largest(gauges, ({ peak }) => Math.abs(peak))).toBeLessThan(0.06);
  expect(runup).toBeGreaterThan(0.08);
  expect(runup).toBeLessThan(0.105);
});
