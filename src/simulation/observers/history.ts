import { volumeOf } from "../../problem/water.js";
import type { Archive } from "../../solver/archive.js";
import { accumulate, type Budget, emptyBudget, totalOf } from "../../solver/budget.js";
import type { Solver } from "../../solver/solver.js";
import { budgetOf, restingLevel } from "../energy.js";
import { MeshGraph } from "../sea/mesh-graph.js";
import { SeaRunup } from "../sea/runup.js";
import { multipleOf, neighboursOf, type Observer } from "./observer.js";
import type { Probe, ProbeContext, ProbeHost } from "./probe.js";

/** The columns of `history.csv`. */
export interface History {
  readonly time: readonly number[];
  readonly volume: readonly number[];
  /** Kinetic and potential energy over density, above that of still water. */
  readonly energy: readonly number[];
  /** The highest point of the sea's shoreline; NaN while there is none. */
  readonly runup: readonly number[];
}

export const HISTORY_COLUMNS = ["time", "volume", "energy", "runup"] as const;
type Row = Readonly<Record<keyof History, number>>;

/** Its setting is the still level. */
export const budgetProbe: Probe<number, Budget> = {
  name: "budget",
  isReadEveryStep: false,
  create:
    ({ solver, start, description, subdomain }, level) =>
    () =>
      solver.budget?.(level, subdomain) ?? budgetOf(solver.water, start, level, description.problem.gravity),
  combine(readings) {
    const whole = emptyBudget();
    for (const { volume, energy, deepest } of readings) {
      accumulate(whole.volume, ...volume);
      accumulate(whole.energy, ...energy);
      whole.deepest = Math.max(whole.deepest, deepest);
    }
    return whole;
  },
};

/** It is asked with the greatest depth in the whole domain. */
export const seaRunupProbe: Probe<undefined, number, number> = {
  name: "sea",
  isReadEveryStep: false,
  create({ solver, cloud, wetDepth, subdomain }) {
    const [runup, neighbours] = [new SeaRunup(wetDepth, subdomain), neighboursOf(solver, cloud)];
    return (deepest) =>
      runup.of(solver.graph ?? new MeshGraph(solver.water, neighbours(), solver.shoreNodes?.()), deepest);
  },
  combine: (readings) => Math.max(...readings),
};

/** Records volume, energy and run-up at the gauges' times. It reads the water only at both ends of a step that holds one. */
export class HistoryObserver implements Observer {
  readonly columns: Record<keyof History, number[]> = { time: [], volume: [], energy: [], runup: [] };
  private readonly solver: Solver;
  private readonly interval: number | undefined;
  private readonly budget: () => Budget;
  private readonly runup: (deepest: number) => number;
  /** With an interval: the next row's number and time. */
  private next = { row: 0, time: 0 };
  private last: { row: Row; geometryVersion: number } | undefined;

  constructor({ description, solver, start }: ProbeContext, host: ProbeHost) {
    [this.solver, this.interval] = [solver, description.output.gaugeEvery];
    this.budget = host.attach(budgetProbe, restingLevel(start, volumeOf(start)));
    this.runup = host.attach(seaRunupProbe, undefined);
  }

  beforeStep(from: number, to: number): void {
    const { interval } = this;
    if (interval === undefined) return;
    // A resumed run catches up here.
    while (this.next.time <= from) this.passRow(interval);
    if (this.next.time < to) this.read(from);
  }

  isDue(time: number): boolean {
    return this.next.time <= time;
  }

  observe(time: number): void {
    const { interval, columns } = this;
    const before = this.last?.row;
    const now = this.read(time);
    do {
      const at = interval === undefined ? time : this.next.time;
      for (const name of HISTORY_COLUMNS) {
        const change = before && at < time ? ((time - at) / (time - before.time)) * (before[name] - now[name]) : 0;
        columns[name].push(name === "time" ? at : now[name] + change);
      }
    } while (interval !== undefined && this.passRow(interval) <= time);
  }

  /** A run from a checkpoint that has no history has rows from there on. */
  persist(archive: Archive): void {
    if (archive.has("time")) archive.refill(this.columns);
    else for (const column of Object.values(this.columns)) column.length = 0;
    if (archive.isRestoring) this.last = undefined;
  }

  /** Returns the time of the row after it. */
  private passRow(interval: number): number {
    const row = this.next.row + 1;
    this.next = { row, time: multipleOf(interval, row) };
    return this.next.time;
  }

  private read(time: number): Row {
    const { geometryVersion } = this.solver;
    if (this.last?.row.time === time && this.last.geometryVersion === geometryVersion) return this.last.row;
    const { volume, energy, deepest } = this.budget();
    const top = this.runup(deepest);
    const row = { time, volume: totalOf(volume), energy: totalOf(energy), runup: top > -Infinity ? top : Number.NaN };
    this.last = { row, geometryVersion };
    return row;
  }
}
