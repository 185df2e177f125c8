/** `fpm` on a cloud that follows the water: every so many steps it is refined and coarsened, and the solver laid anew. */

import { Nodes } from "../../adapt/nodes.js";
import { packCloud } from "../../adapt/pack.js";
import { Refiner } from "../../adapt/refiner.js";
import { expectedWaves, MIN_WAVE, TargetSpacing } from "../../adapt/target-spacing.js";
import { Transfer } from "../../adapt/transfer.js";
import type { Cloud } from "../../cloud/cloud.js";
import type { AdaptPlan } from "../../problem/problem.js";
import { depthScale, ExactSum, initialWater, type Water } from "../../problem/water.js";
import type { Archive } from "../../solver/archive.js";
import type { Budget } from "../../solver/budget.js";
import type { SolverSetup } from "../../solver/method.js";
import type { Census, Maxima, Solver, StepLimit } from "../../solver/solver.js";
import type { FpmOptions } from "./options.js";
import type { KnownShapes } from "./paper/clouds.js";
import { createFpmSolver, type FpmSolver } from "./solver.js";

/** Rounds of adapting to the initial water, at most. Each sees what the last one's nodes have found. */
const FIRST_ROUNDS = 4;

/** An adapting node takes this many times the memory of a fixed one, since two layouts overlap. */
const ROOM_TO_ADAPT = 3;

/** Speeds under this fraction of the greatest wave speed are round-off. */
const ROUND_OFF_SPEED = 1e-12;

export class AdaptiveSolver implements Solver {
  geometryVersion = 0;
  readonly threads: number;
  readonly defaultCfl: number | undefined;
  private current: FpmSolver;
  /** For each node of the present cloud, its lasting number. */
  private numbers: Uint32Array;
  private levels: Uint8Array;
  private stepsLeft: number;
  private readonly nodes: Nodes;
  private readonly target: TargetSpacing;
  private readonly refiner: Refiner;
  private readonly depthScale: number;
  private readonly stillSpeed: number;
  private readonly peaks: Maxima;
  private readonly transfer: Transfer;
  /** What the first rounds displaced, which the initial water then replaced. */
  private readonly displacedAtStart: number;
  private readonly formerInflow = new ExactSum();
  private readonly knownShapes: KnownShapes = new Map();

  constructor(
    private readonly setup: SolverSetup,
    private readonly plan: AdaptPlan,
    private readonly options: FpmOptions,
  ) {
    const { problem, cloud, start } = setup;
    this.depthScale = depthScale(problem, start);
    const waveSpeed = Math.sqrt(problem.gravity * this.depthScale);
    this.stillSpeed = MIN_WAVE * waveSpeed;
    this.nodes = new Nodes(cloud, start, problem, setup.maxNodes && setup.maxNodes / ROOM_TO_ADAPT);
    this.target = new TargetSpacing(cloud, plan, problem.gravity, expectedWaves(setup, this.depthScale));
    const isPeriodic = (name: string): boolean => problem.boundaries[name].type === "periodic";
    const onPeriodicSides = new Set(
      cloud.boundary.faces.filter(({ name }) => isPeriodic(name)).map(({ node }) => node),
    );
    this.transfer = new Transfer(this.nodes, ROUND_OFF_SPEED * waveSpeed, onPeriodicSides);
    this.refiner = new Refiner(this.nodes, this.transfer, this.target.spacings, isPeriodic);
    this.numbers = Uint32Array.from(cloud.x.keys());
    this.levels = new Uint8Array(cloud.count);
    this.peaks = { depth: new Float64Array(cloud.count), speed: new Float64Array(cloud.count) };
    this.current = createFpmSolver(setup, options, this.knownShapes);
    [this.threads, this.defaultCfl] = [this.current.threads, this.current.defaultCfl];
    this.stepsLeft = plan.every;
    for (let round = 0; round < FIRST_ROUNDS && this.refine(this.current.stepLimit(0, 0).step); round++) {
      const { cloud: refined, numbers } = packCloud(this.nodes);
      this.install(refined, numbers, initialWater(problem, refined));
    }
    this.displacedAtStart = this.transfer.adapted.value;
  }

  get water(): Water {
    return this.current.water;
  }

  get inflow(): number {
    return this.formerInflow.value + this.current.inflow;
  }

  get adaptedVolume(): number {
    return this.transfer.adapted.value - this.displacedAtStart;
  }

  /** Adapting before a step, not after it, leaves each frame the fields of the step that led to it. */
  adapt(beforeChange: () => void): void {
    if (this.stepsLeft <= 0) this.remesh(beforeChange);
  }

  maximaOnMesh(): Maxima {
    return this.current.maxima();
  }

  budget(level: number): Budget {
    return this.current.budget(level);
  }

  shoreNodes(): Uint32Array | undefined {
    return this.current.shoreNodes();
  }

  stepLimit(time: number, horizon: number): StepLimit {
    return this.current.stepLimit(time, horizon);
  }

  advance(time: number, step: number): void {
    this.current.advance(time, step);
    this.stepsLeft--;
  }

  maxima(): Maxima {
    const { depth, speed } = this.current.maxima();
    this.numbers.forEach((number, node) => {
      if (number >= this.levels.length) return;
      this.peaks.depth[number] = Math.max(this.peaks.depth[number], depth[node]);
      this.peaks.speed[number] = Math.max(this.peaks.speed[number], speed[node]);
    });
    return this.peaks;
  }

  setWater(water: Pick<Water, "depth" | "u" | "v">): void {
    this.current.setWater(water);
  }

  census(): Census {
    return this.current.census();
  }

  fields(): Record<string, Float64Array> {
    return this.current.fields();
  }

  persist(archive: Archive): void {
    const { nodes, target } = this;
    const [version] = archive.numbers("adaptations", this.geometryVersion);
    nodes.persist(archive.part("nodes"));
    const present = archive.part("present");
    if (archive.isRestoring && version > 0) {
      const { cloud, numbers } = packCloud(nodes);
      const [bed, depth, u, v] = ["bed", "depth", "u", "v"].map((name) => present.swap(name, cloud.x));
      this.install(cloud, numbers, { mesh: cloud, bed, depth, u, v });
    }
    this.current.persist(present);
    this.current.indicators.persist(present);
    this.geometryVersion = version;
    [this.stepsLeft, target.greatestRange] = archive.numbers("plan", this.stepsLeft, target.greatestRange);
    if (archive.has("adapted")) this.transfer.adapted.persist(archive, "adapted");
    archive.fill({ levels: this.levels, deepest: this.peaks.depth, fastest: this.peaks.speed });
    this.formerInflow.persist(archive, "inflow");
  }

  dispose(): void {
    this.current.dispose();
  }

  private remesh(beforeChange: () => void): void {
    const { nodes, current } = this;
    const { u, v } = current.water;
    const { step } = current.stepLimit(0, 0);
    this.stepsLeft = this.plan.every;
    if (u.every((_, node) => Math.abs(u[node]) + Math.abs(v[node]) < this.stillSpeed)) return;
    // A blow-up is left for the time loop to report.
    if (!(step > 0) || !this.refine(step)) return;

    beforeChange();
    this.maxima();
    const { cloud, numbers: packed } = packCloud(nodes);
    const [bed, newDepth, newU, newV] = [nodes.bed, nodes.depth, nodes.u, nodes.v].map((values) => {
      const column = new Float64Array(cloud.count);
      for (let node = 0; node < cloud.count; node++) column[node] = values[packed[node]];
      return column;
    });
    const water = { mesh: cloud, bed, depth: newDepth, u: newU, v: newV };
    this.formerInflow.add(current.inflow);
    this.install(cloud, packed, water);
  }

  /** Edits the mesh for the water as it is, and for steps of about this length. Returns whether anything changed. */
  private refine(step: number): boolean {
    const { nodes, numbers, current } = this;
    const { bed, depth, u, v } = current.water;
    const { dryDepth } = current.scheme;
    for (let node = 0; node < numbers.length; node++) {
      nodes.bed[numbers[node]] = bed[node];
      nodes.depth[numbers[node]] = depth[node];
      nodes.u[numbers[node]] = depth[node] > dryDepth ? u[node] : 0;
      nodes.v[numbers[node]] = depth[node] > dryDepth ? v[node] : 0;
    }
    const before = this.levels;
    const span = step < Infinity ? this.plan.every * step : 0;
    this.levels = this.target.levels(
      current.water,
      current.indicators,
      numbers.map((number) => nodes.homes[number]),
      span,
    );
    return this.refiner.adapt(this.levels, before);
  }

  private install(cloud: Cloud, numbers: Uint32Array, start: Water): void {
    const { problem } = this.setup;
    const onBoundary = cloud.boundary.nodes.map(({ node }) => node);
    const restart = {
      ambient: initialWater(problem, cloud, onBoundary),
      workspace: this.current.scheme.workspace,
    };
    this.current = createFpmSolver(
      { ...this.setup, cloud, start, restart, depthScale: this.depthScale },
      this.options,
      this.knownShapes,
    );
    this.numbers = numbers;
    this.geometryVersion++;
  }
}
