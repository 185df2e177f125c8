// Runs one of RBF-FD's passes over the blocks that the upwind scheme has awake.
import { addressOf } from "../context";
import { endOfBlock, isAwake } from "../fpm/blocks";
import { BLOCK_NODES, CHUNK_BLOCKS, Job, Rbf } from "../layout";
import { chooseNodes, commitNodes, inspectNodes, markNodes, prepareNodes } from "./select";
import { stageNodes } from "./stage";

export function rbfChunk(job: i32, context: usize, chunk: usize): void {
  const upwind = addressOf(context, Rbf.Context);
  for (let block = chunk * CHUNK_BLOCKS; block < (chunk + 1) * CHUNK_BLOCKS; block++) {
    if (!isAwake(upwind, block)) continue;
    const begin = block * BLOCK_NODES;
    const end = endOfBlock(upwind, block);
    if (job === Job.RbfPrepare) prepareNodes(context, begin, end);
    else if (job === Job.RbfMark) markNodes(context, begin, end);
    else if (job === Job.RbfInspect) inspectNodes(context, begin, end);
    else if (job === Job.RbfChoose) chooseNodes(context, begin, end);
    else if (job === Job.RbfStage) stageNodes(context, begin, end);
    else commitNodes(context, begin, end);
  }
}
