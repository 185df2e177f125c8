/** What the time loop on rank 0 takes for its solver. It holds no solver's state, only the mesh and the water when asked. */
import type { Domain } from "../cloud/geometry/domain.js";
import { ANOTHER_RANK } from "../cloud/subdomain.js";
import type { Case } from "../problem/problem.js";
import { depthScale, type Water } from "../problem/water.js";
import type { Runup } from "../simulation/observers/runup.js";
import type { Archive, Numbers } from "../solver/archive.js";
import type { Maxima, Solver, SolverSetup, StepLimit } from "../solver/solver.js";
import { tiesOf } from "./halo.js";
import type { World } from "./mpi.js";
import { errorOf, type Order, obey, Part, type Piece, type Sighting } from "./part.js";
import { cutOut, type Partition, partition, pick } from "./partition.js";

/** The entries of a checkpoint that have so many numbers a node. */
const BY_NODE = { bed: 1, depth: 1, u: 1, v: 1, peaks: 2 };

export class SplitSolver implements Solver {
  geometryVersion = 0;
  readonly threads: number;
  readonly defaultCfl: number | undefined;
  readonly ranks: readonly number[];
  private readonly parts: Partition;
  private readonly own: Part;
  /** The bed is always up to date, and so is the water at the watched nodes once `sightings` has been asked. */
  private readonly whole: Water;
  private isGathered = true;
  private seen: Sighting[] | undefined;

  constructor(
    private readonly world: World,
    private readonly description: Case,
    private readonly setup: SolverSetup,
    rings: number,
  ) {
    const { problem, cloud, start, wetDepth, threads } = setup;
    this.parts = partition(cloud, start, problem, world.size, rings);
    this.ranks = this.parts.starts.slice(1).map((end, rank) => end - this.parts.starts[rank]);
    this.threads = threads;
    this.own = new Part(world, description);
    const waterAt = (take: (values: Float64Array) => Float64Array): Piece["start"] => ({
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
        ties: tiesOf(this.parts, rank),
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
    }
    this.isGathered = true;
    return this.whole;
  }

  get inflow(): number {
    return this.sightings().reduce((sum, { inflow }) => sum + inflow, 0);
  }

  stepLimit(time: number, horizon: number): StepLimit {
    return this.ask("stepLimit", time, horizon).reduce((a, b) => (b.step < a.step || Number.isNaN(b.step) ? b : a));
  }

  advance(time: number, step: number): void {
    this.forget();
    this.ask("advance", time, step);
  }

  highestShore(region?: Domain): Runup {
    const index = Object.values(this.description.output.runup).indexOf(region as Domain) + 1;
    const records = this.sightings().map(({ runups }) => runups[index]);
    return records.reduce((a, b) => ((b.max ?? -Infinity) > (a.max ?? -Infinity) ? b : a));
  }

  watch(nodes: readonly number[]): () => Water {
    this.ask("watch", nodes);
    this.seen = undefined;
    return () => {
      this.sightings();
      return this.whole;
    };
  }

  watchRise(depths: Float64Array): () => number[] {
    this.askEach("watchRise", (members) => [pick(depths, members)]);
    return () => this.ask("risen").flat();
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
    this.seen = undefined;
    this.askEach("moveBed", (members) => [pick(bed, members)]);
  }

  /** In the form that one process writes, so that a run can go on with any number of ranks. */
  persist(archive: Archive): void {
    const { starts, members } = this.parts;
    const saved = this.ask("save");
    const entries = (name: string): Float64Array[] => saved.map((part) => part.get(name) as Float64Array);
    const byNode = Object.entries(BY_NODE).map(([name, width]) => {
      const all = new Float64Array(width * this.setup.cloud.count);
      entries(name).forEach((values, rank) => {
        const from = members[rank].indexOf(starts[rank]);
        all.set(values.subarray(width * from, width * (from + this.ranks[rank])), width * starts[rank]);
      });
      archive.fill({ [name]: all });
      return { name, width, all };
    });
    const [rate] = archive.numbers("fastest", Math.max(...entries("fastest").map(([own]) => own)), 0);
    const inflow = archive.numbers("inflow", this.inflow, 0);
    [this.geometryVersion] = archive.numbers("moves", this.geometryVersion);
    if (!archive.isRestoring) return;
    this.whole.bed.set(byNode[0].all);
    this.forget();
    this.askEach("restore", (nodes, rank) => [
      new Map<string, Numbers>([
        ...byNode.map(({ name, width, all }) => [name, pick(all, nodes, width)] as const),
        ["fastest", Float64Array.of(rate, 0)],
        ["inflow", Float64Array.from(rank === 0 ? inflow : [0, 0])],
        ["moves", Float64Array.of(this.geometryVersion)],
      ]),
    ]);
  }

  dispose(): void {
    this.ask("dispose");
  }

  private forget(): void {
    [this.isGathered, this.seen] = [false, undefined];
  }

  private sightings(): Sighting[] {
    if (this.seen) return this.seen;
    this.seen = this.ask("sight");
    const { depth, u, v } = this.whole;
    for (const { watched } of this.seen) {
      for (let k = 0; k < watched.length; k += 4)
        [depth[watched[k]], u[watched[k]], v[watched[k]]] = watched.slice(k + 1, k + 4);
    }
    return this.seen;
  }

  private joined(kind: Parameters<Part["arrays"]>[0]): Record<string, Float64Array> {
    const pieces = this.ask("arrays", kind);
    const join = (name: string): Float64Array => {
      const all = new Float64Array(this.setup.cloud.count);
      for (const [rank, piece] of pieces.entries()) all.set(piece[name], this.parts.starts[rank]);
      return all;
    };
    return Object.fromEntries(Object.keys(pieces[0]).map((name) => [name, join(name)]));
  }

  private ask<Name extends keyof Part>(method: Name, ...values: Parameters<Part[Name]>): ReturnType<Part[Name]>[] {
    this.world.broadcast<Order>({ method, values });
    return this.answers(method, values);
  }

  /** One rank's values are made and sent at a time. */
  private askEach<Name extends keyof Part>(
    method: Name,
    valuesFor: (members: Uint32Array, rank: number) => Parameters<Part[Name]>,
  ): ReturnType<Part[Name]>[] {
    const { members } = this.parts;
    this.world.broadcast<Order>({ method });
    for (let rank = 1; rank < members.length; rank++) this.world.send(rank, valuesFor(members[rank], rank));
    return this.answers(method, valuesFor(members[0], 0));
  }

  private answers<Value>(method: keyof Part, values: unknown[]): Value[] {
    return this.world.gather(obey(this.own, method, values)).map(({ value, fault }, rank) => {
      if (fault && fault.message !== ANOTHER_RANK) throw errorOf(fault, rank);
      return value as Value;
    });
  }
}
