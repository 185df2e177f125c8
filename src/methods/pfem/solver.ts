/**
 * The particle finite element method of Birknes and Pedersen (2006), for
 *
 *   Dx/Dt = u,   Du/Dt = −g ∇η − friction,   h = V / A,
 *
 * on linear elements whose nodes move with the water. Departures from the paper: each particle carries a volume V, so
 * mass is conserved; velocity Verlet makes it second order in time; remeshing is local, and inserts particles where the
 * mesh stretches; and dissipation vanishes for linear fields. The passes of a step are listed in
 * `kernels/assembly/pfem/passes.ts`.
 */

import { NONE } from "../../cloud/topology/stars.js";
import { RunError, show, showPlace } from "../../errors.js";
import { Job } from "../../kernels/assembly/layout.js";
import { CHUNK_PARTICLES, Pfem, Probe, State } from "../../kernels/assembly/pfem/layout.js";
import { openSidesOf } from "../../problem/boundaries/open-boundary.js";
import type { Problem } from "../../problem/problem.js";
import { sourceCoefficients } from "../../problem/sources/list.js";
import { PointSources, rotationRate } from "../../problem/sources/point-sources.js";
import { depthScale, type Water } from "../../problem/water.js";
import type { Archive } from "../../solver/archive.js";
import type { Budget } from "../../solver/budget.js";
import type { SolverSetup } from "../../solver/method.js";
import type { Maxima, Solver, StepLimit, WaterPatches } from "../../solver/solver.js";
import { updateAleBlending } from "./ale-blending.js";
import { AleFlux } from "./ale-flux.js";
import { persistConstraints } from "./constraints.js";
import { ParticleGraph } from "./graph.js";
import { Notches } from "./notches.js";
import type { PfemOptions } from "./options.js";
import { createParticleMesh, type ParticleMesh } from "./particle-mesh.js";
import { PeriodicSides, periodicGroups } from "./periodic.js";
import { Snapshots } from "./snapshot.js";
import { untangle } from "./untangle.js";

/** A particle's target spacing and ALE blending are updated once in this many steps, or in this many spacings of travel. */
const REFRESH_INTERVAL = 16;
const REFRESH_TRAVEL = 0.3;

/** The shoreline is searched for notches once in this many steps, in which it moves a spacing or two at most. */
const NOTCH_INTERVAL = 4;

export class PfemSolver implements Solver {
  readonly threads: number;
  readonly patches: WaterPatches;
  readonly graph: ParticleGraph;
  readonly particleMesh: ParticleMesh;
  private readonly problem: Problem;
  private readonly aleFlux: AleFlux;
  private readonly notches: Notches;
  private readonly periodic: PeriodicSides;
  private readonly snapshots: Snapshots;
  private readonly sources: PointSources | undefined;
  private readonly minRate: number;
  private snapshot: Water | undefined;
  /** The steps begun so far. */
  private steps = 0;

  constructor(setup: SolverSetup, options: PfemOptions) {
    const { problem, cloud, start, wetDepth } = setup;
    this.problem = problem;
    const groups = periodicGroups(problem, cloud, start);
    this.particleMesh = createParticleMesh(setup, options);
    this.periodic = new PeriodicSides(this.particleMesh, groups);
    const { particles, walls, edits, wetting } = this.particleMesh;
    const openSides = openSidesOf(problem, cloud, start).filter(({ condition }) => condition.type !== "piston");
    this.aleFlux = new AleFlux(particles, walls, edits, openSides, problem.gravity, wetting.dryDepth);
    const [x0, y0] = cloud.origin;
    this.notches = new Notches(particles, edits, (x, y) => problem.initial.surface(x + x0, y + y0));
    this.patches = this.snapshots = new Snapshots(particles);
    this.graph = new ParticleGraph(particles, this.snapshots);
    this.sources = PointSources.of(problem, depthScale(problem, start));
    this.minRate = rotationRate(sourceCoefficients(problem), cloud);
    this.threads = particles.workspace.threads;

    const { Context, Probes, Hosts } = particles.arrays;
    Context[Pfem.WetDepth] = wetDepth;
    Context[Pfem.IsChezy] = problem.chezy ? 1 : 0;
    for (let node = 0; node < cloud.count; node++) {
      Probes.set([cloud.local[2 * node], cloud.local[2 * node + 1], start.bed[node]], node * Probe.Words);
      Hosts[2 * node] = node;
    }
    for (let node = 0; node < particles.count; node++)
      if (particles.touchesWater(node)) updateAleBlending(particles, node, walls.isDriven(node));
    walls.constrain(0);
    this.finishStep(0, 0);
  }

  /** Seeding makes the first mesh that differs from the cloud, and every step makes another. */
  get geometryVersion(): number {
    return this.steps + 1;
  }

  get water(): Water {
    this.snapshot ??= this.snapshots.whole();
    return this.snapshot;
  }

  get inflow(): number {
    return this.aleFlux.inflow.value;
  }

  stepLimit(time: number, horizon: number): StepLimit {
    const { particles, walls } = this.particleMesh;
    const { CflRates } = particles.arrays;
    let fastest = 0;
    for (let k = 2; k * CHUNK_PARTICLES < 2 * particles.count; k += 2) if (CflRates[k] > CflRates[fastest]) fastest = k;
    let { rate, node } = { rate: CflRates[fastest], node: CflRates[fastest + 1] };
    const ahead = time + Math.min(1 / rate, horizon);
    for (const other of rate < Infinity ? [this.aleFlux.cflRate(ahead), walls.cflRate(ahead)] : []) {
      if (other.rate > rate) ({ rate, node } = other);
    }
    const [x, y] = this.positionOf(node);
    const speed = Math.hypot(particles.get(node, State.U), particles.get(node, State.V));
    return {
      step: 1 / Math.max(rate, this.minRate),
      node: NONE,
      site: { x, y, depth: particles.get(node, State.Depth), speed },
    };
  }

  advance(time: number, step: number): void {
    const { particles, walls, remesher } = this.particleMesh;
    const { aleFlux } = this;
    this.snapshot = undefined;
    this.steps++;
    particles.arrays.Context[Pfem.Step] = step;
    aleFlux.wetInflowNodes(time + step / 2);
    this.applySources(time, step / 2);
    particles.run(Job.PfemAdvect);
    walls.constrain(time + step / 2, step);
    this.periodic.shareWater();
    aleFlux.apply(time, step);
    particles.run(Job.PfemDepths);
    const crushed = untangle(particles, walls);
    if (crushed !== NONE) {
      const place = showPlace(...this.positionOf(crushed), particles.stars.dimension);
      throw new RunError(
        `the run failed at t = ${show(time, 6)} s, near ${place}: a piston ran into a corner or another wall. ` +
          "Shorten its stroke, or lengthen the walls beside it",
      );
    }
    this.sampleBed();
    this.refreshBlending();
    aleFlux.imposeLevels();
    this.periodic.shareWater();
    remesher.remeshFlagged();
    this.openNotches();
    this.periodic.wetImages();
    this.periodic.shareWater();
    this.finishStep(time + step, step);
  }

  budget(level: number): Budget {
    return this.graph.budget(level, this.problem.gravity);
  }

  maxima(): Maxima {
    const { arrays, cloud } = this.particleMesh.particles;
    return {
      depth: cloud.x.map((_, node) => arrays.Probes[node * Probe.Words + Probe.MaxDepth]),
      speed: cloud.x.map((_, node) => Math.sqrt(arrays.Probes[node * Probe.Words + Probe.MaxSpeedSquared])),
    };
  }

  persist(archive: Archive): void {
    const { particles, walls } = this.particleMesh;
    particles.persist(archive);
    const constraints = persistConstraints(archive, walls.constraints, this.problem);
    walls.constraints.clear();
    for (const [node, constraint] of constraints) walls.constraints.set(node, constraint);
    this.aleFlux.inflow.persist(archive, "inflow");
    // "moves" counts the seeding too.
    const [moves] = archive.numbers("moves", this.steps + 1);
    this.steps = moves - 1;
    this.snapshot = undefined;
  }

  dispose(): void {
    this.particleMesh.particles.workspace.dispose();
  }

  private finishStep(time: number, step: number): void {
    const { particles, walls } = this.particleMesh;
    particles.run(Job.PfemGradients);
    this.periodic.shareGradients();
    particles.run(Job.PfemDissipation);
    particles.run(Job.PfemFinishStep);
    this.periodic.shareWater();
    this.applySources(time - step / 2, step / 2);
    walls.constrain(time);
    this.aleFlux.imposeLevels();
    particles.run(Job.PfemMaxima, particles.cloud.count);
    particles.recycle();
  }

  private applySources(from: number, span: number): void {
    const { sources } = this;
    const { particles } = this.particleMesh;
    const [x0, y0] = particles.cloud.origin;
    sources?.during(from, span);
    for (let node = 0; sources && node < particles.count; node++) {
      if (!particles.touchesWater(node)) continue;
      const depth = particles.get(node, State.Depth);
      sources.apply(
        particles.x(node) + x0,
        particles.y(node) + y0,
        depth,
        particles.get(node, State.U),
        particles.get(node, State.V),
      );
      particles.set(node, State.U, sources.u);
      particles.set(node, State.V, sources.v);
    }
  }

  private sampleBed(): void {
    const { particles } = this.particleMesh;
    const { count } = particles;
    for (let node = 0; node < count; node++) {
      if (
        particles.touchesWater(node) &&
        (particles.get(node, State.DisplacementX) !== 0 || particles.get(node, State.DisplacementY) !== 0)
      )
        particles.sampleBed(node);
    }
  }

  /** Updates the target spacing and the ALE blending of the particles whose turn it is, which comes sooner the faster they move. */
  private refreshBlending(): void {
    const { particles, walls } = this.particleMesh;
    for (let node = 0; node < particles.count; node++) {
      if (!particles.touchesWater(node)) continue;
      const squared = particles.get(node, State.DisplacementX) ** 2 + particles.get(node, State.DisplacementY) ** 2;
      const interval = Math.min(
        REFRESH_INTERVAL,
        Math.ceil((REFRESH_TRAVEL * particles.spacingAt(node)) / Math.sqrt(squared)),
      );
      if ((this.steps + (node >> 5)) % interval !== 0) continue;
      particles.updateSpacing(node);
      updateAleBlending(particles, node, walls.isDriven(node));
    }
  }

  private openNotches(): void {
    const { particles } = this.particleMesh;
    for (let node = this.steps % NOTCH_INTERVAL; node < particles.count; node += NOTCH_INTERVAL) {
      if (particles.isWet(node)) this.notches.openAround(node);
    }
  }

  private positionOf(node: number): [number, number] {
    const { particles } = this.particleMesh;
    return [particles.x(node) + particles.cloud.origin[0], particles.y(node) + particles.cloud.origin[1]];
  }
}
