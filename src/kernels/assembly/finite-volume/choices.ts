// The values of the parameters `limiter` and `riemannSolver`. Both compilers read this file.

export enum Limiter {
  Mc,
  Minmod,
  VanLeer,
  VanAlbada,
  Superbee,
  /** No gradient at all. */
  FirstOrder,
}

export enum RiemannSolver {
  Roe,
  Hll,
  CentralUpwind,
  Rusanov,
}
