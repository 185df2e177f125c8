import { SingleBar } from "cli-progress";
import { show } from "../errors.js";
import type { Simulation } from "../simulation/simulation.js";

/** Milliseconds between the lines of a log, which cannot redraw a bar. */
const LOG_EVERY = 3000;

export class Progress {
  private readonly bar = new SingleBar({
    format: "  [{bar}] {percentage}%  t = {time} s  {left}",
    barsize: 30,
    stream: process.stderr,
    noTTYOutput: true,
    notTTYSchedule: LOG_EVERY,
  });
  private began: number | undefined;

  update({ time, description }: Simulation): void {
    const fraction = time / description.time.end;
    const seconds = this.began === undefined ? 0 : ((performance.now() - this.began) / 1000) * (1 / fraction - 1);
    const left = seconds > 120 ? `${Math.round(seconds / 60)} min left` : `${Math.ceil(seconds)} s left`;
    const labels = { time: show(time, 4), left: fraction > 0 && fraction < 1 ? left : "" };
    if (this.began === undefined) this.bar.start(1, fraction, labels);
    else this.bar.update(fraction, labels);
    this.began ??= performance.now();
  }

  stop(): void {
    this.bar.stop();
  }
}
