// Runs one of RBF-FD's passes over the blocks that the finite-volume scheme has active.
import { endOfBlock, isActive } from "../finite-volume/operations";
import { BLOCK_NODES, CHUNK_BLOCKS, Job } from "../layout";
import { commitNodes, startNodes } from "./commit";
import { computeFaceFluxes, limitFaceFluxes } from "./faces";
import { fallbackOf } from "./fields.generated";
import { inspectNodes } from "./inspect";
import { inspectForPaper, takePaperStage } from "./paper";
import { chooseNodes, markGhosts, saveStart } from "./select";
import { takeStage } from "./stage";
import { applyViscosity } from "./viscosity";

export function rbfChunk(job: i32, context: usize, chunk: usize): void {
  for (let block = chunk * CHUNK_BLOCKS; block < (chunk + 1) * CHUNK_BLOCKS; block++) {
    if (!isActive(fallbackOf(context), block)) continue;
    const begin = block * BLOCK_NODES;
    const end = endOfBlock(fallbackOf(context), block);
    if (job === Job.RbfStage) takeStage(context, begin, end);
    else if (job === Job.RbfPrepare) saveStart(context, begin, end);
    else if (job === Job.RbfMark) markGhosts(context, begin, end);
    else if (job === Job.RbfInspect) inspectNodes(context, begin, end);
    else if (job === Job.RbfChoose) chooseNodes(context, begin, end);
    else if (job === Job.RbfViscosity) applyViscosity(context, begin, end);
    else if (job === Job.RbfFaceFluxes) computeFaceFluxes(context, begin, end);
    else if (job === Job.RbfLimitFluxes) limitFaceFluxes(context, begin, end);
    else if (job === Job.RbfCommit) commitNodes(context, begin, end);
    else if (job === Job.RbfStart) startNodes(context, begin, end);
    else if (job === Job.RbfPaperInspect) inspectForPaper(context, begin, end);
    else takePaperStage(context, begin, end);
  }
}
