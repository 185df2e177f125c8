import type { Point } from "../../cloud/geometry/polygon.js";
import { cellLocator, type Location, locateAll, type Mesh } from "../../cloud/topology/mesh.js";
import type { OutputPlan, Problem } from "../../problem/problem.js";
import type { Water } from "../../problem/water.js";
import type { Archive } from "../../solver/archive.js";
import type { Solver } from "../../solver/solver.js";
import { sampleWater } from "../sample.js";
import { multipleOf, type Observer, perGeometry } from "./observer.js";

export interface GaugeRecord {
  readonly name: string;
  /** The surface's elevation, or the bed's while the gauge is dry. */
  readonly surface: number[];
  readonly u: number[];
  readonly v: number[];
}

const QUANTITIES = ["surface", "u", "v"] as const;
type Reading = Readonly<Record<(typeof QUANTITIES)[number], number>>;

/** A mesh that follows the water leaves dry gauges outside it, with no location. */
interface Spot {
  readonly water: Water;
  readonly location: Location | undefined;
}

/** Records each gauge at every step, or at multiples of `gaugeEvery`, interpolated so that no step is cut short. */
export class Gauges implements Observer {
  readonly times: number[] = [];
  readonly records: readonly GaugeRecord[];
  private readonly spots: () => Spot[];
  private last: { time: number; readings: Reading[] } | undefined;

  constructor(
    solver: Solver,
    cloud: Mesh,
    private readonly problem: Problem,
    private readonly plan: OutputPlan,
    private readonly wetDepth: number,
  ) {
    this.records = Object.keys(plan.gauges).map((name) => ({ name, surface: [], u: [], v: [] }));
    const points = Object.values(plan.gauges).map((point) => solver.nearestOnMesh?.(point) ?? point);
    const { patches } = solver;
    const nearestNodes = patches && points.length > 0 && nearestNodesOf(cloud, points);
    if (solver.watch) {
      const locations = locateAll(cloud, points);
      const watched = solver.watch(locations.flatMap((location) => location?.nodes ?? []));
      this.spots = () => locations.map((location) => ({ water: watched(), location }));
      return;
    }
    this.spots = perGeometry(solver, () => {
      if (!nearestNodes)
        return locateAll(solver.water.mesh, points).map((location) => ({ water: solver.water, location }));
      return points.map(([x, y], k) => {
        const water = patches.around(nearestNodes[k]);
        return { water, location: cellLocator(water.mesh)(x, y) };
      });
    });
  }

  observe(time: number): void {
    if (this.records.length === 0) return;
    const readings = this.spots().map(({ water, location }, k) =>
      location
        ? sampleWater(water, location, this.wetDepth)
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

  persist(archive: Archive): void {
    if (!this.last) return;
    archive.refill({ times: this.times });
    const readings = this.records.map(({ name: _, ...lists }, k) => {
      const part = archive.part(`${k}`);
      part.refill(lists);
      const [surface, u, v] = part.numbers("last", ...QUANTITIES.map((name) => this.last?.readings[k][name] ?? 0));
      return { surface, u, v };
    });
    this.last = { time: archive.numbers("last", this.last.time)[0], readings };
  }
}

/** The nearest corner of the cell under each point: a node that is nearer still may lie behind a wall. */
function nearestNodesOf(cloud: Mesh, points: readonly Point[]): number[] {
  return locateAll(cloud, points).map(
    (location) => location?.nodes[location.weights.indexOf(Math.max(...location.weights))] ?? 0,
  );
}
