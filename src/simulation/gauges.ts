import { cellLocator, type Location } from "../cloud/mesh.js";
import type { OutputPlan, Problem } from "../problem/problem.js";
import type { Solver } from "../problem/solver.js";
import { multipleOf, type Observer, perGeometry } from "./observer.js";
import { sampleWater } from "./sample.js";

export interface GaugeRecord {
  readonly name: string;
  /** The surface's elevation, or the bed's while the gauge is dry. */
  readonly surface: number[];
  readonly u: number[];
  readonly v: number[];
}

const QUANTITIES = ["surface", "u", "v"] as const;
type Reading = Readonly<Record<(typeof QUANTITIES)[number], number>>;

/** Records each gauge at every step, or at multiples of `gaugeEvery`, interpolated so that no step is cut short. */
export class Gauges implements Observer {
  readonly times: number[] = [];
  readonly records: readonly GaugeRecord[];
  private readonly locations: () => (Location | undefined)[];
  private last: { time: number; readings: Reading[] } | undefined;

  constructor(
    private readonly solver: Solver,
    private readonly problem: Problem,
    private readonly plan: OutputPlan,
    private readonly wetDepth: number,
  ) {
    this.records = Object.keys(plan.gauges).map((name) => ({ name, surface: [], u: [], v: [] }));
    this.locations = perGeometry(solver, () => {
      const locate = cellLocator(solver.water.mesh);
      return Object.values(plan.gauges).map(([x, y]) => locate(x, y));
    });
  }

  observe(time: number): void {
    if (this.records.length === 0) return;
    // A mesh that follows the water leaves dry gauges outside it.
    const readings = this.locations().map((location, k) =>
      location
        ? sampleWater(this.solver.water, location, this.wetDepth)
        : { surface: this.problem.bed(...this.plan.gauges[this.records[k].name]), u: 0, v: 0 },
    );
    const before = this.last ?? { time, readings };
    const write = (at: number): void => {
      const back = at < time ? (time - at) / (time - before.time) : 0;
      this.times.push(at);
      this.records.forEach((record, k) => {
        for (const name of QUANTITIES) {
          record[name].push(readings[k][name] + back * (before.readings[k][name] - readings[k][name]));
        }
      });
    };
    const { gaugeEvery } = this.plan;
    if (gaugeEvery === undefined) write(time);
    else while (multipleOf(gaugeEvery, this.times.length) <= time) write(multipleOf(gaugeEvery, this.times.length));
    this.last = { time, readings };
  }
}
