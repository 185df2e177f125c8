import { expect, test } from "vitest";
import { Governor } from "../../src/kernels/governor.js";

/** The share of 40,000 jobs, four to a step, that are shared on a clock of our own. A job takes 1 ms alone. */
function sharedShare(governor, { shared, stall }, clock = { now: 0 }) {
  let count = 0;
  for (let k = 0; k < 40_000; k++) {
    governor.beforeJob(k % 4, clock.now);
    clock.now += governor.isShared ? shared : 1;
    if (!governor.isShared) continue;
    governor.noteStall(stall);
    count++;
  }
  return count / 40_000;
}

test("helpers that never stall always work, and those that stall but pay nearly always", () => {
  expect(sharedShare(new Governor(), { shared: 0.5, stall: 0 })).toBe(1);
  expect(sharedShare(new Governor(), { shared: 0.5, stall: 0.2 })).toBeGreaterThan(0.95);
});

test("helpers sleep while the cores are busy, and work again afterwards", () => {
  const [governor, clock] = [new Governor(), { now: 0 }];
  governor.beforeJob(9, 0);
  expect(sharedShare(governor, { shared: 1.4, stall: 0.5 }, clock)).toBeLessThan(0.05);
  expect(sharedShare(governor, { shared: 0.5, stall: 0 }, clock)).toBeGreaterThan(0.95);
});
