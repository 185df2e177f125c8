// The values of the field `kind`. Both compilers read this file.

export enum NodeKind {
  Dry,
  Wet,
  /** Dry, but holding values extrapolated from the water; its depth is then negative or nearly so. */
  Ghost,
}
