import type { Flow, Forcing } from "../problem/problem.js";
import type { Water } from "../problem/water.js";

/** Means are over the whole domain, weighted by area. */
export interface Norms {
  /** Σ area |error| / Σ area |exact|; null where the exact value is zero everywhere. */
  readonly relativeL1: number | null;
  readonly l1: number;
  readonly l2: number;
  readonly max: number;
}

export interface ErrorNorms {
  readonly depth: Norms;
  /** Of the length of the vector (h u, h v). */
  readonly discharge: Norms;
}

export function errorNorms({ mesh, bed, depth, u, v }: Water, exact: Flow<Forcing>, time: number): ErrorNorms {
  const { x, y, area } = mesh;
  const h = bed.map((z, i) => Math.max(0, exact.surface(x[i], y[i], time) - z));
  const qx = h.map((value, i) => (value > 0 ? value * exact.u(x[i], y[i], time) : 0));
  const qy = h.map((value, i) => (value > 0 ? value * exact.v(x[i], y[i], time) : 0));
  const normsOf = (error: (i: number) => number, size: (i: number) => number): Norms => {
    let [whole, sum, squares, max, total] = [0, 0, 0, 0, 0];
    for (let i = 0; i < mesh.count; i++) {
      const here = error(i);
      whole += area[i];
      sum += area[i] * here;
      squares += area[i] * here * here;
      max = Math.max(max, here);
      total += area[i] * size(i);
    }
    return { relativeL1: total > 0 ? sum / total : null, l1: sum / whole, l2: Math.sqrt(squares / whole), max };
  };
  return {
    depth: normsOf(
      (i) => Math.abs(depth[i] - h[i]),
      (i) => h[i],
    ),
    discharge: normsOf(
      (i) => Math.hypot(depth[i] * u[i] - qx[i], depth[i] * v[i] - qy[i]),
      (i) => Math.hypot(qx[i], qy[i]),
    ),
  };
}
