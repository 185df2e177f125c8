import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { createDomain } from "../../dist/cloud/geometry/domain.js";
import { load, madeBy, withGdal } from "../support/gis.mjs";
import { scratch } from "../support/index.mjs";

const read = (kind, content, options) =>
  load(kind, scratch({ in: typeof content === "string" ? content : JSON.stringify(content) }), "in", options);
const feature = (type, coordinates, Name) => ({
  type: "Feature",
  properties: { Name },
  geometry: { type, coordinates },
});
const collection = (...features) => ({ type: "FeatureCollection", features });
const ring = (x0, y0, x1, y1) => [
  [x0, y0],
  [x1, y0],
  [x1, y1],
  [x0, y1],
  [x0, y0],
];
const BAY = feature("MultiPolygon", [[ring(0, 0, 4, 3), ring(1, 1, 2, 2)]]);
const line = (name, ...vertices) => feature("LineString", vertices, name);

function expectBay(shape) {
  const { measure, outline } = createDomain(shape);
  const lengths = {};
  for (const { name, ax, ay, bx, by } of outline.edges)
    lengths[name] = (lengths[name] ?? 0) + Math.hypot(bx - ax, by - ay);
  expect([measure, shape.polygon.length]).toEqual([11, 5]);
  expect(lengths).toEqual({ sea: 3, river: 2, south: 2, east: 3, north: 4, hole1: 4 });
}

test("GeoJSON gives a polygon with its holes, and lines name its edges or parts of them", async () => {
  expectBay(await read("shape", collection(line("sea", [0, 3], [0, 1], [0, 0]), BAY, line("river", [2, 0], [4, 0]))));
});

test("nodes come from GeoJSON's points, and a table in degrees is taken into the case's system", async () => {
  const points = collection(feature("Point", [1, 2, 9]), feature("MultiPoint", [[3, 4]]));
  expect((await read("points", points)).flat()).toEqual([1, 2, 3, 4]);
  const [[x, y]] = await read("points", "lat,lon\n0,141\n", { crs: "32654" });
  expect(Math.hypot(x - 5e5, y)).toBeLessThan(1e-6);
});

test.each([
  [collection(BAY, BAY), "one polygon"],
  [collection(BAY, line("pier", [3, 1], [3, 2])), "pier, from (3, 1), follows no edge"],
  [collection(BAY, line("a", [0, 0], [4, 0]), line("b", [0, 0], [4, 0])), "both a and b"],
  [
    collection(
      feature("Polygon", [
        [
          [0, 0],
          [1, "a"],
          [1, 1],
        ],
      ]),
    ),
    "features.0.geometry.coordinates.0.1.1",
  ],
  [feature("Polygon", [ring(5e5, 42e5, 6e5, 43e5)]), "with a crs member"],
  ['{"type": ', "is not JSON"],
])("%#: faulty GeoJSON is refused with the cause", async (content, message) => {
  await expect(read("shape", content, { crs: "32654" })).rejects.toThrow(message);
});

withGdal.suite("files from meshio and GDAL", () => {
  const made = madeBy("make-shapes.py");

  test.each(["triangles", "quadrangles"])("a Gmsh mesh of %s gives its outline and its nodes", async (path) => {
    expectBay(await load("shape", made.folder, path));
    expect(new Set((await load("points", made.folder, path)).map(String)).size).toBe(20);
    const text = readFileSync(join(made.folder, path), "utf8");
    await expect(read("shape", text.slice(0, text.indexOf("$EndElements") - 40))).rejects.toThrow(/line \d+|cut short/);
  });

  test("a binary mesh is refused by name", async () => {
    await expect(load("shape", made.folder, "binary")).rejects.toThrow("save it as ASCII");
  });

  test.each(["degrees", "mercator"])("GeoJSON in %s is taken into the case's system", async (path) => {
    const { bounds } = createDomain(await load("shape", made.folder, path, { crs: "32654" }));
    for (const [k, bound] of [5e5, 42e5, 51e4, 421e4].entries()) expect(bounds[k]).toBeCloseTo(bound, 4);
  });
});
