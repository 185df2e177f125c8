// How the benchmark cases are scored. The tests and the reports share these definitions.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { errorNorms, loadCase, Simulation } from "strandline";

/** The spacings that give just under so many hexagonal nodes in the bowls' box. */
export const BOWL_SPACINGS = { 10000: 0.0435, 40000: 0.0216 };

/** The cloud on which Monai Valley is set beside other solvers: 96,000 nodes. */
export const UNIFORM_MONAI = { "nodes.spacing": 0.015 };

const mean = (values) => values.reduce((a, b) => a + b) / values.length;

/** The centre's x and y, and the radius, of a closed line of evenly spaced points on a circle. */
function circleOf([first, ...points]) {
  const [x, y] = ["x", "y"].map((axis) => mean(points.map((point) => point[axis])));
  return [x, y, Math.hypot(first.x - x, first.y - y)];
}

/** `error` is the relative L1 error of depth at the end; `shoreline` is its points' mean distance over all frames,
 * and `farthest` their greatest. */
export async function scoreBowl(name, set, options = { threads: 1 }) {
  const description = await loadCase(name, { set });
  const { exact } = description.problem;
  const simulation = new Simulation(description, options);
  const [errors, distances] = [[], []];
  let farthest = 0;
  await simulation.run({
    onFrame: ({ time, water }) => {
      const [x0, y0, radius] = circleOf(exact.shoreline(time)[0]);
      errors.push(errorNorms(water, exact, time).depth.relativeL1);
      const off = simulation
        .shoreline()
        .flat()
        .map(({ x, y }) => Math.abs(Math.hypot(x - x0, y - y0) - radius));
      distances.push(mean(off));
      farthest = Math.max(farthest, ...off);
    },
  });
  return {
    nodes: simulation.water.mesh.count,
    steps: simulation.steps,
    error: errors.at(-1),
    errors,
    worstError: Math.max(...errors),
    shoreline: mean(distances),
    farthest,
    runup: simulation.runup.max,
    volumeError: simulation.volume().relativeError,
  };
}

const jakeman = (right, depth, discharge) => ({
  label: `10 m against ${right} m, 400 nodes (Jakeman 2006, van Leer)`,
  set: { "constants.right": right },
  depth,
  discharge,
});

const hidayat = (nodes, depth, discharge) => ({
  label: `10 m against 4 m, ${nodes} nodes (Hidayat and others 2014, Method II)`,
  set: {
    constants: { dam: 0, left: 10, right: 4 },
    "domain.interval": [-1, 1],
    "nodes.spacing": 2 / (nodes - 1),
    "time.end": 0.05,
  },
  depth,
  discharge,
});

/** Published mean absolute errors of depth (m) and discharge (m²/s), with the keys that set each one up. */
export const DAM_BREAKS = [
  jakeman(5, 0.010999, 0.08957),
  jakeman(0.1, 0.018031, 0.09333),
  jakeman(0, 0.017577, 0.09738),
  hidayat(100, 0.0479, 0.3738),
  hidayat(400, 0.011, 0.0869),
  hidayat(1600, 0.0027, 0.0215),
];

export async function scoreDamBreak(set) {
  const description = await loadCase("dam-break", { set });
  const simulation = new Simulation(description, { threads: 1 });
  await simulation.run();
  const { depth, discharge } = errorNorms(simulation.water, description.problem.exact, simulation.time);
  return { depth: depth.l1, discharge: discharge.l1 };
}

/** Each gauge's RMS misfit over the record's range, and its peak's relative error, from 10 to 25 s of the raw record. */
export function scoreMonai(runFolder, dataFolder) {
  const rowsOf = (path) =>
    readFileSync(path, "utf8")
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => line.split(/[,\t]/).map(Number))
      .filter(([time]) => time >= 10 && time <= 25);
  const model = rowsOf(join(runFolder, "gauges.csv"));
  const record = rowsOf(join(dataFolder, "monai/output_ch5-7-9.txt"));
  if (model.length !== record.length) throw new Error(`${runFolder} must have gauges every 0.05 s up to 25 s`);
  const gauges = ["g5", "g7", "g9"].map((name, k) => {
    const ours = model.map((row) => row[k + 1]);
    const theirs = record.map((row) => row[k + 1] / 100);
    const misfit = Math.sqrt(mean(ours.map((value, i) => (value - theirs[i]) ** 2)));
    const [low, high] = [Math.min(...theirs), Math.max(...theirs)];
    return { name, error: misfit / (high - low), peak: Math.max(...ours) / high - 1 };
  });
  const { runup } = JSON.parse(readFileSync(join(runFolder, "summary.json"), "utf8"));
  return { gauges, runup: runup.regions.gully.max };
}

/** Tables 1 and 2 of Brecht and others (2017): the largest errors up to t = 3000 s in their parabolic basin. */
export const CANAL_TABLES = [
  { nodes: 200, max: 1.1e-3, volume: 6.1e-5, discharge: 5.9e-2, l2: 6.1e-4 },
  { nodes: 400, max: 3.3e-4, volume: 1.7e-5, discharge: 3.4e-2, l2: 1.5e-4 },
  { nodes: 800, max: 7.2e-5, volume: 6.9e-6, discharge: 5.2e-3, l2: 3.8e-5 },
  { nodes: 1600, max: 3.9e-5, volume: 2.6e-6, discharge: 4.9e-3, l2: 1.1e-5 },
];

/** The same measures, taken every 5 s. `exactVolume` is the volume error of the exact solution itself on these nodes. */
export async function scoreCanal(nodes, set) {
  const keys = { "nodes.spacing": 10_000 / (nodes - 1), "output.every": 5, ...set };
  const description = await loadCase("parabolic-canal", { set: keys });
  const { exact } = description.problem;
  const simulation = new Simulation(description, { threads: 1 });
  const worst = { max: 0, volume: 0, discharge: 0, l2: 0, exactVolume: 0 };
  await simulation.run({
    onFrame: ({ time, water }) => {
      const { depth, discharge } = errorNorms(water, exact, time);
      const size = errorNorms({ ...water, depth: water.depth.map(() => 0) }, exact, time).depth;
      const { initial, relativeError } = simulation.volume();
      const now = {
        max: depth.max / size.max,
        volume: relativeError,
        discharge: discharge.max,
        l2: depth.l2 / size.l2,
        exactVolume: Math.abs((size.l1 * 10_000) / initial - 1),
      };
      for (const key of Object.keys(worst)) worst[key] = Math.max(worst[key], now[key]);
    },
  });
  return worst;
}

/** The island's cases by H / d, each with the lee run-ups (m) of Briggs and others (1995) and of Liu and others (1995). */
export const ISLAND_CASES = { A: { height: 0.045, lee: [0.0225, 0.032] }, C: { height: 0.181, lee: [0.109, 0.1178] } };

/** The spacings that give about 2,000 particles in each bowl. */
export const PARTICLE_SPACINGS = { "planar-bowl": 0.0435, "radial-bowl": 0.039 };

/** The L2 error of the surface in the elliptic basin after three quarters of a period, as Birknes and Pedersen norm it. */
export async function scoreBasin(method, step) {
  const description = await loadCase("elliptic-basin", { set: { method, time: { end: "0.75 * period", step } } });
  const simulation = new Simulation(description, { threads: 1 });
  await simulation.run();
  const { mesh, bed, depth } = simulation.water;
  const errorAt = (i) => bed[i] + depth[i] - description.problem.exact.surface(mesh.x[i], mesh.y[i], simulation.time);
  return Math.sqrt(mesh.area.reduce((sum, area, i) => sum + area * errorAt(i) ** 2, 0));
}

/** The cone's front at its worst frame: the farthest that a particle lies from the mean radius, as a share of that. */
export async function scoreCone(set) {
  const simulation = new Simulation(await loadCase("collapsing-cone", { set }), { threads: 1 });
  let worst = 0;
  const onFrame = () => {
    const radii = simulation
      .shoreline()
      .flat()
      .map(({ x, y }) => Math.hypot(x, y));
    const middle = mean(radii);
    worst = Math.max(worst, ...radii.map((radius) => Math.abs(radius / middle - 1)));
  };
  await simulation.run({ onFrame });
  return worst;
}

/** A cloud for the headland and the bay with a spacing of 0.004 on the beach, on which fpm gives the reference. */
export const FINE_TANK = { method: "fpm", "nodes.spacing": "min(0.02, 0.004 + 0.02 * max(0, -0.2 - x))" };

/** The closed shorelines that have dry land inside: with the water on their left, they run clockwise. */
export function dryHoles(simulation) {
  const twiceArea = (line) => line.slice(1).reduce((sum, { x, y }, k) => sum + line[k].x * y - line[k].y * x, 0);
  const isClosed = (line) => line[0].x === line.at(-1).x && line[0].y === line.at(-1).y;
  return simulation.shoreline().filter((line) => isClosed(line) && twiceArea(line) < 0);
}
