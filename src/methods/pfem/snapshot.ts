import type { Box } from "../../cloud/geometry/polygon.js";
import { Kind, Own, State } from "../../kernels/assembly/pfem/layout.js";
import type { Water } from "../../problem/water.js";
import type { Particles } from "./particles.js";

/** No edge is longer than this many spacings. */
const MAX_EDGE = 5;

/** Copies parts of the particles' mesh, without its land, as the `Water` that observers and files take. */
export class Snapshots {
  /** For each particle, one more than its place in the copy under way. */
  private readonly indices: Uint32Array;
  private readonly isDone: Uint8Array;

  constructor(private readonly particles: Particles) {
    this.indices = new Uint32Array(particles.kinds.length);
    this.isDone = new Uint8Array(particles.kinds.length);
  }

  /** The cells with water around these nodes. */
  of(centres: readonly number[]): Water {
    const { particles, indices, isDone } = this;
    const { stars, cloud } = particles;
    const [nodes, cells]: number[][] = [[], []];
    const indexOf = (node: number): number => {
      indices[node] ||= nodes.push(node);
      return indices[node] - 1;
    };
    for (const node of centres) if (particles.touchesWater(node)) indexOf(node);
    for (const node of centres) {
      if (isDone[node]) continue;
      for (let slot = 0; slot < stars.cellsAt(node); slot++) {
        const b = stars.at(node, slot);
        const c = stars.at(node, slot + stars.dimension - 1);
        if (isDone[b] || isDone[c] || !particles.holdsWater(node, slot)) continue;
        if (stars.dimension === 2) cells.push(indexOf(node), indexOf(b), indexOf(c));
        else cells.push(...(particles.x(node) < particles.x(b) ? [node, b] : [b, node]).map(indexOf));
      }
      isDone[node] = 1;
    }
    for (const node of centres) isDone[node] = 0;
    for (const node of nodes) indices[node] = 0;

    const column = (value: (node: number) => number): Float64Array => {
      const values = new Float64Array(nodes.length);
      for (let k = 0; k < nodes.length; k++) values[k] = value(nodes[k]);
      return values;
    };
    const mesh = {
      dimension: stars.dimension,
      count: nodes.length,
      x: column((node) => particles.x(node) + cloud.origin[0]),
      y: column((node) => particles.y(node) + cloud.origin[1]),
      area: column((node) => particles.own(node, Own.Area)),
      cells: new Uint32Array(cells),
    };
    return {
      mesh,
      onShoreline: new Uint8Array(nodes.map((node) => Number(this.marksShoreline(node)))),
      bed: column((node) => particles.own(node, Own.Bed)),
      depth: column((node) => particles.get(node, State.Depth)),
      u: column((node) => particles.get(node, State.U)),
      v: column((node) => particles.get(node, State.V)),
    };
  }

  /** On an unresolved bed a particle can stand far above the surface or stay at rest under it, so the surface is used there. */
  private marksShoreline(node: number): boolean {
    const { particles } = this;
    const { stars } = particles;
    if (particles.kinds[node] !== Kind.Shore) return false;
    for (let slot = 0; slot < stars.degrees[node]; slot++)
      if (particles.eulerianFraction(stars.at(node, slot)) === 1) return false;
    return particles.own(node, Own.EulerianFraction) < 1;
  }

  /** All the water; on a line, from west to east. */
  whole(): Water {
    const { particles } = this;
    const nodes: number[] = [];
    for (let node = 0; node < particles.count; node++) if (particles.touchesWater(node)) nodes.push(node);
    if (particles.stars.dimension === 1) nodes.sort((a, b) => particles.x(a) - particles.x(b));
    return this.of(nodes);
  }

  /** The water within two cells of the one under a node of the starting cloud. */
  around(cloudNode: number): Water {
    const { stars, arrays } = this.particles;
    const host = arrays.Hosts[2 * cloudNode];
    return this.of(stars.around(host).flatMap((other) => [other, ...stars.around(other)]));
  }

  /** The cells of the nodes deeper than `wetDepth` whose edge to a thinner one reaches above a level, near a box. */
  atShore(wetDepth: number, above: number, [xmin, ymin, xmax, ymax]: Box): Water {
    const { particles } = this;
    const { stars } = particles;
    const [x0, y0] = particles.cloud.origin;
    const centres: number[] = [];
    for (let thin = 0; thin < particles.count; thin++) {
      if (!particles.touchesWater(thin) || particles.get(thin, State.Depth) > wetDepth) continue;
      const [x, y] = [particles.x(thin) + x0, particles.y(thin) + y0];
      if (Math.max(xmin - x, x - xmax, ymin - y, y - ymax) > MAX_EDGE * particles.spacingAt(thin)) continue;
      for (let slot = 0; slot < stars.degrees[thin]; slot++) {
        const deep = stars.at(thin, slot);
        const top = Math.max(particles.own(thin, Own.Bed), particles.get(deep, State.Surface));
        if (top > above && particles.get(deep, State.Depth) > wetDepth) centres.push(deep);
      }
    }
    return this.of(centres);
  }
}
