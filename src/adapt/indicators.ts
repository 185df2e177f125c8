/**
 * The error indicators: where the cloud is too coarse, by four measures. Each is a field of its own, and can be read as
 * an error of the surface. Their equations and sources stand at each.
 */
import { SlopeFit } from "../cloud/geometry/slope.js";
import { indexPoints } from "../cloud/search/point-index.js";
import type { FiniteVolume } from "../finite-volume/scheme.js";
import { NodeStates } from "../finite-volume/views.js";
import type { Indicator } from "../problem/problem.js";
import type { Archive } from "../solver/archive.js";

/** Water thinner than this many dry depths, or these metres, is a film: its surface says nothing of the waves. */
const FILM = 1e4;
const MAX_FILM_DEPTH = 0.05;

/** The height of a bore with the same loss, over the error that `curvature` finds at it. */
const ENTROPY_SCALE = 4;

export class Indicators {
  readonly filmDepth: number;
  private readonly count: number;
  /** The state one step ago, if an indicator needs it. */
  private readonly before: NodeStates | undefined;
  private step = 0;

  constructor(
    private readonly scheme: FiniteVolume,
    needed: readonly Indicator[],
  ) {
    this.filmDepth = Math.min(FILM * scheme.dryDepth, MAX_FILM_DEPTH);
    this.count = scheme.water.mesh.count;
    if (needed.includes("entropy") || needed.includes("residual"))
      this.before = new NodeStates(new Float64Array(scheme.states.values.length));
  }

  beforeStep(step: number): void {
    this.before?.values.set(this.scheme.states.values);
    this.step = step;
  }

  persist(archive: Archive): void {
    [this.step] = archive.numbers("lastStep", this.step);
    if (this.before) archive.fill({ before: this.before.values, masses: this.scheme.halfEdges.massFlux });
  }

  field(name: Indicator): Float64Array {
    const values = name === "shore" ? this.shoreDistance() : this[name]();
    return values.map((_, node) => values[this.scheme.representative[node]]);
  }

  /** In metres. At a bore each is of the order of its height; in a smooth wave, of its second difference. */
  surfaceError(asked: Exclude<Indicator, "shore">): Float64Array {
    // The others look back in time, and have nothing to see before the first step.
    const name = this.step === 0 ? "curvature" : asked;
    const { states, halfEdges, gravity: g } = this.scheme;
    return this[name]().map((value, node) => {
      if (value === 0) return 0;
      if (name === "curvature") return value / (halfEdges.first[node + 1] - halfEdges.first[node]);
      const [depth, size] = [states.depth(node), 1 / halfEdges.inverseSize(node)];
      const celerity = Math.sqrt(g * depth);
      // A weak bore of height e loses g c e³ / 4h of energy for each metre of its front.
      if (name === "entropy")
        return Math.cbrt((4 * depth * size * Math.max(0, -value)) / (g * celerity)) / ENTROPY_SCALE;
      return value / (celerity * this.step);
    });
  }

  /** The wet nodes with a dry neighbour. */
  shoreNodes(): number[] {
    const { first, neighbour } = this.scheme.halfEdges;
    const nodes: number[] = [];
    for (let node = 0; node < this.count; node++) {
      if (!this.isWet(node)) continue;
      let k = first[node];
      while (k < first[node + 1] && this.isWet(neighbour[k])) k++;
      if (k < first[node + 1]) nodes.push(node);
    }
    return nodes;
  }

  private isWet(node: number): boolean {
    return this.scheme.states.depth(node) > this.filmDepth;
  }

  /** Σ |l · (∇η_j − ∇η_i)|: equation (25) of Ortega and others (2011), before it is divided by its greatest value. */
  private curvature(): Float64Array {
    const { states, halfEdges } = this.scheme;
    const { first, neighbour } = halfEdges;
    const [byX, byY] = [new Float64Array(this.count), new Float64Array(this.count)];
    for (let node = 0; node < this.count; node++) {
      if (!this.isWet(node)) continue;
      const fit = new SlopeFit();
      for (let k = first[node]; k < first[node + 1]; k++) {
        if (this.isWet(neighbour[k]))
          fit.add(halfEdges.dx(k), halfEdges.dy(k), states.surface(neighbour[k]) - states.surface(node));
      }
      byX[node] = fit.riseOver(1, 0);
      byY[node] = fit.riseOver(0, 1);
    }
    return this.sumOverWetEdges((node, other, k) =>
      Math.abs(halfEdges.dx(k) * (byX[other] - byX[node]) + halfEdges.dy(k) * (byY[other] - byY[node])),
    );
  }

  /**
   * The energy that the last step made, in m³/s³ (Mungkasi and Roberts, 2011): negative at a bore. Its flux is the
   * scheme's own mass flux times the head, which is measured from each node's own so that the datum drops out.
   */
  private entropy(): Float64Array {
    const { states, halfEdges, gravity } = this.scheme;
    const { before, step } = this;
    if (!before || step === 0) return new Float64Array(this.count);
    const squared = (at: NodeStates, node: number): number => at.u(node) ** 2 + at.v(node) ** 2;
    const head = (node: number): number =>
      (gravity * (states.surface(node) + before.surface(node))) / 2 +
      (squared(states, node) + squared(before, node)) / 4;
    const fluxes = this.sumOverWetEdges((node, other, k) => (halfEdges.massFlux[k] * (head(other) - head(node))) / 2);
    return fluxes.map((flux, node) => {
      const gained = ((states.depth(node) + before.depth(node)) * (squared(states, node) - squared(before, node))) / 4;
      return this.isWet(node) ? gained / step + flux * halfEdges.inverseArea(node) : 0;
    });
  }

  /** Size × |δh + Δt ∇·q|, in m², with a central divergence of the step's mean discharge (Mungkasi and Roberts, 2020). */
  private residual(): Float64Array {
    const { states, halfEdges } = this.scheme;
    const { before, step } = this;
    const values = new Float64Array(this.count);
    if (!before || step === 0) return values;
    const discharge = (node: number, axis: "u" | "v"): number =>
      (states.depth(node) * states[axis](node) + before.depth(node) * before[axis](node)) / 2;
    return values.map((_, node) => {
      if (!this.isWet(node)) return 0;
      const [east, north] = [new SlopeFit(), new SlopeFit()];
      for (let k = halfEdges.first[node]; k < halfEdges.first[node + 1]; k++) {
        const [dx, dy, other] = [halfEdges.dx(k), halfEdges.dy(k), halfEdges.neighbour[k]];
        east.add(dx, dy, discharge(other, "u") - discharge(node, "u"));
        north.add(dx, dy, discharge(other, "v") - discharge(node, "v"));
      }
      const divergence = east.riseOver(1, 0) + north.riseOver(0, 1);
      return Math.abs(states.depth(node) - before.depth(node) + step * divergence) / halfEdges.inverseSize(node);
    });
  }

  /** The straight distance to the nearest wet node beside land (after Kofanov and others, 2015); infinite without one. */
  private shoreDistance(): Float64Array {
    const { x, y } = this.scheme.water.mesh;
    const shore = this.shoreNodes();
    if (shore.length === 0) return x.map(() => Infinity);
    const index = indexPoints(shore.flatMap((node) => [x[node], y[node]]));
    return x.map((_, node) => {
      const nearest = shore[index.neighbors(x[node], y[node], 1)[0]];
      return Math.hypot(x[nearest] - x[node], y[nearest] - y[node]);
    });
  }

  private sumOverWetEdges(term: (node: number, other: number, halfEdge: number) => number): Float64Array {
    const { first, neighbour } = this.scheme.halfEdges;
    const sums = new Float64Array(this.count);
    for (let node = 0; node < sums.length; node++) {
      if (!this.isWet(node)) continue;
      for (let k = first[node]; k < first[node + 1]; k++) {
        if (this.isWet(neighbour[k])) sums[node] += term(node, neighbour[k], k);
      }
    }
    return sums;
  }
}
