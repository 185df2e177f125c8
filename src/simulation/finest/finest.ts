import type { Mesh } from "../../cloud/topology/mesh.js";
import type { Observer } from "../observers/observer.js";
import type { Undisturbed } from "../undisturbed.js";

/** The maxima over all steps, on a mesh with the finest detail that the run ever had. */
export interface FinestMaxima {
  readonly mesh: Mesh;
  readonly bed: Float64Array;
  /** 0, NaN and 0 where it was never wet. */
  readonly depth: Float64Array;
  readonly surface: Float64Array;
  readonly speed: Float64Array;
  /** NaN where the wave has not arrived; absent from a run that stored no such times. */
  readonly arrival?: Float64Array;
  /** 1 at the nodes that are a moving shoreline's farthest positions. Their depth is 0. */
  readonly onShoreline?: Uint8Array;
  /** @internal */
  readonly undisturbed?: Undisturbed;
}

export type CloudMaxima = FinestMaxima & { readonly arrival: Float64Array };

/** Keeps what the starting cloud cannot show. */
export interface FinestObserver extends Observer {
  /** Before the solver changes its cloud. */
  beforeChange?(): void;
  /** Reading changes nothing, so a run does not depend on when its folder is written. */
  read(onCloud: () => CloudMaxima): FinestMaxima;
}

/** Each node gets an equal part of its cells. */
export function meshOf(dimension: 1 | 2, x: Float64Array, y: Float64Array, cells: Uint32Array): Mesh {
  const area = new Float64Array(x.length);
  for (let k = 0; k < cells.length; k += dimension + 1) {
    const [a, b, c] = [cells[k], cells[k + 1], cells[k + dimension]];
    const size = dimension === 1 ? x[b] - x[a] : ((x[b] - x[a]) * (y[c] - y[a]) - (y[b] - y[a]) * (x[c] - x[a])) / 2;
    for (let corner = k; corner <= k + dimension; corner++) area[cells[corner]] += size / (dimension + 1);
  }
  return { dimension, count: x.length, x, y, area, cells };
}

/** The nodes of a line from west to east, or those of a plane as they are. */
export function orderOf(dimension: 1 | 2, x: readonly number[]): number[] {
  return dimension === 1 ? [...x.keys()].sort((a, b) => x[a] - x[b]) : [...x.keys()];
}

export function pick(values: ArrayLike<number>, order: readonly number[]): Float64Array {
  const picked = new Float64Array(order.length);
  for (let k = 0; k < order.length; k++) picked[k] = values[order[k]];
  return picked;
}

export const segmentsOf = (count: number): Uint32Array => new Uint32Array(2 * count - 2).map((_, k) => (k + 1) >> 1);
