import type { Archive } from "../../solver/archive.js";
import type { Census } from "../../solver/solver.js";
import type { Observer } from "./observer.js";
import type { Probe, ProbeHost } from "./probe.js";

/** Of a hybrid: the fractions that the named scheme solved, and not its fall-back, as means over the steps. */
export interface SchemeShares {
  /** Of the wet nodes; null if there never were any. */
  readonly wet: number | null;
  /** Of those beside a dry one. */
  readonly shore: number | null;
}

export const censusProbe: Probe<undefined, Census> = {
  name: "census",
  isReadEveryStep: true,
  create:
    ({ solver }) =>
    () =>
      solver.census?.() as Census,
  combine: (readings) =>
    readings.reduce((a, b) => ({
      wet: a.wet + b.wet,
      wetSolved: a.wetSolved + b.wetSolved,
      shore: a.shore + b.shore,
      shoreSolved: a.shoreSolved + b.shoreSolved,
    })),
};

export class SchemeObserver implements Observer {
  private readonly census: () => Census;
  /** For the wet nodes and for the shore: the sum of the fractions, and the steps that had any such node. */
  private readonly sums = { wet: new Float64Array(2), shore: new Float64Array(2) };

  constructor(host: ProbeHost) {
    this.census = host.attach(censusProbe, undefined);
  }

  get shares(): SchemeShares {
    const [wet, shore] = Object.values(this.sums).map(([sum, steps]) => (steps > 0 ? sum / steps : null));
    return { wet, shore };
  }

  isDue(time: number): boolean {
    return time > 0;
  }

  observe(): void {
    const census = this.census();
    for (const name of ["wet", "shore"] as const) {
      if (census[name] === 0) continue;
      this.sums[name][0] += census[`${name}Solved`] / census[name];
      this.sums[name][1]++;
    }
  }

  /** A run from a checkpoint that has no such sums counts from there on. */
  persist(archive: Archive): void {
    if (archive.has("wet")) archive.fill(this.sums);
  }
}
