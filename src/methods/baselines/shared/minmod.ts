/** The smaller of two slopes, and none at a crest or a trough. */
export function minmod(a: number, b: number): number {
  return a * b <= 0 ? 0 : Math.abs(a) < Math.abs(b) ? a : b;
}
