/**
 * The weights w of one stencil (Fornberg and Flyer, 2015), from
 *
 *   | A   P | | w |   | Lφ |
 *   | Pᵀ  0 | | λ | = | Lp |
 *
 * where P holds the monomials at the nodes. For RBF-FD, A holds the kernel between them. For least squares, A is the
 * diagonal of inverse weights and Lφ is zero. The stencil is centred and scaled to radius 1, and factored once.
 */
import { InputError } from "../errors.js";
import type { Basis } from "./basis.js";
import type { Functional } from "./derivative.js";
import { SymmetricLu } from "./lu.js";
import { solveInNullSpace } from "./null-space.js";

/** Beyond this condition number fewer than three digits of a weight can be relied on. */
const MAX_CONDITION = 1e13;

export interface StencilWeights {
  /** For each functional, a weight a node. */
  readonly weights: readonly Float64Array[];
  readonly condition: number;
  readonly truncated: boolean;
}

export class WeightSolver {
  private readonly systems = new Map<number, SymmetricLu>();
  private readonly ofKernel: ((x: number, y: number) => number)[];

  constructor(
    private readonly basis: Basis,
    private readonly monomials: readonly (readonly [number, number])[],
    private readonly functionals: readonly Functional[],
  ) {
    this.ofKernel = functionals.map((functional) => ("weight" in basis ? () => 0 : functional.ofKernel(basis)));
  }

  /** Takes the nodes' offsets from the point, and scales them. Undefined if they are not unisolvent. */
  solve(x: Float64Array, y: Float64Array): StencilWeights | undefined {
    const nodes = x.length;
    let radius = 0;
    for (let i = 0; i < nodes; i++) radius = Math.max(radius, Math.sqrt(x[i] * x[i] + y[i] * y[i]));
    radius ||= 1;
    for (let i = 0; i < nodes; i++) {
      x[i] /= radius;
      y[i] /= radius;
    }

    const size = nodes + this.monomials.length;
    const system = this.systems.get(size) ?? new SymmetricLu(size);
    this.systems.set(size, system);
    const sides = this.functionals.map((functional, k) => {
      const side = new Float64Array(size);
      for (let i = 0; i < nodes; i++) side[i] = finite(this.ofKernel[k](x[i], y[i]));
      for (let m = nodes; m < size; m++) side[m] = functional.ofMonomial(...this.monomials[m - nodes]);
      return side;
    });
    this.assemble(system, x, y);
    system.factor();
    const condition = system.condition();
    const truncated = condition > MAX_CONDITION;
    if (truncated) this.assemble(system, x, y);
    else for (const side of sides) system.solve(side);

    const weights = (truncated ? solveInNullSpace(system.matrix, nodes, sides) : sides)?.map((side, k) => {
      const scale = radius ** -this.functionals[k].order;
      for (let i = 0; i < nodes; i++) side[i] *= scale;
      return side.subarray(0, nodes);
    });
    return weights && { weights, condition, truncated };
  }

  private assemble({ matrix, size }: SymmetricLu, x: Float64Array, y: Float64Array): void {
    const { basis, monomials } = this;
    matrix.fill(0);
    for (let i = 0; i < x.length; i++) {
      if ("weight" in basis) matrix[i * size + i] = 1 / positive(basis.weight(Math.sqrt(x[i] * x[i] + y[i] * y[i])));
      else {
        for (let j = 0; j <= i; j++) {
          const r = Math.sqrt((x[i] - x[j]) ** 2 + (y[i] - y[j]) ** 2);
          matrix[i * size + j] = matrix[j * size + i] = finite(basis.value(r));
        }
      }
      for (let m = x.length; m < size; m++) {
        const [a, b] = monomials[m - x.length];
        let value = 1;
        for (let k = 0; k < a + b; k++) value *= k < a ? x[i] : y[i];
        matrix[i * size + m] = matrix[m * size + i] = value;
      }
    }
  }
}

function finite(value: number): number {
  if (Number.isFinite(value)) return value;
  throw new InputError(`the kernel gives ${value}; it and its derivatives must be finite for r from 0 to 2`);
}

function positive(weight: number): number {
  if (weight > 0 && Number.isFinite(weight + 1 / weight)) return weight;
  throw new InputError(`a least-squares weight is ${weight}; it must be positive and finite for r from 0 to 1`);
}
