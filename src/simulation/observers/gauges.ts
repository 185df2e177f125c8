import { isOwn, localNode } from "../../cloud/subdomain.js";
import { cellLocator, type Location, locateAll } from "../../cloud/topology/mesh.js";
import type { Water } from "../../problem/water.js";
import type { Archive } from "../../solver/archive.js";
import { type Sample, sampleWater } from "../sample.js";
import { multipleOf, type Observer, perGeometry, perMesh } from "./observer.js";
import type { Probe, ProbeContext, ProbeHost } from "./probe.js";

export interface GaugeRecord {
  readonly name: string;
  /** The surface's elevation, or the bed's while the gauge is dry. */
  readonly surface: number[];
  readonly u: number[];
  readonly v: number[];
}

const QUANTITIES = ["surface", "u", "v"] as const;
type Reading = Readonly<Record<(typeof QUANTITIES)[number], number>>;

/** A mesh that follows the water leaves dry gauges outside it, with no location. */
interface Site {
  readonly water: Water;
  readonly location: Location | undefined;
}

/** Where each gauge lies in the starting cloud. */
type CloudLocations = readonly (Location | undefined)[];

function sitesOf({ solver, cloud, description, subdomain }: ProbeContext, inCloud: CloudLocations): () => Site[] {
  const points = Object.values(description.output.gauges).map((point) => solver.nearestOnMesh?.(point) ?? point);
  const { patches } = solver;
  if (patches) {
    // The nearest corner of the cell under the gauge: a node that is nearer still may lie behind a wall.
    const corners = inCloud.map((cell) => cell?.nodes[cell.weights.indexOf(Math.max(...cell.weights))] ?? 0);
    return perGeometry(solver, () =>
      points.map(([x, y], k) => {
        const water = patches.around(corners[k]);
        return { water, location: cellLocator(water.mesh)(x, y) };
      }),
    );
  }
  const locations = perMesh(solver, cloud, () => {
    if (!subdomain) return locateAll(solver.water.mesh, points);
    const inSubdomain = inCloud.map(
      (cell) => cell && { ...cell, nodes: cell.nodes.map((n) => localNode(subdomain, n)) },
    );
    return inSubdomain.map((cell) => (cell && isOwn(subdomain, cell.nodes[0]) ? cell : undefined));
  });
  return () => locations().map((location) => ({ water: solver.water, location }));
}

/**
 * A mesh of particles spans a wall with a ramp, and its water would seem to stand high over the true ground at the
 * wall's foot. So the depth over the true bed may be no more than twice that over the mesh's own.
 */
function overTrueBed(sample: Sample, bed: number): Reading | undefined {
  const surface = Math.min(sample.surface, bed + 2 * sample.depth);
  return surface > bed ? { ...sample, surface } : undefined;
}

/** Reads the water at each gauge that lies on its mesh. */
export const gaugeProbe: Probe<CloudLocations, (Reading | undefined)[]> = {
  name: "gauges",
  isReadEveryStep: true,
  create(context, inCloud) {
    const sites = sitesOf(context, inCloud);
    const { problem, output } = context.description;
    const beds = Object.values(output.gauges).map((point) => problem.bed(...point));
    return () =>
      sites().map(({ water, location }, k) => {
        const sample = location && sampleWater(water, location, context.wetDepth);
        return sample && water.onShoreline ? overTrueBed(sample, beds[k]) : sample;
      });
  },
  combine: (readings) => readings.reduce((found, own) => found.map((reading, k) => reading ?? own[k])),
};

/** Records each gauge at every step, or at multiples of `gaugeEvery`, interpolated so that no step is cut short. */
export class Gauges implements Observer {
  readonly times: number[] = [];
  readonly records: readonly GaugeRecord[];
  private readonly read: () => Reading[];
  private readonly interval: number | undefined;
  private last: { time: number; readings: Reading[] } | undefined;

  constructor({ description: { problem, output }, cloud }: ProbeContext, host: ProbeHost) {
    this.records = Object.keys(output.gauges).map((name) => ({ name, surface: [], u: [], v: [] }));
    this.interval = output.gaugeEvery;
    const points = Object.values(output.gauges);
    const samples = points.length > 0 ? host.attach(gaugeProbe, locateAll(cloud, points)) : () => [];
    this.read = () => samples().map((sample, k) => sample ?? { surface: problem.bed(...points[k]), u: 0, v: 0 });
  }

  observe(time: number): void {
    if (this.records.length === 0) return;
    const readings = this.read();
    const before = this.last ?? { time, readings };
    const write = (at: number): void => {
      const back = at < time ? (time - at) / (time - before.time) : 0;
      this.times.push(at);
      this.records.forEach((record, k) => {
        for (const name of QUANTITIES) {
          record[name].push(readings[k][name] + back * (before.readings[k][name] - readings[k][name]));
        }
      });
    };
    const gaugeEvery = this.interval;
    if (gaugeEvery === undefined) write(time);
    else while (multipleOf(gaugeEvery, this.times.length) <= time) write(multipleOf(gaugeEvery, this.times.length));
    this.last = { time, readings };
  }

  persist(archive: Archive): void {
    if (!this.last) return;
    archive.refill({ times: this.times });
    const readings = this.records.map(({ name: _, ...lists }, k) => {
      const part = archive.part(`${k}`);
      part.refill(lists);
      const [surface, u, v] = part.numbers("last", ...QUANTITIES.map((name) => this.last?.readings[k][name] ?? 0));
      return { surface, u, v };
    });
    this.last = { time: archive.numbers("last", this.last.time)[0], readings };
  }
}
