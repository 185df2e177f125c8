/** A stored run as the formats take it: a frame at a time, with its maxima and its place on Earth. */
import { InputError, show } from "../../errors.js";
import { openRun } from "../open-run.js";
import type { StoredRun, StoredWater } from "../read-run.js";
import { waterAt } from "../stored-water.js";
import { projectionOfRun, type RunProjection } from "./coordinates.js";
import { resampler, type Terrain } from "./resample.js";

/** The maxima, under the names that they have in every format. */
export const PEAKS = [
  { name: "max_depth", title: "greatest depth", units: "m" },
  { name: "max_surface", title: "highest surface", units: "m" },
  { name: "max_speed", title: "greatest speed", units: "m s-1" },
  { name: "arrival", title: "arrival time", units: "s" },
] as const;

export type Peaks = Readonly<Record<(typeof PEAKS)[number]["name"], Float64Array>>;

export interface PeaksOnMesh extends Terrain, Pick<StoredWater, "onShoreline"> {
  readonly peaks: Peaks;
}

export class Source {
  /** What the user should know about the files. */
  readonly notes = new Set<string>();
  private readonly resample: (water: StoredWater) => StoredWater;

  private constructor(
    readonly run: StoredRun,
    readonly times: readonly number[],
    readonly terrain: Terrain,
    readonly projection: RunProjection | undefined,
  ) {
    this.resample = resampler(terrain);
  }

  static async open(folder: string): Promise<Source> {
    const run = await openRun(folder);
    const { status, time } = run.summary;
    const isLastLost = status === "failed" && !(await run.water(-1).then(isSound, () => false));
    const times = run.times.slice(0, isLastLost ? -1 : undefined);
    if (times.length === 0) throw new InputError(`${folder} has no frames to export`);
    const terrain = await run.terrain();
    const source = new Source(run, times, terrain, await projectionOfRun(run.summary, terrain.mesh));
    if (status !== "done")
      source.notes.add(`the run's status is "${status}", so the files reach only to t = ${show(time, 6)} s`);
    if (isLastLost) source.notes.add("its last frame is broken and is left out; the maxima may show the failure too");
    return source;
  }

  async frame(index: number): Promise<StoredWater> {
    return (await waterAt(this.run, index)) as StoredWater;
  }

  onCloud(water: StoredWater): StoredWater {
    return this.resample(water);
  }

  /** On the starting cloud. */
  async peaks(): Promise<Peaks> {
    const { depth, surface, speed, arrival } = (await this.run.maxima()) as Record<string, Float64Array>;
    return {
      max_depth: depth,
      max_surface: surface,
      max_speed: speed,
      arrival: arrival ?? (await this.arrivalByFrames()),
    };
  }

  /** Undefined unless the run stored them on a finer mesh too. */
  async finerPeaks(): Promise<PeaksOnMesh | undefined> {
    const { mesh, bed, onShoreline, depth, surface, speed, arrival } = await this.run.finestMaxima();
    if (!arrival || mesh.count === this.terrain.mesh.count) return undefined;
    return { mesh, bed, onShoreline, peaks: { max_depth: depth, max_surface: surface, max_speed: speed, arrival } };
  }

  private async arrivalByFrames(): Promise<Float64Array> {
    const { wetDepth, summary } = this.run;
    const { arrivalHeight } = (summary.case.output ?? {}) as { arrivalHeight?: unknown };
    const height = typeof arrivalHeight === "number" ? arrivalHeight : wetDepth;
    this.notes.add(
      `the run stored no arrival times, so each is that of the first of its ${this.times.length} frames with a rise of ${show(height, 3)} m`,
    );
    const start = this.onCloud(await this.frame(0));
    const arrival = new Float64Array(start.mesh.count).fill(Number.NaN);
    for (let index = 1; index < this.times.length; index++) {
      const { time, depth, surface } = this.onCloud(await this.frame(index));
      for (let i = 0; i < arrival.length; i++)
        if (Number.isNaN(arrival[i]) && depth[i] > 0 && surface[i] - start.surface[i] > height) arrival[i] = time;
    }
    return arrival;
  }
}

function isSound({ depth, u, v }: StoredWater): boolean {
  return depth.every((value, i) => Number.isFinite(value + u[i] + v[i]));
}
