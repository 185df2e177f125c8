import type { Share } from "../cloud/subdomain.js";
import type { World } from "./mpi.js";
import type { Partition } from "./partition.js";

/** What one rank needs to know of the partition. */
export interface Ties {
  /** Each of its nodes' numbers in the whole cloud. */
  readonly numbers: Uint32Array;
  /** Its own nodes, which lie together among its members. */
  readonly own: readonly [from: number, to: number];
  /** For each rank, the own nodes that it has in its halo, and how many of this one's halo it owns. */
  readonly wanted: readonly number[][];
  readonly owed: readonly number[];
}

export function tiesOf({ starts, members }: Partition, rank: number): Ties {
  const ownedBy = (owner: number, holder: number): Uint32Array =>
    members[holder].filter((node) => owner !== holder && node >= starts[owner] && node < starts[owner + 1]);
  const from = members[rank].indexOf(starts[rank]);
  return {
    numbers: members[rank],
    own: [from, from + starts[rank + 1] - starts[rank]],
    wanted: members.map((_, other) => Array.from(ownedBy(rank, other), (node) => from + node - starts[rank])),
    owed: members.map((_, other) => ownedBy(other, rank).length),
  };
}

/** Keeps a rank's halo equal to what its owners hold. Every rank must make the same calls in the same order. */
export class Halo implements Share {
  readonly numbers: Uint32Array;
  readonly own: Ties["own"];
  private readonly sent: number[];
  /** Nodes are in order, so the halo's are in the order of their owners. */
  private readonly received: number[];

  constructor(
    private readonly world: World,
    private readonly ties: Ties,
  ) {
    [this.numbers, this.own] = [ties.numbers, ties.own];
    this.sent = ties.wanted.flat();
    this.received = [...ties.numbers.keys()].filter((node) => node < ties.own[0] || node >= ties.own[1]);
  }

  complete(width: number, read: Parameters<Share["complete"]>[1], write: Parameters<Share["complete"]>[2]): void {
    const { sent, received, ties } = this;
    // MPI takes no buffer of nothing.
    const [out, into] = [sent, received].map(({ length }) => new Float64Array(width * length + 1));
    const bytes = (counts: readonly number[]): Int32Array => Int32Array.from(counts, (count) => 8 * width * count);
    for (let k = 0; k < sent.length; k++) read(sent[k], out, width * k);
    this.world.swap(out, bytes(ties.wanted.map(({ length }) => length)), into, bytes(ties.owed));
    for (let k = 0; k < received.length; k++) write(received[k], into, width * k);
  }

  total(own: number): number {
    return this.world.broadcast(this.world.gather(own).reduce((a, b) => a + b, 0));
  }
}
