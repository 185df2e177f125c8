import type { Water } from "../../../problem/water.js";
import type { Elements } from "./elements.js";

/** With consistent mass, the fastest wave's half frequency over c √λ, and the fastest decay's half rate over κ λ. */
const WAVE_RATE = 0.65;
const DECAY_RATE = 3.3;

/** The CFL rate, which is the inverse of the longest stable step, and the node that sets it. */
export function cflRate(
  { cells, corners, sizes, byX, byY, area }: Elements,
  { depth: depths, u, v }: Water,
  gravity: number,
  diffusion: number,
): { rate: number; node: number } {
  // λ is the diagonal of the stiffness matrix over the lumped mass: 2 / spacing² on a line.
  const [lambdas, signals] = [new Float64Array(u.length), new Float64Array(u.length)];
  cells.forEach((here, k) => {
    const next = cells[k - (k % corners) + ((k + 1) % corners)];
    const depth = Math.max(depths[here], depths[next]);
    const signal = Math.sqrt(gravity * depth) + Math.sqrt((u[next] - u[here]) ** 2 + (v[next] - v[here]) ** 2);
    lambdas[here] += (sizes[Math.floor(k / corners)] * (byX[k] ** 2 + byY[k] ** 2)) / area[here];
    signals[here] = Math.max(signals[here], signal);
  });
  let [rate, node] = [0, 0];
  lambdas.forEach((lambda, here) => {
    const own = Math.max(WAVE_RATE * signals[here] * Math.sqrt(lambda), DECAY_RATE * diffusion * lambda);
    if (!(own <= rate) && rate < Infinity) [rate, node] = [Number.isNaN(own) ? Infinity : own, here];
  });
  return { rate, node };
}
