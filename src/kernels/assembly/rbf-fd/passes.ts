// Runs one of RBF-FD's passes over the blocks that the finite-volume scheme has active.
import { endOfBlock, isActive } from "../finite-volume/operations";
import { BLOCK_NODES, CHUNK_BLOCKS, Job } from "../layout";
import { fallbackOf } from "./fields.generated";
import { chooseNodes, commitNodes, findTroubledNodes, markGhosts, saveStart } from "./select";
import { stageNodes } from "./stage";

export function rbfChunk(job: i32, context: usize, chunk: usize): void {
  for (let block = chunk * CHUNK_BLOCKS; block < (chunk + 1) * CHUNK_BLOCKS; block++) {
    if (!isActive(fallbackOf(context), block)) continue;
    const begin = block * BLOCK_NODES;
    const end = endOfBlock(fallbackOf(context), block);
    if (job === Job.RbfPrepare) saveStart(context, begin, end);
    else if (job === Job.RbfMark) markGhosts(context, begin, end);
    else if (job === Job.RbfInspect) findTroubledNodes(context, begin, end);
    else if (job === Job.RbfChoose) chooseNodes(context, begin, end);
    else if (job === Job.RbfStage) stageNodes(context, begin, end);
    else commitNodes(context, begin, end);
  }
}
