/** Helper threads, in Node and in a browser. Nothing here imports from Node, so that bundlers leave it alone. */
import { Control } from "./assembly/layout.js";

export interface HelperOrders {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly control: number;
  readonly thread: number;
}

/** A helper's whole program. One that fails says so, or the main thread would wait for its chunk for ever. */
const HELPER = `({ module, memory, control, thread }) => {
  const { serve } = new WebAssembly.Instance(module, { env: { memory } }).exports;
  try {
    serve(control, thread);
  } catch {
    Atomics.store(new Int32Array(memory.buffer, control), ${Control.Failed / 4}, 1);
  }
}`;

const host = typeof globalThis.process?.getBuiltinModule === "function" ? globalThis.process : undefined;

/** A browser shares memory only with pages that are cross-origin isolated. */
export function canShareMemory(): boolean {
  return host !== undefined || globalThis.crossOriginIsolated === true;
}

export function availableCores(): number {
  return host?.getBuiltinModule("node:os").availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 1;
}

/** Starts a thread that serves until it is told to stop. If it cannot start, the others do its share. */
export function startHelper(orders: HelperOrders): void {
  if (host) {
    const { Worker } = host.getBuiltinModule("node:worker_threads");
    const source = `(${HELPER})(process.getBuiltinModule("node:worker_threads").workerData)`;
    new Worker(source, { eval: true, workerData: orders, execArgv: [] })
      .on("error", (error) => host.emitWarning(`a helper thread could not start: ${error.message}`))
      .unref();
    return;
  }
  const source = `onmessage = ({ data }) => { (${HELPER})(data); close(); }`;
  const address = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  new Worker(address).postMessage(orders);
  URL.revokeObjectURL(address);
}

/** Sleeps until a shared word changes, for a millisecond at most. A page's own thread may not, and returns at once. */
export function pauseOn(words: Int32Array, index: number, value: number): void {
  if (host || typeof document === "undefined") Atomics.wait(words, index, value, 1);
}
