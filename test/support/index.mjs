import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "csv-parse/sync";
import { onTestFinished } from "vitest";
// Runs use the built package: it is what users get, and the test runner's module wrapping would slow the time loop.
import { loadCase, parseCase, Simulation } from "../../dist/index.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const COMMAND = join(ROOT, "dist/cli/main.js");
export const DATA = process.env.STRANDLINE_DATA;
export const SEEDED = { seed: 20260101 };

/** A folder with the given files in it, removed when the test ends. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "strandline-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

export function strandline(cwd, ...words) {
  const env = { ...process.env, STRANDLINE_DATA: "" };
  return spawnSync(process.execPath, [COMMAND, ...words], { cwd, env, encoding: "utf8", timeout: 250_000 });
}

export const readCsv = (path) => parse(readFileSync(path), { columns: true, cast: true });
export const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

export async function start(spec, options = { threads: 1 }) {
  const simulation = new Simulation(await parseCase(spec), options);
  onTestFinished(() => simulation.dispose());
  return simulation;
}

export async function solve(spec, options) {
  const simulation = await start(spec, options);
  await simulation.run();
  return simulation;
}

export async function solveBuiltin(name, set, hooks) {
  const simulation = new Simulation(await loadCase(name, { set }), { threads: 1 });
  await simulation.run(hooks);
  return simulation;
}

export function takeSteps(simulation, count) {
  for (let k = 0; k < count; k++) simulation.step();
}

export const largest = (values, measure = Math.abs) => values.reduce((most, v, i) => Math.max(most, measure(v, i)), 0);
export const sum = (values, measure = (v) => v) => values.reduce((total, v, i) => total + measure(v, i), 0);

/** The largest |surface − expected(x, y)| over the wet nodes. */
export function surfaceError({ water: { mesh, bed, depth } }, expected) {
  return largest(depth, (h, i) => (h > 0 ? Math.abs(bed[i] + h - expected(mesh.x[i], mesh.y[i])) : 0));
}

export const topSpeed = ({ water: { u, v } }) => largest(u, (_, i) => Math.hypot(u[i], v[i]));
