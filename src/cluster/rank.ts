/** One rank's subdomain of a run. Rank 0 calls these methods on every rank at once, its own included. */
import type { Cloud } from "../cloud/cloud.js";
import { InputError, RunError } from "../errors.js";
import { findMethod } from "../methods/registry.js";
import type { Case } from "../problem/problem.js";
import type { Water } from "../problem/water.js";
import { highestSurfaceOf } from "../simulation/observers/maxima.js";
import type { ProbeContext } from "../simulation/observers/probe.js";
import { PROBES } from "../simulation/observers/probes.js";
import { Archive, type Numbers } from "../solver/archive.js";
import type { SolverSetup } from "../solver/method.js";
import type { Maxima, Solver, StepLimit } from "../solver/solver.js";
import { Halo, type HaloPlan } from "./halo.js";
import type { World } from "./mpi.js";

export interface SubdomainSetup extends Pick<SolverSetup, "wetDepth" | "threads" | "depthScale"> {
  readonly cloud: Omit<Cloud, "domain">;
  readonly start: Omit<Water, "mesh">;
  readonly halo: HaloPlan;
}

export class Rank {
  private solver!: Solver;
  private halo!: HaloPlan;
  private context!: ProbeContext;
  private readonly probes = new Map<string, (question: never) => unknown>();

  constructor(
    private readonly world: World,
    private readonly description: Case,
  ) {}

  /** Returns the solver's own Courant number, if it has one. */
  create(given: SubdomainSetup): number | undefined {
    const { description } = this;
    const { problem, nodes, method, output } = description;
    const cloud = { ...given.cloud, domain: problem.domain };
    const start = { ...given.start, mesh: cloud };
    const subdomain = new Halo(this.world, given.halo);
    const setup = { ...given, problem, cloud, nodes, start, options: method, fields: output.fields, subdomain };
    const solver = findMethod(method.name).create(setup);
    const highestSurface = (room: Float64Array) => highestSurfaceOf(start.bed, solver.maxima?.() as Maxima, room);
    this.context = { description, solver, cloud, start, wetDepth: given.wetDepth, subdomain, highestSurface };
    [this.solver, this.halo] = [solver, given.halo];
    return solver.defaultCfl;
  }

  stepLimit(time: number, horizon: number): StepLimit {
    const { step, node } = this.solver.stepLimit(time, horizon);
    return { step, node: this.halo.numbers[node] };
  }

  advance(time: number, step: number): void {
    this.solver.advance(time, step);
  }

  inflow(): number {
    return this.solver.inflow;
  }

  attach(name: string, settings: unknown): void {
    for (const probe of PROBES)
      if (probe.name === name) this.probes.set(name, probe.create(this.context, settings as never));
  }

  read(names: readonly string[], question?: unknown): unknown[] {
    return names.map((name) => this.probes.get(name)?.(question as never));
  }

  /** Of the own nodes, by name. */
  arrays(kind: "water" | "maxima" | "fields"): Record<string, Float64Array> {
    const { depth, u, v, meanDepth } = this.solver.water;
    const water = { depth, u, v, ...(meanDepth && { meanDepth }) };
    const all: object = kind === "water" ? water : (this.solver[kind]?.() ?? {});
    return Object.fromEntries(Object.entries(all).map(([name, values]) => [name, values.slice(...this.halo.own)]));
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

export interface Command {
  readonly method: keyof Rank;
  /** Absent when each rank is sent its own. */
  readonly values?: unknown[];
}

export interface Answer {
  readonly value?: unknown;
  readonly fault?: { readonly name: string; readonly message: string };
}

export function execute(rank: Rank, method: keyof Rank, values: unknown[]): Answer {
  try {
    return { value: Reflect.apply(rank[method], rank, values) };
  } catch (error) {
    const { name, message } = error as Error;
    return { fault: { name, message } };
  }
}

export function errorOf({ name, message }: NonNullable<Answer["fault"]>, rank: number): Error {
  return name === "InputError" ? new InputError(message) : new RunError(`rank ${rank} failed: ${message}`);
}

/** The life of every rank but the first: it executes commands until there are no more. */
export function serve(world: World, rank: Rank): void {
  for (let command = world.broadcast<Command | null>(); command; command = world.broadcast<Command | null>())
    world.gather(execute(rank, command.method, command.values ?? world.receive(0)));
}
