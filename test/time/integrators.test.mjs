import { expect, test } from "vitest";
import { INTEGRATORS } from "../../dist/time/integrators.js";
import { takeStep } from "../../dist/time/step.js";
import { TABLEAUX } from "../../dist/time/tableaux.js";

/** y' = −2 t y², whose solution is 1 / (1 + t²), to t = 1. */
function errorOf(integrator, steps) {
  let [y, start, sum] = [1, 0, 0];
  const begin = () => {
    [start, sum] = [y, 0];
  };
  const update = ({ startWeight, length, fromStart, sumWeight, isLast, inputTime }, time, step) => {
    const rate = -2 * (time + inputTime * step) * y * y;
    sum += sumWeight * rate;
    y =
      startWeight * start +
      (1 - startWeight) * ((fromStart ? start : y) + length * step * (sumWeight && isLast ? sum : rate));
  };
  const hyperbolic = { integrator, beforeStages: [begin], stage: [update], afterStage: [], afterStages: [] };
  for (let k = 0; k < steps; k++)
    takeStep({ beforeStep: [], sources: [], hyperbolic, afterStep: [] }, k / steps, 1 / steps);
  return Math.abs(y - 0.5);
}

test.each([
  ["euler", 1],
  ["ssp-rk2", 2],
  ["midpoint", 2],
  ["jameson-3", 1],
  ["jameson-4", 2],
  ["ssp-rk3", 3],
  ["ssp-rk43", 3],
  ["rk4", 4],
])("%s has order %i on a nonlinear equation that depends on time", (name, order) => {
  expect(Math.log2(errorOf(INTEGRATORS[name], 100) / errorOf(INTEGRATORS[name], 200))).toBeCloseTo(order, 0.5);
});

test.each(Object.keys(TABLEAUX))("the tableau of order %s has it on that equation", (order) => {
  const [coarse, fine] = [20, 40].map((steps) => {
    let y = 1;
    for (let k = 0; k < steps; k++) {
      const [start, rates] = [y, []];
      let time = k / steps;
      for (const row of TABLEAUX[order]) {
        rates.push(-2 * time * y * y);
        y = start + row.reduce((sum, weight, j) => sum + weight * rates[j], 0) / steps;
        time = (k + row.reduce((a, b) => a + b)) / steps;
      }
    }
    return Math.abs(y - 0.5);
  });
  expect(Math.log2(coarse / fine)).toBeCloseTo(Number(order), 0.3);
});

test.each(Object.keys(INTEGRATORS))("the stages of %s count a steady inflow once", (name) => {
  const counted = INTEGRATORS[name].stages.reduce((sum, { resultWeight, length }) => sum + resultWeight * length, 0);
  expect(counted).toBeCloseTo(1, 15);
});

test("a step takes its phases in order, with the sources split around the stages", () => {
  const log = [];
  const note = (name) => () => log.push(name);
  const source = (splitting) => ({
    splitting,
    rate: 0,
    advance: (from, span) => log.push(`${splitting} ${from}+${span}`),
  });
  const hyperbolic = {
    integrator: INTEGRATORS["ssp-rk2"],
    beforeStages: [note("save")],
    stage: [note("fluxes"), note("update")],
    afterStage: [note("hook")],
    afterStages: [note("commit")],
  };
  takeStep(
    { beforeStep: [note("begin")], sources: ["strang", "lie"].map(source), hyperbolic, afterStep: [note("end")] },
    10,
    2,
  );
  expect(log.join(", ")).toBe(
    "begin, strang 10+1, save, fluxes, update, hook, fluxes, update, hook, commit, lie 10+2, strang 11+1, end",
  );
});
