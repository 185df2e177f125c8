import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { largest, readCsv, scratch, strandline } from "../support/index.mjs";

test("on scattered nodes, modes grow without hyperviscosity and none does with it", () => {
  const folder = scratch();
  const words = ["spectrum", "radial-bowl", "--set", "nodes={spacing: 0.12, layout: scattered}", "--out", "out"];
  expect(strandline(folder, ...words).status).toBe(0);
  const rows = readCsv(join(folder, "out/spectrum.csv"));
  const growth = (on) => largest(rows, (row) => (row.hyperviscosity === on ? row.growth : 0));
  expect(growth(0)).toBeGreaterThan(1.01);
  expect(growth(1)).toBeLessThan(1 + 1e-9);
  expect(readFileSync(join(folder, "out/spectrum.svg"), "utf8").match(/<circle/g)).toHaveLength(rows.length);
  const conditions = readCsv(join(folder, "out/conditions.csv"));
  expect(conditions).not.toHaveLength(0);
  expect(conditions.every(({ derivative }) => derivative > 1)).toBe(true);
  expect(strandline(folder, ...words)).toMatchObject({ status: 2, stderr: expect.stringContaining("--overwrite") });
  expect(strandline(folder, ...words, "--overwrite", "--set", "method={name: rbf-fd, degree: 3}").status).toBe(0);
  expect(strandline(folder, "spectrum", "radial-bowl", "--method", "fpm").status).toBe(2);
});
