import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { signedArea } from "../../dist/cloud/geometry/polygon.js";
import { compare, exportRun } from "../../dist/index.js";
import { readJson, scratch } from "../support/index.mjs";

// A beach of 1 in 10 and 0.5 m wide, whose shore is at x = 4.03 before the source.
const beach = (source) => ({
  domain: { box: [0, 0, 6, 0.5] },
  nodes: { spacing: 0.1 },
  bed: "0.1 * (x - 4.03)",
  initial: { surface: 0 },
  source,
  time: { end: 8 },
});

/** The inundated area in a study, and the features of that kind in its run's GeoJSON. */
async function inundatedOf(spec) {
  const folder = scratch();
  writeFileSync(join(folder, "beach.json"), JSON.stringify(spec));
  const options = { methods: ["fpm"], out: join(folder, "study"), jobs: 1 };
  const [{ values, name }] = (await compare(join(folder, "beach.json"), options)).rows;
  const { files } = await exportRun(join(folder, "study", name), { format: "geojson" });
  const features = readJson(files[0]).features.filter(({ properties }) => properties.kind === "inundated");
  const rings = features.flatMap(({ geometry }) => geometry.coordinates.flat());
  return { values, rings, area: rings.reduce((sum, ring) => sum + signedArea(ring), 0) };
}

test("sea bed that a trough has bared is not inundated when the sea comes back", async () => {
  const { values, rings, area } = await inundatedOf(beach({ surface: "-0.05 * exp(-(x - 4)^2)" }));
  expect(Math.min(...rings.flat().map(([x]) => x))).toBeCloseTo(4.03, 6);
  expect(values.inundated).toBeCloseTo(area, 3);
  expect(values.inundated / (0.5 * 10 * values.runup)).toBeCloseTo(1, 0.6);
});

test("land that has subsided is inundated from its old shore on", async () => {
  const { values, rings, area } = await inundatedOf(beach({ bed: "-0.05 * min(1, max(0, x - 2))" }));
  expect(Math.min(...rings.flat().map(([x]) => x))).toBeCloseTo(4.03, 6);
  expect(values.inundated).toBeCloseTo(area, 3);
  expect(values.inundated / (0.5 * 10 * (values.runup + 0.05))).toBeCloseTo(1, 0.6);
});

test("the exact inundation does not depend on the cloud, and particles find it between the nodes", async () => {
  const inCanal = async (spacing) => {
    const options = { methods: ["pfem"], set: { "nodes.spacing": spacing }, out: scratch(), jobs: 1 };
    return (await compare("parabolic-canal", options)).rows[0].values;
  };
  const [coarse, fine] = [await inCanal(170), await inCanal(50)];
  expect(coarse.inundated - coarse.inundatedError).toBeCloseTo(fine.inundated - fine.inundatedError, 1);
  expect(Math.abs(fine.inundatedError)).toBeLessThan(0.1 * 50);
});
