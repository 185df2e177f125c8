/** Sums over the water: its energy, and the ground that it covers. */
import { leftOf } from "../cloud/geometry/polygon.js";
import type { Water } from "../problem/water.js";
import { crossingFinder } from "../simulation/shoreline.js";

type Ground = Pick<Water, "mesh" | "bed">;

/** The level at which this volume would stand still. */
export function restingLevel({ mesh: { area }, bed }: Ground, volume: number): number {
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
export function waveEnergy({ mesh, bed, depth, u, v }: Water, ground: Ground, level: number, gravity: number): number {
  const sum = (term: (node: number) => number, { area }: Ground["mesh"]): number =>
    area.reduce((total, size, node) => total + size * term(node), 0);
  const kinetic = sum((i) => (depth[i] * (u[i] ** 2 + v[i] ** 2)) / 2, mesh);
  const potential = sum((i) => depth[i] * (bed[i] - level + depth[i] / 2), mesh);
  const atRest = sum((i) => -(Math.max(0, level - ground.bed[i]) ** 2) / 2, ground.mesh);
  return kinetic + gravity * (potential - atRest);
}

/** The area within the shoreline; in 1D, the length. */
export function wetArea(water: Water, wetDepth: number): number {
  const { x, y, cells, dimension } = water.mesh;
  const crossing = crossingFinder(water, wetDepth);
  const isWet = (node: number): boolean => water.depth[node] > wetDepth;
  let area = 0;
  for (let k = 0; k < cells.length; k += dimension + 1) {
    const rim: { x: number; y: number }[] = [];
    for (let corner = 0; corner <= dimension; corner++) {
      const [a, b] = [cells[k + corner], cells[k + ((corner + 1) % (dimension + 1))]];
      if (isWet(a)) rim.push({ x: x[a], y: y[a] });
      if (isWet(a) !== isWet(b)) rim.push(isWet(a) ? crossing.between(a, b) : crossing.between(b, a));
    }
    if (dimension === 1 && rim.length > 0)
      area += Math.max(...rim.map((end) => end.x)) - Math.min(...rim.map((end) => end.x));
    for (let n = 2; dimension === 2 && n < rim.length; n++)
      area += leftOf(rim[0].x, rim[0].y, rim[n - 1].x, rim[n - 1].y, rim[n].x, rim[n].y) / 2;
  }
  return area;
}
