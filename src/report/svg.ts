/** Figures as SVG that stands alone: its legend is inside it, and its words stay text. */
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";

export type Point = readonly [x: number, y: number];

export interface LineStyle {
  readonly label: string;
  readonly colour: string;
  readonly dash?: string;
  readonly width?: number;
  /** Whether each point gets a dot, or nothing but a dot. */
  readonly dots?: "also" | "only";
}

export interface Series extends LineStyle {
  readonly lines: readonly (readonly Point[])[];
}

export interface Axis {
  readonly label: string;
  readonly isLog?: boolean;
  readonly domain?: readonly [number, number];
}

export interface Figure {
  /** Of its file. */
  readonly name: string;
  readonly caption: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
  /** A map has the same scale along both axes, whose domains must be of equal length. */
  readonly isMap?: boolean;
}

const FRAME = { width: 400, height: 270, left: 68, right: 16, top: 12, bottom: 44 };
const LEGEND = { row: 15, key: 30, letter: 6.2, letters: 44 };

/** A line keeps at most about this many points: the least and the greatest of each stretch. */
const MAX_POINTS = 1200;

function thinned(line: readonly Point[]): readonly Point[] {
  const stretch = Math.ceil((2 * line.length) / MAX_POINTS);
  if (stretch <= 2) return line;
  const kept = new Set([0, line.length - 1]);
  for (let from = 0; from < line.length; from += stretch) {
    const heights = line.slice(from, from + stretch).map(([, y]) => y);
    kept.add(from + heights.indexOf(Math.min(...heights))).add(from + heights.indexOf(Math.max(...heights)));
  }
  return line.filter((_, k) => kept.has(k));
}

/** XML has no way to write most control characters. */
export const printable = (text: string): string => text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ");

export const escaped = (text: string): string =>
  printable(text).replace(/[<>&"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** A plot's text, with what a file of its own needs. */
export function plotText(options: Plot.PlotOptions): string {
  const figure = Plot.plot({ document: parseHTML("<html></html>").document, ...options });
  figure.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  return figure.outerHTML;
}

function tickText(value: number): string {
  const isFar = value !== 0 && (Math.abs(value) < 1e-3 || Math.abs(value) >= 1e8);
  return (isFar ? Number(value.toPrecision(6)).toExponential() : `${Number(value.toPrecision(10))}`).replace(/^-/, "−");
}

/** Powers of ten, with 2 and 5 between them where there are few. */
function logTicks(values: readonly number[]): Plot.ScaleOptions {
  const [low, high] = [Math.min(...values) / 1.25, Math.max(...values) * 1.25];
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const steps = high / low > 300 ? [1] : high / low > 4 ? [1, 2, 5] : [1, 1.5, 2, 3, 5, 7];
  const ticks = Array.from({ length: last - first + 1 }, (_, k) =>
    steps.map((step) => step * 10 ** (first + k)),
  ).flat();
  const tickFormat = low < 1e-3 ? (tick: number): string => tick.toExponential(1).replace(".0", "") : tickText;
  return { domain: [low, high], tickFormat, ticks: ticks.filter((tick) => tick >= low && tick <= high) };
}

export function svgOf({ x, y, series, isMap }: Figure): string {
  const labels = series.map(({ label }) =>
    label.length > LEGEND.letters ? `${label.slice(0, LEGEND.letters - 1)}…` : label,
  );
  const legendWidth = LEGEND.key + 14 + LEGEND.letter * Math.max(...labels.map(({ length }) => length));
  const frameHeight = isMap ? FRAME.width : FRAME.height;
  const height = Math.max(frameHeight + FRAME.top + FRAME.bottom, LEGEND.row * series.length + 2 * FRAME.top);
  const drawn = series.map((one) => ({ ...one, lines: one.lines.map(thinned) }));
  const scaleOf = ({ label, isLog, domain }: Axis, along: 0 | 1): Plot.ScaleOptions => ({
    label: printable(label),
    labelAnchor: "center",
    labelArrow: false,
    grid: true,
    tickFormat: tickText,
    ...(isLog
      ? {
          type: "log",
          ...logTicks(
            drawn.flatMap(({ lines }) => lines.flat().map((point) => point[along])).filter((value) => value > 0),
          ),
        }
      : { domain, ticks: 5, inset: domain ? 0 : 6 }),
  });
  const plot = plotText({
    width: FRAME.left + FRAME.width + FRAME.right + legendWidth,
    height,
    marginLeft: FRAME.left,
    marginRight: FRAME.right + legendWidth,
    marginTop: FRAME.top,
    marginBottom: height - FRAME.top - frameHeight,
    style: { background: "white", color: "black", fontFamily: "Helvetica, Arial, sans-serif", fontSize: "11px" },
    x: { ...scaleOf(x, 0), labelOffset: 36 },
    y: scaleOf(y, 1),
    marks: [
      Plot.frame(),
      ...drawn.flatMap(({ lines, colour, dash, width = 1.3, dots }) => [
        dots === "only"
          ? null
          : Plot.line(
              lines.flatMap((line) => [...line, [Number.NaN, Number.NaN]]),
              { stroke: colour, strokeDasharray: dash, strokeWidth: width, clip: true },
            ),
        dots
          ? Plot.dot(lines.flat(), {
              r: lines.flat().length > 20 ? 1.6 : 3.2,
              stroke: colour,
              fill: dash ? "white" : colour,
              clip: true,
            })
          : null,
      ]),
    ],
  });

  const legend = series.map(({ colour, dash = "none", width = 1.3, dots }, k) => {
    const place = `translate(${FRAME.left + FRAME.width + FRAME.right} ${FRAME.top + LEGEND.row * (k + 0.5)})`;
    const line =
      dots === "only"
        ? ""
        : `<path d="M0 0h24" stroke="${colour}" stroke-width="${width}" stroke-dasharray="${dash}"/>`;
    const dot = dots ? `<circle cx="12" r="3" stroke="${colour}" fill="${dash === "none" ? colour : "white"}"/>` : "";
    return `<g transform="${place}">${line}${dot}<text x="${LEGEND.key}" dy="0.32em" text-anchor="start">${escaped(labels[k])}</text></g>`;
  });
  return plot.replace(/<\/svg>$/, () => `${legend.join("")}</svg>`);
}
