/** The ESRI ASCII grid: a header of keys, then the rows from north to south. GeoClaw puts each key after its value. */
import { InputError } from "../../errors.js";
import { numberIn } from "../text.js";
import { DEFAULT_NO_DATA, evenAxis, gridInMemory, type Terrain } from "./terrain.js";
import { firstLines, numbersAfter, requireNumber } from "./text-grid.js";

const HEADER_KEY = /^(ncols|nrows|m[xy]|[xy]ll(corner|center|centre)?|[xy]lower|cellsize|dx|dy|nodata(_?value)?)$/i;

/** Enough for every key, and for titles above them. */
const HEADER_LINES = 20;

const usualName = (key: string): string =>
  key
    .toLowerCase()
    .replace(/(ll|lower|llcentre)$/, "llcenter")
    .replace(/^nodata.*/, "nodata_value")
    .replace("mx", "ncols")
    .replace("my", "nrows");

export function isEsriGrid(text: string): boolean {
  return /^\s*((ncols|nrows)[\s;]|\d+\s+(ncols|nrows|mx)\b)/im.test(text.slice(0, 1000));
}

function readHeader(text: string, file: string): { header: Map<string, number>; end: number } {
  const header = new Map<string, number>();
  let end = 0;
  for (const { words, number } of firstLines(text, HEADER_LINES)) {
    const at = words.findIndex((word) => numberIn(word) === undefined);
    if (at < 0) break;
    if (!HEADER_KEY.test(words[at])) {
      if (header.size > 0) break;
      continue;
    }
    const key = usualName(words[at]);
    const values = at > 0 ? words.slice(0, at) : words.slice(1);
    header.set(key, requireNumber(values[0] ?? "", file, number));
    // GeoClaw gives oblong cells two sizes.
    const height = key === "cellsize" ? numberIn(values[1] ?? "") : undefined;
    if (height !== undefined) header.set("cellheight", height);
    end = number;
  }
  return { header, end };
}

export function parseEsriGrid(text: string, file: string): Terrain {
  const { header, end } = readHeader(text, file);
  const need = (...keys: string[]): number => {
    const value = keys.map((key) => header.get(key)).find((found) => found !== undefined);
    if (value === undefined) throw new InputError(`${file}: the header has no ${keys.join(" or ")}`);
    return value;
  };
  const [columns, rows] = ["ncols", "nrows"].map((key) => {
    if (Number.isInteger(need(key)) && need(key) >= 2) return need(key);
    throw new InputError(`${file}: ${key} must be a whole number from 2, but is ${need(key)}`);
  });
  const values = numbersAfter(text, file, end, columns * rows, `${columns} by ${rows}`);
  const axis = (name: "x" | "y", step: number, length: number): Float64Array => {
    if (!(step > 0)) throw new InputError(`${file}: the cell size must be above 0, but is ${step}`);
    const first = header.get(`${name}llcenter`) ?? need(`${name}llcorner`, `${name}llcenter`) + step / 2;
    return evenAxis(file, first, step, length);
  };
  const xs = axis("x", need("cellsize", "dx"), columns);
  const ys = axis("y", header.get("cellheight") ?? need("cellsize", "dy"), rows).reverse();
  return { sheets: [gridInMemory(xs, ys, values, header.get("nodata_value") ?? DEFAULT_NO_DATA)] };
}
