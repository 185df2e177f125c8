// What the particle kernels and their TypeScript callers must agree on. Both compilers read this file.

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

  /** Records: see `State`, `Own` and `Slope`. */
  States,
  Owns,
  Slopes,
  /** A particle: its neighbours, counter-clockwise. That of a removed particle starts with its heir. */
  Rings,
  /** A slot of a ring: the length of the face, 0 on land; then, in two singles, the lean of its coefficient. */
  Faces,
  Degrees,
  /** A particle: 1 on the domain's boundary, where the ring's last neighbour makes no triangle with its first. */
  IsOnRim,
  Kinds,
  /** A particle: `Alarm`. */
  Alarms,
  /** A node of the starting cloud: see `Probe`. */
  Probes,
  /** A node of the starting cloud: a corner of the cell under it, and the slot at which that cell starts. */
  Hosts,
  /** A chunk: the greatest inverse of a stable step, and the particle that has it. */
  ChunkRates,
  Words,
}

/** What neighbours read. `Shift` is the way that the particle went in the last step. */
export enum State {
  X,
  Y,
  U,
  V,
  Depth,
  Surface,
  ShiftX,
  ShiftY,
  Words,
}

export enum Own {
  Volume,
  Area,
  Bed,
  /** The spacing that is asked for here. */
  Size,
  /** See `dragOf`; and that over the power of the depth. */
  Drag,
  Friction,
  /** The share of its velocity with which the water passes it, instead of carrying it along. */
  Rooted,
  /** From 0 to 1, as the bed grows so rough that only a first-order scheme damps ripples. */
  Coarse,
  /** On the shoreline: the slope of the surface below which the bed holds it still. */
  Grip,
  /** How far its neighbours have moved against it since the mesh here was looked at, in sizes. */
  Strain,
  /** What damping brings in this step. */
  GainVolume,
  GainU,
  GainV,
  /** The gradient of the surface that accelerates it. */
  PullX,
  PullY,
  /** What turns its faces' leans into coefficients of a gradient. */
  LeanScale,
  Words,
}

export enum Slope {
  SurfaceX,
  SurfaceY,
  UByX,
  VByX,
  UByY,
  VByY,
  /** From 0 where the field is smooth to 1 at a bore. */
  RoughSurface,
  RoughVelocity,
  Celerity,
  /** The fastest signal whose damping the particle can bear in this step. */
  Bearable,
  Words,
}

export enum Probe {
  X,
  Y,
  Bed,
  PeakDepth,
  PeakSpeedSquared,
  Words,
}

/** A cell is water if it has a `Wet` corner. All other kinds hold no water. */
export enum Kind {
  Removed,
  /** A fixed node with no water beside it. */
  Land,
  /** Beside water, but not free to follow its edge: pinned, enclosed, or between two waters. */
  Bank,
  Shore,
  Wet,
}

export enum Alarm {
  None,
  Inspect,
  Tangled,
}

/** The mesh around a particle is looked at again after this strain. */
export const STRAIN_BETWEEN_LOOKS = 0.04;

/** A slope is taken over no less area than this share of the size's square, or a sliver would fling its corner off. */
export const LEAST_AREA = 0.08;

/** Water this many times thinner than its neighbour below is a film, which cannot push with its whole height. */
export const FILM_RATIO = 6.0;
