/** Lays a cloud's pairs out in the kernels' memory, as `kernels/assembly/layout.ts` describes. */
import type { Cloud } from "../cloud/cloud.js";
import { BLOCK_NODES, CHUNK_BLOCKS, Fpm, PAIR_BYTES, TAKES_INFLOW } from "../kernels/assembly/layout.js";
import { type Arrays, bindContext, type Plan, Workspace } from "../kernels/workspace.js";
import type { WallMatrix } from "../problem/boundaries/walls.js";

export interface Graph {
  readonly cloud: Cloud;
  /** The node that holds each node's water: itself, unless it is the far twin on a periodic side. */
  readonly representative: Uint32Array;
  /** The open faces; see `Opening.stiffness`. */
  readonly open: readonly { readonly node: number; readonly length: number; readonly stiffness: number }[];
  readonly walls: ReadonlyMap<number, WallMatrix>;
  readonly hasFriction: boolean;
  readonly localSteps: boolean;
}

const blockOf = (node: number): number => (node / BLOCK_NODES) | 0;

function accumulate(counts: Uint32Array): number {
  for (let k = 1; k < counts.length; k++) counts[k] += counts[k - 1];
  return counts[counts.length - 1];
}

function planOf(graph: Graph, sizes: { chunks: number; slots: number; couples: number; blockNeighbours: number }) {
  const nodes = graph.cloud.count;
  const blocks = sizes.chunks * CHUNK_BLOCKS;
  // The spare slot takes what padding pairs and the twins of open faces write.
  const slots = sizes.slots + 1;
  return {
    Context: [Float64Array, Fpm.Words],
    WallMatrices: [Float64Array, 4 * graph.walls.size],
    State: [Float64Array, 4 * nodes],
    Half: [Float64Array, 12 * nodes],
    Cell: [Float64Array, 3 * nodes],
    Fit: [Float64Array, 4 * nodes],
    Roughness: [Float64Array, nodes],
    Inertia: [Float64Array, nodes],
    Pace: [Float64Array, graph.localSteps ? nodes : 0],
    Friction: [Float64Array, graph.hasFriction ? 2 * nodes : 0],
    Wall: [Uint32Array, nodes],
    Depth: [Float64Array, nodes],
    U: [Float64Array, nodes],
    V: [Float64Array, nodes],
    Peaks: [Float64Array, 2 * nodes],
    SlotStart: [Uint32Array, nodes + 1],
    SlotNode: [Uint32Array, slots],
    SlotTwin: [Uint32Array, slots],
    SlotReach: [Float64Array, 2 * slots],
    SlotMass: [Float64Array, slots],
    SlotMomentum: [Float64Array, 2 * slots],
    Pairs: [Float64Array, (sizes.couples * PAIR_BYTES) / 8],
    BlockPairStart: [Uint32Array, blocks + 1],
    BlockNeighbourStart: [Uint32Array, blocks + 1],
    BlockNeighbour: [Uint32Array, sizes.blockNeighbours],
    BlockFlags: [Uint8Array, blocks],
    BlockAwake: [Uint8Array, blocks],
    ChunkRate: [Float64Array, 2 * sizes.chunks],
  } as const;
}

export type UpwindArrays = Arrays<ReturnType<typeof planOf>>;

export interface Layout<Extra extends Plan> {
  readonly workspace: Workspace<ReturnType<typeof planOf> & Extra>;
  readonly arrays: UpwindArrays;
  readonly chunks: number;
  /** The slot of each open face. */
  readonly openSlots: readonly number[];
}

/** `extra` are arrays that another scheme wants in the same memory. `place` is a workspace to take over, or the threads for a new one. */
export function layOut<Extra extends Plan>(graph: Graph, place: number | Workspace<Plan>, extra: Extra): Layout<Extra> {
  const { cloud, representative, open } = graph;
  const { pairs, local } = cloud;
  const ends = pairs.nodes.slice();
  for (let k = 0; k < ends.length; k++) ends[k] = representative[ends[k]];
  const chunks = Math.ceil(cloud.count / (BLOCK_NODES * CHUNK_BLOCKS));
  const blocks = chunks * CHUNK_BLOCKS;

  // A pair belongs to its lower node, and so to that node's block.
  const slotStart = new Uint32Array(cloud.count + 1);
  const ownedStart = new Uint32Array(cloud.count + 1);
  const blockNeighbours = Array.from({ length: blocks }, (): number[] => []);
  for (let k = 0; k < ends.length; k++) {
    const own = blockOf(ends[k]);
    const other = blockOf(ends[k ^ 1]);
    slotStart[ends[k] + 1]++;
    if (k % 2 === 0) ownedStart[Math.min(ends[k], ends[k + 1]) + 1]++;
    if (own !== other && !blockNeighbours[own].includes(other)) blockNeighbours[own].push(other);
  }
  for (const { node } of open) slotStart[representative[node] + 1]++;
  const slots = accumulate(slotStart);
  accumulate(ownedStart);
  const ownedBefore = (block: number): number => ownedStart[Math.min(cloud.count, block * BLOCK_NODES)];
  const coupleStart = new Uint32Array(blocks + 1).map(
    (_, b) => b && Math.ceil((ownedBefore(b) - ownedBefore(b - 1)) / 2),
  );
  const couples = accumulate(coupleStart);
  const neighbourStart = Uint32Array.from([0, ...blockNeighbours.map((list) => list.length)]);

  const sizes = { chunks, slots, couples, blockNeighbours: accumulate(neighbourStart) };
  const workspace = new Workspace({ ...planOf(graph, sizes), ...extra }, place);
  const arrays = workspace.arrays as UpwindArrays;
  arrays.SlotStart.set(slotStart);
  arrays.BlockPairStart.set(coupleStart);
  arrays.BlockNeighbourStart.set(neighbourStart);
  arrays.BlockNeighbour.set(blockNeighbours.flat());
  bindContext(arrays.Context, Fpm, arrays);
  arrays.Pace.fill(1);
  if (!graph.localSteps) arrays.Context[Fpm.Pace] = 0;

  const pairIndices = new Uint32Array(arrays.Pairs.buffer, arrays.Pairs.byteOffset, 2 * arrays.Pairs.length);
  const placeNodes = (
    couple: number,
    lane: number,
    left: number,
    right: number,
    leftSlot: number,
    rightSlot: number,
  ): void => {
    const at = (couple * PAIR_BYTES) / 4 + lane;
    pairIndices[at] = left;
    pairIndices[at + 2] = right;
    pairIndices[at + 4] = leftSlot;
    pairIndices[at + 6] = rightSlot;
  };
  // A block with an odd number of pairs ends in one of no length.
  for (let block = 0; block < blocks; block++) {
    const node = block * BLOCK_NODES;
    if (coupleStart[block + 1] > coupleStart[block])
      placeNodes(coupleStart[block + 1] - 1, 1, node, node, slots, slots);
  }

  const { SlotNode, SlotTwin, SlotReach, Pairs } = arrays;
  const nextSlot = slotStart.slice();
  const nextOwned = ownedStart.slice();
  const addSlot = (node: number, other: number, reachX: number, reachY: number): number => {
    const slot = nextSlot[node]++;
    SlotNode[slot] = other;
    SlotTwin[slot] = slots;
    SlotReach[2 * slot] = reachX;
    SlotReach[2 * slot + 1] = reachY;
    return slot;
  };
  const perimeter = new Float64Array(cloud.count);
  for (let k = 0; k < ends.length; k += 2) {
    const left = ends[k];
    const right = ends[k + 1];
    const reachX = (local[2 * pairs.nodes[k + 1]] - local[2 * pairs.nodes[k]]) / 2;
    const reachY = (local[2 * pairs.nodes[k + 1] + 1] - local[2 * pairs.nodes[k] + 1]) / 2;
    const length = Math.sqrt(pairs.coefficients[k] ** 2 + pairs.coefficients[k + 1] ** 2);
    perimeter[left] += length;
    perimeter[right] += length;
    const leftSlot = addSlot(left, right, reachX, reachY);
    const rightSlot = addSlot(right, left, -reachX, -reachY);
    SlotTwin[leftSlot] = rightSlot;
    SlotTwin[rightSlot] = leftSlot;

    const owner = Math.min(left, right);
    const rank = nextOwned[owner]++ - ownedBefore(blockOf(owner));
    const couple = coupleStart[blockOf(owner)] + (rank >> 1);
    const lane = rank & 1;
    placeNodes(couple, lane, left, right, leftSlot, rightSlot);
    const at = (couple * PAIR_BYTES) / 8 + 4 + lane;
    Pairs[at] = reachX;
    Pairs[at + 2] = reachY;
    Pairs[at + 4] = pairs.coefficients[k] / length;
    Pairs[at + 6] = pairs.coefficients[k + 1] / length;
    Pairs[at + 8] = length;
  }
  const openSlots = open.map(({ node: twin }) => {
    const node = representative[twin];
    arrays.BlockFlags[blockOf(node)] = TAKES_INFLOW;
    return addSlot(node, node, 0, 0);
  });

  addOpenFaces(graph, perimeter);
  placeCells(graph, arrays, perimeter);
  return { workspace, arrays, chunks, openSlots };
}

/**
 * An open face damps its node as a pair's does, and so shortens the stable step. The length that it counts for is exact
 * for the fastest mode at the end of a line, on a grid's side and corner, and at the tip of a thin wedge.
 */
function addOpenFaces({ open, representative }: Graph, perimeter: Float64Array): void {
  const totals = new Map<number, { length: number; pull: number }>();
  for (const { node, length, stiffness } of open) {
    const before = totals.get(representative[node]) ?? { length: 0, pull: 0 };
    totals.set(representative[node], { length: before.length + length, pull: before.pull + stiffness * length });
  }
  for (const [node, { length, pull }] of totals) {
    const facing = Math.min(length, perimeter[node]);
    perimeter[node] += (Math.hypot(facing, pull) - facing) / 2;
  }
}

function placeCells({ cloud, representative, walls }: Graph, arrays: UpwindArrays, perimeter: Float64Array): void {
  const area = new Float64Array(cloud.count);
  for (let i = 0; i < cloud.count; i++) area[representative[i]] += cloud.area[i];
  for (let i = 0; i < cloud.count; i++) {
    if (representative[i] !== i) continue;
    arrays.Cell[3 * i + 1] = 1 / area[i];
    arrays.Cell[3 * i + 2] = perimeter[i] / (2 * area[i]);
  }
  [...walls].forEach(([node, matrix], k) => {
    arrays.WallMatrices.set(matrix, 4 * k);
    arrays.Wall[node] = arrays.WallMatrices.byteOffset + 32 * k;
  });
}
