/**
 * Eddy viscosity, ∂(h u)/∂t = ∇·(ν h (∇u + ∇uᵀ)): equations (14) of Ortega and others (2011), on the pairs' faces.
 * A face takes the mean of its nodes' gradients, corrected along the pair by their difference, and the lesser of their
 * depths. Boundaries carry no stress; a no-slip wall holds its nodes still.
 */
import type { Cloud } from "../cloud/cloud.js";
import { SlopeFit } from "../cloud/geometry/slope.js";
import type { Field } from "../problem/problem.js";
import type { UpwindArrays } from "./layout.js";

/** A substep times the greatest rate at which a node's neighbours pull on it; the transposed gradient doubles that. */
const MOST_PULL = 0.4;

/** Beyond this many substeps the time step shortens instead, so that a run can still be stopped and its cost be seen. */
const MOST_SUBSTEPS = 20;

export class Viscosity {
  /** A pair: its nodes; the way between them; and its face's normal times length times ν. */
  private readonly ends: Int32Array;
  private readonly ways: Float64Array;
  private readonly faces: Float64Array;
  /** A node: ∂u/∂x, ∂u/∂y, ∂v/∂x, ∂v/∂y; and the force on it. */
  private readonly gradients: Float64Array;
  private readonly forces: Float64Array;
  /** A slot: the weights of its neighbour in its node's least-squares gradient. */
  private readonly weights: Float64Array;
  private readonly pulls: Float64Array;
  private readonly rate: number;

  constructor(
    { pairs, local, x, y, count }: Cloud,
    representative: Uint32Array,
    viscosityAt: Field,
    private readonly arrays: UpwindArrays,
    private readonly keepAlongWalls: () => void,
  ) {
    const own = x.map((_, node) => viscosityAt(x[node], y[node]));
    this.ends = pairs.nodes.map((node) => representative[node]);
    this.ways = pairs.coefficients.map(
      (_, k) => local[2 * pairs.nodes[k | 1] + (k & 1)] - local[2 * pairs.nodes[k & ~1] + (k & 1)],
    );
    this.faces = pairs.coefficients.map((value, k) => (value * (own[pairs.nodes[k]] + own[pairs.nodes[k ^ 1]])) / 2);
    [this.gradients, this.forces] = [new Float64Array(4 * count), new Float64Array(2 * count)];
    this.weights = gradientWeights(arrays);
    const pulls = new Float64Array(count);
    this.ends.forEach((node, k) => {
      const pull = Math.hypot(this.faces[k], this.faces[k ^ 1]) / Math.hypot(this.ways[k], this.ways[k ^ 1]);
      pulls[node] += pull * arrays.Cell[3 * node + 1];
    });
    this.pulls = pulls;
    this.rate = pulls.reduce((a, b) => Math.max(a, b));
  }

  get longestStep(): number {
    return (MOST_SUBSTEPS * MOST_PULL) / this.rate;
  }

  /** Takes as many explicit substeps as it needs. */
  diffuse(span: number, dryDepth: number): void {
    const { State, Cell, Pace } = this.arrays;
    const { forces } = this;
    const rate = Pace.reduce((most, pace, node) => Math.max(most, pace * this.pulls[node]), this.rate);
    const substeps = Math.ceil((span * rate) / MOST_PULL);
    for (let turn = 0; turn < substeps; turn++) {
      this.fitGradients(dryDepth);
      this.sumStresses(dryDepth);
      for (let node = 0; 2 * node < forces.length; node++) {
        if (State[4 * node] <= dryDepth) continue;
        const share = ((span / substeps) * (Pace[node] ?? 1) * Cell[3 * node + 1]) / State[4 * node];
        State[4 * node + 2] += share * forces[2 * node];
        State[4 * node + 3] += share * forces[2 * node + 1];
      }
      this.keepAlongWalls();
    }
  }

  /** A dry neighbour counts as moving with the node. */
  private fitGradients(dryDepth: number): void {
    const { State, SlotStart, SlotNode } = this.arrays;
    const { gradients, weights } = this;
    for (let node = 0; 4 * node < State.length; node++) {
      let ux = 0;
      let uy = 0;
      let vx = 0;
      let vy = 0;
      for (let slot = SlotStart[node], end = SlotStart[node + 1]; slot < end; slot++) {
        const other = 4 * SlotNode[slot];
        if (State[other] <= dryDepth) continue;
        const du = State[other + 2] - State[4 * node + 2];
        const dv = State[other + 3] - State[4 * node + 3];
        ux += weights[2 * slot] * du;
        uy += weights[2 * slot + 1] * du;
        vx += weights[2 * slot] * dv;
        vy += weights[2 * slot + 1] * dv;
      }
      gradients[4 * node] = ux;
      gradients[4 * node + 1] = uy;
      gradients[4 * node + 2] = vx;
      gradients[4 * node + 3] = vy;
    }
  }

  private sumStresses(dryDepth: number): void {
    const { State } = this.arrays;
    const { ends, ways, faces, gradients, forces } = this;
    forces.fill(0);
    for (let k = 0; k < ends.length; k += 2) {
      const a = 4 * ends[k];
      const b = 4 * ends[k + 1];
      const depth = Math.min(State[a], State[b]);
      if (depth <= dryDepth) continue;
      const dx = ways[k];
      const dy = ways[k + 1];
      let ux = (gradients[a] + gradients[b]) / 2;
      let uy = (gradients[a + 1] + gradients[b + 1]) / 2;
      let vx = (gradients[a + 2] + gradients[b + 2]) / 2;
      let vy = (gradients[a + 3] + gradients[b + 3]) / 2;
      const missU = (State[b + 2] - State[a + 2] - ux * dx - uy * dy) / (dx * dx + dy * dy);
      const missV = (State[b + 3] - State[a + 3] - vx * dx - vy * dy) / (dx * dx + dy * dy);
      ux += missU * dx;
      uy += missU * dy;
      vx += missV * dx;
      vy += missV * dy;
      const alongX = depth * (2 * ux * faces[k] + (uy + vx) * faces[k + 1]);
      const alongY = depth * ((uy + vx) * faces[k] + 2 * vy * faces[k + 1]);
      forces[a / 2] += alongX;
      forces[a / 2 + 1] += alongY;
      forces[b / 2] -= alongX;
      forces[b / 2 + 1] -= alongY;
    }
  }
}

function gradientWeights({ SlotStart, SlotReach }: UpwindArrays): Float64Array {
  const weights = new Float64Array(SlotReach.length);
  for (let node = 0; node + 1 < SlotStart.length; node++) {
    for (let own = SlotStart[node]; own < SlotStart[node + 1]; own++) {
      const fit = new SlopeFit();
      for (let slot = SlotStart[node]; slot < SlotStart[node + 1]; slot++) {
        fit.add(2 * SlotReach[2 * slot], 2 * SlotReach[2 * slot + 1], slot === own ? 1 : 0);
      }
      weights[2 * own] = fit.riseOver(1, 0);
      weights[2 * own + 1] = fit.riseOver(0, 1);
    }
  }
  return weights;
}
