/** The points from which stencils are drawn: a cloud's nodes, and across periodic sides shifted copies of them. */
import type { Cloud } from "../cloud.js";
import type { Segment } from "../geometry/polygon.js";
import { representatives } from "../topology/periodic.js";
import { indexPoints, nearestInOrder } from "./point-index.js";
import { type NearestNodes, nearestVisible } from "./stencils.js";

export interface StencilPoints {
  /** x and y by turns, relative to the cloud's origin. */
  readonly points: Float64Array;
  /** The node whose value a point has. Of two nodes that are periodic images, that is always their representative. */
  nodeOf(point: number): number;
  readonly count: number;
  /** It gives points, not nodes. */
  readonly nearest: NearestNodes;
}

/** Copies reach this many times as far beyond a side as a stencil of the coarsest nodes does. */
const MARGIN = 3;

/** For stencils of up to `size` of the `candidates`, or of all nodes. */
export function stencilPoints(cloud: Cloud, size: number, candidates?: readonly number[]): StencilPoints {
  const { local, periodic = {}, dimension, domain } = cloud;
  if (!periodic.x && !periodic.y) {
    const count = candidates?.length ?? cloud.count;
    return { points: local, nodeOf: (point) => point, count, nearest: nearestVisible(cloud, candidates) };
  }
  const representative = representatives(cloud, periodic);
  const spacing = cloud.area.reduce((a, b) => Math.max(a, b)) ** (1 / dimension);
  const margin = MARGIN * spacing * (dimension === 1 ? size / 2 : Math.sqrt(size / Math.PI));
  const [width, height] = [domain.bounds[2] - domain.bounds[0], domain.bounds[3] - domain.bounds[1]];
  const copiesOf = (at: number, period: number, isPeriodic?: boolean): number[] => {
    if (!isPeriodic) return [at];
    const [from, to] = [Math.ceil((-margin - at) / period), Math.floor((period + margin - at) / period)];
    return Array.from({ length: to - from + 1 }, (_, k) => at + (from + k) * period);
  };
  const [nodes, coordinates]: number[][] = [[], []];
  for (const node of new Set(Array.from(candidates ?? representative, (own) => representative[own]))) {
    for (const x of copiesOf(local[2 * node], width, periodic.x)) {
      for (const y of copiesOf(local[2 * node + 1], height, periodic.y)) {
        nodes.push(node);
        coordinates.push(x, y);
      }
    }
  }
  const points = Float64Array.from(coordinates);
  const index = indexPoints(points);
  const { outline } = domain;
  const isBox = !outline || domain.measure >= (1 - 1e-12) * width * height;
  const nearest: NearestNodes = (ax, ay, wanted) => {
    if (isBox || !outline.contains(ax, ay)) return nearestInOrder(index, points, ax, ay, wanted);
    const isVisible = (k: number): boolean =>
      wrapped({ ax, ay, bx: points[2 * k], by: points[2 * k + 1] }, width, height).every((part) =>
        outline.allows(part),
      );
    for (let asked = wanted; ; asked *= 2) {
      const found = nearestInOrder(index, points, ax, ay, asked).filter(isVisible);
      if (found.length >= wanted || asked >= nodes.length) return found.slice(0, wanted);
    }
  };
  return { points, nodeOf: (point) => nodes[point], count: nodes.length, nearest };
}

/** A path that is cut where it leaves the box, with each part shifted back into it. */
function wrapped({ ax, ay, bx, by }: Segment, width: number, height: number): Segment[] {
  const cuts = [0, 1];
  for (const [a, b, period] of [
    [ax, bx, width],
    [ay, by, height],
  ]) {
    for (let k = Math.floor(Math.min(a, b) / period) + 1; k * period < Math.max(a, b); k++)
      cuts.push((k * period - a) / (b - a));
  }
  cuts.sort((a, b) => a - b);
  const shiftOf = (at: number, period: number): number =>
    at > period || at < 0 ? period * Math.floor(at / period) : 0;
  return cuts.slice(1).flatMap((to, k) => {
    const [x0, y0, x1, y1] = [cuts[k], to].flatMap((part) => [ax + part * (bx - ax), ay + part * (by - ay)]);
    const [dx, dy] = [shiftOf((x0 + x1) / 2, width), shiftOf((y0 + y1) / 2, height)];
    return x0 === x1 && y0 === y1 ? [] : [{ ax: x0 - dx, ay: y0 - dy, bx: x1 - dx, by: y1 - dy }];
  });
}
