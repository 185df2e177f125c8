/** Where the cloud is too coarse, by four measures. Each is a field of its own, and can be read as an error of the surface. */

import { SlopeFit } from "../cloud/geometry/slope.js";
import { indexPoints } from "../cloud/search/point-index.js";
import type { UpwindArrays } from "../finite-volume/layout.js";
import type { UpwindSolver } from "../finite-volume/solver.js";
import { Fpm } from "../kernels/assembly/layout.js";
import type { Plan } from "../kernels/workspace.js";
import type { Indicator } from "../problem/problem.js";
import type { Archive } from "../solver/archive.js";

/** Water thinner than this many dry depths, or these metres, is a film: its surface says nothing of the waves. */
const FILM = 1e4;
const MOST_FILM = 0.05;

/** The height of a bore with the same loss, over the bend that `curvature` finds at it. */
const ENTROPY_EAGERNESS = 4;

export class Indicators {
  private readonly arrays: UpwindArrays;
  /** The state one step ago, if an indicator needs it. */
  private readonly before: Float64Array | undefined;
  private step = 0;

  constructor(
    private readonly upwind: UpwindSolver<Plan>,
    needed: readonly Indicator[],
  ) {
    this.arrays = upwind.layout.arrays;
    if (needed.includes("entropy") || needed.includes("residual"))
      this.before = new Float64Array(this.arrays.State.length);
  }

  get filmDepth(): number {
    return Math.min(FILM * this.arrays.Context[Fpm.DryDepth], MOST_FILM);
  }

  beforeStep(step: number): void {
    this.before?.set(this.arrays.State);
    this.step = step;
  }

  persist(archive: Archive): void {
    [this.step] = archive.numbers("lastStep", this.step);
    if (this.before) archive.fill({ before: this.before, masses: this.arrays.SlotMass });
  }

  field(name: Indicator): Float64Array {
    const values = name === "shore" ? this.shoreDistance() : this[name]();
    return values.map((_, node) => values[this.upwind.representative[node]]);
  }

  /** In metres. At a bore each is of the order of its height; in a smooth wave, of its bend between two nodes. */
  surfaceError(asked: Exclude<Indicator, "shore">): Float64Array {
    // The others look back in time, and have nothing to see before the first step.
    const name = this.step === 0 ? "curvature" : asked;
    const { State, Cell, SlotStart, Context } = this.arrays;
    const g = Context[Fpm.Gravity];
    return this[name]().map((value, node) => {
      if (value === 0) return 0;
      if (name === "curvature") return value / (SlotStart[node + 1] - SlotStart[node]);
      const [depth, size] = [State[4 * node], 1 / Cell[3 * node + 2]];
      const celerity = Math.sqrt(g * depth);
      // A weak bore of height e loses g c e³ / 4h of energy for each metre of its front.
      if (name === "entropy")
        return Math.cbrt((4 * depth * size * Math.max(0, -value)) / (g * celerity)) / ENTROPY_EAGERNESS;
      return value / (celerity * this.step);
    });
  }

  /** The wet nodes with a dry neighbour. */
  shoreNodes(): number[] {
    const { State, SlotStart, SlotNode } = this.arrays;
    const { filmDepth } = this;
    const nodes: number[] = [];
    for (let node = 0; 4 * node < State.length; node++) {
      if (State[4 * node] <= filmDepth) continue;
      let slot = SlotStart[node];
      while (slot < SlotStart[node + 1] && State[4 * SlotNode[slot]] > filmDepth) slot++;
      if (slot < SlotStart[node + 1]) nodes.push(node);
    }
    return nodes;
  }

  /** Σ |l · (∇η_j − ∇η_i)|: equation (25) of Ortega and others (2011), before it is divided by its greatest value. */
  private curvature(): Float64Array {
    const { State, SlotStart, SlotNode, SlotReach } = this.arrays;
    const { filmDepth } = this;
    const count = State.length / 4;
    const gradients = new Float64Array(2 * count);
    for (let node = 0; node < count; node++) {
      if (State[4 * node] <= filmDepth) continue;
      const fit = new SlopeFit();
      for (let slot = SlotStart[node]; slot < SlotStart[node + 1]; slot++) {
        const other = 4 * SlotNode[slot];
        if (State[other] > filmDepth)
          fit.add(2 * SlotReach[2 * slot], 2 * SlotReach[2 * slot + 1], State[other + 1] - State[4 * node + 1]);
      }
      gradients[2 * node] = fit.riseOver(1, 0);
      gradients[2 * node + 1] = fit.riseOver(0, 1);
    }
    return this.sumOverWetSlots((node, other, slot) => {
      const alongX = SlotReach[2 * slot] * (gradients[2 * other] - gradients[2 * node]);
      return 2 * Math.abs(alongX + SlotReach[2 * slot + 1] * (gradients[2 * other + 1] - gradients[2 * node + 1]));
    });
  }

  /**
   * The energy that the last step made, in m³/s³ (Mungkasi and Roberts, 2011): negative at a bore. Its flux is the
   * scheme's own flux of volume times the head, which is measured from each node's own so that the datum drops out.
   */
  private entropy(): Float64Array {
    const { State, Cell, SlotMass, Context } = this.arrays;
    const { before, step } = this;
    if (!before || step === 0) return new Float64Array(State.length / 4);
    const squared = (records: Float64Array, node: number): number =>
      records[4 * node + 2] ** 2 + records[4 * node + 3] ** 2;
    const head = (node: number): number =>
      (Context[Fpm.Gravity] * (State[4 * node + 1] + before[4 * node + 1])) / 2 +
      (squared(State, node) + squared(before, node)) / 4;
    const carried = this.sumOverWetSlots((node, other, slot) => (SlotMass[slot] * (head(other) - head(node))) / 2);
    return carried.map((flux, node) => {
      const gained = ((State[4 * node] + before[4 * node]) * (squared(State, node) - squared(before, node))) / 4;
      return State[4 * node] > this.filmDepth ? gained / step + flux * Cell[3 * node + 1] : 0;
    });
  }

  /** Size × |δh + Δt ∇·q|, in m², with a central divergence of the step's mean discharge (Mungkasi and Roberts, 2020). */
  private residual(): Float64Array {
    const { State, Cell, SlotStart, SlotNode, SlotReach } = this.arrays;
    const { before, step } = this;
    const values = new Float64Array(State.length / 4);
    if (!before || step === 0) return values;
    const discharge = (node: number, axis: number): number =>
      (State[4 * node] * State[4 * node + 2 + axis] + before[4 * node] * before[4 * node + 2 + axis]) / 2;
    return values.map((_, node) => {
      if (State[4 * node] <= this.filmDepth) return 0;
      const [east, north] = [new SlopeFit(), new SlopeFit()];
      for (let slot = SlotStart[node]; slot < SlotStart[node + 1]; slot++) {
        const [dx, dy] = [2 * SlotReach[2 * slot], 2 * SlotReach[2 * slot + 1]];
        east.add(dx, dy, discharge(SlotNode[slot], 0) - discharge(node, 0));
        north.add(dx, dy, discharge(SlotNode[slot], 1) - discharge(node, 1));
      }
      return (
        Math.abs(State[4 * node] - before[4 * node] + step * (east.riseOver(1, 0) + north.riseOver(0, 1))) /
        Cell[3 * node + 2]
      );
    });
  }

  /** To the nearest wet node beside land, as the crow flies (after Kofanov and others, 2015); infinite without one. */
  private shoreDistance(): Float64Array {
    const { x, y } = this.upwind.water.mesh;
    const shore = this.shoreNodes();
    if (shore.length === 0) return x.map(() => Infinity);
    const index = indexPoints(shore.flatMap((node) => [x[node], y[node]]));
    return x.map((_, node) => {
      const nearest = shore[index.neighbors(x[node], y[node], 1)[0]];
      return Math.hypot(x[nearest] - x[node], y[nearest] - y[node]);
    });
  }

  private sumOverWetSlots(term: (node: number, other: number, slot: number) => number): Float64Array {
    const { State, SlotStart, SlotNode } = this.arrays;
    const { filmDepth } = this;
    const sums = new Float64Array(State.length / 4);
    for (let node = 0; node < sums.length; node++) {
      if (State[4 * node] <= filmDepth) continue;
      for (let slot = SlotStart[node]; slot < SlotStart[node + 1]; slot++) {
        if (State[4 * SlotNode[slot]] > filmDepth) sums[node] += term(node, SlotNode[slot], slot);
      }
    }
    return sums;
  }
}
