import { truncateSync } from "node:fs";
import { join } from "node:path";
import Delaunator from "delaunator";
import { expect, test } from "vitest";
import { cellLocator, interpolate } from "../../dist/cloud/topology/mesh.js";
import { loadCase } from "../../dist/index.js";
import { load, worstGap } from "../support/gis.mjs";
import { scratch } from "../support/index.mjs";

const read = (kind, content, options) => load(kind, scratch({ in: content }), "in", options);
const plane = (x, y) => x + 2 * y;
const table = (rows, separator = " ") => rows.map((row) => row.join(separator)).join("\n");
const POINTS = [1, 3].flatMap((y) => [1, 3, 5].map((x) => [x, y, plane(x, y)]));
const NORTH_FIRST = "7 9 11\n3 5 7\n";

test.each([
  ["GeoClaw's header", `3 ncols\n2 nrows\n1 xll\n1 yll\n2 cellsize\n999999 nodata_value\n${NORTH_FIRST}`],
  ["GeoClaw's header by corner", `3 mx\n2 my\n0 xllcorner\n0 yllcorner\n2 2 cellsize\n${NORTH_FIRST}`],
  [
    "ESRI with decimal commas",
    `ncols 3\nnrows 2\nxllcorner 0,0\nyllcorner 0,0\ncellsize 2,0\n${NORTH_FIRST.replaceAll(" ", ",0 ")}`,
  ],
  ["UTF-16 with no mark", Buffer.from(table(POINTS), "utf16le")],
  [
    "latitude first",
    `Lat,Lon,Elevation (m)\n${table(
      POINTS.map(([x, y, z]) => [y, x, z]),
      ",",
    )}`,
  ],
  [
    "numbered points",
    `Point ID\tEasting_m\tNorthing_m\tDepth\n${table(
      POINTS.map((row, k) => [k, ...row]),
      "\t",
    )}`,
  ],
  [
    "labelled points",
    `Survey\nName,X,Y,Date,Z\n${table(
      POINTS.map(([x, y, z], k) => [`"P, ${k}"`, x, y, "1/2/2024", z]),
      ",",
    )}`,
  ],
])("a plane samples exactly from %s", async (_, content) => {
  expect(worstGap(await read("field", content), plane, [0, 0, 6, 4])).toBeLessThan(1e-12);
});

const timed = [10, 20].flatMap((t) => POINTS.map(([x, y, z]) => [t, x, y, (z * t) / 10]));
test.each([
  ["dtopo 3", `3 mx\n2 my\n2 mt\n1 xlower\n1 ylower\n10 t0\n2 dx\n2 dy\n10 dt\n${NORTH_FIRST}14 18 22\n6 10 14\n`],
  ["dtopo 1", table(timed)],
  ["a table with time last", `x y z time\n${table(timed.map(([t, ...rest]) => [...rest, t]).reverse())}`],
  ["XYT", `3 2 2\n1 3 5\n1 3\n10 20\n${timed.map((row) => row[3]).join("\n")}`],
])("a motion from %s is 0 outside and before, then linear, then held", async (_, content) => {
  const motion = await read("motion", content);
  expect(motion.knots).toEqual([10, 20]);
  expect([9, 10, 15, 99].map((t) => motion(2, 1.5, t))).toEqual([0, 5, 7.5, 10]);
  expect(motion(7, 2, 15)).toBe(0);
});

test("a plain raster is a motion at t = 0, and a line has its own", async () => {
  const still = await read("motion", table(POINTS));
  expect([still.knots, still(2, 1.5, 0)]).toEqual([[0], 5]);
  const line = await read("motion", "0 0 0\n0 4 0\n2 0 0\n2 4 8\n", { dimension: 1 });
  expect([line(1, 0, 1), line(5, 0, 1)]).toEqual([1, 0]);
});

test("along a line, a patch ends with its file and a gap can be filled", async () => {
  const patch = await read("patch", "0 0\n1 NaN\n2 4\n", { dimension: 1, fill: true });
  expect([patch(1), patch(3)]).toEqual([2, Number.NaN]);
});

test("columns come by their names in lower case", async () => {
  expect(await read("columns", "Model 1\nLon;Depth (km)\n1,5;2\n")).toEqual({
    lon: { values: [1.5] },
    depth: { values: [2], unit: "km" },
  });
  await expect(read("columns", "1 2\n")).rejects.toThrow("needs a header");
});

test("scattered points give what a search of their triangles gives, inside and out", async () => {
  const rows = Array.from({ length: 500 }, (_, k) => [(k * k * 0.618034) % 9, (k * 0.754877) % 5, Math.sin(k)]);
  const [x, y, z] = [0, 1, 2].map((k) => Float64Array.from(rows, (row) => row[k]));
  const locate = cellLocator({ dimension: 2, count: 500, x, y, cells: Delaunator.from(rows).triangles });
  const patch = await read("patch", table(rows));
  const expected = (...place) => (locate(...place) ? interpolate(locate(...place), z) : 99);
  expect(
    worstGap((...place) => (Number.isNaN(patch(...place)) ? 99 : patch(...place)), expected, [-0.1, -0.1, 9.1, 5.1]),
  ).toBeLessThan(1e-11);
});

test("points on both sides of 180° are joined there", async () => {
  const bed = await read("field", "lon lat z\n179 0 1\n-179 0 3\n179 1 1\n-179 2 3\n", {
    crs: "4326",
    region: [179, 0, 181, 1],
  });
  expect(bed(180, 0.5)).toBeCloseTo(2, 12);
});

/** Cells of 1 by 1 from a corner. */
const esri = (x, y, rows) =>
  `ncols ${rows[0].length}\nnrows ${rows.length}\nxllcorner ${x}\nyllcorner ${y}\ncellsize 1\n${table(rows)}`;
const flat = (size, value) =>
  Array.from({ length: size }, (_, j) => Array.from({ length: size }, (_, i) => value(i, j)));
const FILES = {
  holed: esri(
    0,
    0,
    flat(10, (i, j) => ([4, 5].includes(i) && [4, 5].includes(j) ? -9999 : -5)),
  ),
  cover: esri(
    4,
    4,
    flat(2, () => 2),
  ),
  aside: esri(
    40,
    4,
    flat(2, () => 2),
  ),
};
function caseWith(keys) {
  const text = JSON.stringify({ domain: { box: [0, 0, 10, 10] }, nodes: { spacing: 10 }, time: { end: 1 }, ...keys });
  return loadCase(join(scratch({ ...FILES, "case.json": text }), "case.json"));
}

test("a hole that the nodes miss is an error, unless the domain or a later layer leaves it out", async () => {
  await expect(caseWith({ bed: { file: "holed" } })).rejects.toThrow(/bed: .*holed has no data at \(4.5, 4.5\)/);
  await expect(caseWith({ bed: [{ file: "holed" }, { file: "aside" }] })).rejects.toThrow("no data at");
  await expect(caseWith({ bed: { file: "holed" }, domain: { box: [0, 0, 4.2, 10] } })).rejects.toThrow("no data at");
  const island = [
    [4, 4],
    [6, 4],
    [6, 6],
    [4, 6],
  ];
  const around = await caseWith({ bed: { file: "holed" }, domain: { box: [0, 0, 10, 10], holes: [island] } });
  expect(around.problem.bed(4, 5)).toBe(-5);
  const { problem, warnings } = await caseWith({ bed: [{ file: "holed" }, { file: "cover", positive: "down" }] });
  expect([problem.bed(5, 5), problem.bed(3.9, 5), warnings]).toEqual([-2, -5, []]);
});

test("a layer that misses the domain is warned of", async () => {
  const { warnings } = await caseWith({ bed: [-1, { file: "aside" }] });
  expect(warnings).toEqual([expect.stringMatching(/bed.1: .*aside has next to nothing in the domain/)]);
});

test.each([
  ["PK\x03\x04", "unpack it"],
  ["\n".repeat(1e7 + 1), "10 million lines"],
  ["DSAA\n3 2\n1 5\n1 3\n3 11\n3 5 7\n", "3 by 2 values, but there are 3"],
])("%#: a file that cannot serve is refused with the cause", async (content, message) => {
  await expect(read("field", content)).rejects.toThrow(message);
});

test("text too large to hold is refused unread", async () => {
  const folder = scratch({ in: "1 2 3\n" });
  truncateSync(join(folder, "in"), 6e8);
  await expect(load("field", folder, "in")).rejects.toThrow("500 MB is the most");
});

test.each([
  ["x,y,Depth (ft)", "values in ft"],
  ["x,y,depth_ft", "values in ft"],
  ["lon,lat,z", "the case has no crs"],
])("a table headed %s is warned of", async (header, words) => {
  const warnings = [];
  const options = { positive: "down", region: [1, 1, 5, 3], warn: (text) => warnings.push(text) };
  await read("field", `${header}\n${table(POINTS, ",")}`, options);
  expect(warnings).toEqual([expect.stringContaining(words)]);
});
