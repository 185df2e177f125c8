/**
 * Fills a raster's holes by solving Laplace's equation in them with SOR, which preserves a plane and makes no new
 * extremum.
 */
import type { Raster } from "./raster.js";

/**
 * Relaxing stops after this many updates of a cell, about a second's worth. Large holes are then smooth, but not
 * converged.
 */
const MAX_UPDATES = 5e7;
const MAX_SWEEPS = 2000;
const OVER_RELAXATION = 1.8;
/** Of the greatest value. */
const TOLERANCE = 1e-13;

export function fillHoles({ xs, values }: Raster, fill: true | number): void {
  let count = 0;
  for (let at = 0; at < values.length; at++) {
    if (!Number.isNaN(values[at])) continue;
    if (fill === true) count++;
    else values[at] = fill;
  }
  if (count === 0 || count === values.length) return;

  const width = xs.length;
  /** The cell itself where it has no neighbour on that side. */
  const neighbour = (at: number, side: number): number => {
    if (side === 0) return at % width > 0 ? at - 1 : at;
    if (side === 1) return at % width < width - 1 ? at + 1 : at;
    if (side === 2) return at >= width ? at - width : at;
    return at + width < values.length ? at + width : at;
  };

  // Each cell starts from the nearest value, spread inwards from the edges.
  const holes = new Uint32Array(count);
  const isHole = Uint8Array.from(values, (value) => Number(Number.isNaN(value)));
  let [reached, scale] = [0, 0];
  const spread = (from: number): void => {
    for (let side = 0; side < 4; side++) {
      const to = neighbour(from, side);
      if (!Number.isNaN(values[to])) continue;
      values[to] = values[from];
      scale = Math.max(scale, Math.abs(values[from]));
      holes[reached++] = to;
    }
  };
  for (let at = 0; at < values.length; at++) if (!isHole[at]) spread(at);
  for (let k = 0; k < reached; k++) spread(holes[k]);
  holes.sort();

  const sweeps = Math.min(MAX_SWEEPS, MAX_UPDATES / count);
  for (let sweep = 0, change = Infinity; sweep < sweeps && change > TOLERANCE * scale; sweep++) {
    // Over-relaxation overshoots on its way, so the second half of the sweeps goes without.
    const factor = sweep + 1 < sweeps / 2 ? OVER_RELAXATION : 1;
    change = 0;
    for (let k = 0; k < count; k++) {
      const at = holes[k];
      let gap = 0;
      for (let side = 0; side < 4; side++) gap += (values[neighbour(at, side)] - values[at]) / 4;
      values[at] += factor * gap;
      change = Math.max(change, Math.abs(gap));
    }
  }
}
