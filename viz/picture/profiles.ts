/** Paints runs on a line as profiles. All panels share one stretch of x. */
import { ticks } from "d3-array";
import { joined, measuresOf, type Range, rangeOf } from "../data/measures.js";
import { gaugesOf, type Run, type Shown } from "../data/run.js";
import { TITLE_HEIGHT, write } from "./captions.js";
import { brief, COLOURS, type Painter, type Panel, type Subject } from "./picture.js";
import { ProfileDrawer } from "./profile-drawer.js";

const PADDING = { left: 62, right: 18, top: TITLE_HEIGHT + 2, bottom: 36 };

/** The bed is cut off where showing it all would leave the waves under this fraction of the height. */
const MIN_WAVES = 0.15;

export class Profiles implements Painter {
  readonly aspect = 3;
  private readonly whole: Range;
  private readonly leaving = new AbortController();
  private view: Range;
  private panels = new Map<Run, Panel>();

  constructor(
    canvas: HTMLCanvasElement,
    private readonly runs: readonly Run[],
    private readonly onMove: (camera: number[]) => void,
  ) {
    this.view = this.whole = joined(runs.map((run) => measuresOf(run).x));
    const { signal } = this.leaving;
    const pointers = new Map<number, number>();
    const zoom = (event: WheelEvent): void => {
      event.preventDefault();
      this.move(event.offsetX, event.offsetX, Math.exp(event.deltaY / 500));
    };
    const drag = ({ pointerId, offsetX, buttons }: PointerEvent): void => {
      const before = pointers.get(pointerId);
      if (buttons === 0 || before === undefined) return;
      pointers.set(pointerId, offsetX);
      const other = [...pointers].find(([id]) => id !== pointerId)?.[1];
      if (other === undefined) this.move(before, offsetX, 1);
      else if (Math.abs(offsetX - other) > 10) this.move(other, other, Math.abs((before - other) / (offsetX - other)));
    };
    canvas.addEventListener("wheel", zoom, { signal, passive: false });
    canvas.addEventListener("pointerdown", ({ pointerId, offsetX }) => pointers.set(pointerId, offsetX), { signal });
    canvas.addEventListener("pointermove", drag, { signal });
    canvas.addEventListener("pointerleave", ({ pointerId }) => pointers.delete(pointerId), { signal });
  }

  paint(context: CanvasRenderingContext2D, panel: Panel, shown: readonly Shown[], subject: Subject): void {
    const { camera, layers } = subject.state;
    this.view = camera?.length === 2 && camera[0] < camera[1] ? [camera[0], camera[1]] : this.whole;
    const [first] = shown;
    const frame = frameOf(panel);
    this.panels.set(first.run, frame);
    const heights = this.heightsInView();
    const drawer = new ProfileDrawer(context, frame, this.view, heights);

    for (const x of ticks(...this.view, frame.width / 110))
      write(context, brief(x, 9), drawer.x(x), frame.y + frame.height + 11, {
        size: 11,
        align: "center",
        colour: COLOURS.faint,
      });
    for (const z of ticks(...heights, Math.max(2, frame.height / 60))) {
      drawer.line([this.view[0], this.view[1]], [z, z], COLOURS.rule, 1);
      write(context, brief(z, 7), frame.x - 6, drawer.y(z), { size: 11, align: "right", colour: COLOURS.faint });
    }
    write(context, "x, m", frame.x + frame.width / 2, frame.y + frame.height + 26, { size: 11, align: "center" });
    context.save();
    context.translate(panel.x + 10, frame.y + frame.height / 2);
    context.rotate(-Math.PI / 2);
    write(context, "elevation, m", 0, 0, { size: 11, align: "center" });
    context.restore();

    drawer.clipped(() => {
      if (layers.includes("water")) drawer.water(first, subject);
      drawer.land(first.run.terrain);
      if (layers.includes("gauges"))
        for (const [k, { name, x }] of gaugesOf(first.run).entries()) drawer.gauge(name, x, k % 3);
      for (const one of shown) drawer.marks(one, layers, shown.length > 1);
      drawer.measured(first);
    });
  }

  placeAt(panel: Panel, _shown: Shown, x: number): readonly [number, number] {
    const frame = frameOf(panel);
    return [this.view[0] + ((x - frame.x) / frame.width) * (this.view[1] - this.view[0]), 0];
  }

  noteOn(): string {
    return "";
  }

  dispose(): void {
    this.leaving.abort();
  }

  /** Takes what is under the pixel `from` to the pixel `to`, and widens the view by `factor`. */
  private move(from: number, to: number, factor: number): void {
    const frame = [...this.panels.values()].findLast(({ x }, k) => k === 0 || x <= from);
    if (!frame) return;
    const [span, max] = [this.view[1] - this.view[0], this.whole[1] - this.whole[0]];
    const width = Math.min(max, Math.max(1e-4 * max, span * factor));
    const left = this.view[0] + ((from - frame.x) * span - (to - frame.x) * width) / frame.width;
    const start = Math.max(this.whole[0], Math.min(this.whole[1] - width, left));
    this.view = [start, start + width];
    this.onMove([...this.view]);
  }

  /** The same at every frame, so that the axes stand still. */
  private heightsInView(): Range {
    const [surfaces, beds]: Range[][] = [[], []];
    for (const run of this.runs) {
      const { terrain, progress } = run;
      const { x } = terrain.mesh;
      surfaces.push(measuresOf(run).surface, ...progress.shoreHeights.filter((range) => range !== undefined));
      terrain.bed.forEach((bed, node) => {
        if ((x[node + 1] ?? Infinity) < this.view[0] || (x[node - 1] ?? -Infinity) > this.view[1]) return;
        const depth = progress.peaks?.depth[node] ?? 0;
        beds.push([bed, bed]);
        if (depth > 0) surfaces.push([bed + depth, bed + depth]);
      });
      const { depth, surface } = run.start;
      surfaces.push(rangeOf(surface.filter((_, node) => depth[node] > run.wetDepth)));
    }
    const [low, high] = joined(surfaces);
    const [bottom, top] = joined([[low, high], ...beds]);
    const waves = high - low;
    const isCut = waves < MIN_WAVES * (top - bottom) && waves > 1e-6 * (top - bottom);
    const [from, to] = isCut ? [Math.max(bottom, low - waves), Math.min(top, high + waves / 3)] : [bottom, top];
    const margin = 0.06 * (to - from) || 1;
    return [from - margin, to + margin];
  }
}

function frameOf({ x, y, width, height }: Panel): Panel {
  const { left, right, top, bottom } = PADDING;
  return { x: x + left, y: y + top, width: width - left - right, height: Math.max(10, height - top - bottom) };
}
