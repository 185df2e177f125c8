// The memory layout that the particle kernels share with their TypeScript callers. Both compilers read this file.
// Checkpoints store the records `State`, `Own`, `Gradient` and `Probe` whole, so their words must keep their order.

/** Threads take work this many particles at a time. */
export const CHUNK_PARTICLES = 256;

/** The 8-byte words of the context: numbers first, then the addresses of its arrays. */
export enum Pfem {
  Step,
  Gravity,
  WetDepth,
  Dimension,
  /** 1 for Chézy's law of friction, 0 for Manning's. */
  IsChezy,
  /** One more than the highest particle in use. */
  Count,
  ProbeCount,
  /** The slots in each ring. */
  Stride,

  /** Records: see `State`, `Own` and `Gradient`. */
  States,
  Owns,
  Gradients,
  /** A particle: its neighbours, counter-clockwise. A removed particle's first is the one it was merged into. */
  Rings,
  /**
   * A slot of a ring: the length of the dual face, 0 on land; then, as two f32, what weighting by depth adds to the
   * edge's gradient coefficient.
   */
  Faces,
  Degrees,
  /** A particle: 1 on the domain's boundary, where the ring's last neighbour makes no triangle with its first. */
  IsOnBoundary,
  Kinds,
  /** A particle: `RemeshFlag`. */
  RemeshFlags,
  /** A node of the starting cloud: see `Probe`. */
  Probes,
  /** A node of the starting cloud: a corner of the cell under it, and the slot at which that cell starts. */
  Hosts,
  /** A chunk: its greatest CFL rate (the inverse of a stable step), and the particle that has it. */
  CflRates,
  Words,
}

/** What a particle's neighbours read. The displacement is that of the last step. */
export enum State {
  X,
  Y,
  U,
  V,
  Depth,
  Surface,
  DisplacementX,
  DisplacementY,
  Words,
}

/** The rest of a particle's data, which the loops over its neighbours' edges seldom need. */
export enum Own {
  Volume,
  Area,
  Bed,
  /** The target spacing here. */
  Spacing,
  /** See `dragOf`; and that over the power of the depth, the k of Du/Dt = −k |u| u. */
  Drag,
  Friction,
  /** θ of the ALE blending: the particle moves at (1 − θ) u, and the water flows past it at θ u. */
  EulerianFraction,
  /** A floor for the shock sensors. It reaches 1 on a bed so unresolved that only first order is stable. */
  MinSensor,
  /** On the shoreline: the surface slope below which the particle stays at rest, as under Coulomb friction. */
  YieldSlope,
  /** Its neighbours' displacement relative to it since the mesh here was last inspected, in spacings. */
  Strain,
  /** The increments from dissipation in this step. */
  DeltaVolume,
  DeltaU,
  DeltaV,
  /** The ∇η of Du/Dt = −g ∇η: the depth-weighted gradient, less most of its bias. */
  DrivingSlopeX,
  DrivingSlopeY,
  /** The factor that normalises its depth-weighted gradient coefficients. */
  GradientScale,
  Words,
}

export enum Gradient {
  SurfaceX,
  SurfaceY,
  UByX,
  VByX,
  UByY,
  VByY,
  /** Shock sensors: from 0 where the field is smooth to 1 at a bore. */
  SurfaceSensor,
  VelocitySensor,
  Celerity,
  /** The greatest signal speed for which explicit dissipation is stable in this step. */
  MaxSignalSpeed,
  Words,
}

/** A fixed point at which maxima are recorded. */
export enum Probe {
  X,
  Y,
  Bed,
  MaxDepth,
  MaxSpeedSquared,
  Words,
}

/** A cell is water if it has a `Wet` corner. All other kinds hold no water. Checkpoints store these numbers. */
export enum Kind {
  /** Also a slot that was never used, since memory starts as zeros. */
  Removed = 0,
  /** A fixed node with no water beside it. */
  Land = 1,
  /** A dry neighbour of water that cannot follow the shoreline: pinned, enclosed, or between two bodies of water. */
  Emerged = 2,
  /** On the moving shoreline, at zero depth. */
  Shore = 3,
  Wet = 4,
}

/** Whether a particle of this kind is a corner of a cell with water, and so takes part in the step. */
export function touchesWater(kind: Kind): boolean {
  return kind !== Kind.Land && kind !== Kind.Removed;
}

/** What the kernels ask of the remesher at a particle. Checkpoints store these numbers. */
export enum RemeshFlag {
  None = 0,
  Inspect = 1,
  /** One of its cells has a negative area. */
  Inverted = 2,
}

/** The mesh around a particle is inspected again after this strain, in spacings. */
export const REMESH_STRAIN = 0.04;

/** Gradients divide by at least this fraction of the spacing squared, so that a sliver's acceleration is bounded. */
export const MIN_AREA = 0.08;

/** Water this many times thinner than its neighbour downhill is a film, whose pressure on it is scaled down. */
export const FILM_RATIO = 6.0;
