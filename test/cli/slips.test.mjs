// What a newcomer is told after an ordinary slip.
import { execFile } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { compare, createCloud, InputError, loadCase, parseCase, runCase, Simulation } from "../../dist/index.js";
import { COMMAND, readJson, scratch, strandline } from "../support/index.mjs";
import { withData } from "../support/needs.mjs";

const BAY = `constants: { height: 0.1 }
domain: { box: [0, 0, 10, 4] }
nodes: { spacing: 0.5 + x / 20 }
bed: x / 5 - 1
boundaries: { west: { type: wave, surface: height * sin(t) } }
time: { end: 1 }
output: { gauges: { land: [9, 2] } }
`;

const launch = (cwd, words, env) =>
  promisify(execFile)(process.execPath, [COMMAND, ...words], { cwd, env: { ...process.env, ...env } });

test("runs that start together each get a folder", async () => {
  const folder = scratch({ "bay.yaml": BAY });
  const heights = [0.1, 0.2, 0.3];
  const fine = ["--set", "nodes.spacing=0.05", "--set", "time.end=0.02", "--threads", "1"];
  await Promise.all(heights.map((h) => launch(folder, ["run", "bay.yaml", ...fine, "--set", `constants.height=${h}`])));
  const heightIn = (name) => readJson(join(folder, "runs", name, "summary.json")).case.constants.height;
  expect(readdirSync(join(folder, "runs")).map(heightIn).sort()).toEqual(heights);
  expect(strandline(folder, "view", "runs").stderr).toContain("name some of its runs: runs/bay runs/bay-2");
});

test("a run says what it doubts", async () => {
  const words = ["run", "bay.yaml", "--set", "bed=1 - x / 6", "--set", "output.gauges.land=[1, 2]"];
  const { stderr } = await launch(scratch({ "bay.yaml": BAY }), words, { PMI_SIZE: "2", PMI_RANK: "0" });
  for (const doubt of ["add --mpi", "the wave at west starts on dry land", "dry throughout"])
    expect(stderr).toContain(doubt);
});

test("a sweep over a misspelt constant says so, once", () => {
  const { stderr } = strandline(scratch({ "bay.yaml": BAY }), "sweep", "bay.yaml", "--vary", "constants.heigth=1,2");
  expect(stderr.split('constants.heigth is used nowhere; did you mean "height"?')).toHaveLength(2);
  expect(stderr).toContain("There is no reference");
});

test("a graded case that is asked for a grid takes its finest spacing", async () => {
  const { nodes, warnings } = await parseCase(BAY, { set: { "nodes.layout": "grid", "constants.height": 1 } });
  expect(nodes.spacing).toBeCloseTo(0.5, 2);
  expect(warnings).toEqual([expect.stringContaining("finest")]);
});

withData.each([{ "nodes.layout": "grid" }, { "nodes.jitter": 0.1 }])("monai with %j is at 0.015 m", async (set) => {
  expect((await loadCase("monai", { set })).nodes.spacing).toBe(0.015);
});

test.each([
  ['did you mean ".*bay.yaml"', () => loadCase(join(scratch({ "bay.yaml": BAY }), "bay"))],
  ["comma needs quotes", () => parseCase(`${BAY}initial: { surface: max(0, x) }`)],
  ["friction.manning", () => parseCase(BAY, { set: { friction: 0.03 } })],
  ['set: { method: "pfem" }', (bay) => new Simulation(bay, { method: "pfem" })],
  ["has no bytesPerNode, maxNodes, check$", (bay) => new Simulation(bay, { method: { create() {} } })],
  ["needs a folder", (bay) => runCase(bay)],
  ["path of a case file", (bay) => compare(bay, { out: scratch() })],
  ["needs a spacing", () => createCloud({ box: [0, 0, 1, 1] })],
])("the library says: %s", async (message, slip) => {
  const error = await parseCase(BAY)
    .then(slip)
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(new RegExp(message));
});
