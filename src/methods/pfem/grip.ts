/**
 * The hold that a bed has on thin water where it is rougher than the mesh can follow.
 *
 * A particle rises along the bed's own slope, while its neighbours feel the mesh's. Where the two differ by as much
 * as the water is deep, a particle can seem to roll downhill for ever, and a still lake stirs. Such a particle moves
 * only under a surface slope above a small share of that difference. A resolved bed has no grip.
 */
import { SlopeFit } from "../../cloud/slope.js";
import { Own, State } from "../../kernels/assembly/pfem/layout.js";
import type { Particles } from "./particles.js";

/** Grip sets in as the slopes' difference over a cell grows between these shares of the depth and the cell's relief. */
const UNRESOLVED_FROM = 0.15;
const UNRESOLVED_AT = 0.3;

/** The surface slope that frees a particle, as a share of the slopes' difference. */
const GRIP = 0.05;

/** The bed's own slope is taken over this share of an edge. */
const HAIR = 1e-3;

export function measureGrip(particles: Particles, node: number): void {
  const { stars, ground } = particles;
  const [x, y, bed, size] = [particles.x(node), particles.y(node), particles.own(node, Own.Bed), particles.size(node)];
  const fit = new SlopeFit();
  for (let slot = 0; slot < stars.degrees[node]; slot++) {
    const other = stars.at(node, slot);
    if (!particles.isWet(node) && !particles.isWet(other) && !sharesWater(particles, node, slot)) continue;
    fit.add(particles.x(other) - x, particles.y(other) - y, particles.own(other, Own.Bed) - bed);
  }
  // Along two edges, so as not to leave the domain.
  const own = new SlopeFit();
  for (let slot = 0; slot < stars.dimension; slot++) {
    const other = stars.at(node, slot);
    const [dx, dy] = [HAIR * (particles.x(other) - x), HAIR * (particles.y(other) - y)];
    own.add(dx, dy, ground.bed(x + dx, y + dy) - bed);
  }
  const [meshX, meshY] = [fit.riseOver(size, 0), fit.riseOver(0, size)];
  const off = Math.sqrt((own.riseOver(size, 0) - meshX) ** 2 + (own.riseOver(0, size) - meshY) ** 2);
  const share = off / (particles.get(node, State.Depth) + Math.sqrt(meshX ** 2 + meshY ** 2));
  const onset =
    share > UNRESOLVED_FROM ? Math.min(1, (share - UNRESOLVED_FROM) / (UNRESOLVED_AT - UNRESOLVED_FROM)) : 0;
  particles.setOwn(node, Own.Grip, (onset * GRIP * off) / size);
}

/** Whether a cell on either side of the edge at a slot holds water. */
function sharesWater(particles: Particles, node: number, slot: number): boolean {
  const { stars } = particles;
  const before = slot > 0 ? slot - 1 : stars.isOnRim[node] ? slot : stars.degrees[node] - 1;
  return (
    stars.dimension === 2 &&
    (particles.holdsWater(node, before) || (slot < stars.cellsAt(node) && particles.holdsWater(node, slot)))
  );
}
