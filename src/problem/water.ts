import type { Mesh } from "../cloud/topology/mesh.js";
import type { Problem } from "./problem.js";

/** The water on a set of nodes. */
export interface Water {
  readonly mesh: Mesh;
  readonly bed: Float64Array;
  readonly depth: Float64Array;
  readonly u: Float64Array;
  readonly v: Float64Array;
  /** For a scheme that conserves the mean depths over the cells, where those differ from the depths at the nodes. */
  readonly meanDepth?: Float64Array;
  /** For a mesh that covers the water only: 1 at the nodes that lie on the shoreline itself. */
  readonly onShoreline?: Uint8Array;
}

/** The water at the start: everywhere, or only at some nodes. */
export function initialWater(
  { bed: bedAt, initial }: Problem,
  mesh: Mesh,
  nodes: Iterable<number> = mesh.x.keys(),
): Water {
  const { x, y } = mesh;
  const [bed, depth, u, v] = [0, 1, 2, 3].map(() => new Float64Array(mesh.count));
  for (const i of nodes) {
    bed[i] = bedAt(x[i], y[i]);
    depth[i] = Math.max(0, initial.surface(x[i], y[i]) - bed[i]);
    if (depth[i] > 0) [u[i], v[i]] = [initial.u(x[i], y[i]), initial.v(x[i], y[i])];
  }
  return { mesh, bed, depth, u, v };
}

/** A domain that starts dry and has no other sign of its size is taken to fill to this fraction of its length. */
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

  persist(archive: { numbers(name: string, ...values: number[]): number[] }, name: string): void {
    [this.sum, this.lost] = archive.numbers(name, this.sum, this.lost);
  }

  get value(): number {
    return this.sum + this.lost;
  }
}

export function volumeOf({ mesh, depth, meanDepth = depth }: Water): number {
  const volume = new ExactSum();
  for (let i = 0; i < mesh.count; i++) volume.add(mesh.area[i] * meanDepth[i]);
  return volume.value;
}
