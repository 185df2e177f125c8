import type { BedMotion } from "../problem/problem.js";
import type { Archive } from "../solver/archive.js";
import type { Solver } from "../solver/solver.js";
import type { Observer } from "./observers/observer.js";

/** Moves the bed under a fixed cloud, and keeps the highest surface, which the greatest depth no longer tells. */
export class MovingBed implements Observer {
  /** NaN where it was never wet. */
  readonly highest: Float64Array;
  private readonly rises: ((t: number) => number)[];
  private readonly start: Float64Array;
  private reached = 0;

  constructor(
    private readonly solver: Solver,
    private readonly motion: BedMotion,
    private readonly wetDepth: number,
  ) {
    const { mesh, bed } = solver.water;
    this.rises = Array.from(mesh.x, (x, node) => motion.at(x, mesh.y[node]));
    this.start = bed.slice();
    this.highest = bed.map(() => Number.NaN);
  }

  moveTo(time: number): void {
    const { marks } = this.motion;
    if (time < marks[0] || this.reached >= marks[marks.length - 1]) return;
    this.reached = time;
    this.solver.moveBed?.(this.start.map((bed, node) => bed + this.rises[node](time)));
  }

  observe(): void {
    const { bed, depth } = this.solver.water;
    for (let node = 0; node < bed.length; node++) {
      const surface = bed[node] + depth[node];
      if (depth[node] > this.wetDepth && !(surface <= this.highest[node])) this.highest[node] = surface;
    }
  }

  persist(archive: Archive): void {
    [this.reached] = archive.numbers("reached", this.reached);
    archive.fill({ highest: this.highest });
  }
}
