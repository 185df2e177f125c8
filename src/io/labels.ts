/** A survey's columns of labels, such as the names of its points or their dates, which a table of numbers cannot hold. */
import { parse } from "csv-parse/sync";
import { HEIGHT, isAmong, X, Y } from "./column-names.js";
import { linesOf, numberIn } from "./text.js";

/** A header is looked for among this many lines. */
const TOP = 50;

const DELIMITERS = [";", "\t", ",", " "];

function cellsIn(line: string, delimiter: string): string[] {
  if (delimiter === " ") return line.trim().split(/\s+/);
  if (!line.includes('"')) return line.split(delimiter).map((cell) => cell.trim());
  try {
    return parse(line, { delimiter, relax_quotes: true })[0].map((cell) => cell.trim());
  } catch {
    return [line];
  }
}

const withoutUnit = (name: string): string => name.replace(/ *[([].*/, "");

interface Layout {
  readonly header: number;
  readonly delimiter: string;
  readonly labels: ReadonlySet<number>;
}

/** Only under a header that names x and y, and by its first row. Notes that follow the last number need no help. */
function layoutOf(text: string): Layout | undefined {
  let found: { names: string[]; header: number; delimiter: string } | undefined;
  for (const [line, number] of linesOf(text)) {
    if (number > TOP) break;
    if (found) {
      const cells = cellsIn(line, found.delimiter);
      const last = cells.findLastIndex((cell) => numberIn(cell) !== undefined);
      if (last < 0) continue;
      const { names } = found;
      const isLabel = (k: number): boolean =>
        numberIn(cells[k]) === undefined && !isAmong(names[k] ?? "x", [...X, ...Y, ...HEIGHT]);
      const labels = new Set([...cells.keys()].filter((k) => k < last && isLabel(k)));
      // Spaces may also part the words of a name or a label.
      const isAligned = found.delimiter !== " " || cells.length === names.length;
      return labels.size > 0 && isAligned ? { ...found, labels } : undefined;
    }
    for (const delimiter of DELIMITERS) {
      const names = cellsIn(line, delimiter).map(withoutUnit);
      if ([X, Y].every((axis) => names.some((name) => isAmong(name, axis))))
        found ??= { names, header: number, delimiter };
    }
  }
  return undefined;
}

/** Each line with its number, less any such columns. */
export function* withoutLabels(text: string): Generator<[line: string, number: number]> {
  const layout = layoutOf(text);
  for (const [line, number] of linesOf(text)) {
    const cells =
      layout && number >= layout.header && !/^[#%]/.test(line) ? cellsIn(line, layout.delimiter) : undefined;
    yield [cells?.filter((_, k) => !layout?.labels.has(k)).join(";") ?? line, number];
  }
}
