// What the kernels share with their TypeScript callers. Both compilers read this file.

export enum NodeKind {
  Dry,
  Wet,
  /** Dry, but holding values extrapolated from the water; its depth is then negative or nearly so. */
  Ghost,
}

/** The bits of the field `traits`, which never change. */
export enum Trait {
  /** RBF-FD never solves it. */
  Excluded = 1,
  NearBoundary = 2,
  Open = 4,
}

/** The bits of the field `findings`, which are set in each step. */
export enum Finding {
  /** The water is not smooth, so the nodes around it are left to the fall-back too. */
  Troubled = 1,
  /** This node alone is. */
  Unfit = 2,
  /** The bed is rough, so its rates are taken from the discharge. */
  RoughBed = 4,
}

/** Hyperviscosity takes noise away at this many signal speeds over the spacing, but no more than this much in a step. */
export const DAMPING_RATE = 1.25;
export const MAX_DAMPING = 0.5;
