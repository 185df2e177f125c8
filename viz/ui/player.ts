/** Play, pause, scrub and step, by the bar under the picture and by the keyboard. */
import { frameAt } from "../data/subject.js";
import { brief } from "../picture/picture.js";
import { SPEEDS, type ViewState } from "../state.js";
import type { Change } from "./controls.js";
import { byId, element } from "./dom.js";

/** At a speed of 1 a run plays at this many frames a second, but lasts no less and no more than these seconds. */
const FRAME_RATE = 12;
const [SHORTEST, LONGEST] = [4, 30];

export const playingTime = (frames: number, speed: number): number =>
  Math.min(LONGEST, Math.max(SHORTEST, frames / FRAME_RATE)) / speed;

export class Player {
  times: readonly number[] = [];
  /** While a run is still being solved, playing waits at its end. */
  isGrowing = false;
  private playing: object | undefined;
  private readonly slider = byId<HTMLInputElement>("time");
  private readonly speed = byId<HTMLSelectElement>("speed");

  /** `seek` settles when its frame has been drawn. */
  constructor(
    private readonly state: Readonly<ViewState>,
    private readonly change: Change,
    private readonly seek: (time: number) => Promise<void>,
  ) {
    this.speed.replaceChildren(...SPEEDS.map((speed) => element("option", { value: `${speed}` }, `${speed}×`)));
    this.speed.onchange = () => change({ speed: Number(this.speed.value) });
    this.slider.oninput = () => this.goTo(this.slider.valueAsNumber);
    byId("play").onclick = () => this.toggle();
    document.onkeydown = (event) => this.press(event);
    this.pause();
  }

  private get frame(): number {
    return frameAt(this.times, this.state.time);
  }

  show(): void {
    this.slider.max = `${this.times.length - 1}`;
    this.slider.value = `${this.frame}`;
    this.slider.ariaValueText = byId("clock").textContent = `${brief(this.times[this.frame], 5)} s`;
    this.speed.value = `${this.state.speed}`;
  }

  goTo(frame: number): void {
    this.pause();
    void this.seek(this.times[Math.max(0, Math.min(this.times.length - 1, frame))]);
  }

  pause(): void {
    this.playing = undefined;
    byId("play").ariaLabel = "Play";
  }

  /** Keeps to the clock, and so passes over frames where drawing cannot keep up. */
  async play(): Promise<void> {
    const turn = {};
    this.playing = turn;
    byId("play").ariaLabel = "Pause";
    let before = performance.now();
    let at = this.frame < this.times.length - 1 || this.isGrowing ? this.frame : 0;
    while (this.playing === turn) {
      await new Promise(requestAnimationFrame);
      const [now, last] = [performance.now(), this.times.length - 1];
      const rate = Math.max(1, last) / playingTime(last, this.state.speed);
      at = Math.min(last, at + (rate * Math.min(now - before, 250)) / 1000);
      before = now;
      if (this.playing === turn && Math.floor(at) !== this.frame) await this.seek(this.times[Math.floor(at)]);
      if (this.playing === turn && at === this.times.length - 1 && !this.isGrowing) this.pause();
    }
  }

  private toggle(): void {
    if (this.playing) this.pause();
    else void this.play();
  }

  private press(event: KeyboardEvent): void {
    const { key, shiftKey, target } = event;
    const isTaken =
      key === " "
        ? "input:not([type=range]), select, textarea, button, summary"
        : "[type=number], [type=text], select, textarea";
    if (event.ctrlKey || event.metaKey || event.altKey || (target as Element).matches(isTaken)) return;
    const faster = (steps: number): void =>
      this.change({ speed: SPEEDS[SPEEDS.indexOf(this.state.speed) + steps] ?? this.state.speed });
    const action = {
      " ": () => this.toggle(),
      ArrowRight: () => this.goTo(this.frame + (shiftKey ? 10 : 1)),
      ArrowLeft: () => this.goTo(this.frame - (shiftKey ? 10 : 1)),
      Home: () => this.goTo(0),
      End: () => this.goTo(Infinity),
      "+": () => faster(1),
      "=": () => faster(1),
      "-": () => faster(-1),
      r: () => this.change({ camera: undefined }),
      Escape: () => this.change({ pick: undefined }),
    }[key];
    if (!action) return;
    event.preventDefault();
    action();
  }
}
