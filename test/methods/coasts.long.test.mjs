import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadCase, Simulation } from "../../dist/index.js";
import { largest, scratch, solve } from "../support/index.mjs";

describe.each(["fpm", "rbf-fd", "pfem"])("%s", (method) => {
  test.each(["hex", "grid", "scattered"])("gives the same result at UTM coordinates on %s nodes", async (layout) => {
    const beachAt = (x0, y0) =>
      solve({
        method,
        constants: { x0, y0 },
        domain: { box: [x0, y0, x0 + 60, y0 + 30] },
        nodes: { spacing: 1.3, layout },
        bed: "-2 + 0.05 * (x - x0) + 0.3 * cos((y - y0) / 7)",
        initial: { surface: "0.4 * exp(-((x - x0 - 15)^2 + (y - y0 - 12)^2) / 60)" },
        boundaries: { west: "open" },
        friction: { manning: 0.02 },
        time: { end: 20 },
      });
    const [near, far] = [await beachAt(0, 0), await beachAt(500_000, 4_500_000)];
    expect(near.runup.max).toBeGreaterThan(0.05);
    expect(Math.abs(far.runup.max / near.runup.max - 1)).toBeLessThan(0.01);
    if (method === "pfem") return;
    expect(largest(far.water.depth, (depth, node) => Math.abs(depth - near.water.depth[node]))).toBeLessThan(1e-6);
  });

  test.each(["hex", "scattered"])(
    "lets nothing through a wall thinner than the spacing of %s nodes",
    async (layout) => {
      // The wall ends on dry land, where the two basins' shores join.
      const xs = [0, 1.99, 1.99, 2.01, 2.01, 4, 4, 0];
      const polygon = xs.map((x, k) => [x, [0, 0, 2.6, 2.6, 0, 0, 3, 3][k]]);
      const { water } = await solve({
        method,
        domain: { polygon },
        nodes: { spacing: 0.12, layout },
        bed: "-0.5 + 0.3 * y",
        initial: { surface: "x < 2 ? 0.05 + 0.06 * exp(-5 * ((x - 1.4)^2 + (y - 0.6)^2)) : -0.1" },
        time: { end: 5 },
      });
      const { mesh, depth, u, v } = water;
      const inBasin = (isEast, measure) =>
        largest(depth, (h, i) => (mesh.x[i] > 2 === isEast && h > 0 ? measure(i) : 0));
      expect(inBasin(false, (i) => Math.hypot(u[i], v[i]))).toBeGreaterThan(1e-3);
      expect(inBasin(true, (i) => Math.hypot(u[i], v[i]) + Math.abs(water.bed[i] + depth[i] + 0.1))).toBeLessThan(
        1e-10,
      );
      expect(inBasin(true, (i) => depth[i])).toBeCloseTo(0.4, 9);
    },
  );

  test("merges duplicate nodes, counts them, and runs as without them", async () => {
    const rows = Array.from({ length: 21 * 11 }, (_, k) => `${(k % 21) / 5} ${Math.floor(k / 21) / 5}`);
    const spec = {
      method,
      domain: { box: [0, 0, 4, 2] },
      nodes: { file: "nodes.txt" },
      bed: "-0.5 + 0.2 * x",
      initial: { surface: "0.05 * exp(-x^2)" },
      time: { end: 2 },
    };
    const runOn = async (lines) => {
      const folder = scratch({ "case.json": JSON.stringify(spec), "nodes.txt": lines.join("\n") });
      const simulation = new Simulation(await loadCase(join(folder, "case.json")));
      await simulation.run();
      return simulation;
    };
    const [clean, doubled] = [await runOn(rows), await runOn([...rows, ...rows.slice(10, 50), "1.0000000001 1"])];
    expect([doubled.cloud.repairs.merged, doubled.cloud.count]).toEqual([41, 231]);
    expect(doubled.runup.max).toBeCloseTo(clean.runup.max, 9);
  });

  test.each([
    ["a line", { interval: [0, 20] }],
    ["a plane", { box: [0, 0, 20, 6] }],
  ])("keeps its step when a millimetre of water runs off a 5 m cliff, on %s", async (_, domain) => {
    const cliff = (film) =>
      solve({
        method,
        domain,
        nodes: { spacing: 0.4 },
        bed: "x < 10.1 ? -1 : 4",
        initial: { surface: `x < 10.1 ? 0 : ${4 + film}` },
        time: { end: 20 },
      });
    const [bare, wet] = [await cliff(0), await cliff(1e-3)];
    // Water that falls 4 m is three times as fast as the sea's waves.
    expect(wet.steps).toBeLessThan(4 * bare.steps);
    expect(wet.volume().relativeError).toBeLessThan(method === "rbf-fd" ? 1e-4 : 1e-12);
  });

  test.each([
    ["a line", { interval: [0, 30] }, "0.002 * x"],
    ["a valley", { box: [0, 0, 30, 8] }, "-0.01 * x + 0.05 * (y - 4)^2"],
    ["a level floor", { box: [0, 0, 30, 8] }, 0],
  ])("delivers a discharge onto the dry bed of %s", async (_, domain, bed) => {
    const boundaries = { west: { type: "discharge", rate: "0.5 * min(1, t / 2)" } };
    const simulation = await solve({
      method,
      domain,
      nodes: { spacing: 0.4 },
      bed,
      initial: { surface: -9 },
      boundaries,
      time: { end: 11 },
    });
    const { inflow, final } = simulation.volume();
    expect(inflow / 5).toBeCloseTo(1, 3);
    // rbf-fd does not keep volume where it meets the upwind scheme behind a front.
    expect(Math.abs(final / inflow - 1)).toBeLessThan(method === "rbf-fd" ? 5e-3 : 1e-12);
  });
});
