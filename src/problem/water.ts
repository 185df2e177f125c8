import type { Mesh } from "../cloud/mesh.js";
import type { Problem } from "./problem.js";

/** The water on a set of nodes. */
export interface Water {
  readonly mesh: Mesh;
  readonly bed: Float64Array;
  readonly depth: Float64Array;
  readonly u: Float64Array;
  readonly v: Float64Array;
  /** For a mesh that covers the water only: 1 at the nodes that lie on the shoreline itself. */
  readonly onShoreline?: Uint8Array;
}

export function initialWater({ bed: bedAt, initial }: Problem, mesh: Mesh): Water {
  const { x, y } = mesh;
  const bed = x.map((_, i) => bedAt(x[i], y[i]));
  const depth = bed.map((z, i) => Math.max(0, initial.surface(x[i], y[i]) - z));
  const u = depth.map((h, i) => (h > 0 ? initial.u(x[i], y[i]) : 0));
  const v = depth.map((h, i) => (h > 0 ? initial.v(x[i], y[i]) : 0));
  return { mesh, bed, depth, u, v };
}

/** A domain that starts dry and has no other sign of its size is taken to fill to this share of its length. */
const ASPECT = 1e-3;

/** The depth from which thresholds are scaled: the greatest at the start. */
export function depthScale({ domain }: Problem, { depth }: Water): number {
  const [x0, y0, x1, y1] = domain.bounds;
  return depth.reduce((a, b) => Math.max(a, b)) || ASPECT * Math.max(x1 - x0, y1 - y0);
}

/** A sum that carries its own round-off along (Neumaier, 1974), so that a budget can close to 1e-12. */
export class ExactSum {
  private sum = 0;
  private lost = 0;

  add(term: number): void {
    const sum = this.sum + term;
    this.lost += Math.abs(this.sum) >= Math.abs(term) ? this.sum - sum + term : term - sum + this.sum;
    this.sum = sum;
  }

  get value(): number {
    return this.sum + this.lost;
  }
}

export function volumeOf({ mesh, depth }: Water): number {
  const volume = new ExactSum();
  for (let i = 0; i < mesh.count; i++) volume.add(mesh.area[i] * depth[i]);
  return volume.value;
}
