/** The run-up and each gauge against time, with the records beside them and a line at the time shown. */
import type { Curve } from "strandline";
import uPlot from "uplot";
import { gaugesOf, type Run, type Shown } from "../data/run.js";
import { lineColourOf } from "../data/subject.js";
import { brief, COLOURS, FONT } from "../picture/picture.js";
import { byId, element } from "./dom.js";

interface Chart {
  readonly title: string;
  readonly lines: { readonly curve: Curve; readonly style: uPlot.Series }[];
}

const MEASURED: uPlot.Series = { stroke: "#555f69", width: 1, dash: [3, 2] };
const AXIS: uPlot.Axis = {
  font: `10px ${FONT}`,
  stroke: COLOURS.faint,
  gap: 2,
  ticks: { size: 3, width: 1, stroke: COLOURS.rule },
  grid: { width: 1, stroke: "#eef1f4" },
  values: (_, splits) => splits.map((value) => brief(value, 7)),
};

export class Plots {
  private readonly plots = new Map<string, { plot: uPlot; cursor: HTMLElement }>();
  private readonly resizing = new ResizeObserver(() => this.fit());
  /** The shoreline's top at the frames seen, for runs that did not store it. */
  private readonly seen = new Map<Run, Map<number, number>>();
  private time = 0;
  private layout = "";

  constructor(
    private readonly runs: readonly Run[],
    private readonly onSeek: (time: number) => void,
  ) {
    this.resizing.observe(byId("plots"));
  }

  /** Takes the runs' records as they now are. */
  update(): void {
    const end = Math.max(...this.runs.map(({ progress }) => progress.times.at(-1) ?? 0));
    const charts = [this.runupChart(end), ...this.gaugeCharts()].filter(({ lines }) => lines.length > 0);
    const layout = JSON.stringify(charts.map(({ title, lines }) => [title, lines.length]));
    if (layout !== this.layout) this.clear();
    this.layout = layout;
    byId("plots").hidden = charts.length === 0;
    for (const chart of charts) {
      const { plot } = this.plots.get(chart.title) ?? this.add(chart);
      plot.setData(
        uPlot.join(
          chart.lines.map(({ curve }) => [[...curve.at], curve.surface.map((z) => (Number.isNaN(z) ? null : z))]),
        ),
        false,
      );
      plot.setScale("x", { min: 0, max: end || 1 });
    }
    const credits = new Set(this.runs.flatMap(({ measured }) => measured?.credit ?? []));
    const hasRecords = charts.some(({ lines }) => lines.some(({ style }) => style === MEASURED));
    byId("credit").textContent = hasRecords ? `Dashed lines are measured. ${[...credits].join("; ")}` : "";
    this.fit();
  }

  show(shown: readonly Shown[]): void {
    this.time = Math.max(...shown.map(({ water }) => water.time));
    for (const { run, water, shoreline } of shown) {
      const seen = this.seen.get(run) ?? new Map();
      if (shoreline.length === 0 || seen.has(water.time) || run.progress.shoreHeights.some(Boolean)) continue;
      this.seen.set(
        run,
        seen.set(
          water.time,
          shoreline.flat().reduce((top, { z }) => Math.max(top, z), -Infinity),
        ),
      );
      this.update();
    }
    for (const { plot, cursor } of this.plots.values()) this.place(plot, cursor);
  }

  dispose(): void {
    this.resizing.disconnect();
    this.clear();
  }

  private runupChart(end: number): Chart {
    const lines = this.runs.flatMap((run, k) => {
      const { times, shoreHeights, history: { time = [], runup = [] } = {} } = run.progress;
      // Where a run has no history, its frames tell the top of the whole shoreline, ponds included.
      const early = times.filter((at) => !(at >= time[0]));
      const surface = early
        .map((at, frame) => shoreHeights[frame]?.[1] ?? this.seen.get(run)?.get(at) ?? Number.NaN)
        .concat(runup);
      const isFlat = run.terrain.bed.every((bed) => bed === run.terrain.bed[0]);
      return isFlat || surface.every(Number.isNaN)
        ? []
        : [{ curve: { at: early.concat(time), surface }, style: styleOf(k) }];
    });
    const { runup, regions = {} } = this.runs.find(({ measured }) => measured)?.measured ?? {};
    const highest = runup ?? Object.values(regions).sort((a, b) => b[0] - a[0])[0] ?? [];
    for (const height of lines.length > 0 ? highest : [])
      lines.push({ curve: { at: [0, end || 1], surface: [height, height] }, style: MEASURED });
    return { title: "run-up, m", lines };
  }

  private gaugeCharts(): Chart[] {
    const names = new Set(this.runs.flatMap((run) => gaugesOf(run).map(({ name }) => name)));
    const linesOf = (
      curves: Readonly<Record<string, Curve>> = {},
      name: string,
      style: uPlot.Series,
    ): Chart["lines"] => (Object.hasOwn(curves, name) ? [{ curve: curves[name], style }] : []);
    return [...names].map((name) => ({
      title: `gauge ${name}, m`,
      lines: [
        ...this.runs.flatMap(({ measured }) => linesOf(measured?.gauges, name, MEASURED)).slice(0, 1),
        ...this.runs.flatMap(({ progress }, k) => linesOf(progress.gauges, name, styleOf(k))),
      ],
    }));
  }

  private add({ title, lines }: Chart): { plot: uPlot } {
    const cursor = element("div", { className: "now" });
    const figure = byId("plots").appendChild(element("figure", {}, element("figcaption", { title }, title)));
    const options: uPlot.Options = {
      width: 200,
      height: 100,
      padding: [6, 20, 0, 0],
      legend: { show: false },
      cursor: { show: false },
      scales: { x: { time: false } },
      axes: [
        { ...AXIS, size: 20, space: 55, values: (_, splits) => splits.map((time) => `${brief(time, 7)} s`) },
        { ...AXIS, size: 46, space: 20 },
      ],
      series: [{}, ...lines.map(({ style }) => ({ ...style, points: { show: false } }))],
      hooks: { draw: [(plot) => this.place(plot, cursor)] },
    };
    const plot = new uPlot(options, undefined, figure);
    plot.over.append(cursor);
    plot.over.onpointerdown = plot.over.onpointermove = ({ buttons, offsetX }) => {
      if (buttons === 1) this.onSeek(plot.posToVal(offsetX, "x"));
    };
    this.plots.set(title, { plot, cursor });
    return { plot };
  }

  private place(plot: uPlot, cursor: HTMLElement): void {
    cursor.style.left = `${Math.min(100, (100 * this.time) / (plot.scales.x.max ?? 1))}%`;
  }

  private fit(): void {
    for (const { plot } of this.plots.values())
      plot.setSize({ width: plot.root.parentElement?.clientWidth ?? 0, height: 112 });
  }

  private clear(): void {
    for (const { plot } of this.plots.values()) plot.destroy();
    this.plots.clear();
    byId("plots").replaceChildren();
  }
}

const styleOf = (run: number): uPlot.Series => ({ stroke: lineColourOf(run), width: 1.5 });
