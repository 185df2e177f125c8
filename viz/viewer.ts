/** Ties some runs to the page: every change goes through the state, and the page is then drawn from it. */
import { measuresOf } from "./data/measures.js";
import type { Run } from "./data/run.js";
import { frameAt, type Gathered, gather, timesOf } from "./data/subject.js";
import { CanvasView } from "./picture/canvas-view.js";
import { brief } from "./picture/picture.js";
import { storeState, type ViewState } from "./state.js";
import { Controls } from "./ui/controls.js";
import { byId, element } from "./ui/dom.js";
import { showInspector } from "./ui/inspector.js";
import { showLoading, showProblem } from "./ui/notices.js";
import { Player, playingTime } from "./ui/player.js";
import { Plots } from "./ui/plots.js";
import { savePicture, saveVideo } from "./ui/save.js";

const OUTCOMES = { done: "Done in", running: "Running, at", stopped: "Stopped after", failed: "Failed after" };

export class Viewer {
  private readonly canvasView: CanvasView;
  private readonly controls: Controls;
  private readonly player: Player;
  private readonly plots: Plots;
  private drawing: Promise<void> | undefined;
  private isStale = false;
  private isClosed = false;
  /** A fault of a whole run, which no other frame mends. */
  private damage: string | undefined;
  private filming: AbortController | undefined;

  constructor(
    private readonly runs: readonly Run[],
    private readonly state: ViewState,
  ) {
    this.canvasView = new CanvasView(byId("picture"), runs, {
      moved: (camera) => {
        storeState(Object.assign(state, { camera }));
        this.canvasView.redraw();
      },
      clicked: (run, place) => this.change({ pick: place && [runs.indexOf(run), ...place] }),
    });
    this.controls = new Controls(runs, state, this.change);
    this.player = new Player(state, this.change, (time) => this.change({ time }));
    this.plots = new Plots(runs, (time) => this.player.goTo(frameAt(this.player.times, time)));
    byId("save-picture").onclick = () => savePicture(this.canvasView, this.fileName).catch(this.fail);
    byId("save-video").onclick = () => (this.filming ? this.filming.abort() : this.recording().catch(this.fail));
    document.title = `${runs.map(({ name }) => name).join(", ")} · strandline`;
    document.body.classList.add("open");
  }

  /** Draws the first picture before it loads anything else. A run under way starts playing, so that it is followed. */
  async start(): Promise<void> {
    this.takeProgress();
    const isFollowed = this.player.isGrowing && this.state.time === 0;
    await this.change({});
    const failed = ({ message }: Error): void => {
      this.damage = message;
      showProblem(message);
    };
    for (const run of this.runs) run.follow({ changed: () => this.takeProgress(), failed });
    if (isFollowed) void this.player.play();
  }

  pause(): void {
    this.player.pause();
  }

  dispose(): void {
    this.isClosed = true;
    this.player.pause();
    this.filming?.abort();
    for (const part of [this.canvasView, this.plots]) part.dispose();
  }

  /** Settles when the page shows the state. Changes that come while a frame loads are drawn as one. */
  readonly change = (changes: Partial<ViewState>): Promise<void> => {
    storeState(Object.assign(this.state, changes));
    this.player.show();
    this.isStale = true;
    this.drawing ??= this.drawUntilFresh();
    return this.drawing;
  };

  private get fileName(): string {
    return this.runs.map(({ name }) => name).join("-");
  }

  private async drawUntilFresh(): Promise<void> {
    while (this.isStale) {
      this.isStale = false;
      await gather(this.runs, this.state, this.state.time)
        .then((subject) => this.isClosed || this.draw(subject))
        .catch(this.fail);
    }
    this.drawing = undefined;
  }

  private draw(subject: Gathered): void {
    showProblem(this.damage);
    showInspector(subject, () => this.change({ pick: undefined }));
    this.controls.show(subject);
    this.plots.show(subject.shown);
    this.canvasView.show(subject);
  }

  private readonly fail = ({ message }: Error): void => {
    if (this.isClosed) return;
    this.player.pause();
    showProblem(message);
  };

  private takeProgress(): void {
    if (this.isClosed) return;
    this.player.times = timesOf(this.runs);
    this.player.isGrowing = this.runs.some(
      ({ progress }) => progress.summary.status === "running" && !progress.isQuiet,
    );
    this.plots.update();
    byId("status").replaceChildren(...this.runs.map((run) => statusOf(run, this.runs.length > 1)));
    void this.change({});
  }

  private async recording(): Promise<void> {
    const [{ times }, button] = [this.player, byId("save-video")];
    const state = structuredClone(this.state);
    this.player.pause();
    this.filming = new AbortController();
    button.textContent = "Cancel";
    const subjectOf = (frame: number): Promise<Gathered> => {
      showLoading(`Filming frame ${frame + 1} of ${times.length}`, frame / times.length);
      return gather(this.runs, state, times[frame]);
    };
    const seconds = playingTime(times.length, state.speed);
    try {
      await saveVideo(this.canvasView, {
        name: this.fileName,
        frames: times.length,
        seconds,
        subjectOf,
        signal: this.filming.signal,
      });
    } finally {
      this.filming = undefined;
      button.textContent = "Video";
      showLoading(undefined);
    }
  }
}

function statusOf(run: Run, isOneOfMany: boolean): HTMLElement {
  const { name, progress } = run;
  const { level, depth } = measuresOf(run);
  // A datum far above the water's own size takes digits.
  const digits = Math.abs(level) > 10 * depth ? 7 : 4;
  const { status, steps, runup, message } = progress.summary;
  return element(
    "p",
    { className: status },
    isOneOfMany && element("b", {}, `${name} `),
    `${progress.isQuiet ? "Unfinished and not being written, at" : OUTCOMES[status]} ${steps.toLocaleString("en-US")} steps`,
    runup.max !== null && `, run-up ${brief(runup.max, digits)}\u00a0m`,
    message !== undefined && `: ${message}`,
  );
}
