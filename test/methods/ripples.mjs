/** Lakes on which central stencils are least stable, and how a ripple on them grows. */
import { start, sum, takeSteps } from "../support/index.mjs";

/** From −1 to 1, with no likeness between neighbours. */
const noise = (seed) => `sin(43758.5453 * sin(12989.8 * x + 78233.1 * y + ${seed}))`;

const SCATTERED = { spacing: 0.05, layout: "scattered" };
const BOX = { domain: { box: [0, 0, 1, 1] }, nodes: SCATTERED, bed: -1 };

export const LAKES = {
  "a box": BOX,
  "a round basin": { ...BOX, domain: { circle: [0, 0, 0.5] } },
  "a strip of four spacings": { ...BOX, domain: { box: [0, 0, 2, 0.22] } },
  "a channel of a grid": { ...BOX, domain: { box: [0, 0, 1, 0.45] }, nodes: { spacing: 0.05, layout: "grid" } },
  "a channel of a hexagonal lattice": { ...BOX, domain: { box: [0, 0, 1.5, 0.29] }, nodes: { spacing: 0.05 } },
  "a graded box": { ...BOX, nodes: { spacing: "0.03 + 0.05 * x", layout: "scattered" } },
  "a box with a level at its sides": { ...BOX, boundaries: { default: { type: "level", surface: 0 } } },
  "a rough bed": { ...BOX, bed: `-1 + 0.15 * ${noise(0)}` },
  "a very rough bed": { ...BOX, bed: `-1 + 0.95 * ${noise(0)}` },
  "a shelf": { ...BOX, bed: "x + 0.2 * y > 0.6 ? -0.03 : -1" },
  "a beach": { ...BOX, bed: "1.3 * x - 1" },
  "a rough island": { ...BOX, bed: `-1 + 1.4 * exp(-20 * ((x - 0.5)^2 + (y - 0.5)^2)) + 0.2 * ${noise(0)}` },
  "a rough line": {
    domain: { interval: [0, 1] },
    nodes: { spacing: 0.02, layout: "scattered" },
    bed: `-1 + 0.5 * ${noise(0)}`,
  },
};

/** The root of the ripple's energy over that at the start, after half the steps and after all. */
export async function growthOfRipple(lake, options, steps) {
  const [surface, u, v] = [1, 2, 3].map((seed) => `1e-9 * ${noise(seed)}`);
  const simulation = await start({
    ...lake,
    gravity: 1,
    initial: lake.domain.interval ? { surface, u } : { surface, u, v },
    method: { name: "rbf-fd", ...options },
    time: { end: 1e4 },
  });
  const size = () => {
    const { mesh, bed, depth, u, v } = simulation.water;
    return Math.sqrt(
      sum(depth, (h, i) => (h > 1e-6 ? mesh.area[i] * ((h + bed[i]) ** 2 + h * (u[i] ** 2 + v[i] ** 2)) : 0)),
    );
  };
  const first = size();
  return [0, 1].map(() => {
    takeSteps(simulation, steps / 2);
    return size() / first;
  });
}
