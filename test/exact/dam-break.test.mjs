import { expect, test } from "vitest";
import { damBreak } from "../../src/exact/dam-break.ts";

test.each([
  [1, 0.2, 0.507871, 1.800007, 2.969331],
  [10, 5, 7.269204, 2.919933, 9.353758],
  [10, 0.1, 1.711789, 11.613321, 12.333845],
])("Stoker's solution for %f against %f m has the tabulated bore", (left, right, depth, u, boreSpeed) => {
  const profile = damBreak(9.81, { at: 3, left, right });
  expect(profile(3 + 2 * boreSpeed - 1e-4, 2)).toEqual({ depth: expect.closeTo(depth, 5), u: expect.closeTo(u, 5) });
  expect(profile(3 + 2 * boreSpeed + 1e-4, 2)).toEqual({ depth: right, u: 0 });
});

test("Ritter's solution is critical at the dam, whichever side the water is on", () => {
  const critical = (sign) => ({ depth: expect.closeTo(4, 12), u: expect.closeTo(2 * sign, 12) });
  expect(damBreak(1, { at: 0, left: 9, right: 0 })(0, 1)).toEqual(critical(1));
  expect(damBreak(1, { at: 0, left: 0, right: 9 })(0, 1)).toEqual(critical(-1));
});
