import { expect, test } from "vitest";
import { scoreBowl } from "../../experiments/scores.mjs";

test.each([
  ["planar-bowl", 0.125],
  ["radial-bowl", 0.025],
])("%s runs up to Thacker's %f m", async (name, exact) => {
  expect(Math.abs((await scoreBowl(name, {})).runup / exact - 1)).toBeLessThan(0.03);
});
