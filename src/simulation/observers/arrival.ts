import type { Archive } from "../../solver/archive.js";
import type { Observer } from "./observer.js";
import type { Probe, ProbeContext, ProbeHost } from "./probe.js";

/** The highest surface is looked at this many times in a run. */
const LOOKS = 250;

export const isLookDue = (time: number, lastLook: number, end: number): boolean =>
  time >= lastLook + end / LOOKS || time >= end;

/** The surface at which a wave has arrived at a place that starts with this bed and depth. */
export function thresholdAt(
  { description, wetDepth }: ProbeContext,
  x: number,
  y: number,
  bed: number,
  depth: number,
): number {
  const { seaLevel } = description.problem;
  return (seaLevel && depth > 0 ? seaLevel(x, y) : bed + depth) + (description.output.arrivalHeight ?? wetDepth);
}

function thresholdsOf(context: ProbeContext): Float64Array {
  const { mesh, bed, depth } = context.start;
  return bed.map((z, node) => thresholdAt(context, mesh.x[node], mesh.y[node], z, depth[node]));
}

function takePassed(surface: Float64Array, thresholds: Float64Array, from: number, to: number): number[] {
  const passed: number[] = [];
  for (let node = from; node < to; node++) {
    if (!(surface[node] > thresholds[node])) continue;
    passed.push(node);
    thresholds[node] = Infinity;
  }
  return passed;
}

/** Reads the nodes that have passed their threshold since it was last read. */
export const arrivalProbe: Probe<undefined, number[]> = {
  name: "arrival",
  isReadEveryStep: false,
  create(context) {
    const thresholds = thresholdsOf(context);
    const { subdomain } = context;
    const [from, to] = subdomain?.own ?? [0, thresholds.length];
    const room = new Float64Array(thresholds.length);
    return () =>
      takePassed(context.highestSurface(room), thresholds, from, to).map((node) => subdomain?.numbers[node] ?? node);
  },
  combine: (readings) => readings.flat(),
};

/** When the water first stood `output.arrivalHeight` above its undisturbed level, or above dry land, at each node of the starting cloud. */
export class Arrivals implements Observer {
  /** NaN where it has not. */
  readonly times: Float64Array;
  private readonly arrived: () => number[];
  private readonly end: number;
  private lastLook = 0;

  constructor(context: ProbeContext, host: ProbeHost) {
    const { bed, depth } = context.start;
    this.times = thresholdsOf(context).map((level, node) => (bed[node] + depth[node] > level ? 0 : Number.NaN));
    this.arrived = host.attach(arrivalProbe, undefined);
    this.end = context.description.time.end;
  }

  isDue(time: number): boolean {
    return isLookDue(time, this.lastLook, this.end);
  }

  observe(time: number): void {
    for (const node of this.arrived())
      if (Number.isNaN(this.times[node])) this.times[node] = (this.lastLook + time) / 2;
    this.lastLook = time;
  }

  persist(archive: Archive): void {
    [this.lastLook] = archive.numbers("lastLook", this.lastLook);
    archive.fill({ times: this.times });
  }
}
