import { expect, test } from "vitest";
import { buildOperators, errorNorms } from "../../dist/index.js";
import { DAM_BREAKS, scoreDamBreak } from "../../experiments/scores.mjs";
import { largest, solve, start } from "../support/index.mjs";
import { LINE, method } from "./rbf-fd.mjs";

test.each(DAM_BREAKS.slice(0, 3))("$label is carried through its bore", async ({ set, depth, discharge }) => {
  const score = await scoreDamBreak({ ...set, method });
  expect(score.depth).toBeLessThan(depth);
  expect(score.discharge).toBeLessThan(discharge);
});

test.each([
  [2, 1.8],
  [4, 3.5],
])("at degree %i a pulse, which is no polynomial, converges at order above %f", async (degree, order) => {
  const pulse = "1e-7 * exp(-((x - 3.5 - t) / 0.6)^2)";
  const errors = [];
  for (const spacing of [0.1, 0.025]) {
    const flow = { surface: pulse, u: pulse };
    const { water, description } = await solve({
      gravity: 1,
      domain: { interval: [0, 10] },
      nodes: { spacing },
      bed: -1,
      initial: flow,
      exact: flow,
      method: { name: method, degree },
      time: { end: 3, cfl: 0.1 },
    });
    errors.push(errorNorms(water, description.problem.exact, 3).depth.l1);
  }
  expect(Math.log(errors[0] / errors[1]) / Math.log(4)).toBeGreaterThan(order);
});

test.each([undefined, "paper"])(
  "the kernels of preset %s give the rates that the public operators give",
  async (preset) => {
    const simulation = await start({
      domain: { box: [0, 0, 1, 1] },
      nodes: { spacing: 0.04, layout: "scattered" },
      bed: "-1 + 0.2 * sin(2 * x + y)",
      initial: { surface: "0.1 * cos(3 * x - y)", u: "0.3 * sin(x + 2 * y)", v: "0.2 * cos(x * y)" },
      method: { name: method, preset, hyperviscosity: 0 },
      time: { end: 1, step: 1e-8 },
    });
    const { cloud, water } = simulation;
    const [h, u, v] = [water.depth, water.u, water.v].map((values) => values.slice());
    const [dx, dy] = buildOperators(cloud, ["x", "y"], preset ? { degree: 4 } : {});
    const [hx, hy, ux, uy, vy] = [dx.apply(h), dy.apply(h), dx.apply(u), dy.apply(u), dy.apply(v)];
    const wx = dx.apply(h.map((depth, i) => depth + water.bed[i]));
    simulation.step();
    const inner = [...h.keys()].filter((i) => Math.max(Math.abs(cloud.x[i] - 0.5), Math.abs(cloud.y[i] - 0.5)) < 0.3);
    // The paper's Gaussians and average are other operators, which agree to their truncation error.
    const tolerance = preset ? 2e-2 : 1e-6;
    expect(
      largest(inner, (i) =>
        Math.abs((water.depth[i] - h[i]) / 1e-8 + u[i] * hx[i] + v[i] * hy[i] + h[i] * (ux[i] + vy[i])),
      ),
    ).toBeLessThan(tolerance);
    expect(
      largest(inner, (i) => Math.abs((water.u[i] - u[i]) / 1e-8 + u[i] * ux[i] + v[i] * uy[i] + 9.81 * wx[i])),
    ).toBeLessThan(tolerance);
  },
);

test("Coriolis, drag and wind act at the integrator's order", async () => {
  // A uniform stream, with w = u + i v: dw/dt = −(k + i f) w + t, which is solved by t / a − 1 / a² + (1 + 1 / a²) exp(−a t).
  const errors = [];
  for (const step of [0.08, 0.04]) {
    const { water } = await solve({
      gravity: 0.01,
      domain: { box: [0, 0, 8, 8] },
      nodes: { spacing: 1 },
      bed: -1,
      initial: { u: 1 },
      boundaries: { default: "periodic" },
      coriolis: 1,
      friction: { linear: 1 },
      wind: { stress: ["1000 * t", 0] },
      method: { name: method, degree: 4 },
      time: { end: 2, step },
    });
    const [cos, sin] = [Math.exp(-2) * Math.cos(2), Math.exp(-2) * Math.sin(2)];
    errors.push(Math.hypot(water.u[0] - (1 + cos - sin / 2), water.v[0] + (0.5 + sin + cos / 2)));
  }
  expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(3.7);
});

test("uniform Manning flow stays uniform", async () => {
  const h = ((0.05 * 0.1) ** 2 / 0.015) ** 0.3;
  const flow = { surface: `bed + ${h}`, u: 0.1 / h };
  const { water } = await solve({
    domain: { interval: [0, 2.5] },
    nodes: { spacing: 0.04 },
    bed: "-0.015 * x",
    initial: flow,
    boundaries: { west: { type: "state", ...flow }, east: "open" },
    friction: { manning: 0.05 },
    method,
    time: { end: 10 },
  });
  expect(largest(water.u, (u) => Math.abs(u - 0.1 / h))).toBeLessThan(1e-12);
});

test.each([
  [{ flux: "roe" }, "method.flux"],
  [{ degree: 9 }, "method.degree"],
  [{ preset: "book" }, "method.preset"],
  [{ preset: "paper", degree: 4 }, "method.degree"],
  [{ preset: "conservative", unbalanced: true }, "method.unbalanced"],
  [{ dryDepth: 0.1 }, "method.dryDepth"],
  [{ degree: 4, size: 4 }, "5 nodes or more"],
])("the option %j is refused by name", async (options, message) => {
  await expect(start({ ...LINE, bed: -1, method: { name: method, ...options }, time: { end: 1 } })).rejects.toThrow(
    message,
  );
});
