/**
 * A stencil's system [A P; Pᵀ 0] by the null-space method with truncated SVDs, for when it is too ill-conditioned for
 * LU. The equations are in `weights.ts`.
 */
import { Matrix, SingularValueDecomposition } from "ml-matrix";

/** Nodes are not unisolvent for the polynomials if the singular values of P are further apart than this. */
const UNISOLVENT = 1e-6;

/** Singular values of the kernel's part below this fraction of its size are round-off. */
const NOISE = 1e-13;

/**
 * Splits the weights into the minimum-norm ones that are exact for the polynomials, and a part in the null space of Pᵀ,
 * which fits the kernel as far as it is above round-off. Undefined where the nodes are not unisolvent.
 */
export function solveInNullSpace(
  system: Float64Array,
  nodes: number,
  sides: readonly Float64Array[],
): Float64Array[] | undefined {
  const size = Math.sqrt(system.length);
  const terms = size - nodes;
  const whole = Matrix.from1DArray(size, size, system);
  const right = new Matrix(sides.map((side) => [...side])).transpose();
  const kernel = whole.subMatrix(0, nodes - 1, 0, nodes - 1);

  let weights = Matrix.zeros(nodes, sides.length);
  let unseen = Matrix.eye(nodes);
  if (terms > 0) {
    const monomials = new SingularValueDecomposition(whole.subMatrix(0, nodes - 1, nodes, size - 1));
    const { leftSingularVectors: seen, diagonal } = monomials;
    if (!(diagonal[terms - 1] > UNISOLVENT * diagonal[0])) return undefined;
    weights = monomials
      .inverse()
      .transpose()
      .mmul(right.subMatrix(nodes, size - 1, 0, sides.length - 1));
    unseen = unseen.sub(seen.mmul(seen.transpose()));
  }

  const misfit = right.subMatrix(0, nodes - 1, 0, sides.length - 1).sub(kernel.mmul(weights));
  const reduced = new SingularValueDecomposition(unseen.mmul(kernel).mmul(unseen));
  const floor = NOISE * kernel.norm();
  const amounts = reduced.leftSingularVectors
    .transpose()
    .mmul(unseen.mmul(misfit))
    .mulColumnVector(reduced.diagonal.map((value) => (value > floor ? 1 / value : 0)));
  weights.add(unseen.mmul(reduced.rightSingularVectors.mmul(amounts)));
  return sides.map((_, k) => Float64Array.from(weights.getColumn(k)));
}
