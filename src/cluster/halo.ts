import type { Subdomain } from "../cloud/subdomain.js";
import type { World } from "./mpi.js";
import type { Partition } from "./partition.js";

/** What one rank needs to know of the partition. */
export interface HaloPlan {
  /** Each of its nodes' numbers in the whole cloud. */
  readonly numbers: Uint32Array;
  /** Its own nodes, which lie together among its members. */
  readonly own: readonly [from: number, to: number];
  /** For each rank, the own nodes that it has in its halo, and how many of this one's halo it owns. */
  readonly sends: readonly number[][];
  readonly receiveCounts: readonly number[];
}

export function haloPlanOf({ starts, members }: Partition, rank: number): HaloPlan {
  const ownedBy = (owner: number, holder: number): Uint32Array =>
    members[holder].filter((node) => owner !== holder && node >= starts[owner] && node < starts[owner + 1]);
  const from = members[rank].indexOf(starts[rank]);
  return {
    numbers: members[rank],
    own: [from, from + starts[rank + 1] - starts[rank]],
    sends: members.map((_, other) => Array.from(ownedBy(rank, other), (node) => from + node - starts[rank])),
    receiveCounts: members.map((_, other) => ownedBy(other, rank).length),
  };
}

/** Keeps a rank's halo equal to what its owners hold. Every rank must make the same calls in the same order. */
export class Halo implements Subdomain {
  readonly numbers: Uint32Array;
  readonly own: HaloPlan["own"];
  private readonly sent: number[];
  /** Nodes are in order, so the halo's are in the order of their owners. */
  private readonly received: number[];

  constructor(
    private readonly world: World,
    private readonly plan: HaloPlan,
  ) {
    [this.numbers, this.own] = [plan.numbers, plan.own];
    this.sent = plan.sends.flat();
    this.received = [...plan.numbers.keys()].filter((node) => node < plan.own[0] || node >= plan.own[1]);
  }

  exchange(
    width: number,
    read: Parameters<Subdomain["exchange"]>[1],
    write: Parameters<Subdomain["exchange"]>[2],
  ): void {
    const { sent, received, plan } = this;
    // MPI takes no buffer of nothing.
    const [out, into] = [sent, received].map(({ length }) => new Float64Array(width * length + 1));
    const bytes = (counts: readonly number[]): Int32Array => Int32Array.from(counts, (count) => 8 * width * count);
    for (let k = 0; k < sent.length; k++) read(sent[k], out, width * k);
    this.world.swap(out, bytes(plan.sends.map(({ length }) => length)), into, bytes(plan.receiveCounts));
    for (let k = 0; k < received.length; k++) write(received[k], into, width * k);
  }

  total(own: number): number {
    return this.world.broadcast(this.world.gather(own).reduce((a, b) => a + b, 0));
  }
}
