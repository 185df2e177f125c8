import { expect } from "vitest";
import { largest, sum } from "./index.mjs";

/** What must hold of every cloud, however it was made. */
export function expectSound(cloud) {
  const { count, area, pairs, boundary, domain, x, y, cells } = cloud;
  expect(area.every((share) => share > 0)).toBe(true);
  expect(sum(area) / domain.measure).toBeCloseTo(1, 9);
  expect(x.every((_, i) => domain.contains(x[i], y[i]))).toBe(true);

  // Every cell is closed: its faces' normals add up to nothing.
  const open = new Float64Array(2 * count);
  for (let k = 0; k < 2 * pairs.count; k++) {
    const first = k - (k % 2);
    open[2 * pairs.nodes[first] + (k % 2)] += pairs.coefficients[k];
    open[2 * pairs.nodes[first + 1] + (k % 2)] -= pairs.coefficients[k];
  }
  for (const { node, nx, ny, length } of boundary.faces) {
    open[2 * node] += nx * length;
    open[2 * node + 1] += ny * length;
  }
  expect(largest(open)).toBeLessThan(1e-12 * Math.max(1, domain.measure ** 0.5));
  if (cloud.dimension === 1) return;

  for (let k = 0; k < cells.length; k += 3) {
    const [a, b, c] = cells.subarray(k, k + 3);
    const turn = (x[b] - x[a]) * (y[c] - y[a]) - (y[b] - y[a]) * (x[c] - x[a]);
    if (!(turn > 0)) expect.fail(`triangle ${k / 3} is not counter-clockwise`);
    if (!domain.contains((x[a] + x[b] + x[c]) / 3, (y[a] + y[b] + y[c]) / 3))
      expect.fail(`triangle ${k / 3} is outside`);
  }
}
