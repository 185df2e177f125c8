import type { Domain } from "../../cloud/geometry/domain.js";
import type { Box } from "../../cloud/geometry/polygon.js";
import { isOwn } from "../../cloud/subdomain.js";
import { type Neighbours, naturalNeighbours } from "../../cloud/topology/mesh.js";
import type { Water } from "../../problem/water.js";
import type { Archive } from "../../solver/archive.js";
import { shoreNodesOf } from "../shoreline/lines.js";
import { ShoreLocator, type ShorePoint } from "../shoreline/locator.js";
import { neighboursOf, type Observer } from "./observer.js";
import type { Probe, ProbeContext, ProbeHost } from "./probe.js";

/** The shoreline's highest point so far. All is null while there has been no shoreline. */
export interface Runup {
  readonly max: number | null;
  readonly x: number | null;
  readonly y: number | null;
  readonly time: number | null;
}

const EVERYWHERE: Box = [-Infinity, -Infinity, Infinity, Infinity];
const NO_SHORE: ShorePoint = { x: Number.NaN, y: Number.NaN, z: -Infinity };

/** The highest point that the shoreline has reached in a region, or anywhere. */
class HighestPoint {
  point = NO_SHORE;
  readonly bounds: Box;

  constructor(
    private readonly context: ProbeContext,
    private readonly region?: Domain,
  ) {
    this.bounds = region?.bounds ?? EVERYWHERE;
  }

  search(water: Water, neighbours: Neighbours, shoreNodes: Uint32Array): void {
    const { wetDepth, subdomain } = this.context;
    const { bed, depth, mesh, onShoreline } = water;
    const { x, y } = mesh;
    const locator = new ShoreLocator(water, neighbours, wetDepth);
    const [xmin, ymin, xmax, ymax] = this.bounds;
    for (let at = 0; at < shoreNodes.length; at++) {
      const wet = shoreNodes[at];
      if (!isOwn(subdomain, wet)) continue;
      for (let k = neighbours.start[wet]; k < neighbours.start[wet + 1]; k++) {
        const dry = neighbours.nodes[k];
        if (depth[dry] > wetDepth || Math.max(bed[wet] + depth[wet], bed[dry]) <= this.point.z) continue;
        if (Math.max(x[wet], x[dry]) < xmin || Math.min(x[wet], x[dry]) > xmax) continue;
        if (Math.max(y[wet], y[dry]) < ymin || Math.min(y[wet], y[dry]) > ymax) continue;
        if (!onShoreline && locator.ceiling(wet) <= this.point.z) break;
        const found = locator.between(wet, dry);
        if (found.z > this.point.z && (this.region?.contains(found.x, found.y) ?? true)) this.point = found;
      }
    }
  }
}

/** Reads the highest point so far in the whole domain, and then in each region. */
export const runupProbe: Probe<undefined, ShorePoint[]> = {
  name: "runup",
  isReadEveryStep: true,
  create(context) {
    const { solver, cloud, description, wetDepth } = context;
    const highest = [undefined, ...Object.values(description.output.runup)].map(
      (region) => new HighestPoint(context, region),
    );
    const neighbours = neighboursOf(solver, cloud);
    return () => {
      if (solver.patches) {
        for (const each of highest) {
          const patch = solver.patches.atShore(wetDepth, each.point.z, each.bounds);
          const around = naturalNeighbours(patch.mesh);
          each.search(patch, around, shoreNodesOf(patch.depth, around, wetDepth));
        }
      } else {
        const shoreNodes = solver.shoreNodes?.() ?? shoreNodesOf(solver.water.depth, neighbours(), wetDepth);
        for (const each of highest) each.search(solver.water, neighbours(), shoreNodes);
      }
      return highest.map(({ point }) => point);
    };
  },
  combine: (readings) => readings.reduce((best, own) => best.map((point, k) => (own[k].z > point.z ? own[k] : point))),
};

/** Follows the run-up at every step, in the whole domain and in each region. */
export class RunupObserver implements Observer {
  private readonly names: readonly string[];
  private readonly records: Runup[];
  private readonly highest: () => ShorePoint[];

  constructor({ description }: ProbeContext, host: ProbeHost) {
    this.names = Object.keys(description.output.runup);
    this.records = Array.from({ length: this.names.length + 1 }, () => ({ max: null, x: null, y: null, time: null }));
    this.highest = host.attach(runupProbe, undefined);
  }

  get runup(): Runup & { readonly regions: Readonly<Record<string, Runup>> } {
    const [overall, ...regions] = this.records;
    return { ...overall, regions: Object.fromEntries(this.names.map((name, k) => [name, regions[k]])) };
  }

  observe(time: number): void {
    this.highest().forEach(({ x, y, z }, k) => {
      if (z > (this.records[k].max ?? -Infinity)) this.records[k] = { max: z, x, y, time };
    });
  }

  persist(archive: Archive): void {
    [archive, ...this.names.map((name) => archive.part(name))].forEach((part, k) => {
      const { records } = this;
      const numbers = [records[k].max, records[k].x, records[k].y, records[k].time].map((value) => value ?? Number.NaN);
      const [max, x, y, time] = part.numbers("record", ...numbers).map((value) => (Number.isNaN(value) ? null : value));
      records[k] = { max, x, y, time };
    });
  }
}
