import { InputError, showPlace } from "../../errors.js";
import type { Cloud } from "../cloud.js";
import type { Edge, Outline } from "../geometry/outline.js";
import { leftOf, lengthOf } from "../geometry/polygon.js";
import { indexPoints, nearestInOrder } from "./point-index.js";

/** Node i's stencil is `nodes[i * size]` to `nodes[i * size + size - 1]`: itself, then the others, nearest first. */
export interface Stencils {
  readonly size: number;
  readonly nodes: Uint32Array;
}

/** Up to `size` nodes around a point given relative to the cloud's origin, nearest first. */
export type NearestNodes = (x: number, y: number, size: number) => number[];

function isConvex({ rings: [ring, ...holes] }: Outline): boolean {
  const turnsLeft = (edge: Edge, next: Edge): boolean =>
    leftOf(edge.ax, edge.ay, edge.bx, edge.by, next.bx, next.by) > -1e-9 * lengthOf(edge) * lengthOf(next);
  return holes.length === 0 && ring.every((edge, k) => turnsLeft(edge, ring[(k + 1) % ring.length]));
}

/** Searches among `candidates`, or all nodes, for those that a point can see. From outside the domain it sees all. */
export function nearestVisible(cloud: Cloud, candidates?: readonly number[]): NearestNodes {
  const { local } = cloud;
  const points = candidates?.flatMap((node) => [local[2 * node], local[2 * node + 1]]) ?? local;
  const index = indexPoints(points);
  const nearest: NearestNodes = (x, y, size) => {
    const found = nearestInOrder(index, points, x, y, size);
    return candidates ? found.map((k) => candidates[k]) : found;
  };
  const { outline } = cloud.domain;
  // Every path in a convex domain is clear.
  if (!outline || isConvex(outline)) return nearest;

  return (ax, ay, size) => {
    let found = nearest(ax, ay, size);
    const last = found[found.length - 1];
    const radius = Math.hypot(local[2 * last] - ax, local[2 * last + 1] - ay);
    if (outline.edgesNear(ax, ay, radius).length === 0 || !outline.contains(ax, ay)) return found;
    const isVisible = (node: number): boolean => {
      const [bx, by] = [local[2 * node], local[2 * node + 1]];
      return (bx === ax && by === ay) || outline.allows({ ax, ay, bx, by });
    };
    found = found.filter(isVisible);
    for (let max = 2 * size; found.length < size && max < 2 * index.numItems; max *= 2) {
      found = nearest(ax, ay, max).filter(isVisible).slice(0, size);
    }
    return found;
  };
}

/** For each node, its `size` nearest nodes among those that it can see: no stencil reaches through a wall. */
export function findStencils(cloud: Cloud, size: number): Stencils {
  const { count, local } = cloud;
  if (!Number.isInteger(size) || size < 1 || size > count) {
    throw new InputError(`a stencil's size must be a whole number from 1 to the ${count} nodes, but is ${size}`);
  }
  const nearest = nearestVisible(cloud);
  const nodes = new Uint32Array(count * size);
  for (let i = 0; i < count; i++) {
    const found = nearest(local[2 * i], local[2 * i + 1], size);
    if (found.length < size) {
      const place = showPlace(cloud.x[i], cloud.y[i]);
      throw new InputError(`the node at ${place} sees only ${found.length} nodes, too few for a stencil of ${size}`);
    }
    nodes.set(found, i * size);
  }
  return { size, nodes };
}
