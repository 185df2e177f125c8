/**
 * Leaves the helper threads asleep while they do not pay. On busy cores a helper is often stopped with a chunk in hand,
 * and waiting for it can cost more than it has done.
 */

/** Jobs are timed over windows of at least this many milliseconds. */
const WINDOW = 30;

/** Working alone is tried once the waits for helpers take this fraction of a window. */
const STALLED_FRACTION = 0.05;

/** A verdict stands for this many windows, times the factor by which the trial lost. So trials cost a twentieth at most. */
const VERDICT = 20;

/** A helper on the main thread's own core causes no waits, so even then a trial comes after this many such terms. */
const QUIET_TERMS = 4;

/** No step has more jobs than this. */
const MAX_JOBS = 100;

export class Governor {
  isShared = true;
  private window: { job: number; began: number; jobs: number; stalled: number } | undefined;
  /** During a trial: the time that a job took in the window before. */
  private toBeat: number | undefined;
  private term = 2;
  private sinceTrial = 0;

  /** A window ends at the job that began it, so that it holds whole steps. One that never comes again is given up. */
  beforeJob(job: number, now: number): void {
    const { window } = this;
    const span = now - (window?.began ?? now);
    const isWhole = window?.job === job && span >= WINDOW;
    if (isWhole) this.judge(span / window.jobs, window.stalled / span);
    if (!window || isWhole || (window.jobs > MAX_JOBS && span >= 2 * WINDOW))
      this.window = { job, began: now, jobs: 1, stalled: 0 };
    else window.jobs++;
  }

  noteStall(milliseconds: number): void {
    if (this.window) this.window.stalled += milliseconds;
  }

  private judge(cost: number, stalledFraction: number): void {
    if (this.toBeat !== undefined) {
      if (cost > this.toBeat) this.isShared = !this.isShared;
      [this.term, this.sinceTrial, this.toBeat] = [VERDICT * Math.max(1, cost / this.toBeat), 0, undefined];
      return;
    }
    const isDoubtful = !this.isShared || stalledFraction > STALLED_FRACTION;
    if (++this.sinceTrial > this.term * (isDoubtful ? 1 : QUIET_TERMS))
      [this.toBeat, this.isShared] = [cost, !this.isShared];
  }
}
