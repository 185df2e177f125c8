/**
 * The particle finite element method of Birknes and Pedersen (2006), for
 *
 *   Dx/Dt = u,   Du/Dt = −g ∇η − friction,   h = V / A,
 *
 * on linear elements whose nodes move with the water. It departs from the paper where the paper asks it to. Each
 * particle carries a volume V, so none is lost; velocity Verlet makes it second order in time; the mesh is mended
 * locally and gains particles where it stretches; and damping acts only on what is not linear.
 * The passes of a step are in `kernels/assembly/pfem`.
 */

import { NONE } from "../../cloud/topology/stars.js";
import { RunError, show, showPlace } from "../../errors.js";
import { Job } from "../../kernels/assembly/layout.js";
import { CHUNK_PARTICLES, Kind, Pfem, Probe, State } from "../../kernels/assembly/pfem/layout.js";
import { openingsOf } from "../../problem/boundaries/open-boundary.js";
import { Forces, turningRate } from "../../problem/forces.js";
import type { Problem } from "../../problem/problem.js";
import { depthScale, type Water } from "../../problem/water.js";
import type { Archive } from "../../solver/archive.js";
import type { Maxima, Solver, SolverSetup, StepLimit, WaterPatches } from "../../solver/solver.js";
import { findFooting } from "./footing.js";
import { persistGuides } from "./guides.js";
import type { PfemOptions } from "./options.js";
import { Passage } from "./passage.js";
import { Snapshots } from "./snapshot.js";
import { type Swarm, startSwarm } from "./swarm.js";
import { untangle } from "./untangle.js";

/** Each particle looks up the spacing and the footing at its place once in this many steps. */
const STEPS_BETWEEN_SIZES = 16;

export class PfemSolver implements Solver {
  geometryVersion = 1;
  readonly threads: number;
  readonly patches: WaterPatches;
  readonly swarm: Swarm;
  private readonly problem: Problem;
  private readonly passage: Passage;
  private readonly snapshots: Snapshots;
  private readonly forces: Forces | undefined;
  private readonly leastRate: number;
  private snapshot: Water | undefined;

  constructor(setup: SolverSetup, options: PfemOptions) {
    const { problem, cloud, start, wetDepth } = setup;
    this.problem = problem;
    this.swarm = startSwarm(setup, options);
    const { particles, walls, edits, wetting } = this.swarm;
    const openings = openingsOf(problem, cloud, start).filter(({ condition }) => condition.type !== "piston");
    this.passage = new Passage(particles, walls, edits, openings, problem.gravity, wetting.dryDepth);
    this.patches = this.snapshots = new Snapshots(particles);
    this.forces = Forces.of(problem, depthScale(problem, start));
    this.leastRate = turningRate(problem, cloud);
    this.threads = particles.workspace.threads;

    const { Context, Probes, Hosts } = particles.arrays;
    Context[Pfem.WetDepth] = wetDepth;
    Context[Pfem.IsChezy] = problem.chezy ? 1 : 0;
    for (let node = 0; node < cloud.count; node++) {
      Probes.set([cloud.local[2 * node], cloud.local[2 * node + 1], start.bed[node]], node * Probe.Words);
      Hosts[2 * node] = node;
    }
    for (let node = 0; node < particles.count; node++)
      if (particles.kinds[node] > Kind.Land) findFooting(particles, node, walls.isDriven(node));
    walls.constrain(0);
    this.finishStep(0, 0);
  }

  get water(): Water {
    this.snapshot ??= this.snapshots.whole();
    return this.snapshot;
  }

  get inflow(): number {
    return this.passage.entered.value;
  }

  stepLimit(time: number, horizon: number): StepLimit {
    const { particles, walls } = this.swarm;
    const { ChunkRates } = particles.arrays;
    let fastest = 0;
    for (let k = 2; k * CHUNK_PARTICLES < 2 * particles.count; k += 2)
      if (ChunkRates[k] > ChunkRates[fastest]) fastest = k;
    let { rate, node } = { rate: ChunkRates[fastest], node: ChunkRates[fastest + 1] };
    const ahead = time + Math.min(1 / rate, horizon);
    for (const other of rate < Infinity ? [this.passage.rate(ahead), walls.rate(ahead)] : []) {
      if (other.rate > rate) ({ rate, node } = other);
    }
    const [x, y] = this.placeOf(node);
    const speed = Math.hypot(particles.get(node, State.U), particles.get(node, State.V));
    return {
      step: 1 / Math.max(rate, this.leastRate),
      node: NONE,
      site: { x, y, depth: particles.get(node, State.Depth), speed },
    };
  }

  advance(time: number, step: number): void {
    const { particles, walls, remesher } = this.swarm;
    const { passage } = this;
    this.snapshot = undefined;
    this.geometryVersion++;
    particles.arrays.Context[Pfem.Step] = step;
    passage.admit(time + step / 2);
    this.applyForces(time, step / 2);
    particles.run(Job.PfemMove);
    walls.constrain(time + step / 2, step);
    passage.flow(time, step);
    particles.run(Job.PfemMeasure);
    const crushed = untangle(particles, walls);
    if (crushed !== NONE) {
      const place = showPlace(...this.placeOf(crushed), particles.stars.dimension);
      throw new RunError(
        `the run failed at t = ${show(time, 6)} s, near ${place}: a piston ran into a corner or another wall. ` +
          "Shorten its stroke, or lengthen the walls beside it",
      );
    }
    this.touchGround();
    passage.holdLevels();
    remesher.answerAlarms();
    this.finishStep(time + step, step);
  }

  maxima(): Maxima {
    const { arrays, cloud } = this.swarm.particles;
    return {
      depth: cloud.x.map((_, node) => arrays.Probes[node * Probe.Words + Probe.PeakDepth]),
      speed: cloud.x.map((_, node) => Math.sqrt(arrays.Probes[node * Probe.Words + Probe.PeakSpeedSquared])),
    };
  }

  persist(archive: Archive): void {
    const { particles, walls } = this.swarm;
    particles.persist(archive);
    const guides = persistGuides(archive, walls.guides, this.problem);
    walls.guides.clear();
    for (const [node, guide] of guides) walls.guides.set(node, guide);
    this.passage.entered.persist(archive, "inflow");
    [this.geometryVersion] = archive.numbers("moves", this.geometryVersion);
    this.snapshot = undefined;
  }

  dispose(): void {
    this.swarm.particles.workspace.dispose();
  }

  private finishStep(time: number, step: number): void {
    const { particles, walls } = this.swarm;
    particles.run(Job.PfemSlopes);
    particles.run(Job.PfemDamp);
    particles.run(Job.PfemSettle);
    this.applyForces(time - step / 2, step / 2);
    walls.constrain(time);
    this.passage.holdLevels();
    particles.run(Job.PfemPeaks, particles.cloud.count);
    particles.recycle();
  }

  private applyForces(from: number, span: number): void {
    const { forces } = this;
    const { particles } = this.swarm;
    const [x0, y0] = particles.cloud.origin;
    forces?.during(from, span);
    for (let node = 0; forces && node < particles.count; node++) {
      if (particles.kinds[node] <= Kind.Land) continue;
      const depth = particles.get(node, State.Depth);
      forces.push(
        particles.x(node) + x0,
        particles.y(node) + y0,
        depth,
        particles.get(node, State.U),
        particles.get(node, State.V),
      );
      particles.set(node, State.U, forces.u);
      particles.set(node, State.V, forces.v);
    }
  }

  private touchGround(): void {
    const { particles, walls } = this.swarm;
    const { kinds, count } = particles;
    for (let node = 0; node < count; node++) {
      if (
        kinds[node] > Kind.Land &&
        (particles.get(node, State.ShiftX) !== 0 || particles.get(node, State.ShiftY) !== 0)
      )
        particles.touchGround(node);
    }
    const share = Math.ceil(count / STEPS_BETWEEN_SIZES);
    const first = (this.geometryVersion % STEPS_BETWEEN_SIZES) * share;
    for (let node = first; node < Math.min(count, first + share); node++) {
      if (kinds[node] <= Kind.Land) continue;
      particles.resize(node);
      findFooting(particles, node, walls.isDriven(node));
    }
  }

  private placeOf(node: number): [number, number] {
    const { particles } = this.swarm;
    return [particles.x(node) + particles.cloud.origin[0], particles.y(node) + particles.cloud.origin[1]];
  }
}
