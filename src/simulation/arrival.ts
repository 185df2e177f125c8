import type { Archive } from "../problem/archive.js";
import type { Field } from "../problem/problem.js";
import type { Water } from "../problem/water.js";
import type { Observer } from "./observer.js";

/** The highest surface is looked at this many times in a run. */
const LOOKS = 250;

/** When the water first stood `height` above its undisturbed level, or first wetted dry land, at each node of the starting cloud. */
export class Arrivals implements Observer {
  /** NaN where it has not. */
  readonly times: Float64Array;
  private readonly marks: Float64Array;
  private lastLook = 0;

  /** `highest` gives the highest surface so far, or NaN where there has been none. */
  constructor(
    { mesh, bed, depth }: Water,
    seaLevel: Field | undefined,
    height: number,
    private readonly end: number,
    private readonly highest: () => Float64Array,
  ) {
    const calm = (ground: number, node: number): number =>
      seaLevel && depth[node] > 0 ? seaLevel(mesh.x[node], mesh.y[node]) : ground + depth[node];
    this.marks = bed.map((ground, node) => calm(ground, node) + height);
    this.times = this.marks.map((mark, node) => (bed[node] + depth[node] > mark ? 0 : Number.NaN));
  }

  observe(time: number): void {
    if (time < this.lastLook + this.end / LOOKS && time < this.end) return;
    const { times, marks } = this;
    const highest = this.highest();
    for (let node = 0; node < times.length; node++) {
      if (highest[node] > marks[node] && Number.isNaN(times[node])) times[node] = (this.lastLook + time) / 2;
    }
    this.lastLook = time;
  }

  persist(archive: Archive): void {
    [this.lastLook] = archive.numbers("lastLook", this.lastLook);
    archive.fill({ times: this.times });
  }
}
