/**
 * Arbitrary Lagrangian–Eulerian (ALE) blending: a particle moves at (1 − θ) u, where θ is its Eulerian fraction.
 * Birknes and Pedersen (2006) have θ = 0 everywhere.
 *
 * A particle rises along the bed's exact slope, while its neighbours see the mesh's. Where the two differ over a cell
 * by a sizeable fraction of the depth, moving particles create energy and a lake at rest is unstable. There θ goes to
 * 1: the particles stop, and the scheme becomes Eulerian. The shoreline must still move, so it gets a yield slope
 * instead, small enough to hold no water back.
 */
import { Own, State } from "../../kernels/assembly/pfem/layout.js";
import type { Particles } from "./particles.js";

/**
 * θ rises from 0 to 1 as the mesh's error in the bed goes between these fractions of depth + twice the cell's relief.
 */
const UNRESOLVED_FROM = 0.09;
const UNRESOLVED_AT = 0.15;

/** θ is at most this much below a neighbour's, so that the mesh shears gently. */
const TAPER = 0.3;

/** θ falls by at most this much in an update, since an unresolved bed can seem smooth by chance. */
const DECAY = 0.03;

/** The shoreline's yield slope, as a fraction of the mesh's error in the bed's slope. */
const YIELD_FRACTION = 0.05;

/** The bed's exact slope is a finite difference over this fraction of an edge. */
const DIFFERENCE_STEP = 1e-3;

export function updateAleBlending(particles: Particles, node: number, isDriven: boolean): void {
  const { stars, bathymetry } = particles;
  const x = particles.x(node);
  const y = particles.y(node);
  const bed = particles.own(node, Own.Bed);
  const spacing = particles.spacingAt(node);
  const meshRise = (other: number): number => particles.own(other, Own.Bed) - bed;
  // Along an edge, so as not to leave the domain.
  const exactRise = (other: number): number =>
    (bathymetry.bed(x + DIFFERENCE_STEP * (particles.x(other) - x), y + DIFFERENCE_STEP * (particles.y(other) - y)) -
      bed) /
    DIFFERENCE_STEP;

  let [meshX, meshY, totalArea, largestSlot, largest, eulerianFraction] = [0, 0, 0, 0, 0, 0];
  for (let slot = 0; slot < stars.cellsAt(node); slot++) {
    if (!particles.holdsWater(node, slot)) continue;
    const area = particles.cellSize(node, slot);
    const [byX, byY] = slopeIn(particles, node, slot, meshRise);
    meshX += area * byX;
    meshY += area * byY;
    totalArea += area;
    if (area > largest) [largestSlot, largest] = [slot, area];
    eulerianFraction = Math.max(eulerianFraction, particles.own(stars.at(node, slot), Own.EulerianFraction) - TAPER);
  }
  meshX /= totalArea;
  meshY /= totalArea;
  const [exactX, exactY] = slopeIn(particles, node, largestSlot, exactRise);
  const slopeError = Math.sqrt((exactX - meshX) ** 2 + (exactY - meshY) ** 2);
  // On a summit both slopes vanish, and only the curvature shows.
  let curvature = 0;
  for (let slot = 0; particles.isWet(node) && slot < stars.degrees[node]; slot++) {
    const other = stars.at(node, slot);
    curvature +=
      (meshRise(other) - meshX * (particles.x(other) - x) - meshY * (particles.y(other) - y)) / stars.degrees[node];
  }

  const unresolved =
    Math.max(slopeError * spacing, Math.abs(curvature)) /
    (particles.get(node, State.Depth) + 2 * spacing * Math.sqrt(meshX ** 2 + meshY ** 2));
  const ramp = (from: number, to: number): number =>
    unresolved > from ? Math.min(1, (unresolved - from) / (to - from)) : 0;
  const onset = ramp(UNRESOLVED_FROM, UNRESOLVED_AT);
  particles.setOwn(
    node,
    Own.EulerianFraction,
    isDriven ? 0 : Math.max(onset, eulerianFraction, particles.own(node, Own.EulerianFraction) - DECAY),
  );
  particles.setOwn(node, Own.MinSensor, ramp(UNRESOLVED_AT, 2 * UNRESOLVED_AT));
  particles.setOwn(node, Own.YieldSlope, onset > 0 ? onset * YIELD_FRACTION * slopeError : 0);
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
