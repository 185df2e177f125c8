/**
 * An advancing front from the boundary nodes inwards, after Slak and Kosec (2019): each node tries places on a
 * circle of the local spacing around itself, and keeps those that are no closer to any other node.
 */

import type { Outline } from "../geometry/outline.js";
import { distanceToSegment } from "../geometry/polygon.js";
import { GrowingIndex } from "../search/point-index.js";
import type { Draft, LocalSpacing } from "./draft.js";

/** How closely a front packs. `radius`, in spacings, gives each as many nodes as a hexagonal lattice has. */
const PACKINGS = {
  scattered: { places: 7, radius: 0.83 },
  hex: { places: 36, radius: 0.92 },
};

/** A place may be this much nearer than the radius to another node, so that rings of six close when spacing varies. */
const SLACK = 0.98;

/** New nodes stay this many radii from the boundary, so that no sliver forms between two boundary nodes. */
const CLEARANCE = 0.6;

export function advanceFront(
  draft: Draft,
  outline: Outline,
  spacing: LocalSpacing,
  layout: keyof typeof PACKINGS,
  random: () => number,
): void {
  const { places, radius: packing } = PACKINGS[layout];
  const { points } = draft;
  const index = new GrowingIndex(points);

  const sprout = (parent: number): void => {
    const [px, py] = [points[2 * parent], points[2 * parent + 1]];
    const radius = packing * spacing(px, py);
    const others = index.around(px, py, 2 * radius);
    const walls = outline.edgesNear(px, py, (1 + CLEARANCE) * radius);
    const start = layout === "hex" ? bearingOfNearest(points, parent, others) : 2 * Math.PI * random();
    for (let k = 0; k < places; k++) {
      const angle = start + (2 * Math.PI * k) / places;
      const [x, y] = [px + radius * Math.cos(angle), py + radius * Math.sin(angle)];
      if (anyWithin(points, others, x, y, SLACK * radius)) continue;
      if (walls.some((wall) => distanceToSegment(wall, x, y) < CLEARANCE * radius)) continue;
      if (walls.length === 0 || outline.encloses(x, y)) others.push(draft.add(x, y));
    }
  };

  // Each generation is expanded in random order, which keeps the search tree balanced.
  for (let first = 0; first < draft.count; ) {
    const generation = Array.from({ length: draft.count - first }, (_, k) => first + k);
    first = draft.count;
    for (let left = generation.length; left > 0; left--) {
      const pick = Math.floor(random() * left);
      sprout(generation[pick]);
      generation[pick] = generation[left - 1];
    }
  }
}

function anyWithin(
  points: readonly number[],
  nodes: readonly number[],
  x: number,
  y: number,
  distance: number,
): boolean {
  for (const node of nodes) {
    if ((points[2 * node] - x) ** 2 + (points[2 * node + 1] - y) ** 2 < distance * distance) return true;
  }
  return false;
}

function bearingOfNearest(points: readonly number[], centre: number, nodes: readonly number[]): number {
  let [minSquared, bestX, bestY] = [Infinity, 1, 0];
  for (const node of nodes) {
    const dx = points[2 * node] - points[2 * centre];
    const dy = points[2 * node + 1] - points[2 * centre + 1];
    if (node !== centre && dx * dx + dy * dy < minSquared) [minSquared, bestX, bestY] = [dx * dx + dy * dy, dx, dy];
  }
  return Math.atan2(bestY, bestX);
}
