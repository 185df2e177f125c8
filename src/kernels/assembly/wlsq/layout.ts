// What the kernels of `fpm:paper` and their TypeScript callers must agree on. Both compilers read this file.

/** The words of the context. A record holds depth, surface and the two components of discharge. */
export enum Wlsq {
  /** α of the stage under way. */
  Share,

  /** The upwind scheme's context. */
  Context,
  /** Records: at the start of the step, and at the last stage. */
  Start,
  Now,
  /** Records of change in this stage: the right-hand side, and the guesses that an iteration reads and writes. */
  Target,
  Guess,
  Better,
  /** A node: d/dx and d/dy of the surface, then of both discharges by x, and by y. */
  Gradients,
  CloudStart,
  /** The node itself comes first. */
  CloudNode,
  /** An entry: see `ENTRY_WORDS`. */
  CloudEntries,
  /** A node: 1 on the domain's boundary, beside an open one, and where the cloud is lopsided. */
  Barred,
  /** A node: `Role`. */
  Roles,
  Words,
}

/** The derivatives of the shape function; the way to the point; the shape function; and one over the way's length. */
export const ENTRY_WORDS = 6;

export enum Role {
  /** In the band along the shore, which the upwind scheme takes. It has no gradient. */
  Shore,
  /** The upwind scheme takes it too, but its cloud is under water. */
  Boundary,
  Solved,
}
