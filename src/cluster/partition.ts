/**
 * Cuts a cloud along its Hilbert curve into a subdomain for each rank, with a halo as deep as one step needs. Each
 * keeps the order of the whole's nodes and pairs, so its own nodes add up the same terms in the same order.
 */
import type { Cloud } from "../cloud/cloud.js";
import { type Neighbours, naturalNeighbours } from "../cloud/topology/mesh.js";
import type { Problem } from "../problem/problem.js";
import type { Water } from "../problem/water.js";

/** What a node that starts dry costs, beside a wet one: it is skipped until the water comes. */
const DRY_COST = 0.2;

export interface Partition {
  /** Rank k owns the nodes from `starts[k]` up to `starts[k + 1]`. */
  readonly starts: readonly number[];
  /** For each rank, its own nodes and its halo, in order. */
  readonly members: readonly Uint32Array[];
}

export function partition(
  cloud: Cloud,
  { depth }: Water,
  { boundaries }: Problem,
  ranks: number,
  rings: number,
): Partition {
  const costOf = (node: number): number => (depth[node] > 0 ? 1 : DRY_COST);
  const whole = depth.reduce((sum, _, node) => sum + costOf(node), 0);
  const starts = [0];
  for (let node = 0, spent = 0; starts.length < ranks; spent += costOf(node++)) {
    const isDue = spent >= (whole * starts.length) / ranks || cloud.count - node <= ranks - starts.length;
    if (node > 0 && isDue) starts.push(node);
  }
  starts.push(cloud.count);

  // A discharge is shared out over its whole side, so a rank that has any of it needs all.
  const sections = Object.keys(boundaries)
    .filter((name) => boundaries[name].type === "discharge")
    .map((name) => cloud.boundary.faces.filter((face) => face.name === name).map(({ node }) => node));
  const neighbours = naturalNeighbours(cloud);
  const members = starts.slice(1).map((end, rank) => {
    const own = Array.from({ length: end - starts[rank] }, (_, k) => starts[rank] + k);
    let isMember = within(rings, own, neighbours);
    for (let taken: number[][] = []; ; ) {
      const touched = sections.filter((section) => section.some((node) => isMember[node]));
      if (touched.length === taken.length) break;
      taken = touched;
      isMember = within(rings, own.concat(taken.flat()), neighbours);
    }
    const list: number[] = [];
    for (let node = isMember.indexOf(1); node >= 0; node = isMember.indexOf(1, node + 1)) list.push(node);
    return Uint32Array.from(list);
  });
  return { starts, members };
}

function within(rings: number, seeds: readonly number[], { start, nodes }: Neighbours): Uint8Array {
  const isReached = new Uint8Array(start.length - 1);
  for (const node of seeds) isReached[node] = 1;
  for (let ring = 0, front = seeds; ring < rings; ring++) {
    const next: number[] = [];
    for (const node of front) {
      for (let k = start[node]; k < start[node + 1]; k++) {
        if (!isReached[nodes[k]]) next.push(nodes[k]);
        isReached[nodes[k]] = 1;
      }
    }
    front = next;
  }
  return isReached;
}

export function pick(values: Float64Array, nodes: ArrayLike<number>, width = 1): Float64Array {
  const picked = new Float64Array(width * nodes.length);
  for (let k = 0; k < nodes.length; k++)
    for (let n = 0; n < width; n++) picked[width * k + n] = values[width * nodes[k] + n];
  return picked;
}

/** Some of a cloud's nodes, in order, with the cells and pairs among them. It has no `domain`, so that it can be sent. */
export function cutOut(cloud: Cloud, members: Uint32Array): Omit<Cloud, "domain"> {
  const { dimension, origin, repairs, pairs, boundary } = cloud;
  const ranks = new Int32Array(cloud.count).fill(-1);
  for (let k = 0; k < members.length; k++) ranks[members[k]] = k;
  const keep = (ends: ArrayLike<number>, width: number): { kept: number[]; ends: number[] } => {
    const found = { kept: [] as number[], ends: [] as number[] };
    for (let first = 0; first < ends.length; first += width) {
      if (Math.min(ranks[ends[first]], ranks[ends[first + 1]], ranks[ends[first + width - 1]]) < 0) continue;
      found.kept.push(first / width);
      for (let k = first; k < first + width; k++) found.ends.push(ranks[ends[k]]);
    }
    return found;
  };
  const renumbered = <Item extends { node: number }>(items: readonly Item[]): Item[] =>
    items.filter(({ node }) => ranks[node] >= 0).map((item) => ({ ...item, node: ranks[item.node] }));
  const { kept, ends } = keep(pairs.nodes, 2);
  const [x, y, area] = [cloud.x, cloud.y, cloud.area].map((values) => pick(values, members));
  return {
    dimension,
    origin,
    repairs,
    count: members.length,
    x,
    y,
    area,
    local: pick(cloud.local, members, 2),
    cells: Uint32Array.from(keep(cloud.cells, dimension + 1).ends),
    pairs: { count: kept.length, nodes: Int32Array.from(ends), coefficients: pick(pairs.coefficients, kept, 2) },
    boundary: { nodes: renumbered(boundary.nodes), faces: renumbered(boundary.faces) },
  };
}
