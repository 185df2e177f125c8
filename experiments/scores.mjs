// How the benchmark cases are scored. The tests and the reports share these definitions.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { errorNorms, loadCase, Simulation } from "strandline";

/** The spacings that give just under so many hexagonal nodes in the bowls' box. */
export const BOWL_SPACINGS = { 10000: 0.0435, 40000: 0.0216 };

/** Thacker's shorelines are circles: centre x, centre y and radius at a time. */
const BOWL_SHORES = {
  "planar-bowl": (t, g) => [2 + Math.cos(Math.sqrt(0.2 * g) * t) / 2, 2 + Math.sin(Math.sqrt(0.2 * g) * t) / 2, 1],
  "radial-bowl": (t, g) => {
    const swing = (1 - 0.8 ** 2) / (1 + 0.8 ** 2);
    return [2, 2, Math.sqrt((1 - swing * Math.cos(Math.sqrt(0.8 * g) * t)) / Math.sqrt(1 - swing ** 2))];
  },
};

const mean = (values) => values.reduce((a, b) => a + b) / values.length;

/** `error` is the relative L1 error of depth at the end; `shoreline` is its points' mean distance over all frames. */
export async function scoreBowl(name, set) {
  const description = await loadCase(name, { set });
  const { exact, gravity } = description.problem;
  const simulation = new Simulation(description);
  const [errors, distances] = [[], []];
  await simulation.run({
    onFrame: ({ time, water }) => {
      const [x0, y0, radius] = BOWL_SHORES[name](time, gravity);
      errors.push(errorNorms(water, exact, time).depth.relativeL1);
      distances.push(
        mean(
          simulation
            .shoreline()
            .flat()
            .map(({ x, y }) => Math.abs(Math.hypot(x - x0, y - y0) - radius)),
        ),
      );
    },
  });
  return {
    nodes: simulation.cloud.count,
    steps: simulation.steps,
    error: errors.at(-1),
    worstError: Math.max(...errors),
    shoreline: mean(distances),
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
  const simulation = new Simulation(description);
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
