/** The gradient D, the average M and the hyperviscosity H ∝ −Δ² of Brecht and others (2017). */
import type { Cloud } from "../../../cloud/cloud.js";
import { isJoined } from "../../../cloud/topology/periodic.js";
import { type BalanceOptions, buildBalancedOperators } from "../../../operators/balance.js";
import { gaussian } from "../../../operators/basis.js";
import { buildHyperviscosity } from "../../../operators/hyperviscosity.js";
import { SparseOperator } from "../../../operators/sparse.js";
import type { SchemeOperators } from "../operators.js";
import { kernelOf, type RbfOptions } from "../options.js";

/** The finest mode then loses most of itself in one step, whose length is a spacing in 1D and half of one in 2D. */
const STRENGTH = { 1: 1, 2: 2 };

/** The paper's ε is 0.1 over a grid's diagonal, which is the radius of its stencils of 3 and of 9 nodes. */
export function paperStencil({ dimension, count, pairs }: Cloud, options: RbfOptions): BalanceOptions {
  const isGrid = pairs.count <= 2 * count;
  const { size = dimension === 1 ? 3 : isGrid ? 9 : 25 } = options;
  const radius = dimension === 1 ? (size - 1) / 2 : Math.sqrt(size / 9);
  return { basis: kernelOf(options) ?? gaussian(0.1 * radius), degree: 1, size };
}

export function buildPaperScheme(cloud: Cloud, options: RbfOptions): SchemeOperators {
  const { dimension, count, boundary } = cloud;
  const { average, source } = buildBalancedOperators(cloud, {
    ...paperStencil(cloud, options),
    filterWidth: options.filterWidth,
  });
  const { operator, coefficients } = buildHyperviscosity(cloud, {
    basis: gaussian(2),
    degree: 2,
    size: dimension === 1 ? 5 : 13,
    strength: STRENGTH[dimension],
  });
  const isExcluded = new Uint8Array(count).map((_, node) => Number(options.fallback && coefficients[node] === 0));
  for (const { node, name } of boundary.faces) if (options.fallback && !isJoined(cloud, name)) isExcluded[node] = 1;
  const [damping, mean, ...gradient] = onSharedStencils([operator, average, ...source]);
  return { gradient, damping, average: mean, isExcluded };
}

/** Each row's stencil becomes the union of theirs. */
function onSharedStencils(operators: readonly SparseOperator[]): SparseOperator[] {
  const { rows, columns } = operators[0];
  const stencils = Array.from({ length: rows }, (_, row) => [
    ...new Set([...operators[0].row(row).nodes, ...operators[1].row(row).nodes]),
  ]);
  const start = new Uint32Array(rows + 1);
  for (let row = 0; row < rows; row++) start[row + 1] = start[row] + stencils[row].length;
  const nodes = Uint32Array.from(stencils.flat());
  return operators.map((operator) => {
    const weights = new Float64Array(nodes.length);
    for (let row = 0; row < rows; row++) {
      for (let k = operator.start[row]; k < operator.start[row + 1]; k++)
        weights[start[row] + stencils[row].indexOf(operator.nodes[k])] += operator.weights[k];
    }
    const pattern = {
      columns,
      start,
      nodes,
      repairs: operator.repairs,
      get conditions() {
        return operator.conditions;
      },
    };
    return new SparseOperator(pattern, weights);
  });
}
