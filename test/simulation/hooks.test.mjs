import { expect, test } from "vitest";
import { openRun, parseCase, runCase } from "../../dist/index.js";
import { largest, scratch, solve, start } from "../support/index.mjs";

const TANK = {
  domain: { box: [0, 0, 4, 2] },
  nodes: { spacing: 0.2, layout: "scattered" },
  bed: "x / 5 - 0.6",
  time: { end: 0.5 },
};
const HUMP = "0.01 * exp(-(x - 1)^2)";

test.each(["fpm", "rbf-fd"])(
  "water that is changed before the first step of %s runs as if it had started so",
  async (method) => {
    const simulation = await start({ ...TANK, method });
    const given = await start({ ...TANK, method, initial: { surface: HUMP } });
    simulation.changeWater(({ depth }) => depth.set(given.water.depth));
    await Promise.all([simulation.run(), given.run()]);
    expect(largest(simulation.water.depth, (h, node) => Math.abs(h - given.water.depth[node]))).toBeLessThan(1e-7);
  },
);

test.each([{ method: "fpm" }, { method: "rbf-fd:conservative" }, { adapt: true }])(
  "with %j, water that a hook adds after each step counts as inflow, on dry land too",
  async (keys) => {
    let calls = 0;
    const onStep = (simulation) => {
      calls++;
      simulation.changeWater(({ depth }) => depth.set(depth.map((h) => h + 1e-4)));
    };
    const { steps, volume } = await runCase(await parseCase({ ...TANK, ...keys }), { out: scratch(), onStep });
    expect(calls).toBe(steps);
    expect(volume.inflow / (8e-4 * steps)).toBeCloseTo(1, 9);
    expect(volume.relativeError).toBeLessThan(1e-13);
  },
);

test("bad water is refused and changes nothing, and so is a method that cannot take any", async () => {
  const simulation = await start(TANK);
  const before = simulation.water.depth.slice();
  expect(() => simulation.changeWater(({ depth }) => depth.fill(-1, 5))).toThrow("a depth of -1");
  expect(simulation.water.depth).toEqual(before);
  const particles = await start({ ...TANK, method: "pfem" });
  expect(() => particles.changeWater(() => {})).toThrow("pfem cannot take new water");
});

test("frames in double precision hold the solver's own bits", async () => {
  const [out, spec] = [scratch(), { ...TANK, initial: { surface: HUMP }, output: { precision: "double" } }];
  await runCase(await parseCase(spec), { out });
  const [run, { water }] = [await openRun(out), await solve(spec)];
  expect([...(await run.frame(-1)).u]).toEqual([...water.u]);
  expect([...(await run.water(-1)).depth]).toEqual([...water.depth]);
});
