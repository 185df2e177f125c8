import { appendFileSync, cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { exportRun, InputError, openRun, shorelineOf } from "../../dist/index.js";
import { expectNear, FIXTURE, mainFiles, readBack, stored, withReaders } from "../support/exports.mjs";
import { readCsv, readJson, scratch, strandline } from "../support/index.mjs";

function copyOfFixture() {
  const run = join(scratch(), "run");
  cpSync(FIXTURE, run, { recursive: true });
  return run;
}

function rewrite(path, change) {
  const content = readJson(path);
  change(content);
  writeFileSync(path, JSON.stringify(content));
}

const refusal = (words) => expect.objectContaining({ name: InputError.name, message: expect.stringContaining(words) });

withReaders("the first format's run comes back from VTU, NetCDF and CSV as it was stored", async () => {
  const out = scratch();
  const [pvd, nc, csv] = await mainFiles(FIXTURE, ["vtu", "netcdf", "csv"], { out });
  const [grids, peaks, ugrid] = readBack(pvd, join(out, "maxima.vtu"), nc);
  const run = await openRun(FIXTURE);
  expect([grids.map(({ time }) => time), ugrid.time.values]).toEqual([run.times, run.times]);
  for (const [k, grid] of grids.entries()) {
    const frame = await run.frame(k);
    const rows = readCsv(csv).filter(({ time }) => time === run.times[k]);
    const [u, v, x, y] = [grid.velocity, grid.points].flatMap((triples) => [0, 1].map((n) => triples.map((t) => t[n])));
    for (const [name, values] of Object.entries({ depth: grid.depth, surface: grid.surface, u, v, x, y })) {
      const inNetcdf = ugrid[name].values;
      for (const found of [values, inNetcdf[k].length ? inNetcdf[k] : inNetcdf, rows.map((row) => row[name])])
        expectNear(found, frame[name], 1e-7);
    }
    expect([grid.cells.flat(), ugrid.face_nodes.values.flat()]).toEqual([[...frame.cells], [...frame.cells]]);
  }
  expect(ugrid.mesh).toMatchObject({ cf_role: "mesh_topology", node_coordinates: "x y", topology_dimension: "2" });

  const maxima = await run.maxima();
  const table = readCsv(join(out, "maxima.csv"));
  for (const name of ["depth", "surface", "speed"]) {
    const [key, wanted] = [`max_${name}`, Array.from(maxima[name], (value) => (Number.isNaN(value) ? null : value))];
    const column = table.map((row) => (row[key] === "" ? null : row[key]));
    expect([peaks[key], ugrid[key].values, column]).toEqual([wanted, wanted, wanted]);
  }
  const [shore, original] = [join(out, "shorelines.csv"), join(FIXTURE, "shoreline.csv")].map((path) =>
    readCsv(path).flatMap(Object.values),
  );
  // The export locates the shorelines anew, which may be more exact than the locator that stored them.
  expectNear(shore, original, 0.005);
  const located = [];
  for (const [k, time] of run.times.entries())
    for (const { x, y, z } of shorelineOf(await run.water(k), run.wetDepth)[0]) located.push(time, 0, x, y, z);
  expectNear(shore, located, 1e-6);
});

test("arrival times are the stored ones, or else those of the frames", async () => {
  const run = copyOfFixture();
  const arrivals = async () => {
    const { notes } = await exportRun(run, { format: "csv", overwrite: true });
    return [readCsv(join(run, "export/maxima.csv")), notes.join()];
  };
  const [rows, note] = await arrivals();
  expect([0.5, 4].map((place) => rows.find(({ x }) => x === place).arrival)).toEqual([1, ""]);
  expect(note).toContain("stored no arrival times");

  const arrival = Float64Array.from(rows, (_, i) => i / 8);
  const offset = readFileSync(join(run, "maxima.bin")).length;
  appendFileSync(join(run, "maxima.bin"), arrival);
  rewrite(join(run, "manifest.json"), ({ maxima }) => {
    maxima.arrays.arrival = { type: "float64", offset, length: arrival.length };
  });
  const [storedRows, noNote] = await arrivals();
  expect([storedRows.map((row) => row.arrival), noNote]).toEqual([[...arrival], ""]);
});

withReaders("clouds that move or adapt, and grids, keep their nodes in VTU and are sampled for NetCDF", async () => {
  // A plane surface swings in a bowl with the frequency √(2 g / 10).
  const bowl = {
    domain: { box: [-1.5, -1.5, 1.5, 1.5] },
    nodes: { spacing: 0.12 },
    bed: "0.1 * (x^2 + y^2 - 1)",
    initial: { surface: "0.03 * x" },
    time: { end: 1 },
  };
  const variants = [{ method: "pfem" }, { adapt: true }, { method: "staggered" }];
  const runs = await Promise.all(variants.map((keys) => stored({ ...bowl, ...keys })));
  const paths = [];
  for (const run of runs) {
    const { files, notes } = await exportRun(run, { format: "netcdf" });
    expect(notes.join()).toContain("sampled onto the starting cloud");
    paths.push(files[0], ...(await mainFiles(run, ["vtu"])));
  }
  const found = readBack(...paths);
  const angle = Math.sqrt(0.2 * 9.81);
  for (const [k, folder] of runs.entries()) {
    const [{ x, y, depth, surface, bed }, grids] = found.slice(2 * k);
    const frame = await (await openRun(folder)).frame(-1);
    expect(grids[1].points.map(([px]) => px)).toEqual([...frame.x]);
    expect("on_shoreline" in grids[1]).toBe(k === 0);
    const within = (low, high) => (_, i) =>
      Math.hypot(x.values[i], y.values[i]) > low && Math.hypot(x.values[i], y.values[i]) < high;
    const exact = x.values.map((place) => 0.03 * Math.cos(angle) * place + 0.00225 * Math.sin(angle) ** 2);
    expectNear(surface.values[1].filter(within(0, 0.6)), exact.filter(within(0, 0.6)), 1.5e-3);
    expect(new Set(depth.values[1].filter(within(1.3, 3)))).toEqual(new Set([0]));
    expectNear(
      depth.values[1].map((h, i) => h + bed.values[i]),
      surface.values[1],
      1e-7,
    );
  }
});

withReaders("a run on a line is exported as segments, up to its ends, and makes no map", async () => {
  const run = await stored({
    domain: { interval: [0, 4] },
    nodes: { spacing: 0.25 },
    bed: "0.2 * (x - 3.1)",
    initial: { surface: 0 },
    method: "leapfrog",
    time: { end: 0.1 },
  });
  const [grids, ugrid] = readBack(...(await mainFiles(run, ["vtu", "netcdf"])));
  expect([grids[0].type, ugrid.mesh.topology_dimension, ugrid.edge_nodes.values[3]]).toEqual(["line", "1", [3, 4]]);
  expectNear(
    ugrid.depth.values[1],
    ugrid.x.values.map((x) => Math.max(0, 0.2 * (3.1 - x))),
    1e-7,
  );
  for (const format of ["geotiff", "geojson"])
    await expect(exportRun(run, { format })).rejects.toEqual(refusal("is a run on a line"));
});

test("a failed run is exported without its broken frame", async () => {
  const run = copyOfFixture();
  rewrite(join(run, "summary.json"), (summary) => Object.assign(summary, { status: "failed" }));
  const last = join(run, "frames/frame-00002.bin");
  writeFileSync(last, readFileSync(last).fill(0xff));
  const { files, notes } = await exportRun(run, { format: "csv" });
  expect(new Set(readCsv(files[0]).map(({ time }) => time))).toEqual(new Set([0, 1]));
  expect(notes.join()).toMatch(/"failed".*last frame is broken/);
});

test("--out names a folder or the main file", async () => {
  const names = async (format, out) =>
    (await exportRun(FIXTURE, { format, out: join(scratch(), "new", out) })).files.map((path) => basename(path));
  expect(await names("geotiff", "v1.2")).toEqual(["max_depth.tif", "max_surface.tif", "max_speed.tif", "arrival.tif"]);
  expect(await names("geotiff", "a.tif")).toEqual(["a.tif", "a-max_surface.tif", "a-max_speed.tif", "a-arrival.tif"]);
  expect(await names("geojson", "a.geojson")).toEqual(["a.geojson"]);
  expect(await names("netcdf", "a.nc/")).toEqual(["run.nc"]);
  expect((await names("vtu", "a.pvd")).slice(0, 3)).toEqual(["a.pvd", "a-maxima.vtu", "a-frame-00000.vtu"]);
});

test("nothing is overwritten unasked, and an export that ends early leaves nothing", async () => {
  const [run, out] = [copyOfFixture(), scratch({ "arrival.tif": "mine", "arrival.tif.aux.xml": "its statistics" })];
  await expect(exportRun(run, { format: "geotiff", out })).rejects.toEqual(refusal("arrival.tif is already there"));
  const signal = AbortSignal.abort();
  await expect(exportRun(run, { format: "geotiff", out, overwrite: true, signal })).rejects.toThrow("aborted");
  expect([readdirSync(out).length, readFileSync(join(out, "arrival.tif"), "utf8")]).toEqual([2, "mine"]);
  await exportRun(run, { format: "geotiff", out, overwrite: true });
  expect(readdirSync(out).sort()).toEqual(["arrival.tif", "max_depth.tif", "max_speed.tif", "max_surface.tif"]);

  rmSync(join(run, "frames/frame-00002.bin"));
  await expect(exportRun(run, { format: "vtu" })).rejects.toEqual(refusal("frame-00002.bin"));
  expect(readdirSync(join(run, "export"))).toEqual([]);
});

test.for([
  [{ format: "netcfd" }, 'did you mean "netcdf"'],
  [{ format: "csv", out: "a.nc" }, "a file that ends in .csv"],
  [{ format: "csv", out: "final.csv", overwrite: true }, "a file of the run itself"],
  [{ format: "csv", out: "final.csv/below" }, "cannot be written"],
  [{ format: "csv", resolution: 1 }, "--resolution"],
  [{ format: "geotiff", resolution: 0 }, "--resolution"],
  [{ format: "geotiff", resolution: 1e-5 }, "100,000,000 is the most; 0.0002 m would do"],
  [{ format: "csv", output: "a" }, 'no option "output"'],
])("%j is refused", async ([options, words]) => {
  const run = copyOfFixture();
  const out = options.out && join(run, options.out);
  await expect(exportRun(run, { ...options, out })).rejects.toEqual(refusal(words));
  expect(existsSync(join(run, "export"))).toBe(false);
});

test("the command writes into the run's folder, and says what it wrote", () => {
  const run = copyOfFixture();
  const words = ["export", ".", "--format", "geotiff", "--resolution", "0.25"];
  const [first, second] = [strandline(run, ...words), strandline(run, ...words)];
  expect([first.status, first.stdout, second.status]).toEqual([0, "", 2]);
  expect(first.stderr).toMatch(/Wrote export.max_depth\.tif.*16 × 4 pixels of 0\.25 m/s);
  expect(second.stderr).toContain("--overwrite");
});
