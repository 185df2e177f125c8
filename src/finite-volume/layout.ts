/** Lays a cloud's edges out in the kernels' memory, as `fields.ts` describes. */
import type { Cloud } from "../cloud/cloud.js";
import { BLOCK_NODES, CHUNK_BLOCKS } from "../kernels/assembly/layout.js";
import type { Features } from "../kernels/fields.js";
import type { Plan, Workspace } from "../kernels/workspace.js";
import type { WallMatrix as Matrix } from "../problem/boundaries/walls.js";
import { Memory } from "./memory.js";
import { Cell, EdgePair, type SchemeArrays, Vector, WallMatrix } from "./records.js";

export interface Graph {
  readonly cloud: Cloud;
  /** The node that holds each node's water: itself, unless it is a periodic image. */
  readonly representative: Uint32Array;
  /** The open faces; see `BoundaryCondition.stiffness`. */
  readonly open: readonly { readonly node: number; readonly length: number; readonly stiffness: number }[];
  readonly walls: ReadonlyMap<number, Matrix>;
}

export interface Layout {
  readonly memory: Memory;
  /** The half-edge at each end of each of the cloud's pairs, and that of each open face. */
  readonly halfEdgeAtEnd: Uint32Array;
  readonly openHalfEdges: Uint32Array;
}

export const blockOf = (node: number): number => (node / BLOCK_NODES) | 0;

/** Turns counts into offsets, and returns their sum. */
function accumulate(counts: Uint32Array): number {
  for (let k = 1; k < counts.length; k++) counts[k] += counts[k - 1];
  return counts[counts.length - 1];
}

export function layOut(graph: Graph, features: Features, extra: Plan, place: number | Workspace<Plan>): Layout {
  const { cloud, representative, open } = graph;
  const { pairs, local } = cloud;
  const ends = pairs.nodes.slice();
  for (let k = 0; k < ends.length; k++) ends[k] = representative[ends[k]];
  const chunks = Math.ceil(cloud.count / (BLOCK_NODES * CHUNK_BLOCKS));
  const blocks = chunks * CHUNK_BLOCKS;

  // An edge belongs to its lower node, and so to that node's block.
  const firstHalfEdge = new Uint32Array(cloud.count + 1);
  const firstOwned = new Uint32Array(cloud.count + 1);
  const adjacent = Array.from({ length: blocks }, (): number[] => []);
  for (let k = 0; k < ends.length; k++) {
    const own = blockOf(ends[k]);
    const other = blockOf(ends[k ^ 1]);
    firstHalfEdge[ends[k] + 1]++;
    if (k % 2 === 0) firstOwned[Math.min(ends[k], ends[k + 1]) + 1]++;
    if (own !== other && !adjacent[own].includes(other)) adjacent[own].push(other);
  }
  for (const { node } of open) firstHalfEdge[representative[node] + 1]++;
  // The spare half-edge takes what padding edges and the opposites of open faces write.
  const spare = accumulate(firstHalfEdge);
  accumulate(firstOwned);
  const ownedBefore = (block: number): number => firstOwned[Math.min(cloud.count, block * BLOCK_NODES)];
  const firstEdgePair = new Uint32Array(blocks + 1).map(
    (_, block) => block && Math.ceil((ownedBefore(block) - ownedBefore(block - 1)) / 2),
  );
  const firstAdjacentBlock = Uint32Array.from([0, ...adjacent.map((list) => list.length)]);

  const counts = {
    node: cloud.count,
    nodeAndEnd: cloud.count + 1,
    wallNode: graph.walls.size,
    halfEdge: spare + 1,
    edgePair: accumulate(firstEdgePair),
    block: blocks,
    blockAndEnd: blocks + 1,
    blockAdjacency: accumulate(firstAdjacentBlock),
    chunk: chunks,
  };
  const memory = new Memory(counts, features, extra, place);
  const { arrays } = memory;
  arrays.firstHalfEdge.set(firstHalfEdge);
  arrays.firstEdgePair.set(firstEdgePair);
  arrays.firstAdjacentBlock.set(firstAdjacentBlock);
  arrays.adjacentBlock.set(adjacent.flat());

  const { neighbour, opposite, offset, edgePair } = arrays;
  const indices = new Uint32Array(edgePair.buffer, edgePair.byteOffset, 2 * edgePair.length);
  const setEnds = (pair: number, lane: number, left: number, right: number, toRight: number, toLeft: number): void => {
    const at = 2 * EdgePair.stride * pair + lane;
    indices[at + 2 * EdgePair.left] = left;
    indices[at + 2 * EdgePair.right] = right;
    indices[at + 2 * EdgePair.leftHalfEdge] = toRight;
    indices[at + 2 * EdgePair.rightHalfEdge] = toLeft;
  };
  // A block with an odd number of edges ends in one of no length.
  for (let block = 0; block < blocks; block++) {
    const node = block * BLOCK_NODES;
    if (firstEdgePair[block + 1] > firstEdgePair[block])
      setEnds(firstEdgePair[block + 1] - 1, 1, node, node, spare, spare);
  }

  const nextHalfEdge = firstHalfEdge.slice();
  const nextOwned = firstOwned.slice();
  const addHalfEdge = (node: number, other: number, x: number, y: number): number => {
    const halfEdge = nextHalfEdge[node]++;
    neighbour[halfEdge] = other;
    opposite[halfEdge] = spare;
    offset[Vector.stride * halfEdge + Vector.x] = x;
    offset[Vector.stride * halfEdge + Vector.y] = y;
    return halfEdge;
  };
  const perimeter = new Float64Array(cloud.count);
  const halfEdgeAtEnd = new Uint32Array(ends.length);
  for (let k = 0; k < ends.length; k += 2) {
    const left = ends[k];
    const right = ends[k + 1];
    const x = (local[2 * pairs.nodes[k + 1]] - local[2 * pairs.nodes[k]]) / 2;
    const y = (local[2 * pairs.nodes[k + 1] + 1] - local[2 * pairs.nodes[k] + 1]) / 2;
    const length = Math.sqrt(pairs.coefficients[k] ** 2 + pairs.coefficients[k + 1] ** 2);
    perimeter[left] += length;
    perimeter[right] += length;
    const toRight = addHalfEdge(left, right, x, y);
    const toLeft = addHalfEdge(right, left, -x, -y);
    opposite[toRight] = halfEdgeAtEnd[k + 1] = toLeft;
    opposite[toLeft] = halfEdgeAtEnd[k] = toRight;

    const owner = Math.min(left, right);
    const rank = nextOwned[owner]++ - ownedBefore(blockOf(owner));
    const pair = firstEdgePair[blockOf(owner)] + (rank >> 1);
    const lane = rank & 1;
    setEnds(pair, lane, left, right, toRight, toLeft);
    const at = EdgePair.stride * pair + lane;
    edgePair[at + EdgePair.offsetX] = x;
    edgePair[at + EdgePair.offsetY] = y;
    edgePair[at + EdgePair.normalX] = pairs.coefficients[k] / length;
    edgePair[at + EdgePair.normalY] = pairs.coefficients[k + 1] / length;
    edgePair[at + EdgePair.length] = length;
  }
  const openHalfEdges = Uint32Array.from(open, (face) => {
    const node = representative[face.node];
    arrays.isOpen[blockOf(node)] = arrays.isOnBoundary[node] = 1;
    return addHalfEdge(node, node, 0, 0);
  });

  addOpenFaces(graph, perimeter);
  placeCells(graph, arrays, perimeter);
  return { memory, halfEdgeAtEnd, openHalfEdges };
}

/**
 * An open face damps its node as an edge's does, and so shortens the stable step. The length that it counts for is exact
 * for the fastest mode at the end of a line, on a grid's side and corner, and at the tip of a thin wedge.
 */
function addOpenFaces({ open, representative }: Graph, perimeter: Float64Array): void {
  const totals = new Map<number, { length: number; damping: number }>();
  for (const { node, length, stiffness } of open) {
    const before = totals.get(representative[node]) ?? { length: 0, damping: 0 };
    totals.set(representative[node], { length: before.length + length, damping: before.damping + stiffness * length });
  }
  for (const [node, { length, damping }] of totals) {
    const facing = Math.min(length, perimeter[node]);
    perimeter[node] += (Math.hypot(facing, damping) - facing) / 2;
  }
}

function placeCells({ cloud, representative, walls }: Graph, arrays: SchemeArrays, perimeter: Float64Array): void {
  const area = new Float64Array(cloud.count);
  for (let node = 0; node < cloud.count; node++) area[representative[node]] += cloud.area[node];
  for (let node = 0; node < cloud.count; node++) {
    if (representative[node] !== node) continue;
    arrays.cell[Cell.stride * node + Cell.inverseArea] = 1 / area[node];
    arrays.cell[Cell.stride * node + Cell.inverseSize] = perimeter[node] / (2 * area[node]);
  }
  [...walls].forEach(([node, matrix], k) => {
    arrays.isOnBoundary[node] = 1;
    if (matrix.every((entry) => entry === 0)) arrays.isHeldStill[node] = 1;
    arrays.wallMatrix.set(matrix, WallMatrix.stride * k);
    arrays.wall[node] = arrays.wallMatrix.byteOffset + WallMatrix.stride * k * Float64Array.BYTES_PER_ELEMENT;
  });
}
