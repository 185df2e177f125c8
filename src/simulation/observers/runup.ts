import type { Domain } from "../../cloud/geometry/domain.js";
import type { Box } from "../../cloud/geometry/polygon.js";
import { isOwn, type Share } from "../../cloud/subdomain.js";
import { type Neighbours, naturalNeighbours } from "../../cloud/topology/mesh.js";
import type { Water } from "../../problem/water.js";
import type { Archive } from "../../solver/archive.js";
import type { Solver } from "../../solver/solver.js";
import { shoreBetween } from "../shoreline.js";
import { type Observer, perGeometry } from "./observer.js";

/** The shoreline's highest point so far. All is null while there has been no shoreline. */
export interface Runup {
  readonly max: number | null;
  readonly x: number | null;
  readonly y: number | null;
  readonly time: number | null;
}

/** The nodes that could still see a record, each with the highest bed among itself and its neighbours. */
interface Watch {
  readonly nodes: Uint32Array;
  readonly tops: Float64Array;
  count: number;
}

const EVERYWHERE: Box = [-Infinity, -Infinity, Infinity, Infinity];

/** Follows the run-up at every step, in the whole domain or in one region. */
export class RunupTracker implements Observer {
  record: Runup = { max: null, x: null, y: null, time: null };
  private readonly watch: () => Watch;
  /** A shore can be found from either side, and the side with fewer watched nodes is quicker. */
  private fromWetSide = true;

  constructor(
    private readonly solver: Solver,
    private readonly neighbours: () => Neighbours,
    private readonly wetDepth: number,
    private readonly region?: Domain,
    private readonly share?: Share,
  ) {
    this.watch = perGeometry(solver, () => this.nodesToWatch());
  }

  observe(time: number): void {
    const found = this.solver.highestShore?.(this.region);
    if (found) {
      if ((found.max ?? -Infinity) > (this.record.max ?? -Infinity)) this.record = { ...found, time };
      return;
    }
    const patch = this.solver.patches?.atShore(
      this.wetDepth,
      this.record.max ?? -Infinity,
      this.region?.bounds ?? EVERYWHERE,
    );
    if (patch) this.searchPatch(patch, time);
    else this.searchWatch(time);
  }

  persist(archive: Archive): void {
    const { record } = this;
    const stored = archive.numbers(
      "record",
      ...[record.max, record.x, record.y, record.time].map((value) => value ?? Number.NaN),
    );
    const [max, x, y, time] = stored.map((value) => (Number.isNaN(value) ? null : value));
    this.record = { max, x, y, time };
    this.fromWetSide = archive.numbers("fromWetSide", Number(this.fromWetSide))[0] > 0;
    if (archive.isRestoring && !this.solver.patches && !this.solver.highestShore)
      dropBelow(this.watch(), max ?? -Infinity);
  }

  private searchPatch(water: Water, time: number): void {
    const neighbours = naturalNeighbours(water.mesh);
    water.depth.forEach((depth, node) => {
      if (depth > this.wetDepth) this.visit(water, neighbours, node, time);
    });
  }

  private searchWatch(time: number): void {
    const watch = this.watch();
    const { nodes, count } = watch;
    const { water } = this.solver;
    const { depth } = water;
    const neighbours = this.neighbours();
    const { wetDepth, fromWetSide } = this;
    const before = this.record;
    let visited = 0;
    for (let k = 0; k < count; k++) {
      if (depth[nodes[k]] > wetDepth !== fromWetSide) continue;
      visited++;
      this.visit(water, neighbours, nodes[k], time);
    }
    if (2 * visited > count) this.fromWetSide = !fromWetSide;
    if (this.record !== before) dropBelow(watch, this.record.max ?? -Infinity);
  }

  private visit(water: Water, neighbours: Neighbours, node: number, time: number): void {
    for (let k = neighbours.start[node]; k < neighbours.start[node + 1]; k++) {
      const other = neighbours.nodes[k];
      const highest = this.record.max ?? -Infinity;
      if (water.depth[other] > this.wetDepth === this.fromWetSide) continue;
      if (Math.max(water.bed[node], water.bed[other]) <= highest) continue;
      const [wet, dry] = this.fromWetSide ? [node, other] : [other, node];
      if (!isOwn(this.share, wet)) continue;
      const { x, y, z } = shoreBetween(water, neighbours, this.wetDepth, wet, dry);
      if (z > highest && (this.region?.contains(x, y) ?? true)) this.record = { max: z, x, y, time };
    }
  }

  private nodesToWatch(): Watch {
    const { mesh, bed } = this.solver.water;
    const { start, nodes: others } = this.neighbours();
    const [xmin, ymin, xmax, ymax] = this.region?.bounds ?? EVERYWHERE;
    const [nodes, tops]: number[][] = [[], []];
    for (let node = 0; node < mesh.count; node++) {
      let top = bed[node];
      let reach = 0;
      for (let k = start[node]; k < start[node + 1]; k++) {
        const other = others[k];
        top = Math.max(top, bed[other]);
        if (this.region)
          reach = Math.max(reach, Math.abs(mesh.x[other] - mesh.x[node]), Math.abs(mesh.y[other] - mesh.y[node]));
      }
      const outside = Math.max(xmin - mesh.x[node], mesh.x[node] - xmax, ymin - mesh.y[node], mesh.y[node] - ymax);
      if (outside > reach || top <= (this.record.max ?? -Infinity)) continue;
      nodes.push(node);
      tops.push(top);
    }
    return { nodes: Uint32Array.from(nodes), tops: Float64Array.from(tops), count: nodes.length };
  }
}

function dropBelow(watch: Watch, level: number): void {
  const { nodes, tops, count } = watch;
  let kept = 0;
  for (let k = 0; k < count; k++) {
    if (tops[k] <= level) continue;
    nodes[kept] = nodes[k];
    tops[kept++] = tops[k];
  }
  watch.count = kept;
}
