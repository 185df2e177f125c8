import { describe, expect, test } from "vitest";
import { largest, solve, start, sum, surfaceError, takeSteps, topSpeed } from "../support/index.mjs";

const C = Math.sqrt(9.81);
const HUMP = "0.01 * exp(-((x - 50) / 6)^2)";

describe.each([
  ["1D", { interval: [0, 100] }, { spacing: 0.25 }, 1],
  ["2D", { box: [0, 0, 100, 4] }, { spacing: 0.4, layout: "scattered" }, 4],
])("in %s", (_, domain, nodes, width) => {
  const channel = async (keys, end) => {
    const simulation = await solve({ domain, nodes, bed: -1, time: { end }, ...keys });
    expect(simulation.volume().relativeError).toBeLessThan(1e-12);
    return simulation;
  };
  const pulse = { initial: { surface: HUMP, u: `${C} * ${HUMP}` } };
  const humpAt50 = (sign) => (x) => sign * 0.01 * Math.exp(-(((x - 50) / 6) ** 2));

  test("a wall sends a wave back upright", async () => {
    const tiny = { initial: { surface: `${HUMP} / 100`, u: `${C} * ${HUMP} / 100` } };
    expect(surfaceError(await channel(tiny, 100 / C), humpAt50(0.01))).toBeLessThan(3e-6);
  });

  test("a level sends it back upside down", async () => {
    const keys = {
      initial: { surface: `${HUMP} / 100`, u: `${C} * ${HUMP} / 100` },
      boundaries: { east: { type: "level", surface: 0 } },
    };
    expect(surfaceError(await channel(keys, 100 / C), humpAt50(-0.01))).toBeLessThan(3e-6);
  });

  test.each(["open", { type: "wave", surface: 0 }, { type: "level", surface: 0, until: 1 }])(
    "%j lets it out",
    async (east) => {
      const simulation = await channel({ ...pulse, boundaries: { west: "open", east } }, 100 / C);
      expect(surfaceError(simulation, () => 0)).toBeLessThan(2e-5);
      expect(simulation.volume().inflow / width).toBeCloseTo(-0.06 * Math.sqrt(Math.PI), 3);
    },
  );

  test("a wave comes in at its height", async () => {
    const west = { type: "wave", surface: `1e-4 * exp(-((${C} * t - 25) / 6)^2)` };
    expect(surfaceError(await channel({ boundaries: { west } }, 75 / C), humpAt50(0.01))).toBeLessThan(2e-6);
  });

  test("a periodic wave comes round again", async () => {
    const keys = {
      initial: { surface: `${HUMP} / 100`, u: `${C} * ${HUMP} / 100` },
      boundaries: { west: "periodic", east: "periodic" },
    };
    expect(surfaceError(await channel(keys, 100 / C), humpAt50(0.01))).toBeLessThan(3e-6);
  });

  test("a bore leaves through an open boundary without an echo", async () => {
    const keys = { initial: { surface: "x < 80 ? 0 : -0.8" }, boundaries: { default: "wall", east: "open" } };
    const { mesh, depth } = (await channel(keys, 16)).water;
    // An echo spans the channel. The eddies that a bore leaves beside a wall on scattered nodes do not.
    for (let from = 82; from < 100; from += 2) {
      const inside = depth.filter((_, i) => mesh.x[i] > from && mesh.x[i] <= from + 2);
      expect(Math.abs(sum(inside) / inside.length - 0.507871)).toBeLessThan(3e-3);
    }
    expect(largest(depth, (h, i) => (mesh.x[i] > 82 ? Math.abs(h - 0.507871) : 0))).toBeLessThan(7e-3);
  });

  test("a supercritical state sweeps a dry channel", async () => {
    const boundaries = { west: { type: "state", surface: -0.5, u: 5 }, east: "open" };
    const simulation = await channel({ initial: { surface: -2 }, boundaries }, 70);
    expect(surfaceError(simulation, () => -0.5)).toBeLessThan(1e-6);
    expect(topSpeed(simulation)).toBeCloseTo(5, 5);
  });

  test.each([
    ["wet", 0],
    ["dry", -2],
  ])("a discharge delivers its volume onto a %s bed, and stops at until", async (_, surface) => {
    const west = { type: "discharge", rate: "t < 10 ? 0 : 0.05 * (t - 10)" };
    expect((await channel({ initial: { surface }, boundaries: { west } }, 20)).volume().inflow).toBeCloseTo(2.5, 4);
    const early = await channel(
      { initial: { surface }, boundaries: { west: { type: "discharge", rate: 0.5, until: 3.3 } } },
      3.301,
    );
    expect(early.volume().inflow).toBeCloseTo(1.65, 3);
  });

  test("a rising level floods a dry slope", async () => {
    const keys = { bed: "x / 100", initial: { surface: -1 }, friction: { manning: 0.05 } };
    const west = { type: "level", surface: "min(0.5, t / 400 - 0.1)" };
    const simulation = await channel({ ...keys, boundaries: { west } }, 900);
    expect(simulation.volume().final / width / 12.5).toBeCloseTo(1, 1);
  });

  test("an outflow takes no more than there is", async () => {
    const simulation = await channel({ boundaries: { east: { type: "discharge", rate: -100 } } }, 20);
    // Ritter's discharge at the dam.
    expect(simulation.volume().inflow / width / 20 / ((-8 / 27) * C)).toBeCloseTo(1, 1);
  });
});

test("a discharge into a dry valley enters at its bottom", async () => {
  const simulation = await solve({
    domain: { box: [0, 0, 20, 10] },
    nodes: { spacing: 0.3 },
    bed: "0.5 * abs(y - 5) - 0.01 * x",
    initial: { surface: -5 },
    boundaries: { west: { type: "discharge", rate: 0.5 } },
    time: { end: 5 },
  });
  expect(simulation.volume().final).toBeCloseTo(2.5, 10);
  expect(largest(simulation.maxima().depth, (h, i) => (Math.abs(simulation.cloud.y[i] - 5) > 2 ? h : 0))).toBe(0);
});

test("steady flow over a bump finds Bernoulli's depth at the crest", async () => {
  const { water } = await solve({
    domain: { interval: [0, 25] },
    nodes: { spacing: 0.1 },
    bed: "max(0, 0.2 - 0.05 * (x - 10)^2)",
    initial: { surface: 2 },
    boundaries: { west: { type: "discharge", rate: 4.42 }, east: { type: "level", surface: 2 } },
    time: { end: 300 },
  });
  expect(water.depth[100]).toBeCloseTo(1.707347, 3);
  expect(water.depth[200] * water.u[200]).toBeCloseTo(4.42, 4);
});

test("two basins behind a wall much thinner than the spacing exchange nothing", async () => {
  const simulation = await solve({
    domain: {
      polygon: [
        [0, 0],
        [1, 0],
        [1, 0.9],
        [1.001, 0.9],
        [1.001, 0],
        [2, 0],
        [2, 1],
        [0, 1],
      ],
    },
    nodes: { spacing: 0.05, layout: "scattered" },
    bed: "y > 0.7 ? 2 : 0",
    initial: { surface: "x < 1.0005 ? 1 + 0.2 * x : 0.3" },
    time: { end: 2 },
  });
  const { mesh, depth } = simulation.water;
  expect(largest(depth, (h, i) => (mesh.x[i] > 1.0005 && mesh.y[i] < 0.7 ? Math.abs(h - 0.3) : 0))).toBeLessThan(1e-13);
  expect(topSpeed(simulation)).toBeGreaterThan(0.01);
});

describe.each([
  ["a line", { interval: [0, 20] }, "grid"],
  ["a grid", { box: [0, 0, 14, 9] }, "grid"],
  ["hexagonal nodes", { box: [0, 0, 14, 9] }, "hex"],
  ["scattered nodes", { box: [0, 0, 14, 9] }, "scattered"],
  [
    "a thin wedge",
    {
      polygon: [
        [0, 0],
        [30, 2],
        [0, 5],
      ],
    },
    "scattered",
  ],
])("on %s", (_, domain, layout) => {
  test.each([
    "open",
    { type: "level", surface: 0.3 },
    { type: "level", surface: 0.3, until: 100 },
    { type: "state", surface: 0.3 },
    { type: "discharge", rate: 0 },
  ])("a ripple does not grow at %j, at the largest cfl", async (side) => {
    const simulation = await start({
      domain,
      nodes: { spacing: 1, layout },
      bed: -2,
      // Clear of the sides, whose initial water an open boundary would keep for ever.
      initial: {
        surface: `0.3 + (hypot(x - 6, y - ${domain.interval ? 0 : 2.5}) < 1.8) * 1e-6 * sin(40 * x^2 + 33 * y)`,
      },
      boundaries: side.type === "discharge" ? { west: side } : { default: side },
      time: { end: 1e5, cfl: 1 },
    });
    takeSteps(simulation, 4000);
    expect(surfaceError(simulation, () => 0.3)).toBeLessThan(1e-6);
    expect(topSpeed(simulation)).toBeLessThan(3e-6);
  });
});

test("a smooth forcing of a wet side takes no steps of its own", async () => {
  const stepsWith = async (surface) => {
    const boundaries = { west: { type: "level", surface } };
    const sea = { domain: { interval: [0, 100] }, nodes: { spacing: 0.2 }, bed: -1, time: { end: 100 } };
    return (await solve({ ...sea, boundaries })).steps;
  };
  expect((await stepsWith("1e-4 * sin(t / 4)")) - (await stepsWith(0))).toBeLessThanOrEqual(1);
});

test.each([
  ["max(0, 0.1 - abs(t - 40000) / 500)", 5],
  ["t > 40000 && t < 40060 ? 0.1 : 0", 6],
  ["0.1 * exp(-((t - 40000) / 30)^2)", 3 * Math.sqrt(Math.PI)],
])("a short flood of %s onto dry land delivers its volume in a day-long run", async (rate, volume) => {
  const simulation = await solve({
    domain: { interval: [0, 1000] },
    nodes: { spacing: 10 },
    bed: "-x / 1000",
    initial: { surface: -5 },
    boundaries: { west: { type: "discharge", rate } },
    friction: { manning: 0.03 },
    time: { end: 86400 },
  });
  expect(Math.abs(simulation.volume().final / volume - 1)).toBeLessThan(1e-3);
});
