/**
 * The upwind finite-point method of Ortega, Oñate, Idelsohn and Buachart (2011), their equation (18):
 *
 *   dU_i/dt = −(1 / A_i) Σ_j c_ij · F(U_ij, U_ji) + sources
 *
 * with F Roe's flux between states extrapolated to the midpoint of each pair. It departs from the paper in three ways.
 * The coefficients are antisymmetric, c_ji = −c_ij, over natural neighbours only, so volume is kept exactly. One
 * predictor and one flux evaluation (MUSCL–Hancock) replace the Runge–Kutta stages. And nodes wet and dry.
 * The four passes of a step are in `kernels/assembly/fpm`.
 */

import { isOwn, type Share } from "../cloud/subdomain.js";
import { representatives } from "../cloud/topology/periodic.js";
import { InputError, show, showPlace } from "../errors.js";
import { Fpm, Job } from "../kernels/assembly/layout.js";
import type { Plan, Workspace } from "../kernels/workspace.js";
import { openingsOf } from "../problem/boundaries/open-boundary.js";
import { wallMatrices } from "../problem/boundaries/walls.js";
import { dragOf } from "../problem/forces.js";
import { periodicAxes } from "../problem/problem.js";
import { depthScale, ExactSum, type Water } from "../problem/water.js";
import type { Archive } from "../solver/archive.js";
import type { Maxima, Solver, SolverSetup, StepLimit } from "../solver/solver.js";
import { completeHalo } from "./halo.js";
import { type Layout, layOut } from "./layout.js";
import { OpenFaces } from "./open-faces.js";
import { measureRoughness } from "./roughness.js";
import { Sources } from "./sources.js";

/** Water thinner than this share of the greatest depth lies still: 0.4 mm beside a 4 km ocean, 10 nm in a 10 cm tank. */
const DRY_SHARE = 1e-7;

/** For a run that goes on with a new cloud. `start` is then the water now. */
export interface Resumption {
  /** The initial water, which must be right at the boundary's nodes. */
  readonly ambient: Water;
  /** Memory and threads to use again. */
  readonly workspace?: Workspace<Plan>;
}

export type UpwindSetup = SolverSetup & { readonly resumed?: Resumption; readonly localSteps?: boolean };

export class UpwindSolver<Extra extends Plan> implements Solver {
  geometryVersion = 0;
  readonly water: Water;
  readonly threads: number;
  readonly layout: Layout<Extra>;
  private readonly openFaces: OpenFaces;
  readonly representative: Uint32Array;
  private readonly twins: number[];
  private readonly entered = new ExactSum();

  private readonly sources: Sources;
  private readonly share: Share | undefined;

  constructor(setup: UpwindSetup, extra: Extra) {
    const { problem, cloud, start, wetDepth, threads, resumed, share, localSteps = false } = setup;
    this.share = share;
    const representative = representatives(cloud, periodicAxes(problem.boundaries));
    this.representative = representative;
    this.twins = cloud.boundary.nodes.map(({ node }) => node).filter((node) => representative[node] !== node);
    requireMatchingBed(start, this.twins, representative);
    const bed = start.bed.slice();
    for (const twin of this.twins) bed[twin] = bed[representative[twin]];
    const dragAt = dragOf(problem);
    const drag = dragAt && cloud.x.map((x, i) => dragAt(x, cloud.y[i]));
    const scale = setup.depthScale ?? depthScale(problem, start);
    const openings = openingsOf(problem, cloud, resumed?.ambient ?? start);
    const open = openings.flatMap(({ faces, stiffness }) =>
      faces.map(({ node, length }) => ({ node, length, stiffness })),
    );
    const walls = wallMatrices(problem, cloud);
    this.layout = layOut(
      { cloud, representative, open, walls, hasFriction: drag !== undefined, localSteps },
      resumed?.workspace ?? threads,
      extra,
    );
    this.openFaces = new OpenFaces(openings, representative, this.layout.arrays, this.layout.openSlots);
    this.threads = this.layout.workspace.threads;

    const { Context, State, Cell, Friction, BlockAwake, Depth, U, V } = this.layout.arrays;
    Context[Fpm.Gravity] = problem.gravity;
    Context[Fpm.PredictedShare] = 0.5;
    Context[Fpm.IsChezy] = problem.chezy ? 1 : 0;
    Context[Fpm.DryDepth] = DRY_SHARE * scale;
    Context[Fpm.WetDepth] = wetDepth;
    Context[Fpm.NodeCount] = cloud.count;
    Context[Fpm.HasFriction] = drag ? 1 : 0;
    for (let i = 0; i < cloud.count; i++) {
      if (representative[i] !== i) continue;
      Cell[3 * i] = bed[i];
      State[4 * i] = start.depth[i];
      State[4 * i + 2] = start.u[i];
      State[4 * i + 3] = start.v[i];
      if (drag) Friction[2 * i] = drag[i];
      // The outer nodes of a halo lack neighbours, and what they make of a step must not set the next one's length.
      if (!isOwn(share, i)) Cell[3 * i + 2] = 0;
    }
    this.run(Job.FpmMeasure);
    measureRoughness(this.layout.arrays, bed);
    this.sources = new Sources(problem, cloud, representative, walls, this.layout.arrays, scale);
    this.water = { mesh: cloud, bed, depth: Depth, u: U, v: V };
    BlockAwake.fill(2);
    this.refresh();
  }

  get inflow(): number {
    return this.entered.value;
  }

  stepLimit(time: number, horizon: number): StepLimit {
    const [rate, node] = this.fastest();
    const inside = { step: 1 / Math.max(rate, this.sources.rate), node };
    if (inside.step === 0) return inside;
    const atFaces = this.openFaces.stepLimit(time + Math.min(inside.step, horizon));
    return atFaces.step < inside.step ? atFaces : inside;
  }

  advance(time: number, step: number): void {
    if (this.sources.isEmpty) this.transport(time, step);
    else this.amidSources(time, step, () => this.transport(time, step));
  }

  /** Takes a step between two halves of the split sources. What `transport` leaves is provisional, and sets no maximum. */
  amidSources(time: number, step: number, transport: () => void): void {
    const { Context } = this.layout.arrays;
    const wetDepth = Context[Fpm.WetDepth];
    Context[Fpm.WetDepth] = Infinity;
    this.sources.push(time, step / 2);
    transport();
    this.sources.diffuse(step);
    this.sources.push(time + step / 2, step / 2);
    Context[Fpm.WetDepth] = wetDepth;
    this.refresh();
  }

  /** The fluxes and quadratic friction alone. Only `weight` of the inflow counts, if this is one stage of a step. */
  transport(time: number, step: number, weight = 1): void {
    const { Context } = this.layout.arrays;
    Context[Fpm.Step] = step;
    this.run(Job.FpmPredict);
    this.openFaces.writeFluxes(time + Context[Fpm.PredictedShare] * step);
    this.run(Job.FpmFlux);
    this.openFaces.holdLevels(time + step, step);
    this.run(Job.FpmDrain);
    this.entered.add(weight * step * this.openFaces.inflowRate(this.share));
    this.update();
  }

  /** Works out all that follows from the state, after it was set from outside: a step of no length. */
  refresh(): void {
    this.layout.arrays.Context[Fpm.Step] = 0;
    this.update();
  }

  maxima(): Maxima {
    const { Peaks } = this.layout.arrays;
    const { representative } = this;
    const [depth, speed] = [new Float64Array(representative.length), new Float64Array(representative.length)];
    for (let node = 0; node < representative.length; node++) {
      depth[node] = Peaks[2 * representative[node]];
      speed[node] = Math.sqrt(Peaks[2 * representative[node] + 1]);
    }
    return { depth, speed };
  }

  watchRise(depths: Float64Array): () => number[] {
    const { Peaks } = this.layout.arrays;
    const { representative, share } = this;
    const waiting = representative.map((_, node) => node).subarray(...(share?.own ?? []));
    let count = waiting.length;
    return () => {
      const risen: number[] = [];
      for (let k = 0; k < count; k++) {
        const node = waiting[k];
        if (Peaks[2 * representative[node]] > depths[node]) risen.push(node);
        else waiting[k - risen.length] = node;
      }
      count -= risen.length;
      return risen;
    };
  }

  completeHalo(): void {
    if (this.share) completeHalo(this.share, this.layout.arrays);
  }

  moveBed(bed: Float64Array): void {
    this.setBed(bed);
    this.geometryVersion++;
  }

  persist(archive: Archive): void {
    const { State, Depth, U, V, Peaks, ChunkRate } = this.layout.arrays;
    const bed = archive.swap("bed", this.water.bed);
    const water = { depth: Depth, u: U, v: V };
    archive.fill(water);
    if (archive.isRestoring) {
      const setState = (): void => {
        archive.fill(water);
        for (let node = 0; node < bed.length; node++) {
          if (this.representative[node] === node)
            State.set([Depth[node], Depth[node] + bed[node], U[node], V[node]], 4 * node);
        }
      };
      // Refreshing works out the friction, but may round a velocity along a wall anew.
      setState();
      this.setBed(bed);
      setState();
    }
    archive.fill({ peaks: Peaks });
    const fastest = archive.numbers("fastest", ...this.fastest());
    if (archive.isRestoring) ChunkRate.fill(0).set(fastest);
    [this.geometryVersion] = archive.numbers("moves", this.geometryVersion);
    this.entered.persist(archive, "inflow");
  }

  dispose(): void {
    this.layout.workspace.dispose();
  }

  run(job: Job, context = this.layout.arrays.Context): void {
    this.layout.workspace.run(job, context, this.layout.chunks);
  }

  /** The greatest rate at which a signal crosses a node, and that node. */
  private fastest(): [number, number] {
    const { ChunkRate } = this.layout.arrays;
    let at = 0;
    for (let k = 2; k < ChunkRate.length; k += 2) if (ChunkRate[k] > ChunkRate[at]) at = k;
    return [ChunkRate[at], ChunkRate[at + 1]];
  }

  private setBed(bed: Float64Array): void {
    const { Cell, BlockAwake } = this.layout.arrays;
    this.representative.forEach((node, own) => {
      this.water.bed[own] = Cell[3 * node] = bed[node];
    });
    BlockAwake.fill(2);
    this.refresh();
  }

  private update(): void {
    this.run(Job.FpmUpdate);
    const { depth, u, v } = this.water;
    for (const twin of this.twins) {
      const node = this.representative[twin];
      depth[twin] = depth[node];
      u[twin] = u[node];
      v[twin] = v[node];
    }
  }
}

/** A bed that differs across a periodic seam by more than this share of its relief was not meant to repeat. */
const SEAM_MISMATCH = 1e-3;

function requireMatchingBed({ mesh, bed }: Water, twins: readonly number[], representative: Uint32Array): void {
  if (twins.length === 0) return;
  const relief = bed.reduce((a, b) => Math.max(a, b)) - bed.reduce((a, b) => Math.min(a, b));
  for (const twin of twins) {
    const other = bed[representative[twin]];
    if (Math.abs(bed[twin] - other) <= SEAM_MISMATCH * relief) continue;
    const place = showPlace(mesh.x[twin], mesh.y[twin], mesh.dimension);
    throw new InputError(`bed: it is ${show(bed[twin])} at ${place}, but ${show(other)} on the periodic side opposite`);
  }
}
