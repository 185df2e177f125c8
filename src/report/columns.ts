/** The columns of a study's table, and how their values are written for a person. */

import type { Study, StudyRow } from "./findings.js";
import { written } from "./findings.js";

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

type Kind = readonly [head: string, write?: Column["write"], isMain?: boolean];

/** `@` stands for a gauge's or a region's name, and `#` for the unit of area. A value with no writer is an elevation. */
const KINDS: Readonly<Record<Group, Readonly<Record<string, Kind>>>> = {
  shoreline: {
    shorelineMean: ["shoreline, mean, m", small, true],
    shorelineOrder: ["order", fixed, true],
    shorelineHausdorff: ["Hausdorff, m", small, true],
    runup: ["run-up, m", undefined, true],
    runupError: ["its error, m", small, true],
    rundown: ["run-down, m"],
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
    runupMeasuredError: ["run-up, error", percent, true],
    "runup@": ["run-up @, m", undefined, true],
    "runupMeasuredError@": ["run-up @, error", percent, true],
    "highest@": ["highest @, m"],
    "gaugeError@": ["gauge @, error", percent, true],
    "peakError@": ["peak @, error", percent],
    profileError: ["profiles, error", percent, true],
  },
  cost: {
    schemeWet: ["own scheme, wet", percent, true],
    schemeShore: ["shore", percent, true],
    nodes: ["nodes", counted, true],
    steps: ["steps", counted],
    seconds: ["seconds", fixed, true],
  },
};

/** Enough digits that elevations on a raised datum still show the waves. */
function elevationWriter({ rows }: Study): Column["write"] {
  const [highs, spans] = [
    rows.map(({ values }) => Math.abs(values.runup)),
    rows.map(({ values }) => values.runup - values.rundown),
  ];
  const ratio = Math.max(1, ...highs.filter(Number.isFinite)) / Math.max(0, ...spans.filter(Number.isFinite));
  const isRaised = highs.some((high, k) => high > 3 * spans[k]);
  const digits = 4 + (isRaised ? Math.min(4, Math.ceil(Math.log10(Math.max(1, ratio)))) : 0);
  return (value) => `${Number(value.toPrecision(digits))}`;
}

/** Those for which some row has a value. A kind with `@` takes the keys that go on with a name, and the others take their own. */
export function columnsOf(study: Study, dimension: number): Column[] {
  const keys = [...new Set(study.rows.flatMap(({ values }) => Object.keys(values)))];
  const elevation = elevationWriter(study);
  return Object.entries(KINDS).flatMap(([group, kinds]) =>
    Object.entries(kinds).flatMap(([kind, [head, write = elevation, isMain = false]]) =>
      keys
        .filter((key) => (kind.endsWith("@") ? key.startsWith(kind.replace("@", ".")) : key === kind))
        .map((key) => ({
          key,
          head: head.replace("#", dimension === 1 ? "m" : "m²").replace("@", () => key.slice(kind.length)),
          group: group as Group,
          isMain,
          write,
        })),
    ),
  );
}

export const cellOf = ({ values }: StudyRow, { key, write }: Column): string =>
  key in values ? write(values[key]) : "";

export const STATUS_WORDS = { done: "", refused: "refused", failed: "failed", stopped: "stopped" };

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

export const describeReference = ({ reference }: Study): string =>
  reference === "none" ? "There is no reference, so there are no errors." : `The reference is ${reference}.`;
