/** The columns of a study's table, and how their values are written for a person. */
import { written } from "../study/plan.js";
import type { Study, StudyRow } from "../study/rows.js";

export type Group = "shoreline" | "water" | "records" | "cost";

export interface Column {
  readonly key: string;
  readonly head: string;
  readonly group: Group;
  /** Whether the terminal has room for it. */
  readonly isMain: boolean;
  write(value: number): string;
}

const small = (value: number): string => (value === 0 ? "0" : value.toExponential(1));
const plain = (value: number): string => `${Number(value.toPrecision(4))}`;
const percent = (value: number): string => `${(100 * value).toFixed(1)} %`;
const fixed = (value: number): string => value.toFixed(2);
const counted = (value: number): string => value.toLocaleString("en-US");

type Kind = readonly [head: string, write: Column["write"], isMain?: boolean];

/** `@` stands for a gauge's or a region's name, and `#` for the unit of area. */
const KINDS: Readonly<Record<Group, Readonly<Record<string, Kind>>>> = {
  shoreline: {
    shorelineMean: ["shoreline, mean, m", small, true],
    shorelineOrder: ["order", fixed, true],
    shorelineHausdorff: ["Hausdorff, m", small, true],
    runup: ["run-up@, m", plain, true],
    runupError: ["its error, m", small, true],
    rundown: ["run-down, m", plain],
    rundownError: ["its error, m", small],
    inundated: ["inundated, #", plain],
    inundatedError: ["its error, #", small],
  },
  water: {
    depthError: ["depth, relative", small, true],
    depthOrder: ["order", fixed, true],
    depthErrorAtEnd: ["at the end", small],
    depthL1: ["depth L1, m", small],
    depthL2: ["L2", small],
    depthMax: ["max", small],
    dischargeL1: ["discharge L1, m²/s", small],
    dischargeOrder: ["order", fixed],
    dischargeL2: ["L2", small],
    dischargeMax: ["max", small],
    volumeDrift: ["volume drift", small, true],
    energyDrift: ["energy drift", small],
  },
  records: {
    runupMeasuredError: ["run-up@, error", percent, true],
    highest: ["highest@, m", plain],
    gaugeError: ["gauge@, error", percent, true],
    peakError: ["peak@, error", percent],
    profileError: ["profiles, error", percent, true],
  },
  cost: { nodes: ["nodes", counted, true], steps: ["steps", counted], seconds: ["seconds", fixed, true] },
};

/** Those for which some row has a value. */
export function columnsOf({ rows }: Study, dimension: number): Column[] {
  const keys = [...new Set(rows.flatMap(({ values }) => Object.keys(values)))];
  return Object.entries(KINDS).flatMap(([group, kinds]) =>
    Object.entries(kinds).flatMap(([kind, [head, write, isMain = false]]) =>
      keys
        .filter((key) => key === kind || key.startsWith(`${kind}.`))
        .map((key) => ({
          key,
          head: head
            .replace("#", dimension === 1 ? "m" : "m²")
            .replace("@", () => (key === kind ? "" : ` ${key.slice(kind.length + 1)}`)),
          group: (kind === "runup" && key !== kind ? "records" : group) as Group,
          isMain,
          write,
        })),
    ),
  );
}

export const cellOf = ({ values }: StudyRow, { key, write }: Column): string =>
  key in values ? write(values[key]) : "";

export const STATUS_WORDS = { done: "", refused: "does not apply", failed: "failed", stopped: "stopped" };

/** A spreadsheet takes text that starts with one of these for a formula. */
const FORMULA = /^\s*[=+\-@]|^[\t\r]/;

/** Numbers are at full precision. */
export function csvRowsOf({ rows }: Study, columns: readonly Column[]): string[][] {
  const text = (value: unknown = ""): string =>
    typeof value !== "number" && FORMULA.test(written(value)) ? `'${written(value)}` : written(value);
  const settings = Object.keys(rows[0].settings).filter((key) => key !== "method");
  return [
    ["name", "method", ...settings, "status", ...columns.map(({ key }) => key), "note"],
    ...rows.map((row) => [
      row.name,
      row.method,
      ...settings.map((key) => row.settings[key]),
      row.status,
      ...columns.map(({ key }) => row.values[key]),
      row.note,
    ]),
  ].map((cells) => cells.map((cell) => text(cell)));
}
