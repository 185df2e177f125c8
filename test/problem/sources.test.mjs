import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { parseCase, Simulation } from "../../dist/index.js";
import { SOURCE_TERMS } from "../../dist/problem/sources/list.js";
import { largest, SEEDED, start } from "../support/index.mjs";

const CURRENT = {
  domain: { box: [0, 0, 4000, 4000] },
  nodes: { spacing: 1000, layout: "grid" },
  bed: -0.1,
  initial: { u: 0.1, v: -0.05 },
  boundaries: { default: "periodic" },
  time: { end: 1e4 },
};

test("the kernels turn and damp an even current exactly, however stiff the damping", async () => {
  const logarithmic = (min, max) => fc.double({ min, max, noNaN: true }).map((power) => 10 ** power);
  const holds = async (f, sign, k) => {
    const simulation = await start({ ...CURRENT, coriolis: sign * f, friction: { linear: k } });
    simulation.step();
    const { time, water } = simulation;
    const [cos, sin, left] = [Math.cos(f * time), sign * Math.sin(f * time), Math.exp(-k * time)];
    const missed = (u, node) =>
      Math.hypot(u / left - (0.1 * cos - 0.05 * sin), water.v[node] / left + (0.05 * cos + 0.1 * sin));
    expect(largest(water.u, missed)).toBeLessThan(1e-13);
  };
  await fc.assert(fc.asyncProperty(logarithmic(-6, -1), fc.constantFrom(1, -1), logarithmic(-6, -2), holds), {
    ...SEEDED,
    numRuns: 30,
  });
});

test("a new term in the list acts beside the others, and a method that has not declared it refuses it", async () => {
  SOURCE_TERMS.push({ key: "sponge", coefficients: ({ sponge }) => sponge && { decay: sponge } });
  onTestFinished(() => SOURCE_TERMS.pop());
  const plain = await parseCase({ ...CURRENT, friction: { linear: 1e-4 } });
  const description = { ...plain, problem: { ...plain.problem, sponge: () => 2e-4 } };
  expect(() => new Simulation(description)).toThrow("sponge: fpm does not support it");
  const { method } = new Simulation(plain, { threads: 1 });
  const simulation = new Simulation(description, { method: { ...method, supports: [...method.supports, "sponge"] } });
  await simulation.run();
  expect(simulation.water.u[0]).toBeCloseTo(0.1 * Math.exp(-3), 13);
});
