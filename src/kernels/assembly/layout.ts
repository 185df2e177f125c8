// What the kernels and their TypeScript callers must agree on. Both compilers read this file.

/** The passes that the thread pool can run. */
export enum Job {
  FpmMeasure,
  FpmPredict,
  FpmFlux,
  FpmDrain,
  FpmUpdate,
  SplineWeights,
  RbfPrepare,
  RbfMark,
  RbfInspect,
  RbfChoose,
  RbfStage,
  RbfCommit,
  WlsqStart,
  WlsqGradients,
  WlsqChanges,
  WlsqRelax,
  WlsqStage,
  WlsqCommit,
  PfemMove,
  PfemMeasure,
  PfemSlopes,
  PfemDamp,
  PfemSettle,
  PfemPeaks,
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

/**
 * The 8-byte words of the finite-point method's context: numbers first, then the addresses of its arrays.
 * A slot is one side of a pair, or an open boundary face; a node's slots are consecutive.
 */
export enum Fpm {
  Step,
  Gravity,
  DryDepth,
  WetDepth,
  NodeCount,
  HasFriction,
  /** 1 for Chézy's law, 0 for Manning's. */
  IsChezy,
  /** How far into the step the predictor goes: 0.5, or 0 for a stage of a Runge–Kutta scheme. */
  PredictedShare,
  /** See the enums of these names. */
  Limiter,
  Flux,
  IsDeviation,
  IsBlended,

  /** A node: depth, surface, u, v. */
  State,
  /** A node, half a step on: depth, surface, u, v; then d/dx and d/dy of (depth, surface), and of (u, v). */
  Half,
  /** A node: bed, 1 / area, 1 / size, where size is twice the area over the length of its faces. */
  Cell,
  /** A node: xx, xy and yy of the matrix that fits a slope to all its neighbours, and its longest reach squared. */
  Fit,
  /** A node: the height of the bed's unresolved steps around it. */
  Roughness,
  /** A node: the least depth by which its momentum may be divided in this step. */
  Inertia,
  /** A node: its own step over the common one. The address is 0 unless steps are local. */
  Pace,
  /** A node: see `dragOf`; and that over the power of the depth. */
  Friction,
  /** A node: 0, or the address of the 2 × 2 matrix that takes away its velocity into a wall. */
  Wall,
  Depth,
  U,
  V,
  /** A node: its greatest depth and its greatest squared speed. */
  Peaks,

  SlotStart,
  SlotNode,
  /** The pair's other slot. An open face has the spare slot after the last. */
  SlotTwin,
  /** x and y from the node to the pair's midpoint. */
  SlotReach,
  /** The volume that leaves the node in unit time. */
  SlotMass,
  /** Likewise for the two components of momentum. */
  SlotMomentum,

  /** Pairs, two at a time, each field for both in turn: see `PAIR_BYTES`. */
  Pairs,
  BlockPairStart,
  BlockNeighbourStart,
  BlockNeighbour,
  /** A block: `HOLDS_WATER` and `TAKES_INFLOW`. */
  BlockFlags,
  /** A block: for how many more steps it must be visited. */
  BlockAwake,
  /** A chunk: its greatest signal speed over size, and the node that has it. */
  ChunkRate,
  Words,
}

export enum Limiter {
  Mc,
  Minmod,
  VanLeer,
  VanAlbada,
  Superbee,
  /** No gradient at all. */
  FirstOrder,
}

export enum Flux {
  Roe,
  Hll,
  CentralUpwind,
  Rusanov,
}

export const HOLDS_WATER = 1;
export const TAKES_INFLOW = 2;

/** Two pairs: as 32-bit integers left node, right node, left slot, right slot; as doubles reach x, y, normal x, y, length. */
export const PAIR_BYTES = 112;

/** The words of RBF-FD's context. Its records, like the upwind scheme's state, are depth, surface, u and v. */
export enum Rbf {
  /** A stage gives Keep × start + (1 − Keep) × (Base + Length × rate at From), which belongs to this Share of the step. */
  Keep,
  Length,
  Share,
  /** Thinner water is extrapolated to, not solved for. */
  WetAbove,
  /** Surface noise below this is round-off. */
  RoundOff,
  Hyperviscosity,
  IsPaper,
  IsUnbalanced,

  /** The upwind scheme's context. */
  Context,
  /** Records: at the start of the step, and those that the current stage reads, adds to and writes. */
  Start,
  From,
  Base,
  To,
  StencilStart,
  StencilNode,
  /** An entry: its weights in ∂/∂x, ∂/∂y and the hyperviscosity for a speed of 1. */
  StencilWeights,
  /** An entry: its weight in the paper's average. */
  StencilAverage,
  /** A node: 1 where RBF-FD never acts. */
  Barred,
  /** A node: `Kind`. */
  Kinds,
  /** A node: 1 if it is dry and in a wet node's stencil. */
  Wanted,
  /** A node: 1 if it is wet and the water or the bed there is not smooth. */
  Troubled,
  /** A node: 1 if RBF-FD takes it through this step. */
  Smooth,
  /** A node: the fastest signal in its stencil. */
  Signal,
  Words,
}

export enum Kind {
  Dry,
  Wet,
  /** Dry, but holding values extrapolated from the water; its depth is then negative or nearly so. */
  Ghost,
}
