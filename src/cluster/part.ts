/** One rank's piece of a run. Rank 0 calls these methods on every rank at once, its own included. */
import type { Cloud } from "../cloud/cloud.js";
import { naturalNeighbours } from "../cloud/topology/mesh.js";
import { InputError, RunError } from "../errors.js";
import { findMethod } from "../methods/registry.js";
import type { Case } from "../problem/problem.js";
import type { Water } from "../problem/water.js";
import { type Runup, RunupTracker } from "../simulation/observers/runup.js";
import { Archive, type Numbers } from "../solver/archive.js";
import type { Solver, SolverSetup, StepLimit } from "../solver/solver.js";
import { Halo, type Ties } from "./halo.js";
import type { World } from "./mpi.js";

export interface Piece extends Pick<SolverSetup, "wetDepth" | "threads" | "depthScale"> {
  readonly cloud: Omit<Cloud, "domain">;
  readonly start: Omit<Water, "mesh">;
  readonly ties: Ties;
}

/** What the observers need after each step. */
export interface Sighting {
  readonly inflow: number;
  /** In the whole domain, and then in each region. */
  readonly runups: readonly Runup[];
  /** The number, depth, u and v of each own node that is watched. */
  readonly watched: readonly number[];
}

export class Part {
  private solver!: Solver;
  private ties!: Ties;
  private trackers: RunupTracker[] = [];
  private newlyRisen: (() => number[]) | undefined;
  private readonly watchedNodes = new Set<number>();

  constructor(
    private readonly world: World,
    private readonly description: Case,
  ) {}

  /** Returns the solver's own Courant number, if it has one. */
  create(piece: Piece): number | undefined {
    const { problem, nodes, method, output } = this.description;
    const cloud = { ...piece.cloud, domain: problem.domain };
    const share = new Halo(this.world, piece.ties);
    const setup = {
      ...piece,
      problem,
      cloud,
      nodes,
      start: { ...piece.start, mesh: cloud },
      options: method,
      fields: output.fields,
      share,
    };
    [this.solver, this.ties] = [findMethod(method.name).create(setup), piece.ties];
    const neighbours = naturalNeighbours(cloud);
    this.trackers = [undefined, ...Object.values(output.runup)].map(
      (region) => new RunupTracker(this.solver, () => neighbours, piece.wetDepth, region, share),
    );
    return this.solver.defaultCfl;
  }

  stepLimit(time: number, horizon: number): StepLimit {
    const { step, node } = this.solver.stepLimit(time, horizon);
    return { step, node: this.ties.numbers[node] };
  }

  advance(time: number, step: number): void {
    try {
      this.solver.advance(time, step);
    } finally {
      // The other ranks are waiting for it, whatever has happened here.
      this.solver.completeHalo?.();
    }
  }

  watch(numbers: readonly number[]): void {
    const { own, numbers: known } = this.ties;
    for (const number of numbers) {
      const node = own[0] + number - known[own[0]];
      if (node >= own[0] && node < own[1]) this.watchedNodes.add(node);
    }
  }

  watchRise(depths: Float64Array): void {
    this.newlyRisen = this.solver.watchRise?.(depths);
  }

  risen(): number[] {
    return this.newlyRisen?.().map((node) => this.ties.numbers[node]) ?? [];
  }

  sight(): Sighting {
    const { depth, u, v } = this.solver.water;
    for (const tracker of this.trackers) tracker.observe(0);
    return {
      inflow: this.solver.inflow,
      runups: this.trackers.map(({ record }) => record),
      watched: [...this.watchedNodes].flatMap((node) => [this.ties.numbers[node], depth[node], u[node], v[node]]),
    };
  }

  /** Of the own nodes, by name. */
  arrays(kind: "water" | "maxima" | "fields"): Record<string, Float64Array> {
    const { depth, u, v } = this.solver.water;
    const all: object = kind === "water" ? { depth, u, v } : (this.solver[kind]?.() ?? {});
    return Object.fromEntries(Object.entries(all).map(([name, values]) => [name, values.slice(...this.ties.own)]));
  }

  moveBed(bed: Float64Array): void {
    this.solver.moveBed?.(bed);
  }

  save(): Map<string, Numbers> {
    const archive = new Archive(new Map(), false);
    this.solver.persist?.(archive);
    return new Map([...archive.entries].map(([name, values]) => [name, values.slice()]));
  }

  restore(entries: Map<string, Numbers>): void {
    this.solver.persist?.(new Archive(entries, true));
  }

  dispose(): void {
    this.solver?.dispose();
  }
}

export interface Order {
  readonly method: keyof Part;
  /** Absent when each rank is sent its own. */
  readonly values?: unknown[];
}

export interface Answer {
  readonly value?: unknown;
  readonly fault?: { readonly name: string; readonly message: string };
}

export function obey(part: Part, method: keyof Part, values: unknown[]): Answer {
  try {
    return { value: Reflect.apply(part[method], part, values) };
  } catch (error) {
    const { name, message } = error as Error;
    return { fault: { name, message } };
  }
}

export function errorOf({ name, message }: NonNullable<Answer["fault"]>, rank: number): Error {
  return name === "InputError" ? new InputError(message) : new RunError(`rank ${rank} failed: ${message}`);
}

/** The life of every rank but the first: it obeys until there are no more orders. */
export function serve(world: World, part: Part): void {
  for (let order = world.broadcast<Order | null>(); order; order = world.broadcast<Order | null>())
    world.gather(obey(part, order.method, order.values ?? world.receive(0)));
}
