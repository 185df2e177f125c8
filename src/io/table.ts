/** Columns of numbers in text, under any titles, parted by spaces, tabs, commas or semicolons. */
import { parse } from "csv-parse/sync";
import { InputError } from "../errors.js";
import { isAxisName } from "./column-names.js";
import { withoutLabels } from "./labels.js";
import { numberIn } from "./text.js";

export interface Table {
  readonly file: string;
  /** The header's names, where there is a line with one for each column. */
  readonly names: readonly string[];
  /** By name, those that the header gives, as in `depth (km)` or `depth_ft`. */
  readonly units?: Readonly<Record<string, string | undefined>>;
  readonly columns: readonly (readonly number[])[];
  /** Each row's line in the file. */
  readonly lines: readonly number[];
}

type Separator = ";" | "," | " ";

function split(line: string, separator: Separator): string[] {
  let cells: string[];
  if (line.includes('"')) {
    const delimiter = separator === " " ? ["\t", " "] : separator;
    try {
      [cells] = parse(line, { delimiter, trim: separator !== " ", relax_quotes: true });
    } catch {
      return [line];
    }
  } else cells = separator === " " ? line.split(/ *\t[ \t]*| +/) : line.split(separator).map((cell) => cell.trim());
  while (cells.at(-1) === "") cells.pop();
  return cells;
}

/** A row's cells without the notes that follow its numbers. */
function cellsOf(line: string, separator: Separator, minColumns: number): string[] {
  const cells = split(line, separator);
  while (cells.length > minColumns && numberIn(cells[cells.length - 1]) === undefined) cells.pop();
  return cells;
}

function separatorOf(line: string, minColumns: number): Separator | undefined {
  return ([";", ",", " "] as const).find((separator) => {
    if (separator !== " " && !line.includes(separator)) return false;
    const cells = cellsOf(line, separator, minColumns);
    return cells.length >= minColumns && cells.every((cell) => numberIn(cell) !== undefined);
  });
}

/** A spreadsheet's errors, such as #N/A, start with # but are no comments. */
const COMMENT = /\s*(^%|#(?!N\/A|[A-Z/0]+[!?])).*/;

/** What stands in a cell in place of a number: nothing, a mark for nothing, or a number with a typo in it. */
const NEARLY_A_NUMBER = /^([-+]?\.?\d.*|n\/?a|null|none|[-?]*|#[A-Z].*)$/i;

/** Without their units. Between tabs, a name may have spaces in it. */
function namesIn(header: string, separator: Separator, count: number): string[] {
  const line = header.replace(/^[#%]\s*/, "").replace(/ *(\(.*?\)|\[.*?\])/g, "");
  const tabbed = line.split("\t").map((name) => name.trim().replace(/^"(.*)"$/, "$1"));
  return separator === " " && tabbed.length === count ? tabbed : split(line, separator);
}

/** Of the lines above the numbers that could name the columns, the last that names an axis: units may follow it. */
function namesAmong(above: readonly string[], separator: Separator, count: number): string[] {
  const candidates = above
    .map((line) => namesIn(line, separator, count))
    .filter((names) => names.length === count || (names.length > count && isAxisName(names[0])));
  return (candidates.findLast((names) => names.some(isAxisName)) ?? candidates.at(-1) ?? []).slice(0, count);
}

function unitOf(name: string, above: readonly string[]): string | undefined {
  const bracketed = above.flatMap((line) =>
    [...line.matchAll(/ *[([]([^)\]]*)[)\]]/g)].filter(({ index }) => line.endsWith(name, index)),
  );
  return bracketed.at(-1)?.[1].trim() ?? name.match(/[_ /](m|km|cm|mm|ft|feet|fathoms?)$/i)?.[1];
}

/** A first row with a typo in it must not pass for a title. Under a header, one number is enough to show it. */
function typoAmong(
  above: readonly [string, number][],
  separator: Separator,
  count: number,
): [string, number] | undefined {
  const header = above.findLastIndex(([line]) => {
    const names = namesIn(line, separator, count);
    return names.length === count && names.some(isAxisName);
  });
  return above.find(([line], k) => {
    const cells = split(line.replace(COMMENT, ""), separator);
    const isUnderHeader = header >= 0 && k > header && cells.length === count;
    if (isUnderHeader && cells.some((cell) => numberIn(cell) !== undefined)) return true;
    const isNearly = cells.slice(0, count).every((cell) => NEARLY_A_NUMBER.test(cell));
    return k === above.length - 1 && isNearly && cells.some((cell) => /\d/.test(cell));
  });
}

/** More rows than these would not fit in Node's usual memory. */
const MAX_ROWS = 1e7;

function requireFewRows(text: string, file: string): void {
  const ending = text.includes("\n") ? "\n" : "\r";
  for (let at = text.indexOf(ending), count = 0; at >= 0; at = text.indexOf(ending, at + 1)) {
    if (++count <= MAX_ROWS) continue;
    throw new InputError(
      `${file} has over ${MAX_ROWS / 1e6} million lines, the most for a table; thin it, or make it a grid`,
    );
  }
}

export function parseTable(text: string, file: string, requiredColumns: number): Table {
  requireFewRows(text, file);
  const refuse = (line: number, reason: string): never => {
    throw new InputError(`${file}, line ${line}: ${reason}`);
  };
  const above: [string, number][] = [];
  const lines: number[] = [];
  let columns: number[][] = [];
  let separator: Separator | undefined;
  let [commaLine, pointLine] = [0, 0];

  for (const [written, number] of withoutLabels(text)) {
    const whole = written.trim();
    const line = whole.replace(COMMENT, "");
    separator ??= line === "" ? undefined : separatorOf(line, requiredColumns);
    if (separator === undefined) {
      if (/\w/.test(whole)) above.push([whole, number]);
      continue;
    }
    const cells = cellsOf(line, separator, columns.length || requiredColumns);
    if (cells.length === 0) continue;
    if (columns.length === 0) columns = cells.map(() => []);
    if (cells.length !== columns.length)
      refuse(number, `expected ${columns.length} numbers, but found ${cells.length}`);
    cells.forEach((cell, k) => {
      columns[k].push(numberIn(cell) ?? refuse(number, `"${cell}" is not a number`));
      if (cell.includes(",")) commaLine ||= number;
      if (cell.includes(".")) pointLine ||= number;
    });
    lines.push(number);
  }
  if (separator === undefined)
    throw new InputError(`${file}: found no row that starts with ${requiredColumns} numbers`);
  if (commaLine && pointLine)
    refuse(commaLine, `numbers have commas here and points in line ${pointLine}; use one decimal mark`);

  const typo = typoAmong(above, separator, columns.length);
  if (typo)
    refuse(typo[1], `"${typo[0]}" is not a row of ${columns.length} numbers; if it is a title, start it with #`);
  const heads = above.map(([line]) => line);
  const names = namesAmong(heads, separator, columns.length);
  return { file, names, units: Object.fromEntries(names.map((name) => [name, unitOf(name, heads)])), columns, lines };
}

export function rowsOf(table: Table, rows: readonly number[]): Table {
  const pick = (column: readonly number[]): number[] => rows.map((row) => column[row]);
  return { ...table, columns: table.columns.map(pick), lines: pick(table.lines) };
}
