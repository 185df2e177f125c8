/** The minmod limiter: the slope of smaller magnitude, and zero at an extremum. */
export function minmod(a: number, b: number): number {
  return a * b <= 0 ? 0 : Math.abs(a) < Math.abs(b) ? a : b;
}
