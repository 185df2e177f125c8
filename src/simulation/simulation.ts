import { type Cloud, createCloud } from "../cloud/cloud.js";
import { naturalNeighbours } from "../cloud/topology/mesh.js";
import { InputError, within } from "../errors.js";
import { findMethod, requireMethod } from "../methods/registry.js";
import { forcingMarks } from "../problem/forcing-times.js";
import type { Case } from "../problem/problem.js";
import { depthScale, initialWater, volumeOf, type Water } from "../problem/water.js";
import type { Archive } from "../solver/archive.js";
import type { Maxima, Method, Solver } from "../solver/solver.js";
import { Stepper } from "../time/step-size.js";
import { MovingBed } from "./moving-bed.js";
import { Arrivals } from "./observers/arrival.js";
import { type GaugeRecord, Gauges } from "./observers/gauges.js";
import { MaximaTracker } from "./observers/maxima.js";
import { multipleOf, type Observer, perGeometry } from "./observers/observer.js";
import { type Runup, RunupTracker } from "./observers/runup.js";
import { chooseThreads, requireRoom } from "./resources.js";
import { type ShoreLine, shorelineOf } from "./shoreline.js";

export interface SimulationOptions {
  /** Chosen from the cores and the size of the cloud if absent. It does not change the result. */
  readonly threads?: number;
  /** A method of your own, in place of the one that the case names. */
  readonly method?: Method;
}

export interface RunHooks {
  /** At the start, at each multiple of `output.every`, and at the end. */
  onFrame?(simulation: Simulation): void | Promise<void>;
  /** About ten times a second. */
  onProgress?(simulation: Simulation): void;
  /** @internal When every frame that is due has been given. */
  beforeStep?(): void;
  /** Ends the run early, between two steps. */
  readonly signal?: AbortSignal;
}

export interface VolumeBudget {
  readonly initial: number;
  readonly final: number;
  readonly inflow: number;
  /** |final − initial − inflow| over the larger volume. */
  readonly relativeError: number;
}

/** The default `wetDepth`: this share of the greatest depth, but no more than a centimetre (m) beside an ocean. */
const WET_SHARE = 1e-4;
const WET_MOST = 0.01;

/** Milliseconds of solving between two turns of the event loop. */
const BREATH = 100;

/** A case on its cloud with its solver and observers: the time loop. */
export class Simulation {
  readonly cloud: Cloud;
  /** The bed at the nodes of `cloud`. */
  readonly bed: Float64Array;
  readonly wetDepth: number;
  /** @internal */
  readonly solver: Solver;
  /** @internal */
  readonly method: Method;
  /** @internal */
  readonly cfl: number;
  private clock = 0;
  private stepsTaken = 0;
  private readonly stepper: Stepper;
  private readonly gaugeObserver: Gauges;
  private readonly overallRunup: RunupTracker;
  private readonly regionRunups: [string, RunupTracker][];
  private readonly maximaTracker: MaximaTracker | undefined;
  private readonly movingBed: MovingBed | undefined;
  private readonly arrivals: Arrivals;
  /** By their names in a checkpoint. */
  private readonly observers: [string, Observer][];
  private readonly initialVolume: number;

  constructor(
    readonly description: Case,
    options: SimulationOptions = {},
  ) {
    if (!description?.problem)
      throw new InputError("a Simulation takes the case that loadCase or parseCase gives; await it");
    const { problem, nodes, time, output } = description;
    this.method = options.method ? requireMethod(options.method) : findMethod(description.method.name);
    this.method.check(description);
    const maxNodes = requireRoom(description, this.method);
    const cloud = within("nodes", () => createCloud(problem.domain, { ...nodes, maxNodes }));
    const start = initialWater(problem, cloud);
    const wetDepth = output.wetDepth ?? Math.min(WET_MOST, WET_SHARE * depthScale(problem, start));
    const threads = chooseThreads(options.threads, cloud.count);
    const marks = forcingMarks(problem, cloud, start.depth, time.end);
    const solver = this.method.create({
      problem,
      cloud,
      nodes,
      start,
      options: description.method,
      end: time.end,
      maxNodes,
      adapt: description.adapt,
      fields: output.fields,
      wetDepth,
      threads,
    });
    [this.cloud, this.bed, this.wetDepth, this.solver] = [cloud, start.bed, wetDepth, solver];
    this.cfl = time.cfl ?? solver.defaultCfl ?? this.method.defaultCfl;
    this.movingBed = problem.bedMotion && new MovingBed(solver, problem.bedMotion, wetDepth);
    if (this.movingBed && !solver.moveBed) throw new InputError(`source: ${this.method.name} has no moveBed`);
    this.stepper = new Stepper(solver, description, this.cfl, marks, this.movingBed);

    this.initialVolume = volumeOf(solver.water);
    const neighbours = perGeometry(solver, () => naturalNeighbours(solver.water.mesh));
    this.gaugeObserver = new Gauges(solver, cloud, problem, output, wetDepth);
    this.overallRunup = new RunupTracker(solver, neighbours, wetDepth);
    this.regionRunups = Object.entries(output.runup).map(([name, region]) => [
      name,
      new RunupTracker(solver, neighbours, wetDepth, region),
    ]);
    this.maximaTracker = solver.maxima ? undefined : new MaximaTracker(solver, cloud, wetDepth);
    this.arrivals = new Arrivals(
      start,
      problem.seaLevel,
      output.arrivalHeight ?? wetDepth,
      time.end,
      () => this.highestSurface(),
      this.movingBed ? undefined : solver,
    );
    this.observers = Object.entries({
      gauges: this.gaugeObserver,
      runup: this.overallRunup,
      ...Object.fromEntries(this.regionRunups.map(([name, tracker]) => [`runup.${name}`, tracker])),
      ...(this.maximaTracker && { maxima: this.maximaTracker }),
      ...(this.movingBed && { bed: this.movingBed }),
      arrivals: this.arrivals,
    });
    for (const [, observer] of this.observers) observer.observe(0);
  }

  get time(): number {
    return this.clock;
  }

  get steps(): number {
    return this.stepsTaken;
  }

  /** The water now. The next step may overwrite its arrays. */
  get water(): Water {
    return this.solver.water;
  }

  get gauges(): { readonly times: readonly number[]; readonly records: readonly GaugeRecord[] } {
    return { times: this.gaugeObserver.times, records: this.gaugeObserver.records };
  }

  get runup(): Runup & { readonly regions: Readonly<Record<string, Runup>> } {
    const regions = Object.fromEntries(this.regionRunups.map(([name, tracker]) => [name, tracker.record]));
    return { ...this.overallRunup.record, regions };
  }

  volume(): VolumeBudget {
    const [initial, final, { inflow }] = [this.initialVolume, volumeOf(this.water), this.solver];
    const scale = Math.max(initial, final);
    return { initial, final, inflow, relativeError: scale === 0 ? 0 : Math.abs(final - initial - inflow) / scale };
  }

  shoreline(): ShoreLine[] {
    return shorelineOf(this.water, this.wetDepth);
  }

  /** Those of `output.fields`, at the nodes of `water`. */
  fields(): Record<string, Float64Array> {
    return this.solver.fields?.() ?? {};
  }

  maxima(): Maxima {
    return (this.solver.maxima?.() ?? this.maximaTracker?.maxima) as Maxima;
  }

  /** The highest surface at each node of `cloud` so far; NaN where it was never wet. */
  highestSurface(): Float64Array {
    if (this.movingBed) return this.movingBed.highest;
    const { depth } = this.maxima();
    const highest = new Float64Array(depth.length);
    for (let node = 0; node < depth.length; node++)
      highest[node] = depth[node] > 0 ? this.bed[node] + depth[node] : Number.NaN;
    return highest;
  }

  /** When the water first rose by `output.arrivalHeight` at each node of `cloud`; NaN where it has not. */
  arrivalTimes(): Float64Array {
    return this.arrivals.times;
  }

  /** @internal */
  persist(archive: Archive): void {
    [this.clock, this.stepsTaken] = archive.numbers("clock", this.clock, this.stepsTaken);
    this.solver.persist?.(archive.part("solver"));
    for (const [name, observer] of this.observers) observer.persist(archive.part(name));
  }

  /** Takes one step, which does not pass `until`. */
  step(until = this.description.time.end): void {
    if (!(until > this.clock)) throw new RangeError(`cannot step to t = ${until}: the time is already ${this.clock}`);
    this.clock = this.stepper.stepTowards(this.clock, until);
    this.stepsTaken++;
    for (const [, observer] of this.observers) observer.observe(this.clock);
  }

  /** Runs to the case's end, and then lets the helper threads go. */
  async run(hooks: RunHooks = {}): Promise<void> {
    const { end } = this.description.time;
    const every = this.description.output.every ?? end;
    let nextBreath = performance.now() + BREATH;
    try {
      await hooks.onFrame?.(this);
      for (let frame = 1; this.clock < end; frame++) {
        // A frame within round-off of the end is the end.
        const due = multipleOf(every, frame) < end * (1 - 1e-12) ? multipleOf(every, frame) : end;
        if (due <= this.clock) continue;
        while (this.clock < due) {
          if (hooks.signal?.aborted) return;
          hooks.beforeStep?.();
          this.step(due);
          if (performance.now() < nextBreath) continue;
          hooks.onProgress?.(this);
          await new Promise((resume) => (globalThis.setImmediate ?? setTimeout)(resume));
          nextBreath = performance.now() + BREATH;
        }
        this.stepper.requireFinite(this.clock);
        await hooks.onFrame?.(this);
      }
    } finally {
      this.dispose();
    }
  }

  /** Lets the helper threads go. Results stay readable, and further steps run on one thread. */
  dispose(): void {
    this.solver.dispose();
  }
}
