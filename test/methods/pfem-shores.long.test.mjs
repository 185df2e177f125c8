import { expect, test } from "vitest";
import { faultsOfCoast, SOLVERS } from "../../experiments/coast-checks.mjs";
import { largest, solve, sum } from "../support/index.mjs";

test("run-up at a curved cliff is near fpm's", async () => {
  const runupOf = async (method) => {
    const { runup } = await solve({
      method,
      domain: { box: [0, 0, 10560, 9900] },
      nodes: { spacing: 380 },
      bed: "x < 6320 + 555 * sin(y / 1470) ? -76 + x / 110 : 44",
      initial: { surface: "2.2 * exp(-((x - 2670)^2 + (y - 5920)^2) / 1450^2)" },
      time: { end: 800 },
    });
    return runup.max;
  };
  expect(Math.abs((await runupOf("pfem")) / (await runupOf("fpm")) - 1)).toBeLessThan(0.15);
});

test("run-up of a dam break at a cliff is no higher than the water, and far below the cliff's top", async () => {
  const simulation = await solve({
    method: "pfem",
    domain: { box: [0, 0, 6800, 4400] },
    nodes: { spacing: 225, layout: "grid" },
    bed: "x < 4330 + 310 * sin(y / 566) ? -60 + x / 380 : 32",
    initial: { surface: "x < 1430 ? 1.5 : -99" },
    friction: { manning: 0.025 },
    time: { end: 250 },
  });
  expect(simulation.runup.max).toBeGreaterThan(-10);
  expect(simulation.runup.max).toBeLessThan(Math.max(...simulation.highestSurface().filter(Number.isFinite)));
});

test.each(["hex", "grid"])(
  "gauges between buildings are flooded and then read the bed, on %s nodes",
  async (layout) => {
    const gauges = { front: [63, 20], beside: [67, 25], behind: [69.5, 20], corner: [63.5, 31] };
    const isBuilding =
      "x > 64 && x < 90 && x - 64 - 10 * floor((x - 64) / 10) < 4 && y - 8 - 10 * floor((y - 8) / 10) < 4";
    const simulation = await solve({
      method: "pfem",
      domain: { box: [0, 0, 100, 40] },
      nodes: { spacing: 2, layout },
      bed: `(x - 60) / 25 + (${isBuilding} ? 3 : 0)`,
      boundaries: { west: { type: "wave", surface: "0.6 * sech(t / 4 - 3)^2" } },
      friction: { manning: 0.02 },
      time: { end: 200 },
      output: { gauges, gaugeEvery: 2 },
    });
    for (const { name, surface } of simulation.gauges.records) {
      const bed = (gauges[name][0] - 60) / 25;
      expect(surface[0], name).toBeCloseTo(bed, 12);
      expect(largest(surface) - bed, name).toBeGreaterThan(0.3);
      expect(surface.at(-1) - bed, name).toBeLessThan(0.005);
    }
  },
);

test.each(["hex", "scattered"])("water flows down a winding channel two spacings wide, on %s nodes", async (layout) => {
  const speedIn = async (method) => {
    const { gauges } = await solve({
      method,
      domain: { box: [0, 0, 50, 20] },
      nodes: { spacing: 1, layout },
      bed: "-x / 200 + min(1.5, 0.5 * (y - 10 - 4 * sin(x / 8))^2)",
      initial: { surface: "x < 6 ? 0.5 : -1" },
      boundaries: { west: { type: "level", surface: 0.5 }, east: "open" },
      friction: { manning: 0.03 },
      time: { end: 150 },
      output: { gauges: { far: [40, 10 + 4 * Math.sin(5)] }, gaugeEvery: 2 },
    });
    return sum(gauges.records[0].u.slice(-25)) / 25;
  };
  expect(await speedIn("pfem")).toBeGreaterThan((await speedIn("fpm")) / 2);
});

test.each([
  [1, [0.02, 0.005]],
  [2, [0.06, 0.03]],
])("a wave on a current crosses periodic sides at second order, in %iD", async (dimension, spacings) => {
  const [phase, norm] = dimension === 1 ? ["x", 1] : ["(x + y)", Math.SQRT2];
  const wave = `1e-4 * sin(2 * pi * ${phase})`;
  const errors = [];
  for (const spacing of spacings) {
    const simulation = await solve({
      method: "pfem",
      gravity: 1,
      domain: dimension === 1 ? { interval: [0, 1] } : { box: [0, 0, 1, 1] },
      nodes: { spacing },
      bed: -1,
      initial: { surface: wave, u: `0.4 + ${wave} / ${norm}`, ...(dimension === 2 && { v: `${wave} / ${norm}` }) },
      boundaries: { default: "periodic" },
      time: { end: 1.3 },
    });
    const { mesh, depth } = simulation.water;
    const exact = (i) => 1 + 1e-4 * Math.sin(2 * Math.PI * (mesh.x[i] + mesh.y[i] - (norm + 0.4) * 1.3));
    errors.push(sum(depth, (h, i) => mesh.area[i] * Math.abs(h - exact(i))));
    expect(simulation.volume().relativeError).toBeLessThan(1e-12);
  }
  expect(Math.log(errors[0] / errors[1]) / Math.log(spacings[0] / spacings[1])).toBeGreaterThan(1.7);
});

// Stranded particles set the run-up on all but the last, where an edit under a cliff raised a mound of water.
test.each([62, 144, 152, 175, 192, 186, 866, 1326])("random coast %i keeps to its limits", async (seed) => {
  expect(await faultsOfCoast(seed, SOLVERS.pfem)).toEqual([]);
});
