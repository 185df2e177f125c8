// Runs one pass of the finite-volume scheme over a chunk of blocks.
import { BLOCK_NODES, CHUNK_BLOCKS, Job } from "../layout";
import { endOfBlock, isActive, updateActivity } from "./blocks";
import { sumBudget } from "./budget";
import { applyWalls, deriveFromState } from "./derive";
import { Budget, budgetAt, Census, censusAt, cflRateAt, localRateAt } from "./fields.generated";
import { computeFluxes } from "./flux";
import { invertNormalMatrices } from "./gradients";
import { findLocalRates, setStepFactors } from "./local-steps";
import { countOverwritten, findShore, measureNodes } from "./measure";
import { applyPointSources } from "./point-sources";
import { limitOutflows } from "./positivity";
import { reconstruct } from "./reconstruct";
import { addFluxes, combineWithStart, restoreStart, saveStart, takeFluxSum } from "./stages";
import { updateNodes } from "./update";
import { applyViscousForces, findVelocityGradients, sumViscousForces } from "./viscosity";

export function finiteVolumeChunk(job: i32, context: usize, chunk: usize, scratch: usize): void {
  if (job === Job.FvMeasure) v128.store(cflRateAt(context, chunk), f64x2.splat(0));
  if (job === Job.FvLocalRates) store<f64>(localRateAt(context, chunk), 0);
  if (job === Job.FvBudget) memory.fill(budgetAt(context, chunk), 0, Budget.Bytes);
  if (job === Job.FvCensus) memory.fill(censusAt(context, chunk), 0, Census.Bytes);
  for (let block = chunk * CHUNK_BLOCKS; block < (chunk + 1) * CHUNK_BLOCKS; block++) {
    const end = endOfBlock(context, block);
    const begin = min(block * BLOCK_NODES, end);
    if (job === Job.FvReconstruct) updateActivity(context, block);
    if (!runOnAnyBlock(job, context, chunk, begin, end) && isActive(context, block))
      runOnActiveBlock(job, context, block, begin, end, scratch);
  }
}

/** Returns whether the job is one of those that dry land needs too. */
function runOnAnyBlock(job: i32, context: usize, chunk: usize, begin: usize, end: usize): bool {
  if (job === Job.FvInvertNormalMatrices) invertNormalMatrices(context, begin, end);
  else if (job === Job.FvSaveStart) saveStart(context, begin, end);
  else if (job === Job.FvRestoreStart) restoreStart(context, begin, end);
  else if (job === Job.FvCombineWithStart) combineWithStart(context, begin, end);
  else if (job === Job.FvAddFluxes) addFluxes(context, begin, end);
  else if (job === Job.FvTakeFluxSum) takeFluxSum(context, begin, end);
  else if (job === Job.FvLocalRates) findLocalRates(context, begin, end, localRateAt(context, chunk));
  else if (job === Job.FvStepFactors) setStepFactors(context, begin, end);
  else if (job === Job.FvBudget) sumBudget(context, begin, end, budgetAt(context, chunk));
  else return false;
  return true;
}

function runOnActiveBlock(job: i32, context: usize, block: usize, begin: usize, end: usize, scratch: usize): void {
  if (job === Job.FvReconstruct) reconstruct(context, begin, end, scratch);
  else if (job === Job.FvFluxes) computeFluxes(context, block, scratch);
  else if (job === Job.FvLimitFluxes) limitOutflows(context, begin, end);
  else if (job === Job.FvUpdate) updateNodes(context, block, begin, end, scratch);
  else if (job === Job.FvPointSources) applyPointSources(context, begin, end);
  else if (job === Job.FvVelocityGradients) findVelocityGradients(context, begin, end);
  else if (job === Job.FvViscousForces) sumViscousForces(context, begin, end);
  else if (job === Job.FvApplyViscousForces) applyViscousForces(context, begin, end);
  else if (job === Job.FvDerive) deriveFromState(context, block, begin, end);
  else if (job === Job.FvApplyWalls) applyWalls(context, begin, end);
  else if (job === Job.FvMeasure) measureNodes(context, block, begin, end);
  else if (job === Job.FvFindShore) findShore(context, block, begin);
  else if (job === Job.FvCensus) countOverwritten(context, block, begin);
  else unreachable();
}
