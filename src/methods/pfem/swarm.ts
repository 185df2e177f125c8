import { depthScale } from "../../problem/water.js";
import type { SolverSetup } from "../../solver/solver.js";
import { Edits } from "./edits.js";
import { groundOf } from "./ground.js";
import { guidesOf } from "./guides.js";
import type { PfemOptions } from "./options.js";
import { Particles } from "./particles.js";
import { Remesher } from "./remesh.js";
import { Seeder } from "./seed.js";
import { Walls } from "./walls.js";
import { Wetting } from "./wetting.js";

/** Water has vanished below this share of the greatest depth, or a tenth of a millimetre (m) beside an ocean. */
const DRY_SHARE = 1e-6;
const DRY_MOST = 1e-4;

/** In sizes. An even mesh has circles of 0.58; and the halves of a split edge are well clear of being merged again. */
const ALPHA = 0.9;
const INSERT = 1.7;

/** The particles, with what keeps their mesh in order. */
export interface Swarm {
  readonly particles: Particles;
  readonly walls: Walls;
  readonly edits: Edits;
  readonly wetting: Wetting;
  readonly remesher: Remesher;
}

export function startSwarm({ problem, cloud, start, threads }: SolverSetup, options: PfemOptions): Swarm {
  const guides = guidesOf(problem, cloud);
  const particles = new Particles(problem.gravity, cloud, groundOf(problem, cloud, start.bed), threads);
  const walls = new Walls(particles, guides);
  const edits = new Edits(particles, walls);
  const scale = depthScale(problem, start);
  const { alpha = ALPHA, merge, insert = INSERT } = options;
  const wetting = new Wetting(particles, edits, alpha, Math.min(DRY_MOST, DRY_SHARE * scale));
  const remesher = new Remesher(particles, edits, wetting, { merge, insert });
  try {
    new Seeder(particles, edits, remesher, problem, scale).seed();
  } catch (error) {
    particles.workspace.dispose();
    throw error;
  }
  return { particles, walls, edits, wetting, remesher };
}
