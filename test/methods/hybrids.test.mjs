// What every method that has a fall-back says about it.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { openRun, parseCase, runCase } from "../../dist/index.js";
import { readJson, scratch, solve, start, strandline, sum } from "../support/index.mjs";

const HYBRIDS = [
  { name: "rbf-fd" },
  { name: "rbf-fd", preset: "conservative" },
  { name: "rbf-fd", preset: "paper" },
  { name: "fpm", preset: "paper" },
];

const BASIN = {
  domain: { box: [0, 0, 4, 2] },
  nodes: { spacing: 0.1, layout: "grid" },
  bed: -0.5,
  initial: { surface: "0.001 * cos(pi * x / 4)" },
  time: { end: 0.3 },
};
const FLOOD = { ...BASIN, bed: "x < 3 ? -0.5 : 0.1 * x", initial: { surface: "x < 2.5 ? 0.6 : 0" } };

describe.each(HYBRIDS)("%j", (method) => {
  test("its shares are the means, over the steps, of those in its field", async () => {
    const simulation = await start({ ...FLOOD, method, output: { fields: ["scheme"] } });
    let total = 0;
    while (simulation.time < FLOOD.time.end) {
      simulation.step();
      const [{ scheme }, { depth }] = [simulation.fields(), simulation.water];
      const isWet = (node) => Number(depth[node] > simulation.wetDepth);
      total += sum(scheme, (own, node) => own * isWet(node)) / sum(depth, (_, node) => isWet(node));
    }
    expect(simulation.scheme.wet).toBeCloseTo(total / simulation.steps, 12);
    expect(simulation.scheme.wet).toBeGreaterThan(0.2);
    expect(simulation.scheme.wet).toBeLessThan(0.99);
  });

  test("without the fall-back it solves every node, walls and open sides too", async () => {
    const spec = { ...BASIN, boundaries: { east: "open" } };
    const [own, upwind] = [await solve({ ...spec, method: { ...method, fallback: false } }), await solve(spec)];
    expect(own.scheme).toEqual({ wet: 1, shore: null });
    const difference = Math.max(...own.water.depth.map((h, node) => Math.abs(h - upwind.water.depth[node])));
    expect(difference).toBeGreaterThan(0);
    expect(difference).toBeLessThan(1e-4);
  });
});

test.each(HYBRIDS.filter(({ name, preset }) => preset === "conservative" || name === "fpm"))(
  "%j without its fall-back stops at a shore, and says why",
  async (method) => {
    await expect(solve({ ...FLOOD, method: { ...method, fallback: false } })).rejects.toThrow(
      /t = 0 s, near .*method.fallback is false/,
    );
  },
);

test("a method that has no fall-back has no shares, and refuses the option", async () => {
  expect((await solve(BASIN)).scheme).toBeUndefined();
  await expect(start({ ...BASIN, method: { name: "fpm", fallback: false } })).rejects.toThrow("method.fallback");
});

test("the command says who solved what, and the folder keeps it", async () => {
  const cwd = scratch({ "flood.json": JSON.stringify({ ...FLOOD, method: "rbf-fd", output: { fields: ["scheme"] } }) });
  const { stderr } = strandline(cwd, "run", "flood.json", "--out", "out");
  expect(stderr).toMatch(/scheme +rbf-fd solved [\d.]+ % of the wet nodes and [\d.]+ % of the shore's; the upwind/);
  expect(Object.keys(readJson(join(cwd, "out/summary.json")).scheme)).toEqual(["wet", "shore"]);
  expect(new Set((await (await openRun(join(cwd, "out"))).water(-1)).fields.scheme)).toEqual(new Set([0, 1]));
});

const STEP_ON_A_BEACH = {
  domain: { box: [0, 0, 1000, 300] },
  nodes: { spacing: 30, layout: "scattered" },
  bed: "x / 70 - 10",
  initial: { surface: "x < 200 ? 0.5 : 0" },
  time: { end: 300 },
};

test("a preset that loses much of its water warns, and names itself", async () => {
  const { warnings } = await runCase(await parseCase({ ...STEP_ON_A_BEACH, method: "rbf-fd:paper" }), {
    out: scratch(),
  });
  expect(warnings.join()).toMatch(/% of the water was gained or lost\. The likely cause is the preset rbf-fd:paper/);
  expect(
    (await runCase(await parseCase({ ...STEP_ON_A_BEACH, method: "rbf-fd" }), { out: scratch() })).warnings,
  ).toBeUndefined();
});

test("a run that blows up without the fall-back blames that", async () => {
  const method = { name: "rbf-fd", preset: "paper", fallback: false };
  await expect(solve({ ...STEP_ON_A_BEACH, method })).rejects.toThrow("The likely cause is method.fallback: false");
});
