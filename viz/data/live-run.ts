import type { StoredWater } from "strandline";
import type { Listener, Progress, Run, Terrain } from "./run.js";
import type { Command, Report } from "./solver-worker.js";

/** Beyond this many bytes of frames, only every other one is kept from then on and from before. */
const MAX_KEPT = 400e6;

/** A run that a worker solves in the page. */
export class LiveRun implements Run {
  wetDepth = 0;
  end = 0;
  terrain!: Terrain;
  progress!: Progress;
  /** Settles when there is a first frame, or the case has been refused. */
  readonly ready: Promise<void>;
  private readonly worker = new Worker(new URL("./solver-worker.ts", import.meta.url), { type: "module" });
  private frames: { readonly number: number; readonly water: StoredWater; readonly bytes: number }[] = [];
  private received = 0;
  private stride = 1;
  private listener: Listener | undefined;

  constructor(
    readonly name: string,
    command: Command,
  ) {
    this.ready = new Promise((resolve, reject) => {
      const fail = (message: string): void => (this.listener?.failed ?? reject)(new Error(message));
      this.worker.onerror = ({ message }) => fail(message ?? "the solver could not be loaded");
      this.worker.onmessage = ({ data }: MessageEvent<Report>) => {
        if (data.kind === "refused") fail(data.message);
        else if (data.kind === "ready") ({ terrain: this.terrain, wetDepth: this.wetDepth, end: this.end } = data);
        else if (data.kind === "frame") this.keep(data.isNewMesh ? data.water : { ...data.water, ...this.terrain });
        else {
          this.update(data.progress);
          resolve();
        }
      };
    });
    this.worker.postMessage(command);
  }

  get start(): StoredWater {
    return this.frames[0].water;
  }

  async water(frame: number): Promise<StoredWater> {
    const time = this.progress.times[frame];
    return (this.frames.findLast(({ water }) => water.time <= time) ?? this.frames[0]).water;
  }

  follow(listener: Listener): void {
    this.listener = listener;
    listener.changed();
  }

  /** Keeps what has been solved. */
  close(): void {
    this.worker.terminate();
    if (this.progress?.summary.status !== "running") return;
    this.progress = { ...this.progress, summary: { ...this.progress.summary, status: "stopped" } };
    this.listener?.changed();
  }

  private keep(water: StoredWater): void {
    const { mesh, bed, depth, u, v, surface } = water;
    const arrays = [
      depth,
      u,
      v,
      surface,
      ...(mesh === this.terrain.mesh ? [] : [bed, mesh.x, mesh.y, mesh.area, mesh.cells]),
    ];
    const bytes = arrays.reduce((sum, array) => sum + array.byteLength, 0);
    const frames = [...this.frames, { number: this.received++, water, bytes }];
    if (frames.length > 4 && frames.reduce((sum, frame) => sum + frame.bytes, 0) > MAX_KEPT) this.stride *= 2;
    this.frames = frames.filter(({ number }, k) => number % this.stride === 0 || k === frames.length - 1);
  }

  private update(progress: Progress): void {
    const kept = <T>(values: readonly T[]): T[] => this.frames.map(({ number }) => values[number]);
    this.progress = { ...progress, times: kept(progress.times), shoreHeights: kept(progress.shoreHeights) };
    this.listener?.changed();
  }
}
