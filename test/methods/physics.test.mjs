import { describe, expect, test } from "vitest";
import { loadCase, Simulation } from "../../dist/index.js";
import { depthError, solveCase } from "../../experiments/channels.mjs";
import { largest, scratch, solve, start, surfaceError, topSpeed } from "../support/index.mjs";

const METHODS = ["fpm", "fpm:paper", "rbf-fd", "pfem", "pfem:paper"];

/** The velocity at the middle of a sheet 0.2 m deep, before anything from its walls arrives. */
async function sheet(method, keys) {
  const spec = { method, domain: { box: [0, 0, 100, 100] }, nodes: { spacing: 4 }, bed: -0.2, initial: { u: 0.5 } };
  const { gauges } = await solve({
    ...spec,
    time: { end: 5, step: 0.05 },
    output: { gauges: { middle: [50, 50] } },
    ...keys,
  });
  return [gauges.records[0].u.at(-1), gauges.records[0].v.at(-1)];
}

describe.each(METHODS)("a uniform sheet in %s", (method) => {
  test.each([
    ["Chézy's friction", { friction: { chezy: 20 } }, [1 / (2 + (5 * 9.81) / (400 * 0.2)), 0], 1e-3],
    ["linear friction", { friction: { linear: 0.1 } }, [0.5 * Math.exp(-0.5), 0], 1e-5],
    ["Coriolis, to the right", { coriolis: 0.2 }, [0.5 * Math.cos(1), -0.5 * Math.sin(1)], 1e-5],
    ["a growing wind stress", { wind: { stress: [0, "2 * t"] } }, [0.5, 25 / 1000 / 0.2], 1e-5],
    ["a wind's drag", { wind: { velocity: [-6, 8], drag: 2e-3, density: 1225 } }, [0.5 - 3e-3, 4e-3], 1e-5],
  ])("feels %s", async (_, keys, [u, v], tolerance) => {
    const found = await sheet(method, keys);
    expect(Math.hypot(found[0] - u, found[1] - v)).toBeLessThan(tolerance);
  });
});

test.each(["fpm", "rbf-fd", "pfem"])("wind sets a lake up against its shore in %s", async (method) => {
  const lake = { method, domain: { interval: [0, 1000] }, nodes: { spacing: 20 }, bed: -2, friction: { linear: 0.02 } };
  const simulation = await solve({ ...lake, wind: { stress: 0.5 }, time: { end: 2500 } });
  // g h dh/dx = stress / density, about a depth of 2 m at the middle.
  expect(surfaceError(simulation, (x) => Math.sqrt(4 + (1e-3 * (x - 500)) / 9.81) - 2)).toBeLessThan(5e-5);
});

test.each(["fpm", "rbf-fd", "pfem"])("wind over a beach drives no film to a great speed in %s", async (method) => {
  const beach = {
    method,
    domain: { interval: [0, 100] },
    nodes: { spacing: 1 },
    bed: "x / 50 - 1",
    friction: { manning: 0.02 },
  };
  const simulation = await solve({ ...beach, wind: { velocity: 25 }, time: { end: 300 } });
  expect(simulation.runup.max).toBeGreaterThan(0.01);
  expect(topSpeed(simulation)).toBeLessThan(0.5);
});

test.each(["fpm", "rbf-fd", "pfem"])("Ball's rotating bowl converges in %s", async (method) => {
  const errorAt = async (spacing) => depthError(await solveCase("rotating-bowl", { method, "nodes.spacing": spacing }));
  const coarse = await errorAt(1400);
  expect(coarse).toBeLessThan(0.02);
  expect(await errorAt(700)).toBeLessThan(coarse / 2.5);
});

describe("viscosity", () => {
  test.each(["grid", "hex", "scattered"])(
    "between no-slip walls gives Poiseuille's parabola on %s nodes",
    async (layout) => {
      const channel = { domain: { box: [0, 0, 1, 1] }, nodes: { spacing: 0.0625, layout }, bed: -0.1, viscosity: 0.05 };
      const boundaries = { west: "periodic", east: "periodic", default: { type: "wall", slip: false } };
      const { water } = await solve({ ...channel, boundaries, wind: { stress: [4, 0] }, time: { end: 16 } });
      expect(largest(water.u, (u, i) => Math.abs(u - 0.4 * water.mesh.y[i] * (1 - water.mesh.y[i])))).toBeLessThan(
        0.003,
      );
    },
  );

  test("that is far out of scale stops the run, and does not hang it", async () => {
    const line = { domain: { interval: [0, 100] }, nodes: { spacing: 2 }, bed: -1, viscosity: 1e12, time: { end: 6 } };
    await expect(solve(line)).rejects.toThrow("far out of scale");
  });

  test("damps a sound wave at its rate, however large it is for the step", async () => {
    const line = { domain: { interval: [0, 1] }, nodes: { spacing: 0.01 }, gravity: 1e-4, bed: -1, viscosity: 0.5 };
    const { water } = await solve({ ...line, initial: { u: "1e-4 * sin(pi * x)" }, time: { end: 0.1 } });
    expect(largest(water.u) / 1e-4).toBeCloseTo(Math.exp(-0.1 * Math.PI ** 2), 3);
  });
});

test("a map of Manning's n acts where it lies, up to its own edge", async () => {
  const map = "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 50\n0.01 0.05\n0.01 0.05\n";
  const spec = {
    domain: { box: [0, 0, 100, 100] },
    nodes: { spacing: 2 },
    bed: -0.2,
    initial: { v: 0.5 },
    friction: { manning: { file: "n.asc" } },
  };
  const output = { gauges: { smooth: [10, 50], rough: [90, 50] } };
  const folder = scratch({
    "n.asc": map,
    "case.json": JSON.stringify({ ...spec, time: { end: 4, step: 0.02 }, output }),
  });
  const simulation = new Simulation(await loadCase(`${folder}/case.json`));
  await simulation.run();
  [0.01, 0.05].forEach((n, k) => {
    expect(simulation.gauges.records[k].v.at(-1)).toBeCloseTo(1 / (2 + (4 * 9.81 * n * n) / 0.2 ** (4 / 3)), 3);
  });
});

test.each([
  [{ friction: { manning: 0.02, chezy: 30 } }, "friction: give one law"],
  [{ friction: { chezy: "x - 1" } }, "friction.chezy: must be above 0"],
  [{ viscosity: -1 }, "viscosity: cannot be negative"],
  [{ wind: {} }, "wind: give either stress"],
  [{ wind: { stress: 1 } }, "wind.stress: expected [x, y]"],
  [{ domain: { interval: [0, 1] }, coriolis: 1e-4 }, "coriolis: there is no v"],
  [{ method: "rbf-fd", viscosity: 1 }, "viscosity: rbf-fd does not support it"],
  [{ method: "pfem", boundaries: { north: { type: "wall", slip: false } } }, "boundaries.north.slip: pfem"],
  [{ method: "pfem", adapt: true }, "adapt: pfem does not support it"],
])("%j is refused by name", async (keys, message) => {
  await expect(
    start({ domain: { box: [0, 0, 4, 3] }, nodes: { spacing: 0.5 }, bed: -1, time: { end: 1 }, ...keys }),
  ).rejects.toThrow(message);
});
