/**
 * Conservative remap after a mesh edit. Each particle keeps its depth and velocity, so a plane surface stays plane. The
 * patch's volume V and momentum P are then restored from their new values V* and P*:
 *
 *   V_i ← V_i V / V*,   u_i ← u_i + P / V − P* / V*.
 */
import { Kind, Own, State } from "../../kernels/assembly/pfem/layout.js";
import type { Particles } from "./particles.js";

/** From this Eulerian fraction on, the bed counts as unresolved. */
export const UNRESOLVED = 0.5;

/** The rings of particles that may be added to a patch, to share what an edit displaces. */
const MAX_EXTRA_RINGS = 3;

/** Makes an edit that changes the cells of these nodes only. It may add nodes to the list. */
export function remapConservatively(particles: Particles, patch: number[], edit: () => void): void {
  const [volume, momentumX, momentumY] = totalsOf(particles, patch);
  edit();
  for (const node of patch) {
    if (particles.isWet(node)) {
      const area = particles.area(node);
      particles.fill(node, area * particles.get(node, State.Depth), area);
    } else if (particles.kinds[node] !== Kind.Removed) particles.classify(node);
  }
  if (volume === 0) return;

  const after = totalsOf(particles, patch);
  if (after[0] === 0) {
    const recipient = nearestWet(particles, patch);
    addWater(particles, recipient, volume, momentumX / volume, momentumY / volume);
    return;
  }
  const sharing = sharersOf(particles, patch, volume - after[0]);
  const shared = totalsOf(particles, sharing);
  const [kept, keptX, keptY] = after.map((total, k) => total + shared[k]);
  const [due, dueX, dueY] = [volume + shared[0], momentumX + shared[1], momentumY + shared[2]];
  for (const node of [...patch, ...sharing]) {
    if (!particles.isWet(node)) continue;
    particles.fill(node, due * (particles.own(node, Own.Volume) / kept), particles.own(node, Own.Area));
    particles.set(node, State.U, particles.get(node, State.U) + dueX / due - keptX / kept);
    particles.set(node, State.V, particles.get(node, State.V) + dueY / due - keptY / kept);
  }
}

/**
 * Under a cliff an edit changes the mesh's bed, and the water that this displaces would stand on the patch as a mound
 * far higher than the waves. These wet particles around the patch share it, until it is no higher than they are.
 */
function sharersOf(particles: Particles, patch: readonly number[], displaced: number): number[] {
  const wet = patch.filter((node) => particles.isWet(node));
  if (!wet.some((node) => particles.eulerianFraction(node) >= UNRESOLVED)) return [];
  const reached = new Set(wet);
  for (let ring = 0; ring < MAX_EXTRA_RINGS; ring++) {
    const nodes = [...reached];
    const surfaces = nodes.map((node) => particles.get(node, State.Surface));
    const area = nodes.reduce((sum, node) => sum + particles.own(node, Own.Area), 0);
    if (Math.abs(displaced) <= area * (Math.max(...surfaces) - Math.min(...surfaces))) break;
    for (const node of nodes)
      for (const other of particles.stars.around(node)) if (particles.isWet(other)) reached.add(other);
  }
  return [...reached].slice(wet.length);
}

/** Adds water of some velocity to a particle, or takes it away. */
export function addWater(particles: Particles, node: number, volume: number, u: number, v: number): void {
  const total = particles.own(node, Own.Volume) + volume;
  particles.fill(node, total, particles.own(node, Own.Area));
  if (volume <= 0) return;
  const fraction = volume / total;
  particles.set(node, State.U, particles.get(node, State.U) + fraction * (u - particles.get(node, State.U)));
  particles.set(node, State.V, particles.get(node, State.V) + fraction * (v - particles.get(node, State.V)));
}

/** Whether any particle but this one holds water, to which it could leave its own. */
export function hasRecipient(particles: Particles, node: number): boolean {
  if (particles.stars.around(node).some((other) => particles.isWet(other))) return true;
  return particles.kinds.indexOf(Kind.Wet) !== node || particles.kinds.includes(Kind.Wet, node + 1);
}

function totalsOf(particles: Particles, patch: readonly number[]): [number, number, number] {
  let [volume, momentumX, momentumY] = [0, 0, 0];
  for (const node of patch) {
    if (!particles.isWet(node)) continue;
    const own = particles.own(node, Own.Volume);
    volume += own;
    momentumX += own * particles.get(node, State.U);
    momentumY += own * particles.get(node, State.V);
  }
  return [volume, momentumX, momentumY];
}

/** A drop that has become too small for the mesh joins the water that is fewest edges away. */
function nearestWet(particles: Particles, patch: readonly number[]): number {
  const reached = new Set(patch);
  for (const node of reached) {
    if (particles.isWet(node)) return node;
    for (const other of particles.stars.around(node)) reached.add(other);
  }
  throw new Error("the last particle with water was removed");
}
