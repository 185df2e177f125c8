import { type Measured, readRun, type StoredRun, type StoredWater } from "strandline";
import type { Downloads } from "./downloads.js";
import type { Listener, Peaks, Progress, Run, Terrain } from "./run.js";

/** Milliseconds between two polls of a folder that may change. */
const POLL_INTERVAL = 1000;

/** A run that writes nothing for this many polls may have been killed. */
const MAX_QUIET_POLLS = 30;

const TERRAIN_FILE = "frames/geometry-00000.bin";

export interface RunEntry {
  readonly name: string;
  readonly path: string;
}

/** A run folder on a server. Frames are fetched as they are asked for. */
export class FolderRun implements Run {
  progress: Progress;
  measured?: Measured;
  private quietLooks = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;

  private constructor(
    readonly name: string,
    private stored: StoredRun,
    /** Present if the folder may still change. */
    private readonly reopen: (() => Promise<StoredRun | undefined>) | undefined,
    readonly terrain: Terrain,
    readonly start: StoredWater,
  ) {
    this.progress = { ...stored, gauges: {}, history: undefined };
  }

  static async open({ name, path }: RunEntry, downloads: Downloads, isLive: boolean): Promise<FolderRun> {
    // The terrain is in every picture, so it stays outside the store of frames.
    let terrainBytes: Promise<ArrayBuffer> | undefined;
    let maximaBytes: Promise<ArrayBuffer> | undefined;
    let summary: ArrayBuffer;
    const read = async (file: string, bytes = 0): Promise<ArrayBuffer> => {
      if (file === TERRAIN_FILE) terrainBytes ??= downloads.fetch(path + file, bytes);
      if (file === TERRAIN_FILE && terrainBytes) return terrainBytes;
      if (file.startsWith("frames/")) return downloads.keep(path + file, bytes);
      // A run on one cloud has its finest maxima in this file too, and both are asked for at once.
      if (file === "maxima.bin") maximaBytes ??= downloads.fetch(path + file, bytes);
      if (file === "maxima.bin" && maximaBytes) return maximaBytes;
      if (file === "manifest.json") maximaBytes = undefined;
      const content = await downloads.fetch(path + file, bytes);
      if (file === "summary.json") summary = content;
      return content;
    };
    const reopen = async (): Promise<StoredRun | undefined> => {
      const [before, now] = [summary, await read("summary.json")].map((bytes) => new TextDecoder().decode(bytes));
      return before === now ? undefined : readRun(read, name);
    };
    const stored = await readRun(read, name);
    const [terrain, start] = await Promise.all([stored.terrain(), stored.water(0)]);
    return new FolderRun(name, stored, isLive ? reopen : undefined, terrain, start);
  }

  get wetDepth(): number {
    return this.stored.wetDepth;
  }

  async water(frame: number): Promise<StoredWater> {
    return frame === 0 ? this.start : this.stored.water(frame);
  }

  follow(listener: Listener): void {
    const look = async (): Promise<void> => {
      // The server may have been stopped, or the folder be between two runs. What has been loaded stays of use.
      const stored = await this.reopen?.().catch(() => undefined);
      if (stored && this.isReplacedBy(stored)) return location.reload();
      if (stored) await load(stored);
      this.quietLooks = stored ? 0 : this.quietLooks + 1;
      if (this.quietLooks === MAX_QUIET_POLLS) this.goQuiet(listener);
      this.timer = setTimeout(look, POLL_INTERVAL);
    };
    const load = async (stored: StoredRun): Promise<void> => {
      const orNothing = (error: Error): undefined => void listener.failed(error);
      const [gauges = {}, history, peaks, highWater, measured] = await Promise.all([
        stored.gauges().catch(orNothing),
        stored.history().catch(orNothing),
        stored.maxima().catch(orNothing),
        stored.finestMaxima().catch(orNothing),
        this.measured ?? stored.measured().catch(orNothing),
      ]);
      [this.stored, this.measured] = [stored, measured];
      this.progress = { ...stored, gauges, history, highWater, peaks: peaks as Peaks | undefined };
      listener.changed();
    };
    void load(this.stored).then(() => {
      if (this.reopen) this.timer = setTimeout(look, POLL_INTERVAL);
      else this.goQuiet(listener);
    });
  }

  close(): void {
    clearTimeout(this.timer);
  }

  private goQuiet(listener: Listener): void {
    if (this.progress.summary.status !== "running") return;
    this.progress = { ...this.progress, isQuiet: true };
    listener.changed();
  }

  private isReplacedBy({ summary }: StoredRun): boolean {
    const before = this.stored.summary;
    return summary.steps < before.steps || summary.seconds.setup !== before.seconds.setup;
  }
}
