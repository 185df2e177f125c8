/** Short runs whose norms are pinned, so that any change of a result is seen. */
import { errorNorms, loadCase, parseCase, Simulation } from "../../dist/index.js";

const ROUGH_SHORE = {
  domain: { box: [0, 0, 6, 3] },
  nodes: { spacing: 0.16 },
  bed: "-0.5 + 0.12 * x + 0.04 * sin(5 * x) * cos(7 * y) + 0.3 * exp(-6 * ((x - 3)^2 + (y - 1.5)^2))",
  initial: { surface: "0.1 * exp(-3 * ((x - 1)^2 + (y - 1)^2))" },
  friction: { manning: 0.01 },
  time: { end: 3 },
};
const ROUGH_LINE = {
  domain: { interval: [0, 6] },
  nodes: { spacing: 0.05 },
  bed: "-0.5 + 0.12 * x + 0.01 * sin(9 * x)",
  initial: { surface: "0.01 * exp(-(x - 1)^2)" },
  time: { end: 3 },
};
const SCATTERED = { nodes: { spacing: 0.16, layout: "scattered" } };
const OPEN_SIDES = { west: { type: "wave", surface: "0.05 * sin(3 * t)", until: 2 }, north: "open" };
const ALL_SOURCES = {
  ...ROUGH_SHORE,
  ...SCATTERED,
  boundaries: OPEN_SIDES,
  friction: { linear: "0.02 + 0.01 * x" },
  coriolis: "0.3 + 0.05 * y",
  wind: { stress: ["2 * sin(t + y)", 1] },
};

/** A built-in case with its overrides, or a case of its own. */
const CASES = {
  "dam break": ["dam-break", { "nodes.spacing": 20 }],
  canal: ["parabolic-canal", { "nodes.spacing": 100, "time.end": 1000 }],
  bowl: ["radial-bowl", { "nodes.spacing": 0.1, "time.end": 1.7 }],
  "open beach": ["carrier-greenspan", { "nodes.spacing": 250, "time.end": 700 }],
  "rotating bowl": ["rotating-bowl", { "nodes.spacing": 1200, "time.end": 3000 }],
  "tidal channel": ["tidal-channel", { "nodes.spacing": 22000, "time.end": 30000 }],
  "rough shore": ROUGH_SHORE,
  "rough line": ROUGH_LINE,
  "open bay": { ...ROUGH_SHORE, ...SCATTERED, boundaries: OPEN_SIDES },
  "all sources": ALL_SOURCES,
  "viscous bay": {
    ...ALL_SOURCES,
    viscosity: 0.01,
    boundaries: { ...OPEN_SIDES, south: { type: "wall", slip: false } },
  },
  "steady wind": { ...ROUGH_SHORE, friction: { chezy: 40 }, wind: { velocity: [9, -4] } },
  periodic: {
    ...ROUGH_SHORE,
    bed: "-0.5 + 0.12 * x",
    boundaries: { south: "periodic", north: "periodic", west: { type: "discharge", rate: 0.1 } },
    coriolis: 0.2,
  },
  piston: {
    ...ROUGH_LINE,
    boundaries: { west: { type: "piston", velocity: "0.03 * sin(2 * t)" } },
  },
  "moving bed": { ...ROUGH_SHORE, source: { bed: "0.03 * t * exp(-(x - 2)^2)", until: 2 } },
  adapting: { ...ROUGH_SHORE, nodes: { spacing: 0.3 }, adapt: { every: 10 } },
};

const EULERIAN = ["dam break", "bowl", "rough shore", "open beach", "open bay", "all sources"];
const ON_A_GRID = ["dam break", "bowl", "rough shore", "open beach", "rotating bowl"];
const ON_A_LINE = ["dam break", "canal", "rough line", "open beach"];
const SMOOTH_ON_A_LINE = ON_A_LINE.slice(1);

/** Each method with the cases that it can run. */
const METHODS = [
  ["fpm", Object.keys(CASES)],
  ["fpm:paper", [...EULERIAN, "viscous bay"]],
  ["rbf-fd", [...EULERIAN, "canal", "periodic", "moving bed"]],
  ["rbf-fd:conservative", [...EULERIAN, "periodic", "moving bed"]],
  ["rbf-fd:paper", ["canal", "open beach", "rough line", "tidal channel"]],
  ["pfem", [...EULERIAN, "canal", "piston"]],
  ["pfem:paper", ["dam break", "bowl", "rough line", "piston"]],
  ["leapfrog", ON_A_GRID],
  ["staggered", ON_A_GRID],
  ["extrapolated", SMOOTH_ON_A_LINE],
  ["stretched", SMOOTH_ON_A_LINE],
  ["stretched:takeda", SMOOTH_ON_A_LINE],
  ["lagrangian", ON_A_LINE],
  ["dg", ON_A_LINE],
  ["large-particle", ON_A_LINE],
  [{ name: "fpm", integrator: "ssp-rk3", flux: "hll", limiter: "van-leer" }, ["bowl", "all sources"]],
  [{ name: "fpm", integrator: "ssp-rk43", reconstruction: "blended" }, ["open bay"]],
  [{ name: "fpm", integrator: "euler", order: 1, form: "deviation" }, ["open bay"]],
  [{ name: "fpm", localSteps: true }, ["viscous bay"]],
  [{ name: "fpm", preset: "paper", stages: 4 }, ["tidal channel"]],
  [{ name: "rbf-fd", degree: 4 }, ["bowl"]],
  [{ name: "large-particle", grid: "fixed" }, ["canal"]],
];

const labelOf = (method) =>
  typeof method === "string"
    ? method
    : Object.entries(method)
        .map(([key, value]) => (key === "name" ? value : `${key}=${value}`))
        .join(" ");

export const RUNS = Object.fromEntries(
  METHODS.flatMap(([method, cases]) => cases.map((name) => [`${labelOf(method)} on ${name}`, [method, CASES[name]]])),
);

export async function solvePinned([method, spec]) {
  const description = Array.isArray(spec)
    ? await loadCase(spec[0], { set: { ...spec[1], method } })
    : await parseCase({ ...spec, method });
  const simulation = new Simulation(description, { threads: 1 });
  await simulation.run();
  return simulation;
}

const AT_REST = { surface: () => 0, u: () => 0, v: () => 0 };

/** Against the exact solution, or else against water at rest. */
export function normsOf({ description, water, time, steps }) {
  const { depth, discharge } = errorNorms(water, description.problem.exact ?? AT_REST, time);
  return { steps, depthL1: depth.l1, depthMax: depth.max, dischargeL1: discharge.l1, dischargeMax: discharge.max };
}
