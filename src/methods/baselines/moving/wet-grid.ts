/**
 * A staggered grid on the wet interval. Nodes 1 to `cells` hold the depths. Nodes 0 and `cells + 1` are the ends: a
 * shoreline, or the boundary. Face f, which holds a velocity, lies between nodes f and f + 1.
 */
import { intervalOf } from "../../../problem/series.js";
import type { Water } from "../../../problem/water.js";
import type { Maxima } from "../../../solver/solver.js";
import { sliceWater } from "../shared/patches.js";
import { segments } from "../shared/uniform-grid.js";

export class WetGrid {
  readonly faces: Float64Array;
  readonly velocity: Float64Array;
  readonly x: Float64Array;
  readonly bed: Float64Array;
  readonly depth: Float64Array;
  /** The velocity at the nodes. */
  readonly u: Float64Array;
  /** Shares these arrays, but for an end on the boundary, which has no water of its own. */
  readonly water: Water;
  /** The node that `water` starts with. */
  readonly first: number;
  private readonly area: Float64Array;
  private readonly allNodes: Water;

  constructor(
    readonly cells: number,
    readonly isShore: readonly boolean[],
  ) {
    [this.faces, this.velocity] = [0, 1].map(() => new Float64Array(cells + 1));
    [this.x, this.bed, this.depth, this.u, this.area] = [0, 1, 2, 3, 4].map(() => new Float64Array(cells + 2));
    const onShoreline = new Uint8Array(cells + 2);
    [onShoreline[0], onShoreline[cells + 1]] = isShore.map(Number);
    this.first = isShore[0] ? 0 : 1;
    const [count, zeros] = [cells + 2, new Float64Array(cells + 2)];
    const { x, area, bed, depth, u } = this;
    const mesh = { dimension: 1, count, x, y: zeros, area, cells: segments(count) } as const;
    this.allNodes = { mesh, bed, depth, u, v: zeros, onShoreline };
    this.water = sliceWater(this.allNodes, this.first, isShore[1] ? cells + 1 : cells);
  }

  width(node: number): number {
    return this.faces[node] - this.faces[node - 1];
  }

  surface(node: number): number {
    return this.bed[node] + this.depth[node];
  }

  /** Fills in what follows from the grid, the depths and the faces' velocities. A shoreline's `u` is the scheme's. */
  complete(): void {
    const { cells, x, u, area, velocity, isShore } = this;
    for (let i = 1; i <= cells; i++) {
      area[i] = this.width(i);
      u[i] = (velocity[i - 1] + velocity[i]) / 2;
    }
    area[0] = (x[1] - x[0]) / 2;
    area[cells + 1] = (x[cells + 1] - x[cells]) / 2;
    for (let end = 0; end < 2; end++) {
      if (isShore[end]) continue;
      const node = end * (cells + 1);
      this.depth[node] = Math.max(0, this.surface(end ? cells : 1) - this.bed[node]);
      u[node] = velocity[end * cells];
    }
  }

  /** The nodes that cover an interval, as far as it is wet. */
  between(west: number, east: number): Water {
    return sliceWater(this.allNodes, intervalOf(this.x, west), intervalOf(this.x, east) + 1);
  }

  /** Updates the maxima at fixed positions, which are in ascending order and have their own bed. */
  updateMaxima(maxima: Maxima, positions: Float64Array, fixedBed: Float64Array, wetDepth: number): void {
    const { cells, x, u } = this;
    for (let k = 0, i = 0; k < positions.length; k++) {
      if (positions[k] < x[0] && this.isShore[0]) continue;
      if (positions[k] > x[cells + 1] && this.isShore[1]) break;
      while (i < cells && x[i + 1] < positions[k]) i++;
      const fraction = (positions[k] - x[i]) / (x[i + 1] - x[i]);
      const depth = this.surface(i) + fraction * (this.surface(i + 1) - this.surface(i)) - fixedBed[k];
      if (depth <= wetDepth) continue;
      maxima.depth[k] = Math.max(maxima.depth[k], depth);
      maxima.speed[k] = Math.max(maxima.speed[k], Math.abs(u[i] + fraction * (u[i + 1] - u[i])));
    }
  }
}
