import { methodNames } from "../methods/registry.js";
import { type StudyRow, seriesNameOf } from "./findings.js";
import type { LineStyle } from "./svg.js";

/** Paul Tol's and Okabe and Ito's colours, which the colour-blind can tell apart, and a dark grey. */
const COLOURS = [
  "#0072b2",
  "#d55e00",
  "#009e73",
  "#e69f00",
  "#cc79a7",
  "#56b4e9",
  "#882255",
  "#999933",
  "#332288",
  "#555555",
];
const DASHES = [undefined, "5 3", "1.5 3"];

export const REFERENCE_STYLE = { colour: "#b4b4b4", width: 4 };
export const RECORD_STYLE: LineStyle = { label: "measured", colour: "#000000", width: 1, dash: "2 2" };

const FAMILIES = [...new Set(methodNames.map((name) => name.split(":")[0]))];

/** A method has the same line style in every report, and a preset its method's colour. */
function methodStyle(method: string): LineStyle {
  const [family, preset] = method.split(":");
  const dash = preset && DASHES[preset === "conservative" ? 2 : 1];
  return { label: method, colour: COLOURS[FAMILIES.indexOf(family) % COLOURS.length], dash };
}

const inTurn = (label: string, k: number): LineStyle => ({
  label,
  colour: COLOURS[k % COLOURS.length],
  dash: DASHES[Math.floor(k / COLOURS.length) % DASHES.length],
});

/** By method if each is a built-in one, and otherwise in turn. */
export function stylesOfSeries(names: readonly string[]): LineStyle[] {
  return names.every((name) => methodNames.includes(name)) ? names.map(methodStyle) : names.map(inTurn);
}

/** By series where that tells the rows apart, and otherwise in turn. */
export function stylesOf(rows: readonly StudyRow[]): LineStyle[] {
  const names = rows.map(seriesNameOf);
  if (new Set(names).size < rows.length) return rows.map(({ label }, k) => inTurn(label, k));
  return stylesOfSeries(names).map((style, k) => ({ ...style, label: rows[k].label }));
}
