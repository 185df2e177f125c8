/** The ground within a shoreline: that of some water, and all that a run has wetted. */
import { leftOf, nearestFraction, pointAlong, type Segment } from "../cloud/geometry/polygon.js";
import type { Mesh } from "../cloud/topology/mesh.js";
import type { Water } from "../problem/water.js";
import { crossingFinder } from "../simulation/shoreline/lines.js";

export interface WetRegion {
  isWet(node: number): boolean;
  /** Where the shoreline cuts the edge between two nodes, as a fraction of the way from the wet one. */
  crossing(wet: number, dry: number): number;
}

/** Water without its velocity. */
export type Depths = Omit<Water, "u" | "v">;

export const atRest = (water: Depths): Water => ({ ...water, u: water.depth, v: water.depth });

export const edgeOf = ({ x, y }: Mesh, a: number, b: number): Segment => ({ ax: x[a], ay: y[a], bx: x[b], by: y[b] });

export function regionOf(water: Depths, wetDepth: number): WetRegion {
  const { between } = crossingFinder(atRest(water), wetDepth);
  return {
    isWet: (node) => water.depth[node] > wetDepth,
    crossing(wet, dry) {
      const { x, y } = between(wet, dry);
      return nearestFraction(edgeOf(water.mesh, wet, dry), x, y) || 0;
    },
  };
}

/** Halvings of an edge, which place a shoreline to a ten-thousandth of it. */
const BISECTIONS = 13;

/** For water that is known everywhere, and not only at the nodes. */
export function regionWhere(mesh: Mesh, isWetAt: (x: number, y: number) => boolean): WetRegion {
  const wetNodes = Array.from(mesh.x, (x, node) => isWetAt(x, mesh.y[node]));
  return {
    isWet: (node) => wetNodes[node],
    crossing(wet, dry) {
      let [from, to] = [0, 1];
      for (let halving = 0; halving < BISECTIONS; halving++) {
        if (isWetAt(...pointAlong(edgeOf(mesh, wet, dry), (from + to) / 2))) from = (from + to) / 2;
        else to = (from + to) / 2;
      }
      return (from + to) / 2;
    },
  };
}

/** Of two regions on one mesh. Where the second reaches less than `margin` of an edge beyond the first, it adds nothing. */
export function unionOf(first: WetRegion, second: WetRegion, margin = 0): WetRegion {
  return {
    isWet: (node) => first.isWet(node) || second.isWet(node),
    crossing(wet, dry) {
      const [before, after] = [first, second].map((each) => (each.isWet(wet) ? each.crossing(wet, dry) : -Infinity));
      return after > before + margin ? after : before;
    },
  };
}

/** In 1D, the length. */
export function areaOf({ x, y, cells, dimension }: Mesh, { isWet, crossing }: WetRegion): number {
  const between = (wet: number, dry: number): [number, number] => {
    const fraction = crossing(wet, dry);
    return [x[wet] + fraction * (x[dry] - x[wet]), y[wet] + fraction * (y[dry] - y[wet])];
  };
  let area = 0;
  for (let k = 0; k < cells.length; k += dimension + 1) {
    const polygon: [number, number][] = [];
    for (let corner = 0; corner <= dimension; corner++) {
      const [a, b] = [cells[k + corner], cells[k + ((corner + 1) % (dimension + 1))]];
      if (isWet(a)) polygon.push([x[a], y[a]]);
      if (isWet(a) !== isWet(b)) polygon.push(isWet(a) ? between(a, b) : between(b, a));
    }
    if (dimension === 1 && polygon.length > 0)
      area += Math.max(...polygon.map(([at]) => at)) - Math.min(...polygon.map(([at]) => at));
    for (let n = 2; dimension === 2 && n < polygon.length; n++)
      area += leftOf(...polygon[0], ...polygon[n - 1], ...polygon[n]) / 2;
  }
  return area;
}
