import { join } from "node:path";
import { expect, test } from "vitest";
import { errorNorms, exact, InputError, loadCase, parseCase } from "../../dist/index.js";
import { scratch, solve } from "../support/index.mjs";

const WAVE = { slope: 0.1, depth: 10, shoreline: 100, amplitude: 0.05, period: 40 };
const BEACH = {
  gravity: 5,
  constants: { a: 0.05 },
  domain: { interval: [0, 120] },
  nodes: { spacing: 1 },
  exact: { name: "carrier-greenspan", ...WAVE, amplitude: "a" },
  bed: "exact",
  initial: "exact",
  boundaries: { west: { type: "state", surface: "exact", u: "exact", v: "exact" } },
  time: { end: 30 },
};
const STRIP = { domain: { box: [0, 2, 120, 8] }, nodes: { spacing: 2 } };
const wave = exact.carrierGreenspan({ ...WAVE, gravity: 5 });
const problemOf = async (set) => (await parseCase(BEACH, { set })).problem;

test("a named solution gives the bed, the start, the forcing and the shoreline, at the case's gravity", async () => {
  const { bed, initial, boundaries, exact: flow } = await problemOf();
  expect([bed(30, 0), initial.surface(30, 0), boundaries.west.u(0, 0, 7), flow.runup]).toEqual([
    -7,
    wave.surface(30, 0, 0),
    wave.u(0, 0, 7),
    wave.runup,
  ]);
  expect(flow.shoreline(7)[0][0].x).toBe(wave.shoreline(7)[0][0].x);
});

test.each([
  ["a state", {}],
  ["a level", { boundaries: { west: { type: "level", surface: "exact" } } }],
  ["a discharge", { boundaries: { west: { type: "discharge", rate: "exact" } } }],
  ["a discharge into a strip", { ...STRIP, boundaries: { west: { type: "discharge", rate: "exact" } } }],
  [
    "a discharge from the east",
    {
      exact: { ...BEACH.exact, slope: -0.1, shoreline: 20 },
      boundaries: { east: { type: "discharge", rate: "exact" } },
    },
  ],
])("%s that is exact keeps a run on the solution", async (_, keys) => {
  const { water, description, time } = await solve({ ...BEACH, ...keys });
  expect(errorNorms(water, description.problem.exact, time).depth.l1).toBeLessThan(0.02 * WAVE.amplitude);
});

test("one part of an exact start can be overridden", async () => {
  const { initial } = await problemOf({ "initial.u": 3 });
  expect([initial.surface(30, 0), initial.u(30, 0)]).toEqual([wave.surface(30, 0, 0), 3]);
});

test("expressions can stand for the start and the forcing too", async () => {
  const { initial, boundaries } = await problemOf({ bed: -9, exact: { surface: "x + t + bed", u: "2 * t" } });
  expect([initial.surface(1, 0), boundaries.west.surface(0, 0, 3), boundaries.west.u(0, 0, 3)]).toEqual([-8, -6, 6]);
});

test("a constant called exact keeps its meaning", async () => {
  const set = { "constants.exact": -2, exact: { surface: 7 }, initial: { u: "exact" }, "boundaries.west.v": 0 };
  const { bed, initial, boundaries } = await problemOf(set);
  expect([bed(1, 0), initial.u(1, 0), boundaries.west.surface(0, 0, 1)]).toEqual([-2, -2, -2]);
});

test("a dam's depths lie on any bed, and its front counts until it leaves the domain", async () => {
  const { exact: flow } = await problemOf({ bed: "x / 10", exact: { name: "dam-break", at: 50, left: 5, right: 0 } });
  expect([flow.surface(10, 0, 0), flow.shoreline(1), flow.shoreline(8)]).toEqual([6, [[{ x: 60, y: 0, z: 6 }]], []]);
});

test("in a strip a shoreline runs across, with the water on its left", async () => {
  const { exact: flow } = await problemOf({
    ...STRIP,
    exact: { name: "parabolic-canal", depth: 1, radius: 40, centre: 60, offset: 5 },
  });
  expect(flow.shoreline(0).map((line) => line.flatMap(({ x, y }) => [x, y]))).toEqual([
    [25, 8, 25, 2],
    [105, 2, 105, 8],
  ]);
});

test("a rounded bed and a wave can come from files", async () => {
  const keys = {
    ...BEACH,
    bed: { file: "bed.txt" },
    exact: {
      name: "linear-runup",
      slope: 0.1,
      depth: 10,
      shoreline: 100,
      incident: { file: "wave.txt" },
      duration: 900,
    },
  };
  const files = { "case.json": JSON.stringify(keys), "bed.txt": "0 -10.001\n120 2\n", "wave.txt": "0 0\n200 0.1\n" };
  const { problem } = await loadCase(join(scratch(files), "case.json"));
  // A lasting rise is reflected whole, as from a wall.
  expect(problem.exact.shoreline(800)[0][0].x).toBeCloseTo(100 + 0.2 / 0.1, 3);
  expect(problem.initial.surface(110, 0)).toBeLessThan(problem.bed(110, 0));
});

test("a solution is left out where it does not apply", async () => {
  const exactAt = async (H) => (await loadCase("simple-beach", { set: { "constants.H": H } })).problem.exact;
  expect([(await exactAt(0.019)).runup, await exactAt(0.3)]).toEqual([expect.closeTo(0.0909, 2.9), undefined]);
});

test.each([
  [{ "exact.name": "carrier-greenspun" }, /exact.name: there is no exact solution .* "carrier-greenspan"\?/],
  [{ "exact.perod": 1 }, 'exact.perod: unknown key; did you mean "period"?'],
  [{ "exact.surface": 1 }, "exact.surface: unknown key"],
  [{ "exact.period": null }, "exact.period: this key is required"],
  [{ "exact.period": "x" }, /exact.period: in "x"/],
  [{ "exact.depth": -1 }, "exact.depth: must be above 0"],
  [{ "constants.a": 3 }, /exact.amplitude: .* breaks/],
  [{ exact: "synolakis" }, /exact: expected { name: \.\.\. }/],
  [{ exact: { nmae: "bump" } }, 'did you mean "name"?'],
  [{ exact: { u: 1 }, bed: 0 }, "exact.surface: this key is required"],
  [{ exact: { name: "planar-bowl", depth: 1, radius: 1, offset: 0 } }, "exact.name: planar-bowl is two-dimensional"],
  [{ exact: { surface: 1 } }, "bed: exact needs a named solution"],
  [{ exact: null, bed: 0 }, "initial: it is exact, but the case has no exact solution"],
  [{ exact: null, bed: 0, initial: {} }, "boundaries.west.surface: it is exact, but"],
  [{ initial: "exakt" }, /initial: expected exact, or keys such as surface/],
  [{ "initial.surfce": 0 }, 'initial.surfce: unknown key; did you mean "surface"?'],
  [{ bed: "x / 10 - 10.01" }, /bed: it is .* but the bed of the exact solution carrier-greenspan is/],
  [{ ...STRIP, "boundaries.south": { type: "discharge", rate: "exact" } }, "boundaries.south.rate: exact needs"],
])("%j is refused by name", async (set, message) => {
  await expect(problemOf(set)).rejects.toThrow(InputError);
  await expect(problemOf(set)).rejects.toThrow(message);
});
