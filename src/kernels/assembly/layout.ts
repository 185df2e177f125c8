// What the thread pool, the kernels and their TypeScript callers must agree on. Both compilers read this file.

/** The passes that the thread pool can run. */
export enum Job {
  FvInvertNormalMatrices,
  FvReconstruct,
  FvFluxes,
  FvLimitFluxes,
  FvUpdate,
  FvSaveStart,
  FvRestoreStart,
  FvCombineWithStart,
  FvAddFluxes,
  FvTakeFluxSum,
  FvPointSources,
  FvVelocityGradients,
  FvViscousForces,
  FvApplyViscousForces,
  FvLocalRates,
  FvStepFactors,
  FvDerive,
  FvApplyWalls,
  FvMeasure,
  FvFindShore,
  FvBudget,
  FvCensus,
  SplineWeights,
  RbfPrepare,
  RbfMark,
  RbfInspect,
  RbfChoose,
  RbfViscosity,
  RbfStage,
  RbfFaceFluxes,
  RbfLimitFluxes,
  RbfCommit,
  RbfStart,
  RbfPaperInspect,
  RbfPaperStage,
  WlsqStart,
  WlsqGradients,
  WlsqChanges,
  WlsqRelax,
  WlsqStage,
  WlsqCommit,
  PfemAdvect,
  PfemDepths,
  PfemGradients,
  PfemDissipation,
  PfemFinishStep,
  PfemMaxima,
}

/** Byte offsets of the pool's 32-bit control words. Words that different threads write lie in different cache lines. */
export enum Control {
  Generation = 0,
  Stop = 4,
  Job = 8,
  Context = 12,
  Chunks = 16,
  Threads = 20,
  Unfinished = 128,
  Failed = 132,
  Sleepers = 256,
  Tickets = 384,
}

/** Each thread has this many bytes from `Tickets` on: its tickets, and a cache line later its scratch space. */
export const THREAD_BYTES = 16384;
export const SCRATCH_OFFSET = 128;

/** Dry land is skipped a block of nodes at a time. A block's nodes must fit the bits of a 32-bit mask. */
export const BLOCK_NODES = 32;

/** Threads take work a chunk of blocks at a time. */
export const CHUNK_BLOCKS = 8;
