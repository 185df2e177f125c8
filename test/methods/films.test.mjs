import { expect, test } from "vitest";
import { largest, solve } from "../support/index.mjs";

test.each(["fpm", "rbf-fd", { name: "fpm", integrator: "ssp-rk2" }])(
  "no film runs away after a 0.5 m wave in a frictionless valley, with %o",
  async (method) => {
    const simulation = await solve({
      method,
      domain: { box: [0, 0, 690, 590] },
      nodes: { spacing: 25 },
      bed: "x / 87 - 4.9 - 1.8 * exp(-((y - 295) / 97)^2)",
      boundaries: { west: { type: "wave", surface: "0.5 * sech(t / 11 - 4)^2" } },
      time: { end: 600 },
    });
    // The particles of pfem reach 6.4 m/s.
    expect(Math.abs(largest(simulation.maxima().speed) / 6.4 - 1)).toBeLessThan(0.15);
  },
);

test("large-particle stops at a vertical bank on its moving grid, and not on a fixed one", async () => {
  const bank = (grid) => ({
    method: { name: "large-particle", grid },
    domain: { interval: [0, 20] },
    nodes: { spacing: 0.1 },
    bed: "x < 15 ? -1 + x / 14.5 : 1",
    initial: { surface: "0.1 * exp(-(x - 5)^2)" },
    time: { end: 20 },
  });
  await expect(solve(bank("moving"))).rejects.toThrow(/near x = 1[45].*vertical bank.*method.grid/);
  expect((await solve(bank("fixed"))).runup.max).toBeLessThan(0.3);
});
