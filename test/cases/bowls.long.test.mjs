import { describe, expect, test } from "vitest";
import { BOWL_SPACINGS, scoreBowl } from "../../experiments/scores.mjs";

describe.each([
  ["planar-bowl", 10_000, 2.0e-2],
  ["planar-bowl", 40_000, 5.5e-3],
  ["radial-bowl", 10_000, 2.9e-2],
  ["radial-bowl", 40_000, 7.0e-3],
])("%s with %i nodes", (name, nodes, target) => {
  test("meets its error and shoreline, and within 1.5 times of that on scattered nodes", async () => {
    const spacing = BOWL_SPACINGS[nodes];
    const hex = await scoreBowl(name, { "nodes.spacing": spacing });
    const scattered = await scoreBowl(name, { "nodes.spacing": spacing, "nodes.layout": "scattered" });
    for (const score of [hex, scattered]) {
      expect(score.nodes).toBeLessThanOrEqual(nodes);
      // Still water would score perfectly after whole periods, so every frame counts.
      expect(score.worstError).toBeLessThan(target);
      expect(score.shoreline).toBeLessThan(0.5 * spacing);
      expect(score.volumeError).toBeLessThan(1e-12);
    }
    expect(scattered.error / hex.error).toBeLessThan(1.5);
    expect(scattered.steps / hex.steps).toBeLessThan(1.5);
  });
});
