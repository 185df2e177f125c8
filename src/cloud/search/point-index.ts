import Flatbush from "flatbush";
import kd from "kd-tree-javascript";

/** A static index over points stored as x and y by turns. */
export function indexPoints(points: ArrayLike<number>): Flatbush {
  const index = new Flatbush(points.length / 2);
  for (let k = 0; k < points.length; k += 2) index.add(points[k], points[k + 1]);
  index.finish();
  return index;
}

/** The nearest points, with the lower number first where two are equally far, so that a part of a cloud finds what the whole does. */
export function nearestInOrder(
  index: Flatbush,
  points: ArrayLike<number>,
  x: number,
  y: number,
  count: number,
): number[] {
  const squared = (k: number): number => (points[2 * k] - x) ** 2 + (points[2 * k + 1] - y) ** 2;
  let found = index.neighbors(x, y, count + 1);
  for (let asked = count + 1; found.length === asked && squared(found[asked - 1]) <= squared(found[count - 1]); ) {
    asked += 8;
    found = index.neighbors(x, y, asked);
  }
  for (let k = 1; k < found.length; k++) {
    for (let n = k; n > 0 && found[n] < found[n - 1] && squared(found[n]) === squared(found[n - 1]); n--)
      [found[n - 1], found[n]] = [found[n], found[n - 1]];
  }
  found.length = Math.min(count, found.length);
  return found;
}

interface Entry {
  x: number;
  y: number;
  node: number;
}

const distanceSquared = (a: Entry, b: Entry): number => (a.x - b.x) ** 2 + (a.y - b.y) ** 2;

/** The static index is rebuilt when the points have grown by this fraction, which keeps the unbalanced tree shallow. */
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
    for (let max = 12; ; max *= 4) {
      const recent = this.recent.nearest({ x, y, node: -1 }, max, radius * radius);
      if (recent.length < max) return found.concat(recent.map(([entry]) => entry.node));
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
