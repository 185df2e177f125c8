import { type Cloud, createCloud } from "../cloud/cloud.js";
import { InputError, within } from "../errors.js";
import { methodFor } from "../methods/registry.js";
import { forcingTimes } from "../problem/forcing-times.js";
import { type Case, placeIn } from "../problem/problem.js";
import { depthScale, initialWater, volumeOf, type Water } from "../problem/water.js";
import type { Archive } from "../solver/archive.js";
import type { Method } from "../solver/method.js";
import type { Maxima, Solver } from "../solver/solver.js";
import { StepControl } from "../time/cfl.js";
import { AdaptingMaxima } from "./finest/adapting.js";
import { FarthestShore } from "./finest/farthest-shore.js";
import type { CloudMaxima, FinestMaxima, FinestObserver } from "./finest/finest.js";
import { MovingBed } from "./moving-bed.js";
import { Arrivals } from "./observers/arrival.js";
import { type GaugeRecord, Gauges } from "./observers/gauges.js";
import { type History, HistoryObserver } from "./observers/history.js";
import { highestSurfaceOf, MaximaTracker } from "./observers/maxima.js";
import { multipleOf, type Observer } from "./observers/observer.js";
import { localHost, type ProbeHost } from "./observers/probe.js";
import { type Runup, RunupObserver } from "./observers/runup.js";
import { SchemeObserver, type SchemeShares } from "./observers/scheme.js";
import { chooseThreads, requireRoom } from "./resources.js";
import { type ShoreLine, shorelineOf } from "./shoreline/lines.js";

/** @internal The ranks between which a cloud is split. */
export interface Cluster extends ProbeHost {
  /** The case's method, whose solver drives them all. */
  readonly method: Method;
  /** The nodes that each owns, once that solver is made. */
  readonly ranks: readonly number[];
}

export interface SimulationOptions {
  /** Chosen from the cores and the size of the cloud if absent. It does not change the result. */
  readonly threads?: number;
  /** A method of your own, in place of the one that the case names. */
  readonly method?: Method;
  /** @internal */
  readonly cluster?: Cluster;
}

export interface RunHooks {
  /** At the start, at each multiple of `output.every`, and at the end. */
  onFrame?(simulation: Simulation): void | Promise<void>;
  /** After each step, before any frame of that time. */
  onStep?(simulation: Simulation): void;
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
  /** What adapting to a finer or coarser bed has added; only for a solver that adapts. */
  readonly adapted?: number;
  /** |final − initial − inflow − adapted| over the larger volume. */
  readonly relativeError: number;
}

/** The default `wetDepth`: this fraction of the greatest depth, but no more than a centimetre (m) beside an ocean. */
const WET_FRACTION = 1e-4;
const MAX_WET_DEPTH = 0.01;

/** Milliseconds of solving between two turns of the event loop. */
const YIELD_INTERVAL = 100;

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
  /** @internal */
  readonly ranks: readonly number[] | undefined;
  private clock = 0;
  private stepsTaken = 0;
  private readonly stepControl: StepControl;
  private readonly gaugeObserver: Gauges;
  private readonly runupObserver: RunupObserver;
  private readonly historyObserver: HistoryObserver;
  private readonly schemeObserver: SchemeObserver | undefined;
  private readonly maximaTracker: MaximaTracker | undefined;
  private readonly movingBed: MovingBed | undefined;
  private readonly arrivals: Arrivals;
  private finest: FinestObserver | undefined;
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
    this.method = methodFor(description, options.cluster?.method ?? options.method);
    const maxNodes = requireRoom(description, this.method);
    const cloud = within("nodes", () => createCloud(problem.domain, { ...nodes, maxNodes }));
    const start = initialWater(problem, cloud);
    const wetDepth = output.wetDepth ?? Math.min(MAX_WET_DEPTH, WET_FRACTION * depthScale(problem, start));
    const threads = chooseThreads(options.threads, cloud.count);
    const tracingTimes = forcingTimes(problem, cloud, start.depth, time.end);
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
    const suspect = this.method.likelyCause?.(description.method);
    this.stepControl = new StepControl(solver, description, this.cfl, tracingTimes, suspect);
    this.ranks = options.cluster?.ranks;

    this.initialVolume = volumeOf(solver.water);
    const context = { description, solver, cloud, start, wetDepth, highestSurface: this.highestSurfaceIn.bind(this) };
    const host = options.cluster ?? localHost(context);
    this.gaugeObserver = new Gauges(context, host);
    this.runupObserver = new RunupObserver(context, host);
    this.historyObserver = new HistoryObserver(context, host);
    this.schemeObserver = this.method.isHybrid?.(description.method) ? new SchemeObserver(host) : undefined;
    this.maximaTracker = solver.maxima ? undefined : new MaximaTracker(solver, cloud, wetDepth);
    // Over a moving bed the highest surface is kept here, and not on the ranks.
    this.arrivals = new Arrivals(context, this.movingBed ? localHost(context) : host);
    if (solver.maximaOnMesh) this.finest = new AdaptingMaxima(context);
    else if (solver.patches && solver.water.onShoreline) this.finest = new FarthestShore(context, solver.patches);
    this.observers = Object.entries({
      gauges: this.gaugeObserver,
      runup: this.runupObserver,
      history: this.historyObserver,
      ...(this.maximaTracker && { maxima: this.maximaTracker }),
      ...(this.movingBed && { bed: this.movingBed }),
      arrivals: this.arrivals,
      ...(this.schemeObserver && { scheme: this.schemeObserver }),
    });
    this.observe();
  }

  get time(): number {
    return this.clock;
  }

  get steps(): number {
    return this.stepsTaken;
  }

  /** The water now. The next step may overwrite its arrays, and ignores what is written to them; see `changeWater`. */
  get water(): Water {
    return this.solver.water;
  }

  get gauges(): { readonly times: readonly number[]; readonly records: readonly GaugeRecord[] } {
    return { times: this.gaugeObserver.times, records: this.gaugeObserver.records };
  }

  get runup(): Runup & { readonly regions: Readonly<Record<string, Runup>> } {
    return this.runupObserver.runup;
  }

  /** Volume, wave energy and run-up, at the times of the gauges' rows. */
  get history(): History {
    return this.historyObserver.columns;
  }

  /** How much of the water a hybrid's named scheme has solved; undefined for a method that has no fall-back. */
  get scheme(): SchemeShares | undefined {
    return this.schemeObserver?.shares;
  }

  volume(): VolumeBudget {
    const [initial, final, { inflow, adaptedVolume: adapted }] = [
      this.initialVolume,
      volumeOf(this.water),
      this.solver,
    ];
    const scale = Math.max(initial, final);
    const relativeError = scale === 0 ? 0 : Math.abs(final - initial - inflow - (adapted ?? 0)) / scale;
    return { initial, final, inflow, ...(adapted !== undefined && { adapted }), relativeError };
  }

  shoreline(): ShoreLine[] {
    return shorelineOf(this.water, this.wetDepth);
  }

  /** Those of `output.fields`, at the nodes of `water`. */
  fields(): Record<string, Float64Array> {
    return this.solver.fields?.() ?? {};
  }

  maxima(): Maxima {
    const { depth, speed } = this.currentMaxima();
    return { depth: depth.slice(), speed: speed.slice() };
  }

  /** The highest surface at each node of `cloud` so far; NaN where it was never wet. */
  highestSurface(): Float64Array {
    return this.highestSurfaceIn(new Float64Array(this.cloud.count));
  }

  /** When the water first rose by `output.arrivalHeight` at each node of `cloud`; NaN where it has not. */
  arrivalTimes(): Float64Array {
    return this.arrivals.times;
  }

  /** The maxima with the finest detail that an adapting cloud or a moving shoreline has had; otherwise on `cloud`. */
  finestMaxima(): FinestMaxima {
    const onCloud = (): CloudMaxima => ({
      mesh: this.cloud,
      bed: this.bed,
      ...this.maxima(),
      surface: this.highestSurface(),
      arrival: this.arrivalTimes(),
    });
    return this.finest?.read(onCloud) ?? onCloud();
  }

  /** @internal Whether those are on another mesh than `cloud`. */
  get hasFinerMaxima(): boolean {
    return this.finest !== undefined;
  }

  /** @internal */
  persist(archive: Archive): void {
    [this.clock, this.stepsTaken] = archive.numbers("clock", this.clock, this.stepsTaken);
    this.solver.persist?.(archive.part("solver"));
    for (const [name, observer] of this.observers) observer.persist(archive.part(name));
    // Detail from before a checkpoint that lacks it is lost, so such a run stays on the starting cloud.
    if (!archive.has("finest.state")) this.finest = undefined;
    this.finest?.persist(archive.part("finest"));
  }

  /** Has `change` write new depths and velocities, from which the next step goes on. The volume that it adds counts as inflow. */
  changeWater(change: (water: Pick<Water, "mesh" | "bed" | "depth" | "u" | "v">) => void): void {
    const { solver, method, description } = this;
    if (!solver.setWater)
      throw new InputError(
        `changeWater: ${method.name} cannot take new water here; fpm and rbf-fd can, in one process`,
      );
    const { mesh, bed } = this.water;
    const [depth, u, v] = [this.water.depth.slice(), this.water.u.slice(), this.water.v.slice()];
    change({ mesh, bed: bed.slice(), depth, u, v });
    const bad = depth.findIndex((own, node) => !(own >= 0 && Number.isFinite(own + u[node] + v[node])));
    if (bad >= 0) {
      const place = placeIn(description.problem, mesh.x[bad], mesh.y[bad]);
      throw new InputError(
        `changeWater: the node at ${place} got a depth of ${depth[bad]} and a velocity of (${u[bad]}, ${v[bad]})`,
      );
    }
    solver.setWater({ depth, u, v });
  }

  /** Takes one step, which does not pass `until`. */
  step(until = this.description.time.end): void {
    if (!(until > this.clock)) throw new RangeError(`cannot step to t = ${until}: the time is already ${this.clock}`);
    const { solver, clock } = this;
    solver.adapt?.(() => this.finest?.beforeChange?.());
    const { step, end } = this.stepControl.next(clock, until);
    this.historyObserver.beforeStep(clock, end);
    // The water moves over the bed as that is half way through the step, which keeps second order.
    this.movingBed?.moveTo((clock + end) / 2);
    solver.advance(clock, step);
    this.movingBed?.moveTo(end);
    this.clock = end;
    this.stepsTaken++;
    this.observe();
  }

  /** Runs to the case's end, and then lets the helper threads go. */
  async run(hooks: RunHooks = {}): Promise<void> {
    const { end } = this.description.time;
    const every = this.description.output.every ?? end;
    let nextYield = performance.now() + YIELD_INTERVAL;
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
          hooks.onStep?.(this);
          if (performance.now() < nextYield) continue;
          hooks.onProgress?.(this);
          await new Promise((resume) => (globalThis.setImmediate ?? setTimeout)(resume));
          nextYield = performance.now() + YIELD_INTERVAL;
        }
        this.stepControl.requireFinite(this.clock);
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

  private currentMaxima(): Maxima {
    return (this.solver.maxima?.() ?? this.maximaTracker?.maxima) as Maxima;
  }

  private highestSurfaceIn(room: Float64Array): Float64Array {
    return this.movingBed?.highest ?? highestSurfaceOf(this.bed, this.currentMaxima(), room);
  }

  private observe(): void {
    for (const [, observer] of this.observers) if (observer.isDue?.(this.clock) ?? true) observer.observe(this.clock);
    this.finest?.observe(this.clock);
  }
}
