import { expect, test } from "vitest";
import { SMOOTH_CASES, scoreSmooth } from "../../experiments/orders.mjs";

const degree = (degree) => ({ name: "rbf-fd", degree });

/** Between the two coarser spacings, which the validation page takes further. */
test.each([
  ["periodic box", degree(2), 1.8],
  ["periodic box", degree(4), 3.5],
  ["periodic box", degree(6), 5],
  ["walled box", degree(4), 3.5],
  ["walled box", degree(6), 4.5],
  ["open box", degree(4), 3.5],
  ["round basin", degree(4), 3],
  ["vortex", degree(4), 3],
  ["walled box", "rbf-fd:conservative", 3.5],
  ["periodic box", "rbf-fd:conservative", 3.5],
])(
  "in the %s, %j has order %f or more, and from degree 4 is far more accurate than fpm",
  async (label, method, order) => {
    const [coarse, fine] = SMOOTH_CASES[label].spacings;
    const [first, second] = [await scoreSmooth(label, method, coarse), await scoreSmooth(label, method, fine)];
    expect(Math.log2(first.error / second.error)).toBeGreaterThan(order);
    expect(second.simulation.scheme.wet).toBe(1);
    if (method.degree !== 2) expect(second.error).toBeLessThan((await scoreSmooth(label, "fpm", fine)).error / 5);
  },
);

test("in a turned strip rbf-fd solves the shore itself, and has a tenth of fpm's error", async () => {
  const [own, upwind] = [await scoreSmooth("strip", "rbf-fd", 160), await scoreSmooth("strip", "fpm", 160)];
  expect(own.simulation.scheme.shore).toBeGreaterThan(0.8);
  expect(own.error).toBeLessThan(upwind.error / 10);
});
