import { expect, test } from "vitest";
import { loadCase, Simulation } from "../../dist/index.js";
import {
  BUMP_FLOWS,
  channelSections,
  depthError,
  reattachment,
  scoreBump,
  scoreObliqueJump,
  scoreTide,
  solveCase,
} from "../../experiments/channels.mjs";
import { largest, takeSteps } from "../support/index.mjs";

test.each(["fpm", "fpm:paper"])("%s follows Stoker in the paper's channel", async (method) => {
  expect(depthError(await solveCase("dam-break-channel", { method }))).toBeLessThan(0.015);
});

test("the tide converges at order 1.8 or better", async () => {
  const tiny = { "constants.amplitude": 1e-5 };
  expect(Math.log2((await scoreTide(25, tiny)) / (await scoreTide(100, tiny))) / 2).toBeGreaterThan(1.8);
});

test("the stream behind the step reattaches within 10 % of 3.95 m", async () => {
  expect(Math.abs(reattachment(await solveCase("backward-step")) / 3.95 - 1)).toBeLessThan(0.1);
});

test("the varying channel turns supercritical and back, and carries its discharge to 1 %", async () => {
  const sections = channelSections(await solveCase("varying-channel"));
  expect([0, 20, 38].map((k) => sections[k].froude > 1)).toEqual([false, true, false]);
  for (const { discharge } of sections) expect(Math.abs(discharge / 2000 - 1)).toBeLessThan(0.01);
});

test.each(["fpm", "fpm:paper"])("%s finds the oblique jump from about 400 nodes", async (method) => {
  const simulation = await solveCase("oblique-jump", { method, "time.end": 10 });
  const { depth, speed, angle } = scoreObliqueJump(simulation);
  expect(simulation.cloud.count / 400).toBeCloseTo(1, 0.7);
  expect(Math.max(Math.abs(depth / 1.5 - 1), Math.abs(speed / 7.956 - 1))).toBeLessThan(0.01);
  expect(Math.abs(angle - 30)).toBeLessThan(0.5);
});

test.each(Object.entries(BUMP_FLOWS))("the %s flow over a bump converges", async (name, flow) => {
  const [coarse, fine] = [await scoreBump(flow, 0.25), await scoreBump(flow, 0.0625)];
  expect(fine.error).toBeLessThan(coarse.error / (name === "jump" ? 4 : 12));
  if (name === "jump") expect(Math.abs(fine.jump - 11.666)).toBeLessThan(0.0625);
});

test("two runs of the varying channel that start 1e-13 m apart stay together", async () => {
  const depthsFrom = async (offset) => {
    const set = { "initial.surface": `bed + (2 * n / sqrt(0.01))^0.6 + ${offset} * sin(x + y)` };
    const simulation = new Simulation(await loadCase("varying-channel", { set }), { threads: 1 });
    takeSteps(simulation, 400);
    return simulation.water.depth;
  };
  const [first, second] = [await depthsFrom(0), await depthsFrom(1e-13)];
  const apart = largest(first, (depth, node) => Math.abs(depth - second[node]));
  expect(apart).toBeGreaterThan(0);
  expect(apart).toBeLessThan(1e-9);
});
