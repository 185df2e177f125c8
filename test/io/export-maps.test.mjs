import { join } from "node:path";
import proj4 from "proj4";
import { expect, test } from "vitest";
import { wetArea } from "../../dist/analysis/budgets.js";
import { signedArea } from "../../dist/cloud/geometry/polygon.js";
import { exportRun, openRun } from "../../dist/index.js";
import { expectNear, FIXTURE, mainFiles, pixelsOf, readBack, stored, withReaders } from "../support/exports.mjs";
import { readCsv, scratch } from "../support/index.mjs";

const lake = { nodes: { spacing: 0.2 }, initial: { surface: 0.25 }, time: { end: 0.05 } };
const valuesOf = (pixels) => pixels.map(({ value }) => value);

withReaders("a still lake's maps are level up to the shore, and empty on land and outside the domain", async () => {
  const bed = (x, y) => 0.3 * x + 0.2 * y - 0.9;
  const hole = [
    [1, 1],
    [2, 1],
    [2, 2],
    [1, 2],
  ];
  const spec = { ...lake, domain: { box: [0, 0, 4, 3], holes: [hole] }, bed: "0.3 * x + 0.2 * y - 0.9" };
  const runs = await Promise.all(["fpm", "pfem"].map((method) => stored({ ...spec, method })));
  for (const run of runs) {
    const { files } = await exportRun(run, { format: "geotiff" });
    const [features, ...maps] = readBack(...(await mainFiles(run, ["geojson"])), ...files);
    expect(maps[0]).toMatchObject({ transform: [0, 0.05, 0, 3, 0, -0.05], epsg: null, title: "greatest depth" });
    const [depth, surface, speed, arrival] = maps.map(pixelsOf);
    const isInHole = ({ x, y }) => Math.max(Math.abs(x - 1.5), Math.abs(y - 1.5)) < 0.5;
    const isWet = (pixel) => !isInHole(pixel) && bed(pixel.x, pixel.y) < 0.249;
    const isDry = (pixel) => isInHole(pixel) || bed(pixel.x, pixel.y) > 0.251;
    const wanted = depth.filter(isWet).map(({ x, y }) => 0.25 - bed(x, y));
    expectNear(valuesOf(depth.filter(isWet)), wanted, 1e-6);
    expectNear(valuesOf(surface.filter(isWet)), wanted.slice().fill(0.25), 1e-6);
    expect(new Set(valuesOf([...[depth, surface, speed].flat().filter(isDry), ...arrival]))).toEqual(new Set([null]));
    expect(features.map(({ kind }) => kind)).toEqual(["ever_wet"]);
    expect(features[0].area).toBeCloseTo(3 * (0.85 / 0.3) - 1, 4);
  }
});

withReaders("speeds and arrival times in a map are those of the wet nodes", async () => {
  const out = scratch();
  await mainFiles(FIXTURE, ["geotiff", "csv"], { out });
  const nodes = readCsv(join(out, "maxima.csv")).filter((node) => node.max_depth > 0);
  const shore = nodes.reduce((a, b) => (b.x > a.x ? b : a));
  const [speed, arrival] = readBack(join(out, "max_speed.tif"), join(out, "arrival.tif")).map(pixelsOf);
  const beyond = valuesOf(speed.filter(({ x, value }) => x > shore.x && value !== null));
  expectNear(beyond, beyond.slice().fill(shore.max_speed), 1e-7);
  expect(new Set(valuesOf(arrival.filter(({ x }) => x > 0.5 && x < 1)))).toEqual(new Set([1]));
});

withReaders("a flood over rough ground gives valid polygons with holes, of the area that it covered", async () => {
  const folder = await stored({
    domain: { box: [0, 0, 4, 3] },
    nodes: { spacing: 0.08, layout: "scattered" },
    // The flood surrounds a peak on a low island, which leaves a hole in both kinds of polygon.
    bed: "max(0.1 * sin(6 * x + 2 * sin(3 * y)) * cos(7 * y) + 0.03 * (x - 2), hypot(x - 1.5, y - 1.5) < 0.1 ? 1 : 0.03 - 0.1 * hypot(x - 1.5, y - 1.5))",
    initial: { surface: "x < 1 ? 0.15 : 0" },
    time: { end: 1.5 },
    output: { every: 0.5 },
  });
  const [features] = readBack(...(await mainFiles(folder, ["geojson"], { out: join(folder, "all.geojson") })));
  const [everWet, inundated, ...shorelines] = features;
  expect(features.filter(({ isValid }) => !isValid)).toEqual([]);
  expect([everWet.kind, inundated.kind]).toEqual(["ever_wet", "inundated"]);
  expect(shorelines.map(({ time }) => time)).toEqual([0, 0.5, 1, 1.5]);

  const run = await openRun(folder);
  const [start, { depth }] = [await run.water(0), await run.maxima()];
  const [before, after] = [start, { ...start, depth }].map((water) => wetArea(water, run.wetDepth));
  expect(everWet.area / after).toBeCloseTo(1, 2);
  expect(inundated.area / (after - before)).toBeCloseTo(1, 1);
  for (const { coordinates } of [everWet, inundated]) {
    expect(coordinates.some((rings) => rings.length > 1)).toBe(true);
    expect(coordinates.every((rings) => rings.every((ring, k) => signedArea(ring) > 0 === (k === 0)))).toBe(true);
  }
});

withReaders("a case across 180° keeps its longitudes and axes, and its GeoJSON is cut there", async () => {
  const run = await stored({
    crs: "EPSG:4326",
    domain: { box: [177, -61, -175, -59] },
    nodes: { spacing: 15000 },
    bed: "-100 * (y + 60.2) + 2 * (x - 180)",
    initial: { surface: 0, u: 1, v: 0.5 },
    time: { end: 1 },
  });
  const [csv, ...others] = await mainFiles(run, ["csv", "geotiff", "netcdf", "geojson"]);
  const [map, ugrid, [everWet], [shoreline]] = readBack(...others, join(run, "export/shorelines.geojson"));
  const depthAt = ({ x, y }) => 100 * (y + 60.2) - 2 * (x - 180);

  expect(map.epsg).toBe("4326");
  const sea = pixelsOf(map).filter(({ x, y }) => x > 177.1 && x < 184.9 && y > -60 && y < -59.1);
  expectNear(valuesOf(sea), sea.map(depthAt), 0.1);

  expect([ugrid.mesh.node_coordinates, ugrid.longitude.grid_mapping]).toEqual(["longitude latitude", "crs"]);
  expect(ugrid.crs.epsg).toBe("4326");
  const rows = readCsv(csv).filter(({ time }) => time === 0);
  expect(rows.map((row) => [row.x, row.longitude])).toEqual(
    ugrid.x.values.map((x, i) => [x, ugrid.longitude.values[i]]),
  );
  const isOffshore = ({ longitude, latitude }) => Math.abs(longitude - 181) < 3.9 && Math.abs(latitude + 59.5) < 0.45;
  const wet = rows.flatMap((row, i) => (isOffshore(row) ? [{ ...row, i }] : []));
  const found = wet.flatMap(({ u_east, v_north, i }) => [u_east, v_north, ugrid.u.values[0][i], ugrid.v.values[0][i]]);
  expectNear(
    found,
    wet.flatMap(() => [1, 0.5, 1, 0.5]),
    1e-4,
  );

  expect([everWet.isValid, everWet.coordinates.length, shoreline.coordinates.length]).toEqual([true, 2, 2]);
  expect(everWet.area).toBeCloseTo(8 * 1.18, 1);
  for (const points of [everWet.coordinates.flat(2), shoreline.coordinates.flat()]) {
    const longitudes = points.map(([longitude]) => longitude);
    expect([Math.min(...longitudes), Math.max(...longitudes)]).toEqual([-180, 180]);
  }
  const depths = shoreline.coordinates.flat().map(([x, y]) => depthAt({ x: (x + 360) % 360, y }));
  expectNear(depths, depths.slice().fill(0), 0.1);
});

withReaders("a projected case's maps are in its own system, with a code or without", async () => {
  const systems = ["EPSG:32633", "+proj=tmerc +lat_0=0 +lon_0=14.5 +x_0=500000 +datum=WGS84 +units=us-ft"];
  const paths = [];
  const domain = { box: [500000, 6000000, 500040, 6000030] };
  for (const crs of systems) {
    const run = await stored({ ...lake, crs, domain, nodes: { spacing: 2 }, bed: "-1 - (x - 500000) / 40" });
    paths.push(...(await mainFiles(run, ["geotiff", "geojson"])));
  }
  const [utm, [wet], feet] = readBack(...paths);
  expect([utm.epsg, feet.proj]).toEqual(["32633", expect.stringMatching(/tmerc.*lon_0=14\.5.*us-ft/)]);
  for (const map of [utm, feet]) {
    const inside = pixelsOf(map).filter(({ value }) => value !== null);
    expectNear(
      valuesOf(inside),
      inside.map(({ x }) => 1.25 + (x - 500000) / 40),
      1e-5,
    );
  }
  expect(utm.transform[1]).toBe(0.5);
  expect(feet.transform[1]).toBeCloseTo(0.5 / 0.3048, 2);
  const corner = proj4("+proj=utm +zone=33 +datum=WGS84", "WGS84", [500000, 6000000]);
  expect(Math.min(...wet.coordinates[0][0].map(([x, y]) => Math.hypot(x - corner[0], y - corner[1])))).toBeLessThan(
    1e-9,
  );
});

test("GeoJSON refuses a domain around a pole", async () => {
  const crs = "+proj=stere +lat_0=90 +lon_0=0 +datum=WGS84 +units=m";
  const run = await stored({ ...lake, crs, domain: { box: [-1, -1, 1.3, 1.2] }, bed: -1 });
  await expect(exportRun(run, { format: "geojson" })).rejects.toThrow("around a pole");
});
