import type { Archive } from "../problem/archive.js";
import type { Water } from "../problem/water.js";
import type { Observer } from "./observer.js";

/** The highest surface is looked at this many times in a run. */
const LOOKS = 250;

/** When the water first stood `height` above its start, or first wetted dry land, at each node of the starting cloud. */
export class Arrivals implements Observer {
  /** NaN where it has not. */
  readonly times: Float64Array;
  private readonly marks: Float64Array;
  private lastLook = 0;

  /** `highest` gives the highest surface so far, or NaN where there has been none. */
  constructor(
    { bed, depth }: Water,
    height: number,
    private readonly end: number,
    private readonly highest: () => Float64Array,
  ) {
    this.times = bed.map(() => Number.NaN);
    this.marks = bed.map((ground, node) => ground + depth[node] + height);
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
