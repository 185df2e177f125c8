import { NONE } from "../../cloud/topology/stars.js";
import { Kind, Own, RemeshFlag, State } from "../../kernels/assembly/pfem/layout.js";
import { Mobility, type Particles } from "./particles.js";
import type { Walls } from "./walls.js";

/**
 * Repairs the few cells that inverted before the remesher could separate their corners. Nodes of land are moved along;
 * failing that, the corners' step is undone, and they keep their water. Returns a node whose cell a piston has crushed.
 */
export function untangle(particles: Particles, walls: Walls): number {
  const { stars, kinds, mobilities } = particles;
  const flags = particles.arrays.RemeshFlags.subarray(0, particles.count);
  const suspects: number[] = [];
  for (let node = flags.indexOf(RemeshFlag.Inverted); node >= 0; node = flags.indexOf(RemeshFlag.Inverted, node + 1))
    suspects.push(node);
  const [pushed, undone] = [new Set<number>(), new Set<number>()];
  const isDriven = (node: number): boolean => walls.isDriven(node);
  const displace = (node: number, like: number, sign: number): void => {
    const [dx, dy] = [particles.get(like, State.DisplacementX), particles.get(like, State.DisplacementY)];
    particles.set(node, State.X, particles.x(node) + sign * dx);
    particles.set(node, State.Y, particles.y(node) + sign * dy);
    particles.set(node, State.DisplacementX, dx);
    particles.set(node, State.DisplacementY, dy);
    flags[node] = RemeshFlag.Inverted;
    suspects.push(node);
  };
  const travel = (node: number): number =>
    Math.hypot(particles.get(node, State.DisplacementX), particles.get(node, State.DisplacementY));

  for (const node of suspects) {
    for (let slot = 0; slot < stars.cellsAt(node); slot++) {
      if (!(particles.cellSize(node, slot) <= 0)) continue;
      const corners = [...new Set([node, stars.at(node, slot), stars.at(node, slot + stars.dimension - 1)])];
      const movers = corners.filter((corner) => !undone.has(corner) && !isDriven(corner));
      if (movers.length === 0 && corners.some(isDriven)) return node;
      const land = movers.filter(
        (corner) => kinds[corner] === Kind.Land && mobilities[corner] === Mobility.Free && !pushed.has(corner),
      );
      const leader = corners.reduce((a, b) => (travel(b) > travel(a) ? b : a));
      for (const corner of land.length > 0 ? land : movers) {
        (land.length > 0 ? pushed : undone).add(corner);
        if (land.length > 0) displace(corner, leader, 1);
        else displace(corner, corner, -1);
      }
    }
  }
  for (const node of pushed) {
    particles.sampleBed(node);
    particles.classify(node);
  }
  for (const node of [...undone].flatMap((corner) => [corner, ...stars.around(corner)])) {
    if (particles.touchesWater(node)) particles.fill(node, particles.own(node, Own.Volume));
  }
  return NONE;
}
