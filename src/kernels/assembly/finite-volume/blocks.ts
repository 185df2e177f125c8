// Which blocks of nodes a pass must visit.
import { BLOCK_NODES } from "../layout";
import {
  activeStagesAt,
  activeStagesOf,
  adjacentBlockOf,
  firstAdjacentBlockOf,
  hasStepFactor,
  holdsWaterOf,
  isOpenOf,
  nodeCountOf,
  stepFactorOf,
  timeStepOf,
} from "./fields.generated";

export function isActive(context: usize, block: usize): bool {
  return activeStagesOf(context, block) > 0;
}

function mayGiveWater(context: usize, block: usize): bool {
  return (holdsWaterOf(context, block) | isOpenOf(context, block)) > 0;
}

/** A block is active while there is water in or beside it, and for one stage more, which clears its fluxes. */
export function updateActivity(context: usize, block: usize): void {
  let isNearWater = mayGiveWater(context, block);
  for (
    let k = firstAdjacentBlockOf(context, block);
    !isNearWater && k < firstAdjacentBlockOf(context, block + 1);
    k++
  ) {
    isNearWater = mayGiveWater(context, adjacentBlockOf(context, k));
  }
  store<u8>(activeStagesAt(context, block), isNearWater ? 2 : max<i32>(0, <i32>activeStagesOf(context, block) - 1));
}

export function endOfBlock(context: usize, block: usize): usize {
  return min<usize>((block + 1) * BLOCK_NODES, <usize>nodeCountOf(context));
}

/** The time step of one node, which is the common one unless steps are local. */
export function stepOf(context: usize, node: usize): f64 {
  return timeStepOf(context) * (hasStepFactor(context) ? stepFactorOf(context, node) : 1);
}
