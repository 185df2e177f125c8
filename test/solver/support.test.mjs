import { expect, test } from "vitest";
import { caseSchema } from "../../dist/case/schema.js";
import { methodNames, parseCase, Simulation } from "../../dist/index.js";

const LINE = { domain: { interval: [0, 6] }, nodes: { spacing: 0.2 }, bed: "0.12 * x - 0.5", time: { end: 1 } };

const own = (declared) => ({
  name: "own",
  defaultCfl: 1,
  bytesPerNode: 100,
  maxNodes: 1e6,
  check() {},
  create: ({ start }) => ({ water: start, geometryVersion: 0, inflow: 0, threads: 1, dispose() {} }),
  ...declared,
});

const withKeys = (description, keys) => ({ ...description, resolved: { ...description.resolved, ...keys } });

test.each([
  ["tide", { tide: 1 }],
  ["time.warp", { time: { end: 1, warp: true } }],
  ["friction.cubic", { friction: { cubic: 2 } }],
  ["boundaries.west.sponge", { boundaries: { west: { type: "open", sponge: 3 } } }],
])("a key %s, were the schema to gain it, is refused by every method that has not declared it", async (path, keys) => {
  for (const method of methodNames) {
    const description = withKeys(await parseCase({ ...LINE, method }), keys);
    expect(() => new Simulation(description)).toThrow(`${path}: ${method.split(":")[0]} does not support it`);
  }
  const description = withKeys(await parseCase(LINE), keys);
  expect(() => new Simulation(description, { method: own() })).toThrow(`${path}: own does not support it`);
  const supports = ["boundaries.wall", path.replace(".west", "")];
  expect(new Simulation(description, { method: own({ supports }) }).time).toBe(0);
});

test("a method that declares nothing is given every released key", async () => {
  const description = await parseCase({
    ...LINE,
    domain: { box: [0, 0, 6, 2] },
    boundaries: {
      west: { type: "level", surface: 0, until: 1 },
      east: { type: "wall", slip: false },
      default: "periodic",
    },
    friction: { chezy: 40 },
    coriolis: 1e-3,
    viscosity: 1e-3,
    wind: { velocity: [1, 0], drag: 1e-3 },
    adapt: true,
    output: { fields: ["shore"], every: 1, checkpointEvery: 1, arrivalHeight: 0.1 },
  });
  expect(new Simulation(description, { method: own() }).time).toBe(0);
  expect(() => new Simulation(description, { method: own({ supports: [] }) })).toThrow(
    "coriolis: own does not support it; use fpm or rbf-fd or pfem",
  );
});

test("fpm declares every key of the schema", async () => {
  const description = await parseCase(LINE);
  const keys = Object.fromEntries(Object.keys(caseSchema.shape).map((key) => [key, description.resolved[key] ?? {}]));
  expect(new Simulation(withKeys(description, keys), { threads: 1 }).time).toBe(0);
});

test("a key whose value asks for nothing is not refused", async () => {
  expect(new Simulation(await parseCase({ ...LINE, method: "pfem", viscosity: 0, adapt: false })).time).toBe(0);
});
