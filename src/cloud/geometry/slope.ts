/**
 * The unweighted least-squares gradient g at a node: (Σ d dᵀ) g = Σ d Δφ, over the offsets d of its neighbours.
 *
 */
/** Below this ratio of determinant to squared trace the samples lie on a line, and only its slope is fitted. */
const COLLINEAR = 1e-2;

/** The least-squares slope of a field at a node, from its rise towards each of some neighbours. */
export class SlopeFit {
  private xx = 0;
  private xy = 0;
  private yy = 0;
  private byX = 0;
  private byY = 0;

  add(dx: number, dy: number, rise: number): void {
    this.xx += dx * dx;
    this.xy += dx * dy;
    this.yy += dy * dy;
    this.byX += rise * dx;
    this.byY += rise * dy;
  }

  /** The fitted rise over a displacement; 0 without samples. */
  riseOver(dx: number, dy: number): number {
    const { xx, xy, yy, byX, byY } = this;
    const determinant = xx * yy - xy * xy;
    const trace = xx + yy;
    if (determinant > COLLINEAR * trace * trace) {
      return ((yy * byX - xy * byY) * dx + (xx * byY - xy * byX) * dy) / determinant;
    }
    return trace > 0 ? (byX * dx + byY * dy) / trace : 0;
  }
}
