import { InputError, showPlace } from "../errors.js";
import type { Cloud } from "./cloud.js";
import { indexPoints } from "./search.js";

/** Node i's stencil is `nodes[i * size]` to `nodes[i * size + size - 1]`: itself, then the others, nearest first. */
export interface Stencils {
  readonly size: number;
  readonly nodes: Uint32Array;
}

/** For each node, its `size` nearest nodes among those that it can see: no stencil reaches through a wall. */
export function findStencils(cloud: Cloud, size: number): Stencils {
  const { count, local } = cloud;
  if (!Number.isInteger(size) || size < 1 || size > count) {
    throw new InputError(`a stencil's size must be a whole number from 1 to the ${count} nodes, but is ${size}`);
  }
  const index = indexPoints(local);
  const { outline } = cloud.domain;
  // Every path in a convex domain is clear.
  const hasObstacles = outline && cloud.boundary.nodes.some(({ turn }) => turn < -1e-9);
  const nodes = new Uint32Array(count * size);
  for (let i = 0; i < count; i++) {
    const [ax, ay] = [local[2 * i], local[2 * i + 1]];
    let found = index.neighbors(ax, ay, size);
    const last = found[size - 1];
    if (hasObstacles && outline.edgesNear(ax, ay, Math.hypot(local[2 * last] - ax, local[2 * last + 1] - ay)).length) {
      const isVisible = (j: number): boolean =>
        j === i || outline.allows({ ax, ay, bx: local[2 * j], by: local[2 * j + 1] });
      found = found.filter(isVisible);
      for (let most = 2 * size; found.length < size && most < 2 * count; most *= 2) {
        found = index.neighbors(ax, ay, most).filter(isVisible).slice(0, size);
      }
    }
    if (found.length < size) {
      const place = showPlace(cloud.x[i], cloud.y[i]);
      throw new InputError(`the node at ${place} sees only ${found.length} nodes, too few for a stencil of ${size}`);
    }
    nodes.set(found, i * size);
  }
  return { size, nodes };
}
