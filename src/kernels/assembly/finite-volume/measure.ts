// What is read off the state after each step: the CFL rate (Courant, Friedrichs and Lewy, 1928),
//
//   1 / Δt_max = max_i (|u_i| + √(g h_i)) / size_i,
//
// the maxima, the plain arrays that observers read, and the nodes along the shore.
import { BLOCK_NODES, CHUNK_BLOCKS } from "../layout";
import { add, first, greater, lengthSquared, second } from "../simd";
import {
  adjacentBlockOf,
  Cell,
  Census,
  CflRate,
  cellAt,
  censusAt,
  cflRateAt,
  depthAt,
  dryDepthOf,
  firstAdjacentBlockOf,
  firstHalfEdgeOf,
  gravityOf,
  isOverwrittenOf,
  maximaAt,
  neighbourOf,
  ownAreaOf,
  State,
  shoreMaskAt,
  shoreMaskOf,
  stateAt,
  uAt,
  vAt,
  wetDepthOf,
  wetMaskAt,
  wetMaskOf,
} from "./fields.generated";

export function measureNodes(context: usize, block: usize, begin: usize, end: usize): void {
  const fastest = cflRateAt(context, block / CHUNK_BLOCKS);
  let wet: u32 = 0;
  for (let node = begin; node < end; node++) {
    const depth = load<f64>(stateAt(context, node), State.Depth);
    const velocity = v128.load(stateAt(context, node), State.U);
    store<f64>(depthAt(context, node), depth);
    store<f64>(uAt(context, node), first(velocity));
    store<f64>(vAt(context, node), second(velocity));
    // Written so that NaN counts as wet, and is reported.
    if (depth <= dryDepthOf(context)) continue;
    const speedSquared = lengthSquared(velocity);
    if (depth > wetDepthOf(context)) {
      v128.store(maximaAt(context, node), greater(v128.load(maximaAt(context, node)), f64x2(depth, speedSquared)));
    }
    const speeds = f64x2.sqrt(f64x2(gravityOf(context) * depth, speedSquared));
    const rate = (first(speeds) + second(speeds)) * load<f64>(cellAt(context, node), Cell.InverseSize);
    if (!(rate <= load<f64>(fastest, CflRate.Rate))) v128.store(fastest, f64x2(rate >= 0 ? rate : Infinity, <f64>node));
  }
  for (let node = begin; node < end; node++) {
    wet |= (<u32>(load<f64>(depthAt(context, node)) > wetDepthOf(context))) << (<u32>(node - begin));
  }
  store<u32>(wetMaskAt(context, block), wet);
}

function isAllWet(context: usize, block: usize): bool {
  return <u32>wetMaskOf(context, block) === u32.MAX_VALUE;
}

/** Marks the wet nodes that have a neighbour that is not. */
export function findShore(context: usize, block: usize, begin: usize): void {
  let isOpenWater = isAllWet(context, block);
  for (let k = firstAdjacentBlockOf(context, block); isOpenWater && k < firstAdjacentBlockOf(context, block + 1); k++) {
    isOpenWater = isAllWet(context, adjacentBlockOf(context, k));
  }
  let shore: u32 = 0;
  for (let wet = isOpenWater ? 0 : <u32>wetMaskOf(context, block); wet !== 0; wet &= wet - 1) {
    const node = begin + ctz(wet);
    let allWet: u32 = 1;
    for (
      let halfEdge = firstHalfEdgeOf(context, node), to = firstHalfEdgeOf(context, node + 1);
      halfEdge < to;
      halfEdge++
    ) {
      const other = neighbourOf(context, halfEdge);
      allWet &= <u32>wetMaskOf(context, other / BLOCK_NODES) >> <u32>(other % BLOCK_NODES);
    }
    shore |= (allWet ^ 1) << ctz(wet);
  }
  store<u32>(shoreMaskAt(context, block), shore);
}

export function countOverwritten(context: usize, block: usize, begin: usize): void {
  findShore(context, block, begin);
  let own: u32 = 0;
  let solved: u32 = 0;
  for (let wet = <u32>wetMaskOf(context, block); wet !== 0; wet &= wet - 1) {
    own |= (<u32>(ownAreaOf(context, begin + ctz(wet)) > 0)) << ctz(wet);
    solved |= (<u32>isOverwrittenOf(context, begin + ctz(wet))) << ctz(wet);
  }
  const shore = own & <u32>shoreMaskOf(context, block);
  const census = censusAt(context, block / CHUNK_BLOCKS);
  const ofWet = f64x2(<f64>popcnt(own), <f64>popcnt(own & solved));
  const ofShore = f64x2(<f64>popcnt(shore), <f64>popcnt(shore & solved));
  v128.store(census, add(v128.load(census, Census.Wet), ofWet), Census.Wet);
  v128.store(census, add(v128.load(census, Census.Shore), ofShore), Census.Shore);
}
