import { join } from "node:path";
import { expect, test } from "vitest";
import { fileLoader } from "../../src/io/file-loader.ts";
import { DATA, scratch } from "../support/index.mjs";
import { withData } from "../support/needs.mjs";

const read = (kind, content, column, dimension = 2) =>
  fileLoader(scratch({ "in.txt": content }))[kind]({ path: "in.txt", published: false, column }, dimension);

const plane = (x, y) => x + 2 * y;
const ROWS = [10.5, 11.5, 12.5].flatMap((x) => [20.5, 21.5].map((y) => [x, y, plane(x, y)]));
const xyz = (separator, rows = ROWS) => rows.map((row) => row.join(separator)).join("\n");
const esri = (origin) =>
  `ncols 3\nnrows 2\n${origin}\ncellsize 1\nNODATA_value -9999\n53.5 54.5 55.5\n51.5 52.5 53.5\n`;
const CORNER = esri("xllcorner 10\nyllcorner 20");

test.each([
  ["ESRI by corner", CORNER],
  ["ESRI by centre, in capitals, with CRLF", esri("XLLCENTER 10.5\nYLLCENTER 20.5").replaceAll("\n", "\r\n")],
  ["ESRI wrapped anyhow", CORNER.replaceAll(".5 ", ".5\n")],
  ["XYZ with spaces", xyz("   ")],
  [
    "XYZ backwards, with titles, comments and blank lines",
    `Survey of 2011\n\nx y z\n${xyz("\t", ROWS.toReversed())} # end\n\n`,
  ],
  [
    "XYZ with commas, quotes and a byte-order mark",
    `\ufeff"x","y","z"\r\n"${xyz('","').replaceAll("\n", '"\r\n"')}"\r\n,,\r\n`,
  ],
  ["XYZ with semicolons and decimal commas", xyz(";").replaceAll(".", ",")],
  ["XYZ with tabs and decimal commas", xyz("\t").replaceAll(".", ",")],
  ["XYZ in UTF-16", Buffer.from(`\ufeff${xyz(" ")}`, "utf16le")],
  [
    "XYZ in another column order",
    `Z (m),Y (m),X (m)\n${xyz(
      ",",
      ROWS.map((row) => row.toReversed()),
    )}`,
  ],
  [
    "XYZ with units under its header",
    `y x z\nm m m\n${xyz(
      " ",
      ROWS.map(([x, y, z]) => [y, x, z]),
    )}`,
  ],
  [
    "XYZ with notes on some rows",
    `x,y,z,note\n${xyz(
      ",",
      ROWS.map((row, k) => (k < 2 ? [...row, "on rock"] : row)),
    )}`,
  ],
  ["XYZ from Fortran", xyz(" ").replaceAll(".5", "5D-1")],
])("a plane samples exactly from %s, out to the edge of its cells", async (_, content) => {
  const bed = await read("field", content);
  for (const [x, y] of [
    [11.2, 21.1],
    [10, 20],
    [13, 22],
    [12.5, 20.5],
  ])
    expect(bed(x, y)).toBeCloseTo(plane(x, y), 12);
  expect(() => bed(13.1, 21)).toThrow("in.txt does not cover (13.1, 21)");
});

test("scattered XYZ is linear between its points", async () => {
  const bed = await read(
    "field",
    xyz(
      " ",
      [
        [0, 0],
        [4, 0.2],
        [3.8, 3],
        [0.1, 2.9],
        [2, 1],
      ].map(([x, y]) => [x, y, plane(x, y)]),
    ),
  );
  expect(bed(1.3, 2.2)).toBeCloseTo(5.7, 12);
  expect(() => bed(5, 1)).toThrow("does not cover (5, 1)");
});

test.each([
  CORNER.replace("55.5", "-9999"),
  CORNER.replace("NODATA_value -9999\n", "").replace("55.5", "-9999"),
  CORNER.replace("-9999", "-3.4028234663852886e+38").replace("55.5", "-3.402823e+38"),
  xyz(" ").replace("55.5", "-9999"),
])("%#: no-data is an error with its place, but only where it is needed", async (content) => {
  const bed = await read("field", content);
  expect(bed(11.5, 21)).toBe(53.5);
  expect(() => bed(12.1, 21.1)).toThrow("no data at (12.1, 21.1)");
});

test("a series is linear, and keeps its first and last values", async () => {
  const series = await read("series", "time(s)     water surface(m)\n1\t2\n3\t6\n3\t0\n4\t1\n");
  expect([0, 2, 3.5, 99].map(series)).toEqual([2, 4, 0.5, 1]);
});

test("a column is chosen by name or number", async () => {
  const table = "a(cm),time,b(cm)\n1,0,5\n2,1,7";
  for (const column of ["B", "b(cm)", 3]) expect((await read("series", table, column))(0.5)).toBe(6);
});

test("a profile may run either way, and must cover the interval", async () => {
  const bed = await read("field", "10 -1\n0 1\n", undefined, 1);
  expect(bed(2.5)).toBe(0.5);
  expect(() => bed(11)).toThrow("does not cover x = 11");
  const held = await fileLoader(scratch({ p: "10 -1\n0 1\n" })).field({ path: "p", outside: "hold" }, 1);
  expect([held(-5), held(11)]).toEqual([1, -1]);
});

test.each([
  ["series", "0 1\n1 2\n2 oops\n", 'line 3: "oops" is not a number'],
  ["series", "t z\n0 1O\n1 2\n", "line 2"],
  ["series", "t,z\nabout 0,1\n1,2\n", "line 2"],
  ["series", "t,z\n,1\n1,2\n", "line 2"],
  ["series", "t,z\nn/a,1\n1,2\n", "line 2"],
  ["series", "0,1\n#VALUE!,1\n1,2\n", "line 2"],
  ["series", "0 1\n2 2\n1 3\n", "line 3: t turns back"],
  ["series", "0 1\n1\n", "line 2: expected 2 numbers"],
  ["series", "0\t1\t2\n1\t\t3\n", "line 2: expected 3 numbers"],
  ["series", "0 1\n1 NaN\n", "line 2: column 2 is NaN"],
  ["series", "t a b\n0 1 2\n", "set column to one of a, b"],
  ["series", "0;1,234\n1;2.5\n", "one decimal mark"],
  ["series", "", "found no row"],
  ["field", `${xyz(" ")}\n10.5 20.5 0`, "lines 1 and 7: two values"],
  ["field", CORNER.replace(" 55.5", ""), "3 by 2 values, but there are 5"],
  ["field", CORNER.replace("ncols 3", "ncols 3000000000"), "but there are 6"],
  ["field", CORNER.replace("cellsize 1\n", ""), "no cellsize"],
  ["field", Buffer.from([73, 74, 42, 0, 8]), "not text"],
])("%#: a faulty %s is refused with its file and cause", async (kind, content, message) => {
  const attempt = read(kind, content);
  await expect(attempt).rejects.toThrow(message);
  await expect(attempt).rejects.toThrow("in.txt");
});

withData.suite("published terrain", () => {
  const open = (path) => fileLoader(join(DATA, "monai")).field({ path, published: false }, 2);

  test("Monai's ESRI grid is minus its XYZ depths, half a cell further on", async () => {
    const [grid, depths] = await Promise.all(["Benchmark_2_Bathymetry.asc", "Benchmark_2_Bathymetry.txt"].map(open));
    expect(depths(0, 0)).toBe(0.13535);
    for (let k = 0; k < 500; k++) {
      const [x, y] = [(k * 0.7321) % 5.488, (k * 0.3177) % 3.402];
      expect(grid(x + 0.007, y + 0.007)).toBeCloseTo(-depths(x, y), 9);
    }
  });
});

test("a decimal comma in a single column of nodes is refused, not read as two columns", async () => {
  await expect(read("points", "0,0\n0,5\n1,0\n", undefined, 1)).rejects.toThrow("line 2");
  expect(await read("points", "0,0\n0.5,0\n", undefined, 1)).toEqual([
    [0, 0],
    [0.5, 0],
  ]);
});
