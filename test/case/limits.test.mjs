import { expect, test } from "vitest";
import { parseCase } from "../../dist/index.js";
import { scratch, strandline } from "../support/index.mjs";

const LAKE = "domain: { box: [0, 0, 100, 100] }\nnodes: { spacing: 0.2 }\ntime: { end: 100 }\n";

test("aliases may be used freely, but not nested into billions", async () => {
  const gauges = Array.from({ length: 500 }, (_, k) => `    g${k}: *place`).join("\n");
  const { output } = await parseCase(`${LAKE}bed: -1\noutput:\n  gauges:\n    first: &place [1, 1]\n${gauges}`);
  expect(Object.keys(output.gauges)).toHaveLength(501);
  const nested = Array.from({ length: 12 }, (_, k) => `a${k + 1}: &a${k + 1} [${Array(9).fill(`*a${k}`)}]`);
  await expect(parseCase(["a0: &a0 [1]", ...nested].join("\n"))).rejects.toThrow("expanded more than 1000 times");
});

test.each([
  ["brackets", (count) => `${"(".repeat(count)}x${")".repeat(count)}`],
  ["terms", (count) => `x${" + x".repeat(count)}`],
])("an expression may have 300 %s, but not 100,000", async (_, formula) => {
  expect((await parseCase(`${LAKE}bed: ${formula(300)}`)).problem.bed(1, 0)).toBeGreaterThan(0);
  await expect(parseCase(`${LAKE}bed: ${formula(1e5)}`)).rejects.toThrow(/^case: bed: .* nested more than 1000 deep/);
});

test("frames that would fill any disk are refused before a folder is made", () => {
  const cwd = scratch({ "lake.yaml": `${LAKE}bed: -1\nmethod: pfem\noutput: { every: 0.001 }` });
  const { status, stderr } = strandline(cwd, "run", "lake.yaml", "--set", "nodes.spacing=0.25");
  expect([status, stderr]).toEqual([2, expect.stringMatching(/output.every: the frames would take 1.\d TB/)]);
});
