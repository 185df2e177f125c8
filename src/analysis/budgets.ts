/** Integrals over the water: its wet area, and its wave energy as `history.csv` has it. */
import { leftOf } from "../cloud/geometry/polygon.js";
import type { Water } from "../problem/water.js";
import { crossingFinder } from "../simulation/shoreline/lines.js";

export { restingLevel, waveEnergy } from "../simulation/energy.js";

/** The area within the shoreline; in 1D, the length. */
export function wetArea(water: Water, wetDepth: number): number {
  const { x, y, cells, dimension } = water.mesh;
  const crossing = crossingFinder(water, wetDepth);
  const isWet = (node: number): boolean => water.depth[node] > wetDepth;
  let area = 0;
  for (let k = 0; k < cells.length; k += dimension + 1) {
    const wetPolygon: { x: number; y: number }[] = [];
    for (let corner = 0; corner <= dimension; corner++) {
      const [a, b] = [cells[k + corner], cells[k + ((corner + 1) % (dimension + 1))]];
      if (isWet(a)) wetPolygon.push({ x: x[a], y: y[a] });
      if (isWet(a) !== isWet(b)) wetPolygon.push(isWet(a) ? crossing.between(a, b) : crossing.between(b, a));
    }
    if (dimension === 1 && wetPolygon.length > 0)
      area += Math.max(...wetPolygon.map((end) => end.x)) - Math.min(...wetPolygon.map((end) => end.x));
    for (let n = 2; dimension === 2 && n < wetPolygon.length; n++)
      area +=
        leftOf(
          wetPolygon[0].x,
          wetPolygon[0].y,
          wetPolygon[n - 1].x,
          wetPolygon[n - 1].y,
          wetPolygon[n].x,
          wetPolygon[n].y,
        ) / 2;
  }
  return area;
}
