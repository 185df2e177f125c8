/** The run folder's format. Readers must go on opening every version that was ever written. */
import type { ErrorNorms } from "../analysis/norms.js";
import type { Georeference } from "../problem/problem.js";
import type { Simulation, VolumeBudget } from "../simulation/simulation.js";

export const FORMAT_VERSION = 1;

export const CHECKPOINT_FILE = "checkpoint.bin";

/** The checkpoint comes first, so that a folder that is being cleared is never resumed. */
export const RUN_FILES = [
  CHECKPOINT_FILE,
  "summary.json",
  "manifest.json",
  "measured.json",
  "final.csv",
  "gauges.csv",
  "velocities.csv",
  "history.csv",
  "shoreline.csv",
  "maxima.bin",
  "finest.bin",
  "undisturbed.bin",
];

/** Whether a run writes a file of this name, given from its folder. */
export function isRunFile(name: string): boolean {
  return RUN_FILES.includes(name) || /^frames\/(frame|geometry)-\d+\.bin$/.test(name);
}

/** `running` is also what a killed run leaves. */
export type RunStatus = "running" | "done" | "stopped" | "failed";

export interface Summary {
  readonly formatVersion: number;
  /** The package that wrote it. */
  readonly version: string;
  readonly status: RunStatus;
  /** Why a failed run failed. */
  readonly message?: string;
  readonly method: string;
  /** The grid that a baseline laid in place of the cloud, in words. */
  readonly grid?: string;
  readonly nodes: number;
  readonly steps: number;
  readonly time: number;
  readonly threads: number;
  /** Under MPI, the nodes that each rank owns. */
  readonly ranks?: readonly number[];
  /** The time of the checkpoint from which it last went on. */
  readonly resumedFrom?: number;
  readonly seconds: { readonly setup: number; readonly solve: number };
  readonly volume: VolumeBudget;
  /** Only for a method that has a fall-back. */
  readonly scheme?: Simulation["scheme"];
  /** Signs that the result is wrong, though the run did not fail. */
  readonly warnings?: readonly string[];
  readonly runup: Simulation["runup"];
  /** Against the case's exact solution, at `time`. */
  readonly errors?: ErrorNorms;
  readonly georeference?: Georeference;
  readonly case: Readonly<Record<string, unknown>>;
  /** The SHA-256 of each file that the case names. */
  readonly inputs?: Readonly<Record<string, string>>;
}

export const ARRAY_TYPES = { float64: Float64Array, float32: Float32Array, uint32: Uint32Array, uint8: Uint8Array };
export type StoredArray = Float64Array | Float32Array | Uint32Array;

/** Little-endian arrays in one file, each at a byte offset that is a multiple of 8. */
export interface ArrayFile {
  readonly file: string;
  readonly arrays: Readonly<Record<string, { type: keyof typeof ARRAY_TYPES; offset: number; length: number }>>;
}

export interface Manifest {
  readonly formatVersion: number;
  readonly dimension: 1 | 2;
  readonly wetDepth: number;
  /** x, y, area, bed and cells. */
  readonly geometries: ArrayFile[];
  /** depth, surface, u, v, any `output.fields` and any shoreNodes, on the geometry of that index. */
  readonly frames: (ArrayFile & {
    readonly time: number;
    readonly geometry: number;
    /** The lowest and highest elevation of the shoreline. */
    readonly shore?: readonly [number, number];
  })[];
  /** The file of the records that the case names. */
  measured?: string;
  /** The table of volume, energy and run-up in time, which the first release did not write. */
  history?: string;
  /** The file of the maxima on a finer mesh than geometry 0, for a cloud that adapts or moves. */
  finest?: string;
  /** With a source: the bed and depth before it, on geometry 0. */
  undisturbed?: ArrayFile;
  /** depth, surface, speed and, in all but the first release, arrival. */
  maxima?: ArrayFile & { readonly geometry: number };
}
