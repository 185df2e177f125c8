import type { Water } from "../problem/water.js";
import type { Archive } from "../solver/archive.js";
import type { Budget } from "../solver/budget.js";
import type { Census, Maxima, Solver, StepLimit } from "../solver/solver.js";
import { type StepPlan, takeStep } from "../time/step.js";
import type { FiniteVolume } from "./scheme.js";

/** The solver of any method whose state the finite-volume scheme holds. */
export class FiniteVolumeSolver implements Solver {
  geometryVersion = 0;
  readonly water: Water;
  readonly threads: number;
  /** Several observers ask for it in each state. */
  private shore: Uint32Array | undefined;

  constructor(
    readonly scheme: FiniteVolume,
    private readonly plan: StepPlan,
  ) {
    [this.water, this.threads] = [scheme.water, scheme.workspace.threads];
  }

  get inflow(): number {
    return this.scheme.inflow.value;
  }

  stepLimit(time: number, horizon: number): StepLimit {
    const { step, node } = this.scheme.stepLimit(time, horizon);
    return { step: this.plan.hyperbolic.integrator.stepRatio * step, node };
  }

  advance(time: number, step: number): void {
    this.shore = undefined;
    try {
      takeStep(this.plan, time, step);
    } finally {
      // The other ranks are waiting for it, whatever has happened here.
      this.scheme.exchangeHalo?.();
    }
  }

  maxima(): Maxima {
    return this.scheme.readings.maxima();
  }

  fields(): Record<string, Float64Array> {
    const { readings, storesScheme } = this.scheme;
    return { ...readings.outputFields(), ...(storesScheme && { scheme: readings.schemeField() }) };
  }

  shoreNodes(): Uint32Array | undefined {
    this.shore ??= this.scheme.shoreNodes();
    return this.shore;
  }

  budget(level: number): Budget {
    return this.scheme.readings.budget(level);
  }

  census(): Census {
    return this.scheme.readings.census();
  }

  moveBed(bed: Float64Array): void {
    this.scheme.moveBed(bed);
    this.geometryVersion++;
  }

  setWater(water: Pick<Water, "depth" | "u" | "v">): void {
    this.shore = undefined;
    this.scheme.replaceWater(water);
  }

  persist(archive: Archive): void {
    this.shore = undefined;
    this.scheme.persist(archive);
    [this.geometryVersion] = archive.numbers("moves", this.geometryVersion);
  }

  dispose(): void {
    this.scheme.workspace.dispose();
  }
}
