import type { Edge } from "../geometry/outline.js";
import { pointAlong } from "../geometry/polygon.js";

/** Spacing at a point given relative to the cloud's origin. */
export type LocalSpacing = (x: number, y: number) => number;

/** The stretch of boundary from one node to the next, with the water on its left. */
export interface BoundaryLink {
  readonly from: number;
  readonly to: number;
  readonly name: string;
}

/** A cloud under construction: unsorted local coordinates and the chain of boundary nodes. */
export class Draft {
  /** x and y by turns. */
  readonly points: number[] = [];
  readonly links: BoundaryLink[] = [];

  get count(): number {
    return this.points.length / 2;
  }

  add(x: number, y: number): number {
    return this.points.push(x, y) / 2 - 1;
  }

  /** Adds each vertex of a ring and, along each edge, a node at every fraction that `stops` gives. */
  addRing(ring: readonly Edge[], stops: (edge: Edge) => readonly number[]): void {
    const first = this.count;
    const names: string[] = [];
    for (const edge of ring) {
      for (const fraction of [0, ...stops(edge)]) {
        this.add(...pointAlong(edge, fraction));
        names.push(edge.name);
      }
    }
    names.forEach((name, k) => {
      this.links.push({ from: first + k, to: first + ((k + 1) % names.length), name });
    });
  }
}

/** The fractions that cut a line into equal parts, ends left out. */
export function evenStops(parts: number): number[] {
  return Array.from({ length: Math.max(0, parts - 1) }, (_, k) => (k + 1) / parts);
}

/** Samples of the spacing to each gap between nodes, when it is integrated along a line. */
const SAMPLES_PER_GAP = 8;

/** The fractions that cut a line of some length into parts of the local spacing, ends left out. */
export function gradedStops(length: number, spacingAt: (fraction: number) => number): number[] {
  const fractions = [0];
  const gaps = [0];
  for (let at = 0; at < 1; ) {
    const next = Math.min(1, at + spacingAt(at) / length / SAMPLES_PER_GAP);
    gaps.push(gaps[gaps.length - 1] + ((next - at) * length) / spacingAt((at + next) / 2));
    fractions.push(next);
    at = next;
  }
  const total = gaps[gaps.length - 1];
  let k = 1;
  return evenStops(Math.round(total)).map((fraction) => {
    while (gaps[k] < fraction * total) k++;
    const within = (fraction * total - gaps[k - 1]) / (gaps[k] - gaps[k - 1]);
    return fractions[k - 1] + within * (fractions[k] - fractions[k - 1]);
  });
}
