// The smooth 2D cases on which a scheme's order is measured. The long tests and the validation page share them.
import { errorNorms, loadCase, Simulation } from "strandline";

/** Each is a built-in case with its overrides. The middle spacing gives about 2,000 nodes. */
export const SMOOTH_CASES = {
  "walled box": { name: "standing-wave", set: {}, spacings: [0.05, 0.025, 0.0125] },
  "periodic box": {
    name: "standing-wave",
    set: { "boundaries.default": "periodic", "constants.n": 4 },
    spacings: [0.05, 0.025, 0.0125],
  },
  "open box": {
    name: "standing-wave",
    set: {
      "constants.m": 2.3,
      "constants.n": 2.7,
      "boundaries.default": { type: "state", surface: "exact", u: "exact", v: "exact" },
    },
    spacings: [0.05, 0.025, 0.0125],
  },
  "round basin": { name: "bessel-mode", set: {}, spacings: [0.044, 0.022, 0.011] },
  vortex: { name: "travelling-vortex", set: {}, spacings: [0.04, 0.02, 0.01] },
  strip: { name: "carrier-greenspan-strip", set: {}, spacings: [320, 160, 80] },
};

/**
 * The L1 error of the surface at the end over the L1 size of the surface at the start, and the simulation.
 * @param {keyof typeof SMOOTH_CASES} label
 * @param {unknown} method
 * @param {number} spacing
 */
export async function scoreSmooth(label, method, spacing) {
  const { name, set } = SMOOTH_CASES[label];
  const description = await loadCase(name, { set: { ...set, method, "nodes.spacing": spacing } });
  const { exact, domain } = description.problem;
  if (!exact) throw new Error(`${name} has no exact solution`);
  const simulation = new Simulation(description, { threads: 1 });
  const { mesh, bed, depth } = simulation.water;
  const size = depth.reduce((sum, h, i) => sum + (h > 0 ? mesh.area[i] * Math.abs(h + bed[i]) : 0), 0) / domain.measure;
  await simulation.run();
  return { error: errorNorms(simulation.water, exact, simulation.time).depth.l1 / size, simulation };
}
