import { describe, expect, test } from "vitest";
import { growthOfRipple, LAKES } from "./ripples.mjs";

/** Over the second thousand steps. Most ripples still fade then; the manual names the slow growth that is left. */
const MAX_GROWTH = 1.05;

const SCHEMES = [{}, { degree: 4 }, { preset: "conservative" }];

describe.each(SCHEMES)("a ripple of 1e-9 dies down with %j", (options) => {
  test.each(Object.keys(LAKES))("in %s", async (lake) => {
    const [halfWay, end] = await growthOfRipple(LAKES[lake], options, 2000);
    expect(end).toBeLessThan(0.5);
    expect(end / halfWay).toBeLessThan(MAX_GROWTH);
  });
});

test.each([...[3, 5, 6].map((degree) => [degree, "a channel of a grid"]), [6, "a round basin"]])(
  "it does not grow at degree %i in %s",
  async (degree, lake) => {
    const [halfWay, end] = await growthOfRipple(LAKES[lake], { degree }, 1500);
    expect(Math.max(halfWay, end / halfWay)).toBeLessThan(MAX_GROWTH);
  },
);
