/** The few calls of MPI that a run needs, from the system's MPICH or Open MPI. All messages are bytes. */
import { deserialize, serialize } from "node:v8";
import { InputError } from "../errors.js";

const OPEN_MPI = ["libmpi.so.40", "libmpi.40.dylib", "libmpi.so"];
const MPICH = ["libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib", "libmpich.so"];

type Call = (...values: unknown[]) => number;

interface Library {
  func(prototype: string): Call;
  symbol(name: string): unknown;
}

async function loadLibrary(): Promise<Library> {
  // A name in a variable, so that the package builds where this optional one could not be installed.
  const name = "koffi";
  const koffi = await import(name).catch(() => {
    throw new InputError("--mpi needs the optional package koffi: npm install koffi");
  });
  // UCX, which lies under many an MPI, would patch the allocator while Node's threads use it, and now and then crash.
  process.env.UCX_MEM_EVENTS ??= "no";
  const { STRANDLINE_MPI: given, OMPI_COMM_WORLD_SIZE, PMI_RANK } = process.env;
  // A library must be of the same make as the launcher, or each process would think itself alone.
  const usual = OMPI_COMM_WORLD_SIZE ? OPEN_MPI : PMI_RANK ? MPICH : [...OPEN_MPI, ...MPICH];
  for (const path of given ? [given] : usual) {
    try {
      return koffi.load(path, { global: true });
    } catch {}
  }
  throw new InputError(
    `--mpi found no ${given ?? usual[0]}. Install MPICH or Open MPI (on Debian, mpich or openmpi-bin), or name the library in STRANDLINE_MPI`,
  );
}

/** MPICH's handles are numbers that its binary interface fixes, and Open MPI's the addresses of its symbols. */
function handlesOf(library: Library): { type: string; world: unknown; byte: unknown; noStatus: number } {
  try {
    return {
      type: "void *",
      world: library.symbol("ompi_mpi_comm_world"),
      byte: library.symbol("ompi_mpi_byte"),
      noStatus: 0,
    };
  } catch {
    return { type: "int", world: 0x44000000, byte: 0x4c00010d, noStatus: 1 };
  }
}

const PROTOTYPES = {
  Init: "void *, void *",
  Finalize: "",
  Comm_rank: "H, void *",
  Comm_size: "H, void *",
  Bcast: "void *, int, H, int, H",
  Gather: "void *, int, H, void *, int, H, int, H",
  Gatherv: "void *, int, H, void *, void *, void *, H, int, H",
  Alltoallv: "void *, void *, void *, H, void *, void *, void *, H, H",
  Send: "void *, int, H, int, int, H",
  Recv: "void *, int, H, int, int, H, uintptr_t",
  Iprobe: "int, int, H, void *, uintptr_t",
};

/** Where each of some pieces starts when they are laid end to end, and at the last where they end. */
export function startsOf(sizes: ArrayLike<number>): Int32Array {
  const starts = new Int32Array(sizes.length + 1);
  for (let k = 0; k < sizes.length; k++) starts[k + 1] = starts[k] + sizes[k];
  return starts;
}

/** All the job's processes. Rank 0 leads. MPI ends the whole job itself if a call fails or a process dies. */
export class World {
  readonly rank: number;
  readonly size: number;
  private readonly call: Record<keyof typeof PROTOTYPES, Call>;
  private readonly handles: ReturnType<typeof handlesOf>;
  private readonly count = new Int32Array(1);

  private constructor(library: Library) {
    this.handles = handlesOf(library);
    const calls = Object.entries(PROTOTYPES).map(([name, list]) => [
      name,
      library.func(`int MPI_${name}(${list.replaceAll("H", this.handles.type)})`),
    ]);
    this.call = Object.fromEntries(calls);
    this.call.Init(null, null);
    [this.rank, this.size] = [this.call.Comm_rank, this.call.Comm_size].map((ask) => {
      ask(this.handles.world, this.count);
      return this.count[0];
    });
  }

  static async join(): Promise<World> {
    return new World(await loadLibrary());
  }

  leave(): void {
    this.call.Finalize();
  }

  /** Rank 0's value, at every rank. */
  broadcast<Value>(value?: Value): Value {
    const {
      count,
      handles: { byte, world },
    } = this;
    const own = this.rank === 0 ? serialize(value) : undefined;
    count[0] = own?.length ?? 0;
    this.call.Bcast(count, 4, byte, 0, world);
    const bytes = own ?? Buffer.alloc(count[0]);
    this.call.Bcast(bytes, bytes.length, byte, 0, world);
    return own ? (value as Value) : deserialize(bytes);
  }

  /** Every rank's value at rank 0, and none elsewhere. */
  gather<Value>(value: Value): Value[] {
    const {
      count,
      handles: { byte, world },
    } = this;
    const own = serialize(this.rank === 0 ? undefined : value);
    const sizes = new Int32Array(this.size);
    count[0] = own.length;
    this.call.Gather(count, 4, byte, sizes, 4, byte, 0, world);
    const starts = startsOf(sizes);
    const all = Buffer.alloc(starts[this.size] || 1);
    this.call.Gatherv(own, own.length, byte, all, sizes, starts, byte, 0, world);
    if (this.rank > 0) return [];
    return Array.from(sizes, (_, rank) =>
      rank === 0 ? value : deserialize(all.subarray(starts[rank], starts[rank + 1])),
    );
  }

  /** Sends a stretch of `out` to each rank, and receives one of `into` from each. Sizes are in bytes. */
  swap(out: Float64Array, outSizes: Int32Array, into: Float64Array, intoSizes: Int32Array): void {
    const { byte, world } = this.handles;
    this.call.Alltoallv(out, outSizes, startsOf(outSizes), byte, into, intoSizes, startsOf(intoSizes), byte, world);
  }

  send(to: number, value: unknown): void {
    const { byte, world } = this.handles;
    const bytes = serialize(value);
    for (const part of [Int32Array.of(bytes.length), bytes]) this.call.Send(part, part.byteLength, byte, to, 0, world);
  }

  receive<Value>(from: number): Value {
    const {
      count,
      handles: { byte, world, noStatus },
    } = this;
    this.call.Recv(count, 4, byte, from, 0, world, noStatus);
    const bytes = Buffer.alloc(count[0]);
    this.call.Recv(bytes, bytes.length, byte, from, 0, world, noStatus);
    return deserialize(bytes);
  }

  /** Waits without holding the event loop or a core, which `receive` does. */
  async receiveLater<Value>(from: number): Promise<Value> {
    const hasCome = (): boolean => {
      this.call.Iprobe(from, 0, this.handles.world, this.count, this.handles.noStatus);
      return this.count[0] !== 0;
    };
    while (!hasCome()) await new Promise((resume) => setTimeout(resume, 20));
    return this.receive(from);
  }
}
