import Flatbush from "flatbush";
import kd from "kd-tree-javascript";

/** A static index over points stored as x and y by turns. */
export function indexPoints(points: ArrayLike<number>): Flatbush {
  const index = new Flatbush(points.length / 2);
  for (let k = 0; k < points.length; k += 2) index.add(points[k], points[k + 1]);
  index.finish();
  return index;
}

interface Entry {
  x: number;
  y: number;
  node: number;
}

const distanceSquared = (a: Entry, b: Entry): number => (a.x - b.x) ** 2 + (a.y - b.y) ** 2;

/** The static index is rebuilt when the points have grown by this share, which keeps the unbalanced tree shallow. */
const GROWTH_BETWEEN_REBUILDS = 0.1;

/** Neighbour search over a list of points that is still being added to. */
export class GrowingIndex {
  private settled: Flatbush;
  private recent = new kd.kdTree<Entry>([], distanceSquared, ["x", "y"]);
  private seen: number;

  constructor(private readonly points: readonly number[]) {
    this.settled = indexPoints(points);
    this.seen = this.settled.numItems;
  }

  /** Every point within `radius`, and perhaps a few just beyond it, in no order. */
  around(x: number, y: number, radius: number): number[] {
    this.catchUp();
    const found = this.settled.search(x - radius, y - radius, x + radius, y + radius);
    for (let most = 12; ; most *= 4) {
      const recent = this.recent.nearest({ x, y, node: -1 }, most, radius * radius);
      if (recent.length < most) return found.concat(recent.map(([entry]) => entry.node));
    }
  }

  private catchUp(): void {
    const count = this.points.length / 2;
    if (count > this.settled.numItems * (1 + GROWTH_BETWEEN_REBUILDS)) {
      this.settled = indexPoints(this.points);
      this.recent = new kd.kdTree<Entry>([], distanceSquared, ["x", "y"]);
      this.seen = count;
    }
    for (; this.seen < count; this.seen++) {
      this.recent.insert({ x: this.points[2 * this.seen], y: this.points[2 * this.seen + 1], node: this.seen });
    }
  }
}
