/** The volume and wave energy of any water, for solvers that do not sum them. `columnEnergy` is the definition. */
import Flatbush from "flatbush";
import { cellLocator } from "../cloud/topology/mesh.js";
import { columnEnergy } from "../kernels/assembly/energy.js";
import { ExactSum, type Water } from "../problem/water.js";
import { accumulate, type Budget, emptyBudget, totalOf } from "../solver/budget.js";

type Terrain = Pick<Water, "mesh" | "bed">;

/** The level at which this volume would stand still. Volume is convex in the level, so Newton's method falls onto it. */
export function restingLevel({ mesh: { area }, bed }: Terrain, volume: number): number {
  let level = bed.reduce((a, b) => Math.max(a, b)) + volume / area.reduce((a, b) => a + b);
  for (let before = Infinity; ; ) {
    const held = new ExactSum();
    let covered = 0;
    for (let node = 0; node < bed.length; node++) {
      if (bed[node] > level) continue;
      covered += area[node];
      held.add(area[node] * (level - bed[node]));
    }
    if (covered > 0) level -= (held.value - volume) / covered;
    if (!(covered < before)) return level;
    before = covered;
  }
}

/** `terrain` gives the dry ground that a mesh of the water alone leaves out. */
export function budgetOf(water: Water, terrain: Terrain, level: number, gravity: number): Budget {
  const { mesh, bed, depth, u, v, onShoreline } = water;
  const budget = emptyBudget();
  for (let node = 0; node < mesh.count; node++) {
    const energy = columnEnergy(bed[node] - level, depth[node], u[node] * u[node] + v[node] * v[node], gravity);
    accumulate(budget.volume, mesh.area[node] * depth[node]);
    accumulate(budget.energy, mesh.area[node] * energy);
    if (depth[node] > budget.deepest) budget.deepest = depth[node];
  }
  if (!onShoreline || (mesh.count > 0 && !onShoreline.includes(1))) return budget;
  const dryAreaAt = (mesh.dimension === 1 ? dryLengths : dryAreas)(water, terrain);
  for (let node = 0; node < terrain.bed.length; node++) {
    const area = terrain.bed[node] < level ? dryAreaAt(node) : 0;
    if (area > 0) accumulate(budget.energy, area * columnEnergy(terrain.bed[node] - level, 0, 0, gravity));
  }
  return budget;
}

/** Kinetic and potential energy over density, above that of still water at `level` on the ground. */
export function waveEnergy(water: Water, terrain: Terrain, level: number, gravity: number): number {
  return totalOf(budgetOf(water, terrain, level, gravity).energy);
}

/** The part of each terrain node's cell that lies beyond a shoreline. What lies behind a piston is not ground. */
function dryLengths({ mesh, onShoreline }: Water, { mesh: { x, area } }: Terrain): (node: number) => number {
  const gaps: number[] = [];
  for (let node = 0, cell = 0; node <= mesh.count; node++) {
    if (mesh.cells[2 * cell] === node - 1 && mesh.cells[2 * cell + 1] === node) cell++;
    else if (mesh.count === 0 || onShoreline?.[node - 1] || onShoreline?.[node])
      gaps.push(mesh.x[node - 1] ?? -Infinity, mesh.x[node] ?? Infinity);
  }
  return (node) => {
    const west = node > 0 ? (x[node - 1] + x[node]) / 2 : x[0];
    let length = 0;
    for (let k = 0; k < gaps.length; k += 2)
      length += Math.max(0, Math.min(west + area[node], gaps[k + 1]) - Math.max(west, gaps[k]));
    return length;
  };
}

/** Likewise in a plane, where a cell counts whole or not at all. */
function dryAreas({ mesh, onShoreline }: Water, { mesh: { x, y, area } }: Terrain): (node: number) => number {
  if (mesh.count === 0) return (node) => area[node];
  const [locate, index] = [cellLocator(mesh), new Flatbush(mesh.count)];
  for (let node = 0; node < mesh.count; node++) index.add(mesh.x[node], mesh.y[node]);
  index.finish();
  return (node) =>
    !locate(x[node], y[node]) && onShoreline?.[index.neighbors(x[node], y[node], 1)[0]] ? area[node] : 0;
}
