// Shares a job's chunks among threads. Each thread starts on its own share and then helps with the others', and a
// job is over when its chunks are done, so nobody waits for a thread that is asleep or has not started.
import { runChunk } from "./jobs";
import { Control, SCRATCH_OFFSET, THREAD_BYTES } from "./layout";

/** Looks at a word before a thread sleeps on it: about 0.2 ms, which outlasts the serial work between two steps. */
const SPINS = 400000;

/** Starts a job, and wakes the helpers if it is shared. */
export function dispatch(control: usize, job: i32, context: usize, chunks: i32, isShared: bool): void {
  const threads = load<i32>(control + Control.Threads);
  store<i32>(control + Control.Job, job);
  store<u32>(control + Control.Context, <u32>context);
  store<i32>(control + Control.Chunks, chunks);
  atomic.store<i32>(control + Control.Unfinished, chunks);
  for (let share = 0; share < threads; share++) {
    atomic.store<i32>(ticketsOf(control, share), (chunks * (share + 1)) / threads - (chunks * share) / threads);
  }
  if (isShared) {
    atomic.add<i32>(control + Control.Generation, 1);
    if (atomic.load<i32>(control + Control.Sleepers) > 0) atomic.notify(control + Control.Generation, threads);
  }
}

/** The main thread's part of the job. */
export function join(control: usize): void {
  work(control, 0);
  for (let spin = 0; spin < SPINS && atomic.load<i32>(control + Control.Unfinished) > 0; spin++);
}

/** A helper thread's life. */
export function serve(control: usize, thread: i32): void {
  while (true) {
    const seen = atomic.load<i32>(control + Control.Generation);
    if (atomic.load<i32>(control + Control.Stop) !== 0) return;
    work(control, thread);
    let spin = 0;
    while (spin < SPINS && atomic.load<i32>(control + Control.Generation) === seen) spin++;
    if (spin === SPINS) {
      atomic.add<i32>(control + Control.Sleepers, 1);
      atomic.wait<i32>(control + Control.Generation, seen, -1);
      atomic.sub<i32>(control + Control.Sleepers, 1);
    }
  }
}

function ticketsOf(control: usize, share: i32): usize {
  return control + Control.Tickets + share * THREAD_BYTES;
}

function work(control: usize, thread: i32): void {
  const threads = load<i32>(control + Control.Threads);
  const scratch = ticketsOf(control, thread) + SCRATCH_OFFSET;
  let done = 0;
  for (let turn = 0; turn < threads; turn++) {
    const share = (thread + turn) % threads;
    const tickets = ticketsOf(control, share);
    for (let left = atomic.load<i32>(tickets); left > 0; left = atomic.load<i32>(tickets)) {
      if (atomic.cmpxchg<i32>(tickets, left, left - 1) !== left) continue;
      // The job is read only with a ticket in hand: it cannot change until this chunk is done.
      const end = (load<i32>(control + Control.Chunks) * (share + 1)) / threads;
      runChunk(load<i32>(control + Control.Job), load<u32>(control + Control.Context), end - left, scratch);
      done++;
    }
  }
  if (done > 0 && atomic.sub<i32>(control + Control.Unfinished, done) === done && thread > 0) {
    atomic.notify(control + Control.Unfinished, 1);
  }
}
