/** Solves the playground's case, away from the page's own thread. */
import { type Case, type Mesh, parseCase, Simulation, type StoredWater, type Summary } from "strandline";
import type { Progress, Terrain } from "./run.js";

export interface Command {
  readonly text: string;
  readonly set: Record<string, unknown>;
}

export type Report =
  | { readonly kind: "refused"; readonly message: string }
  | { readonly kind: "ready"; readonly terrain: Terrain; readonly wetDepth: number; readonly end: number }
  | { readonly kind: "frame"; readonly water: StoredWater; readonly isNewMesh: boolean }
  | { readonly kind: "progress"; readonly progress: Progress };

/** Frames for a case that asks for none. */
const DEFAULT_FRAMES = 80;

/** Milliseconds between two reports of progress; or more, if they would take over this fraction of the time. */
const REPORT_EVERY = 250;
const MAX_REPORT_FRACTION = 0.05;

const report = (message: Report): void => postMessage(message);

/** Arrays in the kernels' shared memory would go on changing after they were sent. */
const copyOf = ({ dimension, count, x, y, area, cells }: Mesh): Mesh => ({
  dimension,
  count,
  x: x.slice(),
  y: y.slice(),
  area: area.slice(),
  cells: cells.slice(),
});

async function compile({ text, set }: Command): Promise<Case> {
  const description = await parseCase(text, { set });
  const every = description.output.every ?? description.time.end / DEFAULT_FRAMES;
  return { ...description, output: { ...description.output, every } };
}

async function solve(simulation: Simulation): Promise<void> {
  const { cloud, description, wetDepth } = simulation;
  const { name, preset } = description.method;
  const times: number[] = [];
  const shoreHeights: Progress["shoreHeights"][number][] = [];
  let nextReport = 0;

  const tell = (status: Summary["status"], message?: string): void => {
    if (status === "running" && performance.now() < nextReport) return;
    const began = performance.now();
    const { steps, runup, gauges, history } = simulation;
    const { depth, speed } = simulation.maxima();
    const finest = simulation.finestMaxima();
    const method = preset ? `${name}:${preset}` : name;
    const progress = {
      times,
      shoreHeights,
      summary: {
        status,
        message,
        method,
        steps,
        runup,
        georeference: description.georeference,
        case: description.resolved,
      },
      gauges: Object.fromEntries(gauges.records.map(({ name, surface }) => [name, { at: gauges.times, surface }])),
      history: { time: history.time, runup: history.runup },
      highWater: {
        mesh: copyOf(finest.mesh),
        bed: finest.bed.slice(),
        depth: finest.depth,
        onShoreline: finest.onShoreline,
      },
      peaks: { depth: depth.slice(), speed: speed.slice() },
    };
    report({ kind: "progress", progress });
    nextReport = began + Math.max(REPORT_EVERY, (performance.now() - began) / MAX_REPORT_FRACTION);
  };

  const onFrame = ({ time, water }: Simulation): void => {
    const { mesh, bed, depth, u, v, onShoreline } = water;
    const isNewMesh = mesh !== cloud;
    const fields = Object.entries(simulation.fields()).map(([key, values]) => [key, new Float32Array(values)]);
    const frame = {
      ...(isNewMesh && { mesh: copyOf(mesh), bed: bed.slice() }),
      time,
      depth: depth.slice(),
      u: u.slice(),
      v: v.slice(),
      onShoreline,
      surface: Float32Array.from(depth, (value, node) => bed[node] + value),
      fields: Object.fromEntries(fields),
    };
    report({ kind: "frame", water: frame as StoredWater, isNewMesh });
    const heights = simulation.shoreline().flatMap((line) => line.map(({ z }) => z));
    heights.sort((a, b) => a - b);
    times.push(time);
    shoreHeights.push(heights.length > 0 ? [heights[0], heights[heights.length - 1]] : undefined);
    tell("running");
  };

  report({
    kind: "ready",
    terrain: { mesh: copyOf(cloud), bed: simulation.bed.slice() },
    wetDepth,
    end: description.time.end,
  });
  await simulation.run({ onFrame, onProgress: () => tell("running") }).then(
    () => tell("done"),
    (error: Error) => tell("failed", error.message),
  );
}

self.onmessage = async ({ data }: MessageEvent<Command>): Promise<void> => {
  try {
    await solve(new Simulation(await compile(data)));
  } catch (error) {
    report({ kind: "refused", message: (error as Error).message });
  }
};
