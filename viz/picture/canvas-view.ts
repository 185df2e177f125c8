/** The page's canvas: panels, their titles and the legend, whichever painter fills the panels. */
import type { Run, Shown } from "../data/run.js";
import { drawLegend, LEGEND_HEIGHT, legendOf, titleOf, writeTitles } from "./captions.js";
import { brief, COLOURS, type Painter, type Panel, panelsOf, type Subject } from "./picture.js";
import { Profiles } from "./profiles.js";
import { ScenePainter } from "./scene-painter.js";

export interface CanvasViewEvents {
  moved(camera: number[]): void;
  /** With no place, the click was beside everything. */
  clicked(run: Run, place?: readonly [number, number]): void;
}

/** A pointer that moves more pixels than this while it is down is dragging. */
const CLICK_SLACK = 4;

export class CanvasView {
  private readonly painter: Painter;
  private readonly resizing = new ResizeObserver(() => this.redraw());
  private subject: Subject | undefined;
  private request = 0;

  constructor(
    readonly canvas: HTMLCanvasElement,
    runs: readonly Run[],
    events: CanvasViewEvents,
  ) {
    this.painter = new (runs[0].terrain.mesh.dimension === 1 ? Profiles : ScenePainter)(canvas, runs, events.moved);
    this.resizing.observe(canvas);
    let down: PointerEvent | undefined;
    canvas.onpointerdown = (event) => {
      down = event;
    };
    canvas.onclick = ({ offsetX: x, offsetY: y }) => {
      if (!down || !this.subject || Math.hypot(x - down.offsetX, y - down.offsetY) > CLICK_SLACK) return;
      const { panel, shown } = this.layOut(this.subject).findLast(({ panel }) => panel.x <= x && panel.y <= y) ?? {};
      if (panel && shown) events.clicked(shown[0].run, this.painter.placeAt(panel, shown[0], x, y));
    };
  }

  show(subject: Subject): void {
    this.subject = subject;
    this.draw();
    const scale = `${legendOf(subject)} from ${subject.range.map((end) => brief(end)).join(" to ")}`;
    const titles = subject.shown.map((one) => `${one.run.name}: ${titleOf(one)}`);
    this.canvas.ariaLabel = [...titles, scale, this.painter.noteOn(subject)].filter(Boolean).join(". ");
  }

  /** Draws the same subject again at the next chance, however often it is asked. */
  redraw(): void {
    this.request ||= requestAnimationFrame(() => this.draw());
  }

  /** The picture as it stands on the page, with `ratio` pixels to each of the page's. Its sides are even, for video. */
  paintOn(canvas: HTMLCanvasElement, ratio: number, subject = this.subject): void {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (!subject || height <= LEGEND_HEIGHT) return;
    const [across, down] = [width, height].map((side) => 2 * Math.floor((side * ratio) / 2));
    if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down });
    const context = canvas.getContext("2d") as CanvasRenderingContext2D;
    context.setTransform(ratio, 0, 0, ratio, 0, 0);
    context.fillStyle = COLOURS.paper;
    context.fillRect(0, 0, width, height);
    for (const { panel, shown } of this.layOut(subject)) {
      context.save();
      context.clip(new Path2D(`M${panel.x} ${panel.y}h${panel.width}v${panel.height}h${-panel.width}z`));
      this.painter.paint(context, panel, shown, subject);
      writeTitles(context, panel, shown, subject.shown.length > 1);
      context.restore();
    }
    const foot = { x: 0, y: height - LEGEND_HEIGHT, width, height: LEGEND_HEIGHT };
    drawLegend(context, foot, subject, this.painter.noteOn(subject));
  }

  dispose(): void {
    cancelAnimationFrame(this.request);
    this.resizing.disconnect();
    this.painter.dispose();
  }

  private draw(): void {
    cancelAnimationFrame(this.request);
    this.request = 0;
    this.paintOn(this.canvas, Math.min(2, devicePixelRatio));
  }

  private layOut({ shown, state }: Subject): { panel: Panel; shown: readonly Shown[] }[] {
    const groups = state.overlay ? [shown] : shown.map((one) => [one]);
    const whole = { x: 0, y: 0, width: this.canvas.clientWidth, height: this.canvas.clientHeight - LEGEND_HEIGHT };
    return panelsOf(groups.length, whole, this.painter.aspect).map((panel, k) => ({ panel, shown: groups[k] }));
  }
}
