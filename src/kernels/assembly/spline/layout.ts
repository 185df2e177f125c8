// What the kernel for polyharmonic weights and its TypeScript caller must agree on. Both compilers read this file.

/** The words of the context. Stencils come in couples, and a value is two numbers: one for each stencil of a couple. */
export enum Spline {
  Couples,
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
  /** A couple: `Size` values of x, then of y, measured from its points. They are scaled in place. */
  Offsets,
  /** A couple: `Size` values for each derivative. */
  Weights,
  /** A couple: a value that is under 1 where the system is too nearly singular for this kernel. */
  Soundness,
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

/** Of r^m centred on (x, y), a derivative gives (Plain + ByX x + ByY y) r^(m − Lost). */
export enum Rule {
  Order,
  Lost,
  Plain,
  ByX,
  ByY,
  /** From here, what it gives of each monomial. */
  OfMonomials,
}
