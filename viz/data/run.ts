import type {
  Curve,
  FinestMaxima,
  History,
  Measured,
  ShoreLine,
  StoredRun,
  StoredWater,
  Summary,
  Water,
} from "strandline";

export type Terrain = Pick<Water, "mesh" | "bed">;

/** The greatest values so far, at the nodes of the terrain. */
export interface Peaks {
  readonly depth: Float64Array;
  readonly speed: Float64Array;
}

/** The greatest depths, with the finest detail that the run has. */
export type HighWater = Pick<FinestMaxima, "mesh" | "bed" | "depth" | "onShoreline">;

/** What is known of a run besides its frames. It is replaced as the run goes on. */
export interface Progress extends Pick<StoredRun, "times" | "shoreHeights"> {
  readonly summary: Pick<Summary, "status" | "message" | "method" | "steps" | "runup" | "case" | "georeference">;
  readonly gauges: Readonly<Record<string, Curve>>;
  readonly history?: Pick<History, "time" | "runup">;
  readonly peaks?: Peaks;
  readonly highWater?: HighWater;
  /** It says that it is running, but is not being written. */
  readonly isQuiet?: boolean;
}

/** A run as the viewer needs it, be it in a folder or being solved in the page. */
export interface Run {
  readonly name: string;
  readonly wetDepth: number;
  readonly terrain: Terrain;
  readonly start: StoredWater;
  readonly progress: Progress;
  readonly measured?: Measured;
  water(frame: number): Promise<StoredWater>;
  /** Starts to load what the first picture does not need, and to tell of each change in `progress`. */
  follow(listener: Listener): void;
  close(): void;
}

export interface Listener {
  changed(): void;
  failed(error: Error): void;
}

/** One run at one time, ready to be drawn. */
export interface Shown {
  readonly run: Run;
  readonly water: StoredWater;
  readonly shoreline: readonly ShoreLine[];
  readonly highWater: readonly ShoreLine[];
  /** What colours the water; NaN where this run does not have it. */
  readonly values: ArrayLike<number>;
  /** The run's own colour, for its lines among those of others. */
  readonly lineColour: string;
  readonly picked?: { readonly node: number; readonly stencil: readonly number[] };
}

/** The keys of a case that the viewer reads. */
export interface CaseKeys {
  readonly gravity: number;
  readonly output: { readonly gauges: Record<string, number | number[]>; readonly fields?: string[] };
  readonly bed: unknown;
  readonly exact?: unknown;
}

export const keysOf = (run: Run): CaseKeys => run.progress.summary.case as unknown as CaseKeys;

export function gaugesOf(run: Run): { name: string; x: number; y: number }[] {
  return Object.entries(run.progress.summary.georeference?.gauges ?? keysOf(run).output.gauges).map(([name, place]) => {
    const [x, y = 0] = [place].flat();
    return { name, x, y };
  });
}

export function nearestNode({ x, y, count }: Terrain["mesh"], px: number, py: number): number {
  let [nearest, min] = [-1, Infinity];
  for (let node = 0; node < count; node++) {
    const distance = (x[node] - px) ** 2 + (y[node] - py) ** 2;
    if (distance < min) [nearest, min] = [node, distance];
  }
  return nearest;
}

/** Works a value out once for each key, and forgets it with the key. */
export function remembered<Key extends object, Rest extends unknown[], Value>(
  compute: (key: Key, ...rest: Rest) => Value,
): (key: Key, ...rest: Rest) => Value {
  const known = new WeakMap<Key, Value>();
  return (key, ...rest) => {
    if (!known.has(key)) known.set(key, compute(key, ...rest));
    return known.get(key) as Value;
  };
}
