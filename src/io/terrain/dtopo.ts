/** Grids at several times in text: GeoClaw's dtopo of type 3, and COMCOT's XYT (Wang, 2009). */
import { numberIn } from "../text.js";
import { evenAxis, gridInMemory, requireAxisLength, type Terrain } from "./terrain.js";
import { firstLines, numbersAfter } from "./text-grid.js";

const isCount = (word: string): boolean => /^[1-9]\d*$/.test(word);

/** Nine lines of one number each, with or without a label: mx, my, mt, xlower, ylower, t0, dx, dy, dt. */
export function isDtopo(text: string): boolean {
  const header = firstLines(text, 9).map(({ words }) => words);
  const isAlone = ([value, label = ""]: readonly string[]): boolean =>
    numberIn(value) !== undefined && numberIn(label) === undefined;
  return header.length === 9 && header.every(isAlone) && header.slice(0, 3).every(([value]) => isCount(value));
}

export function parseDtopo(text: string, file: string): Terrain {
  const header = firstLines(text, 9);
  const [mx, my, mt, west, south, start, dx, dy, dt] = header.map(({ words }) => numberIn(words[0]) as number);
  const values = numbersAfter(text, file, header[8].number, mx * my * mt, `${mt} times ${mx} by ${my}`);
  const times = Array.from({ length: mt }, (_, k) => start + k * dt);
  return framesOf(evenAxis(file, west, dx, mx), evenAxis(file, south, dy, my).reverse(), times, values);
}

/** Three counts, then lists of x, y and t. A table of x, y, z may start with three counts too, but goes on in threes. */
export function isXyt(text: string): boolean {
  const [first, ...others] = firstLines(text, 4).map(({ words }) => words);
  if (first?.length !== 3 || !first.every(isCount) || others.length < 3) return false;
  const numbers = others.map((words) => words.filter((word) => numberIn(word) !== undefined).length);
  if (numbers.includes(0)) return false;
  const [nx, ny, nt] = first.map(Number);
  if (numbers.some((count) => count !== 3)) return true;
  return text.length < 1e4 && text.match(/\S+/g)?.length === 3 + nx + ny + nt + nx * ny * nt;
}

export function parseXyt(text: string, file: string): Terrain {
  const [{ words, number }] = firstLines(text, 1);
  const [nx, ny, nt] = words.map(Number);
  const lists = nx + ny + nt;
  const all = numbersAfter(text, file, number, lists + nx * ny * nt, `${lists} coordinates and ${nx * ny * nt}`);
  for (const length of [nx, ny]) requireAxisLength(file, length);
  return framesOf(all.slice(0, nx), all.slice(nx, nx + ny), [...all.slice(nx + ny, lists)], all.subarray(lists));
}

function framesOf(xs: Float64Array, ys: Float64Array, times: number[], values: Float64Array): Terrain {
  return { times, sheets: times.map((_, k) => gridInMemory(xs, ys, values.subarray(k * xs.length * ys.length))) };
}
