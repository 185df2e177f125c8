import { depthScale } from "../../problem/water.js";
import type { SolverSetup } from "../../solver/method.js";
import { bathymetryOf } from "./bathymetry.js";
import { constraintsOf } from "./constraints.js";
import { Edits } from "./edits.js";
import type { PfemOptions } from "./options.js";
import { Particles } from "./particles.js";
import { Remesher } from "./remesh.js";
import { Seeder } from "./seed.js";
import { Walls } from "./walls.js";
import { Wetting } from "./wetting.js";

/**
 * The dry depth is this fraction of the greatest depth, but at most 0.1 mm, so that an ocean's shore is resolved too.
 */
const DRY_FRACTION = 1e-6;
const MAX_DRY_DEPTH = 1e-4;

/** In spacings. Equilateral triangles have a circumradius of 0.58, and half a split edge is too long to be merged. */
const ALPHA = 0.9;
const INSERT = 1.7;

/** The particles, and the parts that maintain their mesh. */
export interface ParticleMesh {
  readonly particles: Particles;
  readonly walls: Walls;
  readonly edits: Edits;
  readonly wetting: Wetting;
  readonly remesher: Remesher;
}

export function createParticleMesh(
  { problem, cloud, start, threads }: SolverSetup,
  options: PfemOptions,
): ParticleMesh {
  const constraints = constraintsOf(problem, cloud);
  const particles = new Particles(problem.gravity, cloud, bathymetryOf(problem, cloud, start.bed), threads);
  const walls = new Walls(particles, constraints);
  const edits = new Edits(particles, walls);
  const scale = depthScale(problem, start);
  const { alpha = ALPHA, merge, insert = INSERT } = options;
  const wetting = new Wetting(particles, edits, alpha, Math.min(MAX_DRY_DEPTH, DRY_FRACTION * scale));
  const remesher = new Remesher(particles, edits, wetting, { merge, insert });
  try {
    new Seeder(particles, edits, remesher, problem, scale).seed();
  } catch (error) {
    particles.workspace.dispose();
    throw error;
  }
  return { particles, walls, edits, wetting, remesher };
}
