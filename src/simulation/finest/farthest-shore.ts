/** For a mesh that moves with the shoreline: how far that has ever come along each edge of the starting cloud. */
import Flatbush from "flatbush";
import { type Box, leftOf } from "../../cloud/geometry/polygon.js";
import type { Water } from "../../problem/water.js";
import type { Archive } from "../../solver/archive.js";
import type { WaterPatches } from "../../solver/solver.js";
import type { ProbeContext } from "../observers/probe.js";
import { crossingFinder, type ShorePoint, shorelineOf } from "../shoreline/lines.js";
import { cutAtShore } from "./cut-mesh.js";
import type { CloudMaxima, FinestMaxima, FinestObserver } from "./finest.js";

/** Steps between two looks. A shoreline is at rest where it turns, so the error is of second order in the step. */
const LOOK_INTERVAL = 4;

/** A shoreline through a node crosses the edges there, to this fraction of their length. */
const ROUND_OFF = 1e-9;

const EVERYWHERE: Box = [-Infinity, -Infinity, Infinity, Infinity];

export class FarthestShore implements FinestObserver {
  /** For each end of each of the cloud's pairs, with the water at that end: the greatest fraction of the edge, or −1; */
  private readonly fractions: Float64Array;
  /** and the shoreline's elevation there. */
  private readonly heights: Float64Array;
  private readonly edges: Flatbush;
  private steps = 0;

  constructor(
    private readonly context: ProbeContext,
    private readonly patches: WaterPatches,
  ) {
    const { x, y, pairs } = context.cloud;
    this.fractions = new Float64Array(pairs.nodes.length).fill(-1);
    this.heights = new Float64Array(pairs.nodes.length);
    this.edges = new Flatbush(pairs.count);
    for (let end = 0; end < pairs.nodes.length; end += 2) {
      const [a, b] = [pairs.nodes[end], pairs.nodes[end + 1]];
      this.edges.add(Math.min(x[a], x[b]), Math.min(y[a], y[b]), Math.max(x[a], x[b]), Math.max(y[a], y[b]));
    }
    this.edges.finish();
  }

  observe(time: number): void {
    const { wetDepth, description } = this.context;
    if (this.steps++ % LOOK_INTERVAL > 0 && time < description.time.end) return;
    const patch = this.patches.atShore(wetDepth, -Infinity, EVERYWHERE);
    if (patch.mesh.dimension === 1) this.markPoints(patch);
    else
      for (const line of shorelineOf(patch, wetDepth))
        for (let k = 1; k < line.length; k++) this.markSegment(line[k - 1], line[k]);
  }

  read(onCloud: () => CloudMaxima): FinestMaxima {
    const { fractions, heights } = this;
    const { cloud, description, wetDepth } = this.context;
    const { nodes } = cloud.pairs;
    const maxima = onCloud();
    const farthest = new Map<number, { fraction: number; z: number }>();
    const isPassed = new Uint8Array(cloud.count);
    for (let end = 0; end < nodes.length; end++) if (fractions[end] > ROUND_OFF) isPassed[nodes[end]] = 1;
    for (let end = 0; end < nodes.length; end++) {
      const [wet, dry] = [nodes[end], nodes[end ^ 1]];
      if (!(maxima.depth[wet] > 0) || maxima.depth[dry] > 0) continue;
      // Water too thin to count may have gone beyond the dry node.
      if (isPassed[dry]) farthest.set(wet * cloud.count + dry, { fraction: 1, z: maxima.bed[dry] });
      else if (fractions[end] >= 0)
        farthest.set(wet * cloud.count + dry, { fraction: fractions[end], z: heights[end] });
    }
    return cutAtShore(maxima, (wet, dry) => farthest.get(wet * cloud.count + dry), description.problem, wetDepth);
  }

  persist(archive: Archive): void {
    archive.fill({ fractions: this.fractions, heights: this.heights });
    [this.steps] = archive.numbers("state", this.steps);
  }

  private mark(end: number, fraction: number, z: number): void {
    if (!(fraction > this.fractions[end])) return;
    this.fractions[end] = fraction;
    this.heights[end] = z;
  }

  private markPoints(patch: Water): void {
    const { cloud, wetDepth } = this.context;
    const { cells, between } = crossingFinder(patch, wetDepth);
    for (let k = 0; k < cells.length; k++) {
      const [wet, dry] = [cells[k], cells[k ^ 1]];
      if (!(patch.depth[wet] > wetDepth) || patch.depth[dry] > wetDepth) continue;
      const { x, z } = between(wet, dry);
      for (const pair of this.edges.search(x, 0, x, 0)) {
        const [from, to] = [0, 1].map((end) => cloud.x[cloud.pairs.nodes[2 * pair + end]]);
        if (to > from === patch.mesh.x[dry] > patch.mesh.x[wet]) this.mark(2 * pair, (x - from) / (to - from), z);
        else this.mark(2 * pair + 1, (x - to) / (from - to), z);
      }
    }
  }

  /** The water is on its left. */
  private markSegment(p: ShorePoint, q: ShorePoint): void {
    const { x, y, pairs } = this.context.cloud;
    for (const pair of this.edges.search(
      Math.min(p.x, q.x),
      Math.min(p.y, q.y),
      Math.max(p.x, q.x),
      Math.max(p.y, q.y),
    )) {
      const a = pairs.nodes[2 * pair];
      const b = pairs.nodes[2 * pair + 1];
      const atA = leftOf(p.x, p.y, q.x, q.y, x[a], y[a]);
      const atB = leftOf(p.x, p.y, q.x, q.y, x[b], y[b]);
      const fraction = atA / (atA - atB);
      const along = leftOf(x[a], y[a], x[b], y[b], p.x, p.y) / (atB - atA);
      if (!(Math.max(Math.abs(fraction - 0.5), Math.abs(along - 0.5)) <= 0.5 + ROUND_OFF)) continue;
      const z = p.z + along * (q.z - p.z);
      if (atA > atB) this.mark(2 * pair, fraction, z);
      else this.mark(2 * pair + 1, 1 - fraction, z);
    }
  }
}
