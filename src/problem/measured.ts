/** The surface's elevation at rising times, or at rising x. */
export interface Curve {
  readonly at: readonly number[];
  readonly surface: readonly number[];
}

/** What was measured, in the case's own units and clock. */
export interface Measured {
  readonly credit?: string;
  /** The times between which gauges are scored. */
  readonly window?: readonly [number, number];
  readonly gauges: Readonly<Record<string, Curve>>;
  readonly profiles: readonly (Curve & { readonly time: number })[];
  /** A value for each published account: in the whole domain, and by region. */
  readonly runup?: readonly number[];
  readonly regions: Readonly<Record<string, readonly number[]>>;
}
