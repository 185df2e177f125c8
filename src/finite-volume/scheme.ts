/**
 * The upwind finite-point method of Ortega, Oñate, Idelsohn and Buachart (2011), their equation (18):
 *
 *   dU_i/dt = −(1 / A_i) Σ_j c_ij · F(U_ij, U_ji) + sources
 *
 * with F Roe's flux between states reconstructed at the midpoint of each edge. It departs from the paper in three ways.
 * The coefficients are antisymmetric, c_ji = −c_ij, over natural neighbours only, which makes it a vertex-centred
 * finite-volume scheme that conserves mass. MUSCL–Hancock replaces the Runge–Kutta stages, unless others are asked
 * for. And nodes wet and dry. Its passes are in `kernels/assembly/finite-volume`.
 */
import { isOwn } from "../cloud/subdomain.js";
import { representatives } from "../cloud/topology/periodic.js";
import { Limiter, RiemannSolver } from "../kernels/assembly/finite-volume/choices.js";
import { Job } from "../kernels/assembly/layout.js";
import { Fields, type FieldTable } from "../kernels/fields.js";
import type { Plan, Workspace } from "../kernels/workspace.js";
import { openSidesOf } from "../problem/boundaries/open-boundary.js";
import { requirePeriodicBed } from "../problem/boundaries/periodic.js";
import { wallMatrices } from "../problem/boundaries/walls.js";
import { periodicAxes } from "../problem/problem.js";
import { sourceCoefficients } from "../problem/sources/list.js";
import { depthScale, ExactSum, volumeOf, type Water } from "../problem/water.js";
import type { Archive } from "../solver/archive.js";
import type { SolverSetup } from "../solver/method.js";
import type { StepLimit } from "../solver/solver.js";
import { INTEGRATORS, type Integrator } from "../time/integrators.js";
import type { HyperbolicStep, Phase, SplitSource, StepPlan } from "../time/step.js";
import { measureBedSteps } from "./bed-steps.js";
import { haloExchange } from "./halo.js";
import { layOut } from "./layout.js";
import type { Memory } from "./memory.js";
import { OpenFaces } from "./open-faces.js";
import { type PointSources, pointSourcesOf } from "./point-sources.js";
import { Readings } from "./readings.js";
import { Cell, Friction, State } from "./records.js";
import { featuresOf, hyperbolicStepOf } from "./stages.js";
import { HalfEdges, NodeStates } from "./views.js";
import { viscosityOf } from "./viscosity.js";

/** Water thinner than this fraction of the greatest depth lies still: 0.4 mm beside a 4 km ocean, 10 nm in a 10 cm tank. */
const DRY_FRACTION = 1e-7;

/** For a run that goes on with a new cloud. `start` is then the water now. */
export interface Restart {
  /** The initial water, which must be right at the boundary's nodes. */
  readonly ambient: Water;
  /** Memory and threads to use again. */
  readonly workspace?: Workspace<Plan>;
}

export type SchemeSetup = SolverSetup & { readonly restart?: Restart };

export interface SchemeChoices {
  readonly integrator?: Integrator;
  readonly riemannSolver?: RiemannSolver;
  readonly limiter?: Limiter;
  readonly isDeviationForm?: boolean;
  readonly isBlended?: boolean;
  readonly localSteps?: boolean;
  /** The arrays of a scheme that falls back on this one. */
  readonly extra?: Plan;
  /** Whether that scheme keeps values at the nodes apart from the means over the cells. */
  readonly hasMeans?: boolean;
}

export class FiniteVolume {
  /** As of the end of the last step. */
  readonly water: Water;
  readonly states: NodeStates;
  readonly halfEdges: HalfEdges;
  readonly representative: Uint32Array;
  readonly gravity: number;
  readonly dryDepth: number;
  readonly hyperbolic: HyperbolicStep;
  readonly readings: Readings;
  readonly openFaces: OpenFaces;
  readonly pointSources: PointSources | undefined;
  /** The half-edge at each end of each of the cloud's pairs. */
  readonly halfEdgeAtEnd: Uint32Array;
  readonly storesScheme: boolean;
  readonly inflow = new ExactSum();
  readonly exchangeHalo: (() => void) | undefined;
  private readonly memory: Memory;
  private readonly sources: readonly SplitSource[];
  private readonly periodicImages: readonly number[];

  constructor(
    setup: SchemeSetup,
    private readonly choices: SchemeChoices,
  ) {
    const { problem, cloud, start, restart, subdomain } = setup;
    const { integrator = INTEGRATORS.hancock, localSteps, extra, hasMeans } = choices;
    const representative = representatives(cloud, periodicAxes(problem.boundaries));
    this.periodicImages = cloud.boundary.nodes.map(({ node }) => node).filter((node) => representative[node] !== node);
    requirePeriodicBed(start, this.periodicImages, representative);
    const scale = setup.depthScale ?? depthScale(problem, start);
    [this.representative, this.gravity, this.dryDepth] = [representative, problem.gravity, DRY_FRACTION * scale];

    const coefficients = sourceCoefficients(problem);
    const drag = coefficients.manningDrag ?? coefficients.chezyDrag;
    const openSides = openSidesOf(problem, cloud, restart?.ambient ?? start);
    const open = openSides.flatMap(({ faces, stiffness }) =>
      faces.map(({ node, length }) => ({ node, length, stiffness })),
    );
    const graph = { cloud, representative, open, walls: wallMatrices(problem, cloud) };
    const features = {
      ...coefficients,
      ...featuresOf(integrator),
      friction: drag,
      localSteps,
      hybrid: extra,
      means: hasMeans,
    };
    const layout = layOut(graph, features, extra ?? {}, restart?.workspace ?? setup.threads);
    const { memory } = layout;
    const { arrays } = memory;
    [this.memory, this.halfEdgeAtEnd] = [memory, layout.halfEdgeAtEnd];
    this.storesScheme = setup.fields?.includes("scheme") ?? false;
    this.setParameters(setup, coefficients.manningDrag === undefined);
    [this.states, this.halfEdges] = [new NodeStates(arrays.state), new HalfEdges(arrays)];
    this.water = {
      mesh: cloud,
      bed: start.bed.slice(),
      depth: arrays.depth,
      u: arrays.u,
      v: arrays.v,
      ...(hasMeans && { meanDepth: arrays.meanDepth }),
    };
    this.water.meanDepth?.set(start.depth);
    for (let node = 0; node < cloud.count; node++) {
      if (representative[node] !== node) continue;
      this.setWater(node, start.depth[node], start.u[node], start.v[node]);
      if (drag) arrays.friction[Friction.stride * node + Friction.drag] = drag(cloud.x[node], cloud.y[node]);
      // The outer nodes of a halo lack neighbours, and what they make of a step must not set the next one's length.
      if (!isOwn(subdomain, node)) arrays.cell[Cell.stride * node + Cell.inverseSize] = 0;
    }
    memory.run(Job.FvInvertNormalMatrices);
    this.openFaces = new OpenFaces(
      openSides,
      representative,
      layout.openHalfEdges,
      arrays,
      this.gravity,
      this.dryDepth,
    );
    this.moveBed(start.bed);
    measureBedSteps(arrays, this.halfEdges, this.water.bed);

    this.hyperbolic = hyperbolicStepOf(integrator, memory, this.openFaces, (span) =>
      this.inflow.add(span * this.openFaces.inflowRate(subdomain)),
    );
    this.pointSources = pointSourcesOf(coefficients, cloud, memory, scale);
    this.sources = [
      this.pointSources ?? [],
      coefficients.viscosity ? viscosityOf(coefficients.viscosity, graph, layout, this.halfEdges) : [],
    ].flat();
    this.readings = new Readings(memory, representative, cloud.area, subdomain);
    this.exchangeHalo = subdomain && haloExchange(subdomain, memory, this.dryDepth, setup.wetDepth);
  }

  get workspace(): Workspace<Plan> {
    return this.memory.workspace;
  }

  /**
   * A whole step around a hyperbolic one: its own, or that of a scheme that overwrites its result at some nodes.
   * A scheme that does not split off the sources overwrites the result of those too, in `afterSources`.
   */
  stepPlan(hyperbolic = this.hyperbolic, afterSources: readonly Phase[] = []): StepPlan {
    const { memory, sources } = this;
    const isOverwritten = this.choices.extra !== undefined;
    const leavesWalls = isOverwritten || sources.length > 0 || hyperbolic.integrator !== INTEGRATORS.hancock;
    return {
      beforeStep: this.choices.localSteps ? [() => this.setStepFactors()] : [],
      sources,
      hyperbolic,
      afterStep: [
        ...afterSources,
        ...(isOverwritten ? [() => memory.run(Job.FvDerive)] : []),
        ...(leavesWalls ? [() => memory.run(Job.FvApplyWalls)] : []),
        // A halo is exchanged after this, which changes the water on its open faces.
        () => this.measure(this.exchangeHalo ? undefined : () => this.openFaces.findSteadyRates()),
      ],
    };
  }

  /** The CFL limit of one Euler step; see `Solver.stepLimit`. */
  stepLimit(time: number, horizon: number): StepLimit {
    const { rate, node } = this.readings.cflRate();
    const inside = { step: 1 / this.sources.reduce((max, source) => Math.max(max, source.rate), rate), node };
    if (inside.step === 0) return inside;
    const atFaces = this.openFaces.stepLimit(time + Math.min(inside.step, horizon));
    return atFaces.step < inside.step ? atFaces : inside;
  }

  /** See `Solver.shoreNodes`. The kernels know nothing of periodic images. */
  shoreNodes(): Uint32Array | undefined {
    return this.periodicImages.length > 0 ? undefined : this.readings.shoreNodes();
  }

  /** For a scheme that overwrites this one's result. */
  overwrite(node: number, depth: number, u: number, v: number): void {
    this.setWater(node, depth, u, v);
    this.memory.arrays.isOverwritten[node] = 1;
  }

  private setWater(node: number, depth: number, u: number, v: number): void {
    const { state } = this.memory.arrays;
    state[State.stride * node + State.depth] = depth;
    state[State.stride * node + State.u] = u;
    state[State.stride * node + State.v] = v;
  }

  /** The fields of such a scheme, whose plan was given as `extra`. Its kernels find this one at the pointer `fallback`. */
  fieldsOf<T extends FieldTable>(table: T): { fields: Fields<T>; run: (job: Job) => void } {
    const fields = new Fields(table, this.workspace);
    fields.point("fallback", this.memory.fields.context);
    return { fields, run: (job) => this.memory.run(job, fields.context) };
  }

  /** The water keeps its depth. */
  moveBed(bed: Float64Array): void {
    this.setBed(bed);
    this.memory.run(Job.FvApplyWalls);
    this.measure();
  }

  /** See `Solver.setWater`. A periodic image takes its representative's values. */
  replaceWater({ depth, u, v }: Pick<Water, "depth" | "u" | "v">): void {
    const { water, representative, dryDepth } = this;
    const { meanDepth } = water;
    this.inflow.add(-volumeOf(water));
    for (let node = 0; node < depth.length; node++) {
      if (representative[node] !== node) continue;
      this.setWater(node, depth[node], u[node], v[node]);
      if (!meanDepth) continue;
      const mean = meanDepth[node] + (depth[node] - water.depth[node]);
      meanDepth[node] = Math.min(mean, depth[node]) > dryDepth ? mean : depth[node];
    }
    this.moveBed(water.bed);
    this.inflow.add(volumeOf(water));
  }

  persist(archive: Archive): void {
    const { water, representative } = this;
    const bed = archive.swap("bed", water.bed);
    const stored = this.memory.fields.withRole("checkpoint");
    archive.fill(Object.fromEntries(stored.map(({ field, values }) => [field.checkpoint, values])));
    this.inflow.persist(archive, "inflow");
    if (!archive.isRestoring) return;
    for (let node = 0; node < bed.length; node++) {
      if (representative[node] === node) this.setWater(node, water.depth[node], water.u[node], water.v[node]);
    }
    this.setBed(bed);
    this.measure();
  }

  private setParameters({ cloud, wetDepth }: SchemeSetup, isChezy: boolean): void {
    const { fields } = this.memory;
    const { limiter = Limiter.Mc, riemannSolver = RiemannSolver.Roe, isDeviationForm, isBlended } = this.choices;
    fields.set("nodeCount", cloud.count);
    fields.set("gravity", this.gravity);
    fields.set("dryDepth", this.dryDepth);
    fields.set("wetDepth", wetDepth);
    fields.set("isChezy", isChezy);
    fields.set("limiter", limiter);
    fields.set("riemannSolver", riemannSolver);
    fields.set("isDeviationForm", isDeviationForm ?? false);
    fields.set("isBlended", isBlended ?? false);
  }

  private setBed(bed: Float64Array): void {
    const { memory, representative, water } = this;
    for (let own = 0; own < bed.length; own++) {
      const node = representative[own];
      water.bed[own] = memory.arrays.cell[Cell.stride * node + Cell.bed] = bed[node];
    }
    memory.activateAllBlocks();
    memory.run(Job.FvDerive);
  }

  private setStepFactors(): void {
    const { memory } = this;
    memory.run(Job.FvLocalRates);
    memory.fields.set(
      "commonRate",
      memory.arrays.localRate.reduce((a, b) => Math.max(a, b)),
    );
    memory.run(Job.FvStepFactors);
  }

  private measure(meanwhile?: () => void): void {
    this.openFaces.forgetRates();
    this.memory.runBeside(Job.FvMeasure, meanwhile);
    this.copyToImages();
  }

  /** Gives each periodic image the water of its representative. */
  copyToImages(): void {
    const { depth, u, v, meanDepth } = this.water;
    for (const image of this.periodicImages) {
      const node = this.representative[image];
      depth[image] = depth[node];
      u[image] = u[node];
      v[image] = v[node];
      if (meanDepth) meanDepth[image] = meanDepth[node];
    }
  }
}
