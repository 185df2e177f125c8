/** The words in a picture. They are drawn on its canvas, so that a saved picture has them and no name can be markup. */
import { ticks } from "d3-array";
import type { Shown } from "../data/run.js";
import { brief, COLOURS, FONT, type Panel, type Subject } from "./picture.js";

type Context = CanvasRenderingContext2D;

/** Pixels kept for a title above each panel, and for the legend under them all. */
export const TITLE_HEIGHT = 46;
export const LEGEND_HEIGHT = 54;

const MARGIN = 14;

export interface Lettering {
  readonly size?: number;
  readonly bold?: boolean;
  readonly colour?: string;
  readonly align?: CanvasTextAlign;
  /** Longer text is cut short. */
  readonly width?: number;
}

/** Writes with a pale outline, so that it can be read on anything. Returns its width. */
export function write(context: Context, whole: string, x: number, y: number, lettering: Lettering = {}): number {
  const { size = 12, bold, colour = COLOURS.text, align = "left", width = Infinity } = lettering;
  Object.assign(context, { font: `${bold ? "600 " : ""}${size}px ${FONT}`, textAlign: align, textBaseline: "middle" });
  let text = whole;
  for (let kept = Math.min(whole.length, 200); kept > 1 && context.measureText(text).width > width; kept--)
    text = `${whole.slice(0, kept - 1)}…`;
  Object.assign(context, { lineWidth: 3, lineJoin: "round", strokeStyle: "#ffffffd0", fillStyle: colour });
  context.strokeText(text, x, y);
  context.fillText(text, x, y);
  return context.measureText(text).width;
}

export function titleOf({ run, water }: Shown): string {
  const nodes = `${water.mesh.count.toLocaleString("en-US")} ${run.progress.summary.method.startsWith("pfem") ? "particles" : "nodes"}`;
  return `${run.progress.summary.method}, ${nodes}, t = ${brief(water.time, 5)} s`;
}

export function writeTitles(context: Context, panel: Panel, shown: readonly Shown[], isOneOfMany: boolean): void {
  shown.forEach((one, k) => {
    const [x, y] = [panel.x + MARGIN + (isOneOfMany ? 20 : 0), panel.y + MARGIN + 4 + 20 * k];
    const width = panel.x + panel.width - MARGIN - x;
    context.fillStyle = one.lineColour;
    if (isOneOfMany) context.fillRect(panel.x + MARGIN, y - 2, 14, 4);
    const taken = write(context, one.run.name, x, y, {
      size: 14,
      bold: true,
      width: shown.length > 1 ? width / 2 : width,
    });
    if (shown.length > 1)
      write(context, titleOf(one), x + taken + 8, y, { colour: COLOURS.faint, width: width - taken - 8 });
    else write(context, titleOf(one), x, y + 18, { colour: COLOURS.faint, width });
  });
}

export const legendOf = ({ colouring: { label, unit } }: Subject): string => (unit ? `${label}, ${unit}` : label);

export function drawLegend(context: Context, panel: Panel, subject: Subject, note: string): void {
  const { colouring, range, state } = subject;
  const [left, top, width] = [panel.x + 2 * MARGIN, panel.y + 20, Math.min(280, 0.48 * panel.width)];
  const bar = context.createLinearGradient(left, 0, left + width, 0);
  for (let k = 0; k <= 32; k++) bar.addColorStop(k / 32, colouring.map(k / 32));
  context.fillStyle = bar;
  context.fillRect(left, top, width, 9);
  write(context, legendOf(subject), left, top - 10, { bold: true });
  for (const value of ticks(range[0], range[1], width > 200 ? 4 : 2)) {
    const x = left + (width * (value - range[0])) / (range[1] - range[0]);
    context.fillStyle = COLOURS.faint;
    context.fillRect(x - 0.5, top + 9, 1, 3);
    write(context, brief(value, 8), x, top + 21, { size: 11, align: "center" });
  }

  const right = panel.x + panel.width - MARGIN;
  write(context, note, right, top + 21, {
    size: 11,
    colour: COLOURS.faint,
    align: "right",
    width: panel.width - width - 66,
  });
  if (!state.layers.includes("runup") || subject.shown.every(({ highWater }) => highWater.length === 0)) return;
  const taken = write(context, "greatest run-up", right, top + 4, { size: 11, align: "right" });
  context.fillStyle = state.overlay && subject.shown.length > 1 ? COLOURS.faint : COLOURS.runup;
  for (const dash of [0, 1, 2]) context.fillRect(right - taken - 24 + 6 * dash, top + 3, state.overlay ? 4 : 6, 2);
}
