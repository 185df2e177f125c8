// Scores each baseline as its paper does, with the published figures beside it.
import { errorNorms, exact, loadCase, Simulation } from "strandline";

export const BASELINES = [
  "leapfrog",
  "staggered",
  "extrapolated",
  "stretched",
  "stretched:takeda",
  "lagrangian",
  "dg",
  "large-particle",
];

async function solve(name, set, onFrame) {
  const simulation = new Simulation(await loadCase(name, { set }));
  await simulation.run({ onFrame });
  return simulation;
}

const normsOf = ({ water, description, time }) => errorNorms(water, description.problem.exact, time);
const mean = (values) => values.reduce((a, b) => a + b) / values.length;

/** The least-squares slope of log error against log spacing. */
export function fittedOrder(spacings, errors) {
  const [x, y] = [spacings, errors].map((values) => values.map(Math.log));
  const offsets = x.map((value) => value - mean(x));
  return mean(offsets.map((offset, k) => offset * y[k])) / mean(offsets.map((offset) => offset ** 2));
}

/** Johns (1982), section 4: the shoreline's elevation in metres at the start and the middle of the fifth period. */
export const JOHNS = { lowest: -3.92, highest: 4.02, exact: 4.09, tolerance: 0.05 };

/** His tsunami starts from rest, is forced by the linear solution, and has 100 points of either kind in 50 km. */
export async function scoreJohns(set = {}) {
  const [length, depth, period, tiny] = [50000, 500, 900, 1e-6];
  const linear = exact.carrierGreenspan({ shoreline: length, slope: depth / length, depth, period, amplitude: tiny });
  const speed = linear.u(0, 0, period / 4) / tiny;
  const heights = [];
  const own = {
    method: "stretched",
    "nodes.spacing": (2 * length) / 99,
    initial: { surface: 0 },
    "boundaries.west": { type: "state", surface: "cos(2 * pi * t / period)", u: `${speed} * sin(2 * pi * t / period)` },
    time: { end: 4.5 * period, step: period / 360 },
    "output.every": period / 2,
  };
  await solve("carrier-greenspan", { ...own, ...set }, (simulation) => heights.push(simulation.shoreline()[0][0].z));
  return { lowest: heights.at(-2), highest: heights.at(-1) };
}

/** Mihami, Roeber and Morichon (2022), table 1: L1 errors of h and hu after a dam breaks over a wet bed. */
export const MIHAMI = [
  { cells: 100, depth: 3.69e-3, discharge: 6.37e-3 },
  { cells: 200, depth: 1.85e-3, discharge: 3.17e-3 },
  { cells: 400, depth: 7.9e-4, discharge: 1.9e-3 },
  { cells: 800, depth: 4.44e-4, discharge: 7.76e-4 },
];

/** `discharge` is taken on the faces, where their equation (25) puts it; `dischargeAtNodes` is a run summary's. */
export async function scoreMihami(cells, set = {}) {
  const own = {
    method: "staggered",
    constants: { dam: 0.5, left: 1, right: 0.2 },
    "domain.interval": [0, 1],
    "nodes.spacing": 1 / cells,
    time: { end: 0.1, cfl: 0.7 },
  };
  const simulation = await solve("dam-break", { ...own, ...set });
  const { surface, u } = simulation.description.problem.exact;
  const exactAt = (x) => surface(x, 0, simulation.time) * u(x, 0, simulation.time);
  const onFaces = simulation.solver.faceDischarges().map((q, k) => Math.abs(q - exactAt((k + 1) / cells)));
  const { depth, discharge } = normsOf(simulation);
  return { cells, depth: depth.l1, discharge: onFaces.reduce((a, b) => a + b) / cells, dischargeAtNodes: discharge.l1 };
}

/** Vater, Beisiegel and Behrens (2015), table 1: orders fitted to the errors in the parabolic bowl at t = 1000 s. */
export const VATER = {
  cells: [50, 100, 200, 400, 800, 1600, 3200],
  l2: { depth: 1.5191, discharge: 1.5503 },
  max: { depth: 1.0567, discharge: 1.0648 },
};

/** Points in a cell at which the errors of linear elements are taken: the nodes alone would miss the shoreline. */
const SAMPLES = 16;

function sampled({ mesh, depth, u }, bedAt) {
  const count = SAMPLES * (mesh.count - 1);
  const zeros = new Float64Array(count);
  const between = (values) =>
    zeros.map((_, k) => {
      const [cell, share] = [Math.floor(k / SAMPLES), ((k % SAMPLES) + 0.5) / SAMPLES];
      return values[cell] + share * (values[cell + 1] - values[cell]);
    });
  const [x, h, q] = [mesh.x, depth, depth.map((value, i) => value * u[i])].map(between);
  const points = { count, x, y: zeros, area: zeros.map(() => 1) };
  return { mesh: points, bed: x.map((at) => bedAt(at, 0)), depth: h, u: q.map((m, k) => m && m / h[k]), v: zeros };
}

/** Their step is 1 s on 200 cells, and falls with the cells' width. */
export async function scoreVater(cells = VATER.cells, set = {}) {
  const spacings = cells.map((count) => 10000 / count);
  const errors = [];
  for (const spacing of spacings) {
    const own = { method: "dg", "nodes.spacing": spacing, time: { end: 1000, step: spacing / 50 }, output: {} };
    const { water, description, time } = await solve("parabolic-canal", { ...own, ...set });
    errors.push(errorNorms(sampled(water, description.problem.bed), description.problem.exact, time));
  }
  const orderOf = (norm, quantity) =>
    fittedOrder(
      spacings,
      errors.map((error) => error[quantity][norm]),
    );
  const ordersIn = (norm) => ({ depth: orderOf(norm, "depth"), discharge: orderOf(norm, "discharge") });
  return { cells, errors, l2: ordersIn("l2"), max: ordersIn("max") };
}

/** In metres. The built-in case has 100. */
export const CARRIER_GREENSPAN_SPACINGS = [400, 200, 100, 50, 25];

/**
 * At each spacing, the means over all frames of the L1 errors of depth and discharge and of the shoreline's distance from
 * the exact one, and the run-up. `orders` are fitted to the three errors.
 */
export async function scoreCarrierGreenspan(method, spacings = CARRIER_GREENSPAN_SPACINGS, set = {}) {
  const rows = [];
  for (const spacing of spacings) {
    const frames = [];
    const { runup, steps } = await solve(
      "carrier-greenspan",
      { method, "nodes.spacing": spacing, ...set },
      (simulation) => {
        const { depth, discharge } = normsOf(simulation);
        const [[shore]] = simulation.description.problem.exact.shoreline(simulation.time);
        const off = simulation.shoreline().map(([{ x }]) => Math.abs(x - shore.x));
        frames.push({ depth: depth.l1, discharge: discharge.l1, shoreline: Math.max(...off) });
      },
    );
    rows.push({ spacing, ...byError((name) => mean(frames.map((frame) => frame[name]))), runup: runup.max, steps });
  }
  const orders = byError((name) =>
    fittedOrder(
      spacings,
      rows.map((row) => row[name]),
    ),
  );
  return { rows, orders };
}

/**
 * Kofanov, Liseikin and Rychkov (2015), section 4: with 300 cells across the shore, a clustered grid, moving or fixed,
 * floods nearly as far as a uniform one of 1500, and is within about 5 %. Their coast is not published.
 */
export const KOFANOV = { cells: 300, uniformCells: 1500, tolerance: 0.05 };

/** The same comparison on `carrier-greenspan`, whose plane beach floods in proportion to the run-up. */
export async function scoreKofanov(grid, cells, set = {}) {
  const { domain, exact: wave } = (await loadCase("carrier-greenspan", { set })).problem;
  const { rows } = await scoreCarrierGreenspan({ name: "large-particle", grid }, [domain.measure / cells], set);
  const [{ runup, shoreline, steps }] = rows;
  return { inundationError: runup / wave.runup - 1, shoreline, cellSteps: cells * steps };
}

/** The L1 error of the depth at the end of a built-in case with an exact solution, and the run-up beside the exact one. */
export async function scoreAtEnd(name, method, spacing, set = {}) {
  const simulation = await solve(name, { method, "nodes.spacing": spacing, ...set });
  const { runup, description } = simulation;
  return { depth: normsOf(simulation).depth.l1, runup: runup.max, exactRunup: description.problem.exact.runup };
}

const byError = (value) => Object.fromEntries(["depth", "discharge", "shoreline"].map((name) => [name, value(name)]));
