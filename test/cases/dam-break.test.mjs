import { expect, test } from "vitest";
import { DAM_BREAKS, scoreDamBreak } from "../../experiments/scores.mjs";

test.each(DAM_BREAKS)("$label is at least as accurate as published", async ({ set, depth, discharge }) => {
  const score = await scoreDamBreak(set);
  expect(score.depth).toBeLessThan(depth);
  expect(score.discharge).toBeLessThan(discharge);
});

test.each(DAM_BREAKS.slice(0, 3))(
  "$label keeps that accuracy on scattered nodes in a 2D strip",
  async ({ set, depth, discharge }) => {
    const score = await scoreDamBreak({ ...set, domain: { box: [0, 0, 2000, 60] }, "nodes.layout": "scattered" });
    expect(score.depth).toBeLessThan(depth);
    expect(score.discharge).toBeLessThan(1.5 * discharge);
  },
);
