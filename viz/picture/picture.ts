import type { Colouring } from "../data/colourings.js";
import type { Range } from "../data/measures.js";
import type { Shown } from "../data/run.js";
import type { ViewState } from "../state.js";

/** All that one picture shows. */
export interface Subject {
  readonly shown: readonly Shown[];
  readonly state: Readonly<ViewState>;
  readonly colouring: Colouring;
  readonly range: Range;
}

export interface Panel {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** Draws runs of one dimension on a canvas, and lets the user move about in them. */
export interface Painter {
  /** Draws the runs of one panel: the first in full, and the others as lines over it. */
  paint(context: CanvasRenderingContext2D, panel: Panel, shown: readonly Shown[], subject: Subject): void;
  /** The place in the case under a point of a panel. */
  placeAt(panel: Panel, shown: Shown, x: number, y: number): readonly [number, number] | undefined;
  /** The width over the height that a panel is best given. */
  readonly aspect: number;
  /** By how much heights are stretched, in words. */
  noteOn(subject: Subject): string;
  dispose(): void;
}

/** The arrangement of equal panels that gives a picture of this aspect the most room. */
export function panelsOf(count: number, whole: Panel, aspect: number): Panel[] {
  const roomWith = (columns: number): number =>
    Math.min(whole.width / columns / aspect, whole.height / Math.ceil(count / columns));
  let columns = 1;
  for (let tried = 2; tried <= count; tried++) if (roomWith(tried) > roomWith(columns)) columns = tried;
  const [width, height] = [Math.floor(whole.width / columns), Math.floor(whole.height / Math.ceil(count / columns))];
  return Array.from({ length: count }, (_, k) => ({
    x: whole.x + (k % columns) * width,
    y: whole.y + Math.floor(k / columns) * height,
    width,
    height,
  }));
}

export const COLOURS = {
  text: "#1b2733",
  faint: "#5d6b79",
  rule: "#dde3e9",
  paper: "#ffffff",
  shoreline: "#ffffff",
  runup: "#d6392b",
  boundary: "#c2189b",
  picked: "#ff8c00",
};

/** Okabe and Ito's colours, which the colour-blind can tell apart. */
export const RUN_COLOURS = ["#0072b2", "#e69f00", "#cc79a7", "#009e73", "#d55e00", "#56b4e9", "#000000", "#b8a800"];

export const FONT = "system-ui, sans-serif";

/** A number with no more digits than a person wants. */
export function brief(value: number, digits = 4): string {
  if (!Number.isFinite(value)) return "–";
  const rounded = Number(value.toPrecision(digits));
  const isFar = rounded !== 0 && (Math.abs(rounded) < 1e-3 || Math.abs(rounded) >= 1e8);
  return (isFar ? rounded.toExponential() : `${rounded}`).replace(/^-/, "−");
}
