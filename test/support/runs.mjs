/** For tests that a run ends with the same files however it got there. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { filesOfRun } from "../../dist/io/folder-lock.js";
import { readJson } from "./index.mjs";

export const BAY = {
  domain: {
    polygon: [
      [0, 0],
      [6, 0],
      [6, 2.5],
      [0, 3],
    ],
  },
  nodes: { spacing: 0.15, layout: "scattered" },
  bed: "-0.5 + 0.12 * x + 0.35 * exp(-6 * ((x - 3.5)^2 + (y - 1.5)^2))",
  initial: { surface: "0.1 * exp(-3 * ((x - 1)^2 + (y - 1)^2))" },
  boundaries: { west: { type: "wave", surface: "0.08 * sin(3 * t)", until: 2 } },
  friction: { manning: 0.01 },
  time: { end: 4 },
  output: { every: 0.7, gaugeEvery: 0.1, gauges: { a: [2, 1], b: [4.3, 2] }, runup: { top: [3, 0, 6, 1] } },
};

/** Every file of a run, but for what tells how it was run. */
export function contentOf(folder) {
  const { seconds, threads, ranks, resumedFrom, ...summary } = readJson(join(folder, "summary.json"));
  const others = filesOfRun(folder).filter((name) => name !== "summary.json");
  return { summary, ...Object.fromEntries(others.map((name) => [name, readFileSync(join(folder, name), "base64")])) };
}

/** Ranks add up the inflow in an order of their own, so the summary's volumes may be given a tolerance. */
export function expectSame(folder, whole, tolerance = 0) {
  const [found, wanted] = [folder, whole].map(contentOf);
  expect({ ...found.summary, volume: 0 }).toEqual({ ...wanted.summary, volume: 0 });
  for (const [name, value] of Object.entries(wanted.summary.volume))
    expect(Math.abs(found.summary.volume[name] - value), name).toBeLessThanOrEqual(tolerance);
  expect(
    Object.keys({ ...found, ...wanted }).filter((name) => name !== "summary" && found[name] !== wanted[name]),
  ).toEqual([]);
}

/** Stops a run between two steps, once it has taken so many. */
export function stopAfter(steps) {
  let simulation;
  const signal = {
    get aborted() {
      return simulation.steps >= steps;
    },
  };
  const onFrame = (running) => {
    simulation = running;
  };
  return { signal, onFrame };
}
