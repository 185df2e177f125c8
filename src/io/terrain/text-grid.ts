/** Grids in text: a header, then numbers that may be wrapped anyhow. */
import { InputError } from "../../errors.js";
import { linesOf, numberIn } from "../text.js";

export interface Line {
  readonly words: readonly string[];
  readonly number: number;
}

const WORD = /[^\s;]+/g;

/** The first lines that are not blank. */
export function firstLines(text: string, count: number): Line[] {
  const lines: Line[] = [];
  for (const [line, number] of linesOf(text)) {
    const words = line.slice(0, 1000).match(WORD);
    if (words && lines.push({ words, number }) === count) break;
  }
  return lines;
}

export function requireNumber(word: string, file: string, line: number): number {
  const value = numberIn(word);
  if (value === undefined) throw new InputError(`${file}, line ${line}: "${word.slice(0, 40)}" is not a number`);
  return value;
}

/** The numbers after line `after`, which must be `expected` in all. `promise` is how the header puts that. */
export function numbersAfter(
  text: string,
  file: string,
  after: number,
  expected: number,
  promise: string,
): Float64Array {
  // Each value takes a character at least, so a wild header allocates nothing.
  const values = new Float64Array(Math.max(0, Math.min(expected, text.length)));
  let count = 0;
  for (const [line, number] of linesOf(text)) {
    if (number <= after) continue;
    for (const word of line.match(WORD) ?? []) values[count++] = requireNumber(word, file, number);
  }
  if (count === expected) return values;
  throw new InputError(`${file}: the header promises ${promise} values, but there are ${count}`);
}
