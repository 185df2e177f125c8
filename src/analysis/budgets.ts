/** Integrals over the water: its wet area, and its energy E = ∫ h |u|² / 2 + g h (z + h / 2) dA. */
import { leftOf } from "../cloud/geometry/polygon.js";
import type { Water } from "../problem/water.js";
import { crossingFinder } from "../simulation/shoreline/lines.js";

type Terrain = Pick<Water, "mesh" | "bed">;

/** The level at which this volume would stand still. */
export function restingLevel({ mesh: { area }, bed }: Terrain, volume: number): number {
  const order = Uint32Array.from(bed.keys()).sort((a, b) => bed[a] - bed[b]);
  let [level, covered, left] = [bed[order[0]], 0, volume];
  for (const node of order) {
    if (covered * (bed[node] - level) > left) break;
    left -= covered * (bed[node] - level);
    level = bed[node];
    covered += area[node];
  }
  return level + left / covered;
}

/** Kinetic and potential energy over density, above that of still water at `level` on the ground. */
export function waveEnergy(
  { mesh, bed, depth, u, v }: Water,
  terrain: Terrain,
  level: number,
  gravity: number,
): number {
  const sum = (term: (node: number) => number, { area }: Terrain["mesh"]): number =>
    area.reduce((total, size, node) => total + size * term(node), 0);
  const kinetic = sum((i) => (depth[i] * (u[i] ** 2 + v[i] ** 2)) / 2, mesh);
  const potential = sum((i) => depth[i] * (bed[i] - level + depth[i] / 2), mesh);
  const atRest = sum((i) => -(Math.max(0, level - terrain.bed[i]) ** 2) / 2, terrain.mesh);
  return kinetic + gravity * (potential - atRest);
}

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
