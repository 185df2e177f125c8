import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect } from "vitest";
import { exportRun, parseCase, runCase } from "../../dist/index.js";
import { ROOT, scratch } from "./index.mjs";
import { needs } from "./needs.mjs";

export const FIXTURE = join(ROOT, "test/fixtures/format-1/run");

const reader = join(ROOT, "test/support/read-back.py");
const python = ["/usr/bin/python3", "python3"].find((command) => spawnSync(command, [reader]).status === 0);

export const withReaders = needs(python, "there is no Python with GDAL, netCDF4 and meshio");

/** What other programs find in these files. */
export function readBack(...paths) {
  return JSON.parse(execFileSync(python, [reader, ...paths], { maxBuffer: 2 ** 28 }));
}

/** The main file of each of these formats. */
export async function mainFiles(run, formats, options) {
  const exported = await Promise.all(formats.map((format) => exportRun(run, { format, ...options })));
  return exported.map(({ files }) => files[0]);
}

export async function stored(spec) {
  const out = scratch();
  await runCase(await parseCase(spec), { out, threads: 1 });
  return out;
}

export function pixelsOf({ transform: [west, width, , north, , height], rows }) {
  return rows.flatMap((values, row) =>
    values.map((value, column) => ({ x: west + (column + 0.5) * width, y: north + (row + 0.5) * height, value })),
  );
}

export function expectNear(found, wanted, tolerance) {
  expect(found.length).toBe(wanted.length);
  expect(found.length).toBeGreaterThan(0);
  const misses = [...found].map((value, i) => [i, value, wanted[i]]);
  expect(misses.filter(([, a, b]) => a === null || !(Math.abs(a - b) <= tolerance)).slice(0, 3)).toEqual([]);
}
