/** The ESRI ASCII grid: a header of keys, then the rows from north to south. */
import { InputError } from "../errors.js";
import { isNoData, type Raster, USUAL_NO_DATA } from "./raster.js";
import { linesOf, readNumber } from "./text.js";

const HEADER_KEY = /^(ncols|nrows|[xy]llcorner|[xy]llcent(er|re)|cellsize|dx|dy|nodata_value)$/i;

export function isEsriGrid(text: string): boolean {
  return /^\s*(ncols|nrows)\s/im.test(text.slice(0, 1000));
}

export function parseEsriGrid(text: string, file: string): Raster {
  const header = new Map<string, number>();
  const need = (...keys: string[]): number => {
    const value = keys.map((key) => header.get(key)).find((found) => found !== undefined);
    if (value === undefined) throw new InputError(`${file}: the header has no ${keys.join(" or ")}`);
    return value;
  };
  const size = (key: string): number => {
    if (Number.isInteger(need(key)) && need(key) >= 2) return need(key);
    throw new InputError(`${file}: ${key} must be a whole number from 2, but is ${need(key)}`);
  };

  let values: Float64Array | undefined;
  let [count, columns, rows] = [0, 0, 0];
  for (const [line, number] of linesOf(text)) {
    const words = line.match(/\S+/g) ?? [];
    const numberOf = (word = ""): number => {
      const value = readNumber(word);
      if (value === undefined) throw new InputError(`${file}, line ${number}: "${word}" is not a number`);
      return value;
    };
    if (words.length === 0) continue;
    if (!values && HEADER_KEY.test(`${words[0]}`)) {
      header.set(`${words[0]}`.toLowerCase().replace("centre", "center"), numberOf(words[1]));
      continue;
    }
    if (!values) {
      numberOf(words[0]);
      [columns, rows] = [size("ncols"), size("nrows")];
      // Each value takes two characters at least, so a wild header allocates nothing.
      values = new Float64Array(Math.min(columns * rows, text.length));
    }
    const noData = header.get("nodata_value") ?? USUAL_NO_DATA;
    for (const word of words) {
      const value = numberOf(word);
      values[(rows - 1 - Math.floor(count / columns)) * columns + (count % columns)] = isNoData(value, noData)
        ? Number.NaN
        : value;
      count++;
    }
  }
  if (!values || count !== columns * rows) {
    throw new InputError(
      `${file}: the header promises ${need("ncols")} by ${need("nrows")} values, but there are ${count}`,
    );
  }

  const axis = (name: "x" | "y", length: number): Float64Array => {
    const step = need("cellsize", `d${name}`);
    if (!(step > 0)) throw new InputError(`${file}: the cell size must be above 0, but is ${step}`);
    const first = header.get(`${name}llcenter`) ?? need(`${name}llcorner`, `${name}llcenter`) + step / 2;
    return Float64Array.from({ length }, (_, k) => first + k * step);
  };
  return { file, xs: axis("x", columns), ys: axis("y", rows), values };
}
