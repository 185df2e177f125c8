import { cellLocator, type Location, type Mesh } from "../../cloud/topology/mesh.js";
import type { Archive } from "../../solver/archive.js";
import type { Maxima, Solver } from "../../solver/solver.js";
import { sampleWater } from "../sample.js";
import { type Observer, perGeometry } from "./observer.js";

/** Fills `highest`, over a bed that stays, with NaN where it was never wet. */
export function highestSurfaceOf(bed: Float64Array, { depth }: Maxima, highest: Float64Array): Float64Array {
  for (let node = 0; node < depth.length; node++)
    highest[node] = depth[node] > 0 ? bed[node] + depth[node] : Number.NaN;
  return highest;
}

/** Keeps maxima on the starting cloud for a solver that does not, wherever its own nodes go. */
export class MaximaTracker implements Observer {
  readonly maxima: Maxima;
  private readonly locations: () => (Location | undefined)[];

  constructor(
    private readonly solver: Solver,
    { count, x, y }: Mesh,
    private readonly wetDepth: number,
  ) {
    this.maxima = { depth: new Float64Array(count), speed: new Float64Array(count) };
    this.locations = perGeometry(solver, () => {
      const locate = cellLocator(solver.water.mesh);
      return Array.from(x, (_, i) => locate(x[i], y[i]));
    });
  }

  observe(): void {
    const { maxima, wetDepth } = this;
    this.locations().forEach((location, i) => {
      if (!location) return;
      const { depth, u, v } = sampleWater(this.solver.water, location, wetDepth);
      if (depth <= wetDepth) return;
      maxima.depth[i] = Math.max(maxima.depth[i], depth);
      maxima.speed[i] = Math.max(maxima.speed[i], Math.sqrt(u * u + v * v));
    });
  }

  persist(archive: Archive): void {
    archive.fill({ ...this.maxima });
  }
}
