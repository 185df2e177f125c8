import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll } from "vitest";
import { openCrs } from "../../dist/case/crs.js";
import { fileLoader } from "../../dist/io/file-loader.js";
import { ROOT } from "./index.mjs";
import { needs } from "./needs.mjs";

const PROBE = "import importlib.util as u; assert all(map(u.find_spec, ['osgeo', 'netCDF4', 'meshio']))";

/** A Python that has GDAL, netCDF4 and meshio. Debian's may not be the first on the path. */
const PYTHON = ["/usr/bin/python3", "python3"].find((name) => spawnSync(name, ["-c", PROBE]).status === 0);
export const withGdal = needs(PYTHON, "there is no Python with GDAL, netCDF4 and meshio");

export function python(script, cwd, ...words) {
  const path = join(ROOT, "test/support", script);
  const { status, stdout, stderr } = spawnSync(PYTHON, [path, ...words], { cwd, encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  return stdout;
}

/** A folder that the script fills before the suite's tests. */
export function madeBy(script) {
  const made = {};
  beforeAll(() => {
    made.folder = mkdtempSync(join(tmpdir(), "strandline-"));
    python(script, made.folder);
  });
  afterAll(() => rmSync(made.folder, { recursive: true, force: true }));
  return made;
}

/** Calls one of the loader's functions, with systems given by name. */
export async function load(kind, folder, path, { crs, fileCrs, dimension = 2, hashes, ...options } = {}) {
  const [own, files] = await Promise.all([crs, fileCrs].map((name) => name && openCrs(name)));
  return fileLoader(folder, undefined, hashes)[kind]({ path, crs: own, fileCrs: files, ...options }, dimension);
}

/** The greatest difference of two fields over a lattice that takes in a box's sides and corners. */
export function worstGap(field, expected, [west, south, east, north]) {
  const shares = Array.from({ length: 38 }, (_, k) => k / 37);
  const places = shares.flatMap((a) => shares.map((b) => [west + a * (east - west), south + b * (north - south)]));
  return Math.max(...places.map((place) => Math.abs(field(...place) - expected(...place))));
}
