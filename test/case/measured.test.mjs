import { join } from "node:path";
import { expect, test } from "vitest";
import { loadCase, openRun, parseCase, runCase } from "../../dist/index.js";
import { scratch } from "../support/index.mjs";
import { withData } from "../support/needs.mjs";

const withRecords = (measured) =>
  loadCase("dam-break", { set: { "output.gauges": { a: 900 }, measured }, data: scratch() });

test("a record is sorted, scaled, shifted and zeroed, and reaches the run folder", async () => {
  const folder = scratch({ "a.csv": "time,other,level\n13,0,50\n10,0,9\n12,0,NaN\n11,0,11\n" });
  const record = { file: join(folder, "a.csv"), column: "level", scale: 0.5, shift: -10, stillUntil: 11 };
  await runCase(await withRecords({ gauges: { a: record }, runup: 2 }), { out: join(folder, "run") });
  expect(await (await openRun(join(folder, "run"))).measured()).toMatchObject({
    gauges: { a: { at: [0, 1, 3], surface: [-0.5, 0.5, 20] } },
    runup: [2],
  });
});

test("published records may be missing, one's own may not, and a stray name is told", async () => {
  const { measured, warnings } = await withRecords({ gauges: { a: { data: "lab.txt" }, b: { data: "lab.txt" } } });
  expect([measured.gauges, warnings]).toEqual([
    {},
    [expect.stringMatching("names b,"), expect.stringMatching("lab.txt")],
  ]);
  await expect(withRecords({ gauges: { a: { file: "lab.txt" } } })).rejects.toThrow("measured.gauges.a: lab.txt");
  const plane = { domain: { box: [0, 0, 1, 1] }, nodes: { spacing: 1 }, bed: 0, time: { end: 1 } };
  await expect(parseCase({ ...plane, measured: { profiles: [{ time: 1, data: "a" }] } })).rejects.toThrow("interval");
});

withData("Monai's records have the peaks that their publisher gives", async () => {
  const { gauges } = (await loadCase("monai")).measured;
  const peaks = Object.values(gauges).map(({ at, surface }) => Math.max(...surface.filter((_, k) => at[k] <= 25)));
  expect(peaks).toEqual([0.03694, 0.03895, 0.04535].map((peak) => expect.closeTo(peak, 6)));
});
