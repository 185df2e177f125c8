/** RBF-FD's equations for small disturbances of still water, as matrices, on a patch of the cloud. */
import { Matrix } from "ml-matrix";
import type { Cloud } from "../../cloud/cloud.js";
import { nearestVisible } from "../../cloud/search/stencils.js";
import { InputError } from "../../errors.js";
import { DAMPING_RATE, MAX_DAMPING } from "../../kernels/assembly/rbf-fd/kinds.js";
import type { SparseOperator } from "../../operators/sparse.js";
import type { Water } from "../../problem/water.js";
import type { SchemeOperators } from "./operators.js";
import type { RbfOptions } from "./options.js";

/** A dense eigenvalue problem with this many unknowns takes a few seconds. */
const MAX_UNKNOWNS = 480;

export interface Linearisation {
  readonly nodes: readonly number[];
  /** The rates of change of the surface and of each velocity (or, in the paper's form, discharge) at those nodes. */
  readonly waves: Matrix;
  readonly damping: Matrix;
}

/** The nodes nearest to the deepest one, among those whose stencils are all water. Values beyond them are held at 0. */
function patchOf(cloud: Cloud, operators: SchemeOperators, depth: Float64Array): number[] {
  const excluded = operators.isExcluded.slice();
  for (const { node } of cloud.boundary.nodes) excluded[node] = 1;
  const isClear = (operator: SparseOperator, node: number): boolean =>
    operator.row(node).nodes.every((other) => depth[other] > 0 && !excluded[other]);
  const inner = [...depth.keys()].filter(
    (node) => isClear(operators.gradient[0], node) && isClear(operators.damping, node),
  );
  if (inner.length === 0) throw new InputError("no stencil lies wholly in the initial water and clear of the boundary");
  const [meanX, meanY] = [0, 1].map(
    (axis) => inner.reduce((sum, node) => sum + cloud.local[2 * node + axis], 0) / inner.length,
  );
  const offCentre = (node: number): number =>
    Math.hypot(cloud.local[2 * node] - meanX, cloud.local[2 * node + 1] - meanY);
  const deepest = inner.reduce((a, b) => ((depth[b] - depth[a] || offCentre(a) - offCentre(b)) > 0 ? b : a));
  const count = Math.floor(MAX_UNKNOWNS / (cloud.dimension + 1));
  return nearestVisible(cloud, inner)(cloud.local[2 * deepest], cloud.local[2 * deepest + 1], count);
}

export function linearise(
  g: number,
  cloud: Cloud,
  operators: SchemeOperators,
  options: RbfOptions,
  { depth }: Water,
  step: number,
): Linearisation {
  if (options.unbalanced) throw new InputError("method.unbalanced: that scheme has no still state to linearise about");
  const nodes = patchOf(cloud, operators, depth);
  const places = new Map(nodes.map((node, k) => [node, k]));
  const size = (cloud.dimension + 1) * nodes.length;
  const [waves, damping] = [Matrix.zeros(size, size), Matrix.zeros(size, size)];
  const isPaper = options.preset === "paper";
  const mean = isPaper ? (operators.average?.apply(depth) ?? depth) : depth;
  const slopes = operators.gradient.map((operator) => operator.apply(depth));

  nodes.forEach((node, k) => {
    const addRow = (matrix: Matrix, operator: SparseOperator, to: number, from: number, factor: number): void => {
      const row = operator.row(node);
      row.nodes.forEach((other, entry) => {
        const place = places.get(other);
        if (place !== undefined)
          matrix.set(to * nodes.length + k, from * nodes.length + place, factor * row.weights[entry]);
      });
    };
    operators.gradient.forEach((operator, axis) => {
      addRow(waves, operator, 0, axis + 1, isPaper ? -1 : -depth[node]);
      addRow(waves, operator, axis + 1, 0, isPaper ? -g * mean[node] : -g);
      const own = (axis + 1) * nodes.length + k;
      if (!isPaper) waves.set(k, own, waves.get(k, own) - slopes[axis][node]);
    });
    const deepest = operators.damping.row(node).nodes.reduce((most, other) => Math.max(most, depth[other]), 0);
    const signal = Math.sqrt(g * deepest);
    const spacing = cloud.area[node] ** (1 / cloud.dimension);
    const strength = isPaper ? signal : -Math.min((DAMPING_RATE * signal) / spacing, MAX_DAMPING / step);
    for (let field = isPaper ? 1 : 0; field <= cloud.dimension; field++)
      addRow(damping, operators.damping, field, field, options.hyperviscosity * strength);
  });
  return { nodes, waves, damping };
}
