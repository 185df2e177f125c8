// The memory layout that the polyharmonic kernel shares with its TypeScript caller. Both compilers read this file.

/** The words of the context. Stencils come in pairs, and a value is two numbers: one for each stencil of a pair. */
export enum Spline {
  Pairs,
  /** Nodes a stencil. */
  Size,
  Monomials,
  Derivatives,
  /** The odd m of r^m. */
  Power,

  /** A monomial: the exponents of x and y. */
  Exponents,
  /** A derivative: the words of `Rule`. */
  Rules,
  /** In place of rules, if it is not 0. A pair: for each derivative its values for the `Size` kernels, then for the monomials. */
  Targets,
  /** A pair: `Size` values of x, then of y, measured from its points. They are scaled in place. */
  Offsets,
  /** A pair: `Size` values for each derivative. */
  Weights,
  /** A pair: the smallest pivot over its threshold. Under 1, the system is too nearly singular for this kernel. */
  PivotMargin,
  /** The rest is scratch, in columns of `Size` values. `Monomials` columns: P, and then its reflectors below R. */
  Reflectors,
  /** One column: the diagonal of R. */
  Diagonal,
  /** `Size` columns, of which column i holds row i of a symmetric matrix as far as its diagonal. */
  Matrix,
  /** `Derivatives` columns. */
  Residuals,
  /** One column. */
  Product,
  Words,
}

/** Applied to r^m centred on (x, y), a derivative gives (Constant + ByX x + ByY y) r^(m − PowerDrop). */
export enum Rule {
  Order,
  PowerDrop,
  Constant,
  ByX,
  ByY,
  /** From here on, its value for each monomial. */
  OfMonomials,
}
