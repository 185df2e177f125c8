/** What the time loop on rank 0 takes for its solver. It holds no solver's state, only the mesh and the water when asked. */
import { ANOTHER_RANK } from "../cloud/subdomain.js";
import type { Case } from "../problem/problem.js";
import { depthScale, type Water } from "../problem/water.js";
import type { Probe, ProbeHost } from "../simulation/observers/probe.js";
import type { Archive, Numbers } from "../solver/archive.js";
import type { SolverSetup } from "../solver/method.js";
import type { Maxima, Solver, StepLimit } from "../solver/solver.js";
import { haloPlanOf } from "./halo.js";
import type { World } from "./mpi.js";
import { cutOut, type Partition, partition, pick } from "./partition.js";
import { type Command, errorOf, execute, Rank, type SubdomainSetup } from "./rank.js";

/** The entries of a rank's checkpoint that do not have a record for each node. */
const WHOLE_RUN = ["inflow", "moves"];

export class SplitSolver implements Solver, ProbeHost {
  geometryVersion = 0;
  readonly threads: number;
  readonly defaultCfl: number | undefined;
  readonly ranks: readonly number[];
  private readonly parts: Partition;
  private readonly own: Rank;
  /** Its bed is always up to date. */
  private whole: Water;
  private isGathered = true;
  /** The probes that are read at every step, and what each rank has read of them since the last. */
  private readonly stepProbes: string[] = [];
  private stepReadings: unknown[][] | undefined;

  constructor(
    private readonly world: World,
    description: Case,
    private readonly setup: SolverSetup,
    haloDepth: number,
  ) {
    const { problem, cloud, start, wetDepth, threads } = setup;
    this.parts = partition(cloud, start, problem, world.size, haloDepth);
    this.ranks = this.parts.starts.slice(1).map((end, rank) => end - this.parts.starts[rank]);
    this.threads = threads;
    this.own = new Rank(world, description);
    const waterAt = (take: (values: Float64Array) => Float64Array): SubdomainSetup["start"] => ({
      bed: take(start.bed),
      depth: take(start.depth),
      u: take(start.u),
      v: take(start.v),
    });
    this.whole = { mesh: cloud, ...waterAt((values) => values.slice()) };
    [this.defaultCfl] = this.askEach("create", (members, rank) => [
      {
        cloud: cutOut(cloud, members),
        start: waterAt((values) => pick(values, members)),
        halo: haloPlanOf(this.parts, rank),
        wetDepth,
        threads,
        depthScale: depthScale(problem, start),
      },
    ]);
    this.isGathered = false;
  }

  get water(): Water {
    if (!this.isGathered) {
      const arrays = this.joined("water");
      for (const name of ["depth", "u", "v"] as const) this.whole[name].set(arrays[name]);
      if (arrays.meanDepth) this.whole = { ...this.whole, meanDepth: arrays.meanDepth };
    }
    this.isGathered = true;
    return this.whole;
  }

  get inflow(): number {
    return this.ask("inflow").reduce((sum, inflow) => sum + inflow, 0);
  }

  stepLimit(time: number, horizon: number): StepLimit {
    return this.ask("stepLimit", time, horizon).reduce((a, b) => (b.step < a.step || Number.isNaN(b.step) ? b : a));
  }

  advance(time: number, step: number): void {
    this.forget();
    this.ask("advance", time, step);
  }

  attach<Settings, Reading, Question>(
    probe: Probe<Settings, Reading, Question>,
    settings: Settings,
  ): (question: Question) => Reading {
    this.ask("attach", probe.name, settings);
    if (!probe.isReadEveryStep)
      return (question) => probe.combine(this.ask("read", [probe.name], question).map(([own]) => own as Reading));
    const index = this.stepProbes.push(probe.name) - 1;
    return () => {
      this.stepReadings ??= this.ask("read", this.stepProbes);
      return probe.combine(this.stepReadings.map((own) => own[index] as Reading));
    };
  }

  maxima(): Maxima {
    const { depth, speed } = this.joined("maxima");
    return { depth, speed };
  }

  fields(): Record<string, Float64Array> {
    return this.joined("fields");
  }

  moveBed(bed: Float64Array): void {
    this.whole.bed.set(bed);
    this.geometryVersion++;
    this.stepReadings = undefined;
    this.askEach("moveBed", (members) => [pick(bed, members)]);
  }

  /** In the form that one process writes, so that a run can go on with any number of ranks. */
  persist(archive: Archive): void {
    const { starts, members } = this.parts;
    const saved = this.ask("save");
    const entries = (name: string): Float64Array[] => saved.map((part) => part.get(name) as Float64Array);
    const byNode = [...saved[0].keys()]
      .filter((name) => !WHOLE_RUN.includes(name))
      .map((name) => {
        const width = entries(name)[0].length / members[0].length;
        const all = new Float64Array(width * this.setup.cloud.count);
        entries(name).forEach((values, rank) => {
          const from = members[rank].indexOf(starts[rank]);
          all.set(values.subarray(width * from, width * (from + this.ranks[rank])), width * starts[rank]);
        });
        archive.fill({ [name]: all });
        return { name, width, all };
      });
    const inflow = archive.numbers("inflow", this.inflow, 0);
    [this.geometryVersion] = archive.numbers("moves", this.geometryVersion);
    if (!archive.isRestoring) return;
    this.whole.bed.set(archive.swap("bed", this.whole.bed));
    this.forget();
    this.askEach("restore", (nodes, rank) => [
      new Map<string, Numbers>([
        ...byNode.map(({ name, width, all }) => [name, pick(all, nodes, width)] as const),
        ["inflow", Float64Array.from(rank === 0 ? inflow : [0, 0])],
        ["moves", Float64Array.of(this.geometryVersion)],
      ]),
    ]);
  }

  dispose(): void {
    this.ask("dispose");
  }

  private forget(): void {
    [this.isGathered, this.stepReadings] = [false, undefined];
  }

  private joined(kind: Parameters<Rank["arrays"]>[0]): Record<string, Float64Array> {
    const pieces = this.ask("arrays", kind);
    const join = (name: string): Float64Array => {
      const all = new Float64Array(this.setup.cloud.count);
      for (const [rank, piece] of pieces.entries()) all.set(piece[name], this.parts.starts[rank]);
      return all;
    };
    return Object.fromEntries(Object.keys(pieces[0]).map((name) => [name, join(name)]));
  }

  private ask<Name extends keyof Rank>(method: Name, ...values: Parameters<Rank[Name]>): ReturnType<Rank[Name]>[] {
    this.world.broadcast<Command>({ method, values });
    return this.answers(method, values);
  }

  /** One rank's values are made and sent at a time. */
  private askEach<Name extends keyof Rank>(
    method: Name,
    valuesFor: (members: Uint32Array, rank: number) => Parameters<Rank[Name]>,
  ): ReturnType<Rank[Name]>[] {
    const { members } = this.parts;
    this.world.broadcast<Command>({ method });
    for (let rank = 1; rank < members.length; rank++) this.world.send(rank, valuesFor(members[rank], rank));
    return this.answers(method, valuesFor(members[0], 0));
  }

  private answers<Value>(method: keyof Rank, values: unknown[]): Value[] {
    return this.world.gather(execute(this.own, method, values)).map(({ value, fault }, rank) => {
      if (fault && fault.message !== ANOTHER_RANK) throw errorOf(fault, rank);
      return value as Value;
    });
  }
}
