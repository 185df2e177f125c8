import { NONE } from "../../cloud/topology/stars.js";
import { Alarm, Kind, Own, State } from "../../kernels/assembly/pfem/layout.js";
import { Hold, type Particles } from "./particles.js";
import type { Walls } from "./walls.js";

/**
 * Rights the few cells that turned over before the remesher could part their corners. Land is pushed along; failing
 * that, the corners' step is taken back, and they keep their water. Returns a node whose cell a piston has crushed.
 */
export function untangle(particles: Particles, walls: Walls): number {
  const { stars, kinds, holds } = particles;
  const alarms = particles.arrays.Alarms.subarray(0, particles.count);
  const suspects: number[] = [];
  for (let node = alarms.indexOf(Alarm.Tangled); node >= 0; node = alarms.indexOf(Alarm.Tangled, node + 1))
    suspects.push(node);
  const [pushed, heldBack] = [new Set<number>(), new Set<number>()];
  const isDriven = (node: number): boolean => walls.isDriven(node);
  const shift = (node: number, like: number, sign: number): void => {
    const [dx, dy] = [particles.get(like, State.ShiftX), particles.get(like, State.ShiftY)];
    particles.set(node, State.X, particles.x(node) + sign * dx);
    particles.set(node, State.Y, particles.y(node) + sign * dy);
    particles.set(node, State.ShiftX, dx);
    particles.set(node, State.ShiftY, dy);
    alarms[node] = Alarm.Tangled;
    suspects.push(node);
  };
  const pace = (node: number): number =>
    Math.hypot(particles.get(node, State.ShiftX), particles.get(node, State.ShiftY));

  for (const node of suspects) {
    for (let slot = 0; slot < stars.cellsAt(node); slot++) {
      if (!(particles.cellSize(node, slot) <= 0)) continue;
      const corners = [...new Set([node, stars.at(node, slot), stars.at(node, slot + stars.dimension - 1)])];
      const movers = corners.filter((corner) => !heldBack.has(corner) && !isDriven(corner));
      if (movers.length === 0 && corners.some(isDriven)) return node;
      const land = movers.filter(
        (corner) => kinds[corner] === Kind.Land && holds[corner] === Hold.Free && !pushed.has(corner),
      );
      const leader = corners.reduce((a, b) => (pace(b) > pace(a) ? b : a));
      for (const corner of land.length > 0 ? land : movers) {
        (land.length > 0 ? pushed : heldBack).add(corner);
        if (land.length > 0) shift(corner, leader, 1);
        else shift(corner, corner, -1);
      }
    }
  }
  for (const node of pushed) {
    particles.touchGround(node);
    particles.classify(node);
  }
  for (const node of [...heldBack].flatMap((held) => [held, ...stars.around(held)])) {
    if (kinds[node] > Kind.Land) particles.fill(node, particles.own(node, Own.Volume));
  }
  return NONE;
}
