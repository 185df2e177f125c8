/** `--mpi`: rank 0 does what the command always does, and the others help. */

import { clusterOf } from "../cluster/cluster.js";
import { World } from "../cluster/mpi.js";
import { errorOf, Rank, serve } from "../cluster/rank.js";
import type { Case } from "../problem/problem.js";
import type { Cluster } from "../simulation/simulation.js";
import type { Job, Outcome } from "../study/job.js";
import { type Runner, runJob } from "../study/pool.js";
import { onInterrupt } from "./common.js";

export async function runOnRanks(
  load: () => Promise<Case>,
  lead: (description: Case, cluster: Cluster) => Promise<void>,
): Promise<void> {
  const world = await World.join();
  try {
    const loaded = await load().catch((error: Error) => error);
    const faults = world.gather(loaded instanceof Error ? { name: loaded.name, message: loaded.message } : undefined);
    if (world.rank > 0) {
      // Rank 0 gets the signal too, and needs the others for its checkpoint.
      for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => {});
      return serve(world, new Rank(world, loaded as Case));
    }
    try {
      for (const [rank, fault] of faults.entries()) if (fault) throw errorOf(fault, rank);
      await lead(loaded as Case, clusterOf(world, loaded as Case));
    } finally {
      world.broadcast(null);
    }
  } finally {
    world.leave();
  }
}

/** Each rank takes one run at a time, on the shared disk. */
export async function studyOnRanks(lead: (runners: readonly Runner[]) => Promise<void>): Promise<void> {
  const world = await World.join();
  const others = Array.from({ length: world.size - 1 }, (_, k) => k + 1);
  const remote =
    (rank: number): Runner =>
    (job, signal) => {
      if (signal?.aborted) return runJob(job, signal);
      world.send(rank, job);
      return world.receiveLater<Outcome>(rank);
    };
  try {
    if (world.rank === 0) return await lead([runJob, ...others.map(remote)]);
    const { signal } = onInterrupt();
    for (let job = await world.receiveLater<Job | null>(0); job; job = await world.receiveLater<Job | null>(0))
      world.send(0, await runJob(job, signal));
  } finally {
    if (world.rank === 0) for (const rank of others) world.send(rank, null);
    world.leave();
  }
}
