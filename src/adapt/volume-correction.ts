/**
 * Gives each body of water the volume that it had before the cloud changed. New nodes take the source terrain, so the
 * same surface holds a little more or less. The difference lifts or lowers the whole body, which leaves a lake level.
 * Over a deep sea that lift could dwarf the waves, so beyond an allowance it moves the bed instead, and the surface stays.
 */
import type { Cloud } from "../cloud/cloud.js";
import { ExactSum, type Water } from "../problem/water.js";

/** Water shallower than this many times the lift takes only a part of it, so that none goes below the bed. */
const FULL_LIFT = 2;

/** The lift is found to a few digits in this many turns. A last scaling makes the volume exact. */
const TURNS = 4;

/** The key of the films and drops that belong to no body. */
const FILMS = -1;

interface Body {
  readonly nodes: number[];
  readonly volume: ExactSum;
}

export class VolumeCorrection {
  /** How far the largest body has been lifted so far. */
  lifted = 0;

  /** `held` is the volume that each node had, with that of removed nodes given to one nearby. `water` is changed. */
  restore(water: Water & { mesh: Cloud }, held: Float64Array, filmDepth: number, allowance: number): void {
    const bodies = bodiesOf(water.mesh, water.depth, held, filmDepth);
    const films = bodies.get(FILMS);
    const [largest, ...others] = [...bodies.values()]
      .filter(({ nodes }) => nodes.length > 0)
      .sort((a, b) => Number(a === films) - Number(b === films) || b.nodes.length - a.nodes.length);
    if (!largest) return;
    // Films, and ponds that the new nodes have only now found, stay as they are and settle with the largest body.
    if (films?.nodes.length === 0) largest.volume.add(films.volume.value);
    for (const body of others) {
      if (body === films || body.volume.value === 0) largest.volume.add(body.volume.value - volumeIn(body, water));
      else fill(body, water, (lift) => Math.abs(lift) <= allowance);
    }
    fill(largest, water, (lift) => {
      const isAllowed = largest === films || Math.abs(this.lifted + lift) <= allowance;
      if (isAllowed) this.lifted += lift;
      return isAllowed;
    });
  }
}

function bodiesOf(
  { count, pairs }: Cloud,
  depth: Float64Array,
  held: Float64Array,
  filmDepth: number,
): Map<number, Body> {
  const leaders = Uint32Array.from({ length: count }, (_, node) => node);
  const leaderOf = (node: number): number => {
    let leader = node;
    while (leaders[leader] !== leader) leader = leaders[leader] = leaders[leaders[leader]];
    return leader;
  };
  // A node without water, or with a film, goes with one body beside it and joins no two.
  const isJoined = new Uint8Array(count);
  for (let k = 0; k < pairs.nodes.length; k += 2) {
    const a = pairs.nodes[k];
    const b = pairs.nodes[k + 1];
    if (depth[a] > filmDepth && depth[b] > filmDepth) leaders[leaderOf(b)] = leaderOf(a);
    else if (depth[a] > filmDepth || depth[b] > filmDepth) {
      const [deep, thin] = depth[a] > filmDepth ? [a, b] : [b, a];
      if (!isJoined[thin]) leaders[thin] = deep;
      isJoined[thin] = 1;
    }
  }
  const bodies = new Map<number, Body>();
  for (let node = 0; node < count; node++) {
    if (depth[node] === 0 && held[node] === 0) continue;
    const key = depth[node] > filmDepth || isJoined[node] ? leaderOf(node) : FILMS;
    const body = bodies.get(key) ?? { nodes: [], volume: new ExactSum() };
    if (body.nodes.length === 0) bodies.set(key, body);
    if (depth[node] > 0) body.nodes.push(node);
    body.volume.add(held[node]);
  }
  return bodies;
}

function volumeIn({ nodes }: Body, { mesh, depth }: Water): number {
  const sum = new ExactSum();
  for (const node of nodes) sum.add(mesh.area[node] * depth[node]);
  return sum.value;
}

function fill(body: Body, water: Water, mayLift: (lift: number) => boolean): void {
  const { mesh, bed, depth } = water;
  const volume = Math.max(0, body.volume.value);
  const surface = body.nodes.reduce((sum, node) => sum + mesh.area[node], 0);
  const missing = (): number => (volume - volumeIn(body, water)) / surface;
  const isLifted = mayLift(missing());
  for (let turn = 0; isLifted && turn < TURNS; turn++) {
    const lift = missing();
    if (Math.abs(lift) * surface <= Number.EPSILON * volume) break;
    for (const node of body.nodes) depth[node] += lift * Math.min(1, depth[node] / (FULL_LIFT * Math.abs(lift)));
  }
  const factor = volume / volumeIn(body, water);
  for (const node of body.nodes) {
    if (!isLifted) bed[node] -= (factor - 1) * depth[node];
    depth[node] *= factor;
  }
}
