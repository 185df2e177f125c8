/**
 * Gives each body of water the volume that it had before the cloud changed. New nodes take the source terrain, so the
 * same surface holds a little more or less. The difference lifts or lowers the whole body, which leaves a lake level.
 */
import type { Cloud } from "../../../cloud/cloud.js";
import { ExactSum } from "../../../problem/water.js";

/** Water shallower than this many times the lift takes only a part of it, so that none goes below the bed. */
const FULL_LIFT = 2;

/** The lift is found to a few digits in this many turns. A last scaling makes the volume exact. */
const TURNS = 4;

/** `held` is the volume that each node had, with that of removed nodes given to one nearby. `depth` is changed. */
export function restoreVolume(
  { count, area, pairs }: Cloud,
  depth: Float64Array,
  held: Float64Array,
  filmDepth: number,
): void {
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
  const bodies = new Map<number, { nodes: number[]; volume: ExactSum }>();
  const FILMS = -1;
  for (let node = 0; node < count; node++) {
    if (depth[node] === 0 && held[node] === 0) continue;
    const key = depth[node] > filmDepth || isJoined[node] ? leaderOf(node) : FILMS;
    let body = bodies.get(key);
    if (!body) {
      body = { nodes: [], volume: new ExactSum() };
      bodies.set(key, body);
    }
    if (depth[node] > 0) body.nodes.push(node);
    body.volume.add(held[node]);
  }

  // Films that have lost their nodes, and bodies that have no past, are settled with the largest body.
  const ranked = [...bodies.values()].sort((a, b) => b.nodes.length - a.nodes.length);
  for (const body of ranked.slice(1).filter(({ nodes }) => nodes.length === 0)) ranked[0].volume.add(body.volume.value);
  for (const { nodes, volume } of ranked) if (nodes.length > 0) fill(nodes, area, depth, volume.value);
}

function fill(nodes: readonly number[], area: Float64Array, depth: Float64Array, volume: number): void {
  const present = (): number => {
    const sum = new ExactSum();
    for (const node of nodes) sum.add(area[node] * depth[node]);
    return sum.value;
  };
  const surface = nodes.reduce((sum, node) => sum + area[node], 0);
  for (let turn = 0; turn < TURNS; turn++) {
    const lift = (volume - present()) / surface;
    if (Math.abs(lift) * surface <= Number.EPSILON * volume) break;
    for (const node of nodes) depth[node] += lift * Math.min(1, depth[node] / (FULL_LIFT * Math.abs(lift)));
  }
  const factor = volume / present();
  for (const node of nodes) depth[node] *= factor;
}
