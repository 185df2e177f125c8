/**
 * Explicit Runge–Kutta schemes in Butcher's form, for schemes that keep each stage's rate k_j and need no positivity
 * in between. Row i gives the state from which the next rate is taken, and the last row the result:
 *
 *   U_i = U_0 + Δt Σ_j a_ij k_j,    k_j = L(U_j−1).
 */
export type Tableau = readonly (readonly number[])[];

/** By their order. */
// biome-ignore format: a row a line
export const TABLEAUX = {
  /** Shu and Osher (1988). */
  3: [
    [1],
    [1 / 4, 1 / 4],
    [1 / 6, 1 / 6, 2 / 3],
  ],
  /** Kutta (1901). */
  4: [
    [1 / 2],
    [0, 1 / 2],
    [0, 0, 1],
    [1 / 6, 1 / 3, 1 / 3, 1 / 6],
  ],
  /** Butcher (1964). */
  6: [
    [1 / 3],
    [0, 2 / 3],
    [1 / 12, 1 / 3, -1 / 12],
    [-1 / 16, 9 / 8, -3 / 16, -3 / 8],
    [0, 9 / 8, -3 / 8, -3 / 4, 1 / 2],
    [9 / 44, -9 / 11, 63 / 44, 18 / 11, 0, -16 / 11],
    [11 / 120, 0, 27 / 40, 27 / 40, -4 / 15, -4 / 15, 11 / 120],
  ],
} satisfies Record<number, Tableau>;

/** The lowest order in that table that is at least `order`. */
export const orderFrom = (order: number): keyof typeof TABLEAUX => (order <= 3 ? 3 : order === 4 ? 4 : 6);
