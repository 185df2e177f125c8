/**
 * Where the bed is rougher than the mesh can follow, particles take root and the water flows past them.
 *
 * A particle rises along the bed's own slope, while its neighbours feel the mesh's. Where the two differ by a good
 * share of the depth, moving particles make energy, and a lake stirs itself. The shoreline must still move, so there
 * the bed only grips it: it goes under a surface slope above a small share of that difference, and holds no water back.
 */
import { Own, State } from "../../kernels/assembly/pfem/layout.js";
import type { Particles } from "./particles.js";

/** The bed is unresolved as the slopes' difference over a cell grows between these shares of the depth and twice the cell's relief. */
const UNRESOLVED_FROM = 0.09;
const UNRESOLVED_AT = 0.15;

/** A particle is at most this much less rooted than a neighbour, so that the mesh shears gently. */
const TAPER = 0.3;

/** Roots loosen by this much at each look, since a rough bed can seem smooth by chance. */
const LOOSENING = 0.03;

/** The surface slope that frees a particle of the shoreline, as a share of the slopes' difference. */
const GRIP = 0.05;

/** The bed's own slope is taken over this share of an edge. */
const HAIR = 1e-3;

export function findFooting(particles: Particles, node: number, isDriven: boolean): void {
  const { stars, ground } = particles;
  const x = particles.x(node);
  const y = particles.y(node);
  const bed = particles.own(node, Own.Bed);
  const size = particles.size(node);
  const meshRise = (other: number): number => particles.own(other, Own.Bed) - bed;
  // Along an edge, so as not to leave the domain.
  const ownRise = (other: number): number =>
    (ground.bed(x + HAIR * (particles.x(other) - x), y + HAIR * (particles.y(other) - y)) - bed) / HAIR;

  let [meshX, meshY, whole, widest, largest, rooted] = [0, 0, 0, 0, 0, 0];
  for (let slot = 0; slot < stars.cellsAt(node); slot++) {
    if (!particles.holdsWater(node, slot)) continue;
    const area = particles.cellSize(node, slot);
    const [byX, byY] = slopeIn(particles, node, slot, meshRise);
    meshX += area * byX;
    meshY += area * byY;
    whole += area;
    if (area > largest) [widest, largest] = [slot, area];
    rooted = Math.max(rooted, particles.own(stars.at(node, slot), Own.Rooted) - TAPER);
  }
  meshX /= whole;
  meshY /= whole;
  const [ownX, ownY] = slopeIn(particles, node, widest, ownRise);
  const off = Math.sqrt((ownX - meshX) ** 2 + (ownY - meshY) ** 2);
  // On a summit both slopes vanish, and only the bend shows.
  let bend = 0;
  for (let slot = 0; particles.isWet(node) && slot < stars.degrees[node]; slot++) {
    const other = stars.at(node, slot);
    bend +=
      (meshRise(other) - meshX * (particles.x(other) - x) - meshY * (particles.y(other) - y)) / stars.degrees[node];
  }

  const share =
    Math.max(off * size, Math.abs(bend)) /
    (particles.get(node, State.Depth) + 2 * size * Math.sqrt(meshX ** 2 + meshY ** 2));
  const between = (from: number, to: number): number => (share > from ? Math.min(1, (share - from) / (to - from)) : 0);
  const onset = between(UNRESOLVED_FROM, UNRESOLVED_AT);
  particles.setOwn(
    node,
    Own.Rooted,
    isDriven ? 0 : Math.max(onset, rooted, particles.own(node, Own.Rooted) - LOOSENING),
  );
  particles.setOwn(node, Own.Coarse, between(UNRESOLVED_AT, 2 * UNRESOLVED_AT));
  particles.setOwn(node, Own.Grip, onset > 0 ? onset * GRIP * off : 0);
}

/** The slope of the plane over a cell that rises by so much from a node to each other corner. */
function slopeIn(
  particles: Particles,
  node: number,
  slot: number,
  riseTo: (other: number) => number,
): [number, number] {
  const b = particles.stars.at(node, slot);
  if (particles.stars.dimension === 1) return [riseTo(b) / (particles.x(b) - particles.x(node)), 0];
  const c = particles.stars.at(node, slot + 1);
  const toB = riseTo(b) / particles.twiceArea(node, b, c);
  const toC = riseTo(c) / particles.twiceArea(node, b, c);
  return [
    toB * (particles.y(c) - particles.y(node)) - toC * (particles.y(b) - particles.y(node)),
    toC * (particles.x(b) - particles.x(node)) - toB * (particles.x(c) - particles.x(node)),
  ];
}
