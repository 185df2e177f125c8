import type { Field } from "../../problem/problem.js";
import type { Water } from "../../problem/water.js";
import type { Archive } from "../../solver/archive.js";
import type { Solver } from "../../solver/solver.js";
import type { Observer } from "./observer.js";

/** The highest surface is looked at this many times in a run. */
const LOOKS = 250;

function searchRise(marks: Float64Array, highest: () => Float64Array): () => number[] {
  return () => {
    const [surface, risen] = [highest(), [] as number[]];
    for (let node = 0; node < marks.length; node++) {
      if (!(surface[node] > marks[node])) continue;
      risen.push(node);
      marks[node] = Infinity;
    }
    return risen;
  };
}

/** When the water first stood `height` above its undisturbed level, or first wetted dry land, at each node of the starting cloud. */
export class Arrivals implements Observer {
  /** NaN where it has not. */
  readonly times: Float64Array;
  private readonly risen: () => number[];
  private lastLook = 0;

  /** `highest` gives the highest surface so far, or NaN where there has been none. A `solver` may know a quicker way. */
  constructor(
    { mesh, bed, depth }: Water,
    seaLevel: Field | undefined,
    height: number,
    private readonly end: number,
    highest: () => Float64Array,
    solver?: Solver,
  ) {
    const calm = (ground: number, node: number): number =>
      seaLevel && depth[node] > 0 ? seaLevel(mesh.x[node], mesh.y[node]) : ground + depth[node];
    const marks = bed.map((ground, node) => calm(ground, node) + height);
    this.times = marks.map((mark, node) => (bed[node] + depth[node] > mark ? 0 : Number.NaN));
    this.risen =
      solver?.watchRise?.(marks.map((mark, node) => Math.max(0, mark - bed[node]))) ?? searchRise(marks, highest);
  }

  observe(time: number): void {
    if (time < this.lastLook + this.end / LOOKS && time < this.end) return;
    for (const node of this.risen()) if (Number.isNaN(this.times[node])) this.times[node] = (this.lastLook + time) / 2;
    this.lastLook = time;
  }

  persist(archive: Archive): void {
    [this.lastLook] = archive.numbers("lastLook", this.lastLook);
    archive.fill({ times: this.times });
  }
}
