import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { InputError } from "../../dist/errors.js";
import { load, madeBy, python, withGdal, worstGap } from "../support/gis.mjs";
import { DATA, scratch } from "../support/index.mjs";
import { withData } from "../support/needs.mjs";

const plane = (x, y) => x + 2 * y;
const region = [100, 200, 180, 260];
const contains = () => true;

/** In metres. GDAL spaces the points evenly, where a file may have rounded them. */
const TOLERANCE = 1e-5;
const words = (text) => text.trim().split(/\s+/);

withGdal.suite("files from GDAL and netCDF", () => {
  const made = madeBy("make-rasters.py");
  const field = (path, options) => load("field", made.folder, path, { region, contains, ...options });

  test.each(
    words(`raw lzw deflate zstd wide-differences packbits lerc bigtiff big-endian cog point scaled south-up
      esri xyz surfer-text surfer-6 surfer-7 gdal-netcdf gdal-netcdf-4 old-gmt cdf-1 cdf-2-by-records cdf-5
      transposed backwards packed unsigned big-endian-4 one-level large large-4`),
  )("a plane samples exactly from %s, which is just as large as the domain", async (path) => {
    const bed = await field(path);
    expect(worstGap(bed, plane, region)).toBeLessThan(1e-11);
    expect(() => bed(180.1, 230)).toThrow("(180.1, 230)");
  });

  test("a long LZW strip gives what the same strip gives uncompressed", async () => {
    const box = [0, 1, 119, 100];
    const [plain, packed] = await Promise.all(
      ["NONE", "LZW"].map((method) => field(`noise-${method}`, { region: box })),
    );
    expect(worstGap(packed, plain, box)).toBe(0);
  });

  test.each([
    ["bands", 2],
    ["two-grids", "other"],
  ])("of %s, one is chosen", async (path, variable) => {
    await expect(field(path)).rejects.toThrow("set variable");
    await expect(field(path, { variable: "none" })).rejects.toThrow("set variable");
    expect((await field(path, { variable }))(110, 210)).toBe(530);
  });

  test.each(words("tag lowest nan unmarked surfer packed unwritten"))(
    "the hole in %s is found, or filled",
    async (name) => {
      const path = `hole-${name}`;
      await expect(field(path)).rejects.toThrow("no data at (121, 239)");
      expect(worstGap(await field(path, { fill: true }), plane, region)).toBeLessThan(1e-9);
      expect((await field(path, { fill: -3 }))(121, 239)).toBe(-3);
      const beside = [122, 200, 180, 260];
      expect(worstGap(await field(path, { region: beside }), plane, beside)).toBeLessThan(1e-11);
    },
  );

  test.each([
    ...words(
      "feet.tif feet.asc utm.tif utm.nc utm.asc local.tif local.nc local.asc cf.nc compound.tif compound.nc",
    ).map((path) => [path]),
    ["mislabelled.tif", "EPSG:32654"],
  ])("%s is taken from its own system into the case's", async (path, fileCrs) => {
    const box = [141.1, 37.9, 141.5, 38.3];
    expect(worstGap(await field(path, { region: box, crs: "4326", fileCrs }), plane, box)).toBeLessThan(1e-6);
  });

  test("degrees serve a case in metres, and without a crs the message asks for one", async () => {
    const box = [49e4, 0, 51e4, 1e4];
    expect((await field("from-0", { region: box, crs: "32614" }))(5e5, 0)).toBeCloseTo(171, 9);
    const asItStands = await field("from-0", { region: box });
    expect(() => asItStands(5e5, 0)).toThrow("set crs");
  });

  test.each([
    ...words("from-0 repeated by-cells").flatMap((path) => [-5, 175, -185, 355].map((west) => [path, west])),
    ["jumping", 175],
    ["jumping", -185],
  ])("the globe %s is read from longitude %d", async (path, west) => {
    const box = [west, 10, west + 10, 20];
    const expected = (x, y) => Math.abs(((x + 450) % 360) - 180) + 2 * y;
    for (const crs of ["4326", undefined])
      expect(worstGap(await field(path, { region: box, crs }), expected, box)).toBeLessThan(1e-11);
  });

  test.each(["moving-NETCDF3_CLASSIC", "moving-NETCDF4"])("%s is a motion, and no bed", async (path) => {
    const motion = await load("motion", made.folder, path, { region });
    expect(motion.knots).toEqual([60, 120, 240]);
    expect([0, 60, 90, 180, 999].map((t) => motion(110, 210, t) / 530)).toEqual([0, 1, 2, 2.5, 2]);
    await expect(field(path)).rejects.toThrow("has 3 times");
  });

  test("depths are not turned over, but warned of until the case says which way is up", async () => {
    const warnings = [];
    for (const positive of [undefined, "down"])
      expect((await field("depths", { positive, warn: (text) => warnings.push(text) }))(110, 210)).toBe(530);
    expect(warnings).toEqual([expect.stringContaining("set positive")]);
  });

  test.each([
    ["rotated", {}, "rotated"],
    ["lzma", {}, "compression"],
    ["float-lerc", {}, "LERC"],
    ["large", { region: [0, 0, 3e4, 3e4] }, "100 million is the most"],
    ["large", { region: [3000, 3000, 3010, 3010] }, "no data at"],
    ["large-4", { region: [3000, 3000, 3010, 3010], fill: true }, "no values near the domain"],
    ["raw", { dimension: 1 }, "is a grid"],
    ["esri", { variable: "z" }, "no variables"],
  ])("%s with %j is refused", async (path, options, message) => {
    await expect(field(path, options)).rejects.toThrow(message);
  });

  test.each(words("raw lzw zstd bigtiff cdf-1 cdf-5 packed surfer-6 surfer-7"))(
    "%s cut short is refused",
    async (path) => {
      const whole = readFileSync(join(made.folder, path));
      for (const length of [9, 60, 300, whole.length - 20]) {
        const error = await load("field", scratch({ cut: whole.subarray(0, length) }), "cut").catch((thrown) => thrown);
        expect(error).toBeInstanceOf(InputError);
        expect(error.message).toMatch(/cut.*damaged/);
      }
    },
  );

  test.each(words("lzw deflate zstd"))("%s with its data overwritten is refused", async (path) => {
    const damaged = readFileSync(join(made.folder, path));
    damaged.fill(0xfe, damaged.length - 150);
    await expect(load("field", scratch({ damaged }), "damaged")).rejects.toThrow("is damaged");
  });

  test("a large file's hash is that of the window, and changes with a value in it", async () => {
    const padded = (path) => Buffer.concat([readFileSync(join(made.folder, path)), Buffer.alloc(2 ** 25)]);
    const folder = scratch({ a: padded("raw"), b: padded("lzw"), c: padded("hole-nan") });
    const hashes = {};
    for (const path of "abc") await load("patch", folder, path, { hashes });
    expect(hashes.a).toBe(hashes.b);
    expect(hashes.a).not.toBe(hashes.c);
  });
});

withData.suite("published terrain", () => {
  withGdal("every ordinary elevation file samples as GDAL reads it", async () => {
    const paths = words(`dem_formats/earth_relief_20m_holes.grd dem_formats/india_topo.nc dem_formats/tut_bathy.nc
      dem_formats/gebco_2022_n33.7802_s32.3273_w-119.5189_e-116.992.asc global_relief/etopo20.cdf`);
    const found = JSON.parse(python("read-raster.py", DATA, ...paths));
    for (const path of paths) {
      const samples = found[path];
      expect(samples.length, path).toBeGreaterThan(100);
      const bed = await load("patch", DATA, path);
      const differs = ([x, y, z]) => (z === null ? !Number.isNaN(bed(x, y)) : !(Math.abs(bed(x, y) - z) < TOLERANCE));
      expect(samples.filter(differs), path).toEqual([]);
    }
  });

  test("Monai's GeoTIFF is minus its XYZ depths", async () => {
    const paths = ["Monai_bathymetry.tif", "Benchmark_2_Bathymetry.txt"];
    const [bed, depth] = await Promise.all(paths.map((path) => load("field", join(DATA, "monai"), path)));
    expect(worstGap(bed, (x, y) => -depth(x, y), [0, 0, 5.488, 3.402])).toBeLessThan(1e-12);
  });

  test("GeoClaw's relief and uplift, and a buoy's record with repeated times, are read", async () => {
    const chile = (kind, path, options) => load(kind, join(DATA, "chile2010"), path, { crs: "4326", ...options });
    const bed = await chile("field", "etopo10min120W60W60S0S.asc", { region: [240, -60, 300, 0] });
    expect(bed(240, 0)).toBeCloseTo(-4207, 5);
    const uplift = await chile("motion", "dtopo_usgs100227.tt3");
    expect(uplift(-77, -30, 1)).toBeCloseTo(-1.283023e-3, 12);
    const { at, surface } = await chile("record", "32412_notide.txt", { dimension: "time" });
    expect(at.length - new Set(at).size).toBe(37);
    expect(Math.max(...surface.filter((_, k) => at[k] === 11760))).toBeCloseTo(0.235, 3);
  });
});
