import { join } from "node:path";
import { expect, test } from "vitest";
import { largest, readCsv, scratch, strandline } from "../support/index.mjs";

test("central differences on a flat bed have the eigenvalues i C cos(k π / (n + 1))", () => {
  const text =
    "{ gravity: 1, domain: { interval: [0, 40] }, nodes: { spacing: 1 }, bed: -1, time: { end: 1, step: 0.5 } }";
  const folder = scratch({ "flat.yaml": text });
  expect(strandline(folder, "spectrum", "flat.yaml", "--method", "rbf-fd:paper", "--out", "out").status).toBe(0);
  const bare = readCsv(join(folder, "out/spectrum.csv")).filter(({ hyperviscosity }) => hyperviscosity === 0);
  expect(largest(bare, ({ real }) => Math.abs(real))).toBeLessThan(1e-7);
  expect(largest(bare, ({ imaginary }) => imaginary)).toBeCloseTo(0.5 * Math.cos(Math.PI / (bare.length / 2 + 1)), 7);
});
