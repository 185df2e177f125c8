import { expect, test } from "vitest";
import { Governor } from "../../src/kernels/governor.js";

/** The share of 400,000 jobs, four to a step, that are shared on a clock of our own. A job takes 1 ms alone. */
function sharedShare(governor, { shared, stall }, clock = { now: 0 }) {
  let count = 0;
  for (let k = 0; k < 400_000; k++) {
    governor.beforeJob(k % 4, clock.now);
    clock.now += governor.isShared ? shared : 1;
    if (!governor.isShared) continue;
    governor.noteStall(stall);
    count++;
  }
  return count / 400_000;
}

test.each([0.5, 0.05])("trials cost little where helpers bring a job down to %d ms", (shared) => {
  const lostWith = (stall) => (1 - sharedShare(new Governor(), { shared, stall })) * (1 / shared - 1);
  expect(lostWith(0)).toBeLessThan(0.02);
  expect(lostWith(shared / 4)).toBeLessThan(0.05);
});

test.each([0, 0.5])("helpers sleep while busy cores stall them for %d ms, and work again afterwards", (stall) => {
  const [governor, clock] = [new Governor(), { now: 0 }];
  governor.beforeJob(9, 0);
  expect(sharedShare(governor, { shared: 1.4, stall }, clock)).toBeLessThan(0.05);
  expect(sharedShare(governor, { shared: 0.5, stall: 0 }, clock)).toBeGreaterThan(0.95);
});
