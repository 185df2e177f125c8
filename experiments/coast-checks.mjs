// What a run on a random coast must keep to, beyond reaching its end. The long tests and the validation page share it.
import { parseCase, Simulation } from "strandline";
import { coast, traits } from "./random-coasts.mjs";

/** The keys that make each solver of a case. */
export const SOLVERS = {
  fpm: {},
  "rbf-fd": { method: "rbf-fd" },
  "rbf-fd:conservative": { method: "rbf-fd:conservative" },
  pfem: { method: "pfem" },
  adapt: { adapt: true },
};

/**
 * Speed over √(g (D + 3 A)); run-up over the greatest energy head; the relative gain of a closed basin's wave energy; and
 * the relative error in volume of a solver that conserves mass.
 */
export const LIMITS = { speed: 2.2, runup: 1.5, energy: 0.01, volume: 1e-12 };

const G = 9.81;

/** @param {import("strandline").Case["method"]} method */
const nameOf = ({ name, preset }) => (preset ? `${name}:${preset}` : name);

/**
 * Over density. Its constant does not matter, as long as the volume is kept.
 * @param {import("strandline").Water} water
 */
function energyOf({ mesh, bed, depth, meanDepth = depth, u, v }) {
  return meanDepth.reduce(
    (sum, h, i) => sum + mesh.area[i] * h * ((u[i] ** 2 + v[i] ** 2) / 2 + G * (bed[i] + h / 2)),
    0,
  );
}

/**
 * That of the same volume at rest, on the same nodes.
 * @param {Pick<import("strandline").Water, "mesh" | "bed">} terrain
 * @param {number} volume
 */
function energyAtRest({ mesh, bed }, volume) {
  let [low, high] = [Math.min(...bed), Math.max(...bed) + volume / Math.min(...mesh.area)];
  for (let halving = 0; halving < 100; halving++) {
    const level = (low + high) / 2;
    if (bed.reduce((sum, z, i) => sum + mesh.area[i] * Math.max(0, level - z), 0) > volume) high = level;
    else low = level;
  }
  return bed.reduce((sum, z, i) => sum + (mesh.area[i] * G * Math.max(0, low - z) * (low + z)) / 2, 0);
}

/**
 * The measures of `LIMITS`.
 * @param {number} seed
 * @param {object} keys
 */
export async function measureCoast(seed, keys) {
  const { D, A, closed, drive } = traits(seed);
  const simulation = new Simulation(await parseCase({ ...coast(seed), ...keys }), { threads: 1 });
  const { end } = simulation.description.time;
  let [head, speed] = [0, 0];
  const look = () => {
    const { bed, depth, u, v } = simulation.water;
    for (let i = 0; i < depth.length; i++) {
      if (!(depth[i] > simulation.wetDepth)) continue;
      const squared = u[i] ** 2 + v[i] ** 2;
      head = Math.max(head, bed[i] + depth[i] + squared / (2 * G));
      speed = Math.max(speed, Math.sqrt(squared));
    }
  };
  look();
  // A mesh that covers only the water cannot tell where a flood will come to rest.
  const terrain = () =>
    drive === "dry dam" && simulation.water.onShoreline
      ? { mesh: simulation.cloud, bed: simulation.bed }
      : simulation.water;
  const waveEnergy = () => energyOf(simulation.water) - energyAtRest(terrain(), simulation.volume().final);
  const first = closed ? waveEnergy() : 0;
  let energy = 0;
  for (const until of [0.25, 0.5, 0.75, 1].map((fraction) => fraction * end)) {
    while (simulation.time < until) {
      simulation.step(until);
      look();
    }
    if (closed) energy = Math.max(energy, waveEnergy() / first - 1);
  }
  simulation.dispose();
  return {
    speed: Math.max(speed, ...simulation.maxima().speed) / Math.sqrt(G * (D + 3 * A)),
    runup: (simulation.runup.max ?? 0) / Math.max(head, simulation.wetDepth),
    energy,
    volume: nameOf(simulation.description.method) === "rbf-fd" ? 0 : simulation.volume().relativeError,
  };
}

/**
 * What is wrong with a run, in words; nothing if it passes.
 * @param {number} seed
 * @param {object} keys
 */
export async function faultsOfCoast(seed, keys) {
  try {
    const measures = await measureCoast(seed, keys);
    const names = /** @type {(keyof typeof LIMITS)[]} */ (Object.keys(LIMITS));
    const failed = names.filter((name) => !(measures[name] <= LIMITS[name]));
    return failed.map((name) => `seed ${seed}: ${name} ${measures[name].toPrecision(3)}`);
  } catch (error) {
    return [`seed ${seed}: ${/** @type {Error} */ (error).message}`];
  }
}
