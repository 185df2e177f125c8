import { InputError } from "../errors.js";
import { Control, type Job, THREAD_BYTES } from "./assembly/layout.js";
import { KERNELS_BASE64 } from "./binary.generated.js";
import { Governor } from "./governor.js";
import { canShareMemory, pauseOn, startHelper } from "./threads.js";

type ArrayType = typeof Float64Array | typeof Uint32Array | typeof Uint8Array;
type ArrayOf<T> = T extends typeof Float64Array
  ? Float64Array
  : T extends typeof Uint32Array
    ? Uint32Array
    : Uint8Array;

/** The arrays that a method needs, each with its type and length. */
export type Plan = Record<string, readonly [ArrayType, number]>;
export type Arrays<P extends Plan> = { readonly [Name in keyof P]: ArrayOf<P[Name][0]> };

const PAGE_BYTES = 2 ** 16;
const CACHE_LINE_BYTES = 128;

/** All that 32-bit WebAssembly can address. */
export const MAX_WORKSPACE_BYTES = 2 ** 32 - PAGE_BYTES;

/** The pool's words start here, so that no array has the address 0. */
const CONTROL = 1024;

/** Writes the address of each array into the word of a context that `words` gives under the same name. */
export function bindContext(
  context: Float64Array,
  words: object,
  arrays: Readonly<Record<string, ArrayBufferView>>,
): void {
  const addresses = new Uint32Array(context.buffer, context.byteOffset, 2 * context.length);
  for (const [name, word] of Object.entries(words)) if (name in arrays) addresses[2 * word] = arrays[name].byteOffset;
}

/** A workspace that has outgrown its memory takes this many times what it needs. */
const GROWTH = 1.5;

function allocate(asked: number): WebAssembly.Memory {
  const pages = Math.min(Math.ceil(asked), MAX_WORKSPACE_BYTES / PAGE_BYTES);
  return new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
}

interface Pool {
  dispatch(control: number, job: Job, context: number, chunks: number, isShared: boolean): void;
  join(control: number): void;
}

let compiled: WebAssembly.Module | undefined;

/** One shared memory with the kernels' arrays in it, and the threads that work on them. */
export class Workspace<P extends Plan> {
  readonly arrays: Arrays<P>;
  readonly threads: number;
  private readonly control: Int32Array;
  private readonly pool: Pool;
  private readonly governor: Governor;
  private readonly memory: WebAssembly.Memory;

  /** Given another workspace in place of a number of threads, it takes that one's place, and its memory if it fits. */
  constructor(plan: P, place: number | Workspace<Plan>) {
    const former = typeof place === "number" ? undefined : place;
    this.threads = former?.threads ?? (canShareMemory() ? (place as number) : 1);
    this.governor = former?.governor ?? new Governor();
    const start = CONTROL + Control.Tickets + this.threads * THREAD_BYTES;
    let bytes = start;
    const placed = Object.entries(plan).map(([name, [Type, length]]) => {
      const address = bytes;
      bytes += Math.ceil((length * Type.BYTES_PER_ELEMENT) / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
      return { name, Type, length, address };
    });
    if (bytes > MAX_WORKSPACE_BYTES) {
      throw new InputError(`the cloud needs ${(bytes / 1e9).toFixed(1)} GB in the kernels, which can address 4.3 GB`);
    }
    const pages = Math.ceil(bytes / PAGE_BYTES);
    const memory =
      former && former.memory.buffer.byteLength >= bytes ? former.memory : allocate(former ? GROWTH * pages : pages);
    this.memory = memory;
    if (memory === former?.memory) new Float64Array(memory.buffer, start, (bytes - start) / 8).fill(0);
    else former?.dispose();
    this.arrays = Object.fromEntries(
      placed.map(({ name, Type, length, address }) => [name, new Type(memory.buffer, address, length)]),
    ) as unknown as Arrays<P>;
    this.control = new Int32Array(memory.buffer, CONTROL, Control.Tickets / 4);
    this.control[Control.Threads / 4] = this.threads;
    if (memory === former?.memory) {
      this.pool = former.pool;
      return;
    }

    compiled ??= new WebAssembly.Module(Uint8Array.from(atob(KERNELS_BASE64), (letter) => letter.charCodeAt(0)));
    this.pool = new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Pool;
    for (let thread = 1; thread < this.threads; thread++) {
      startHelper({ module: compiled, memory, control: CONTROL, thread });
    }
  }

  /**
   * Runs a job on every chunk, and returns when all are done. The helpers start while this thread does `meanwhile`,
   * which must neither read what the job writes nor write what it uses.
   */
  run(job: Job, context: Float64Array, chunks: number, meanwhile?: () => void): void {
    if (this.threads > 1) this.governor.beforeJob(job, performance.now());
    this.pool.dispatch(CONTROL, job, context.byteOffset, chunks, this.governor.isShared);
    try {
      meanwhile?.();
    } finally {
      this.join();
    }
  }

  private join(): void {
    const { control, governor } = this;
    this.pool.join(CONTROL);
    for (let left = Atomics.load(control, Control.Unfinished / 4); left > 0; ) {
      if (Atomics.load(control, Control.Failed / 4)) throw new Error("a kernel failed on a helper thread");
      const began = performance.now();
      pauseOn(control, Control.Unfinished / 4, left);
      governor.noteStall(performance.now() - began);
      left = Atomics.load(control, Control.Unfinished / 4);
    }
  }

  /** Ends the helper threads. The arrays stay readable. */
  dispose(): void {
    Atomics.store(this.control, Control.Stop / 4, 1);
    Atomics.add(this.control, Control.Generation / 4, 1);
    Atomics.notify(this.control, Control.Generation / 4);
  }
}
