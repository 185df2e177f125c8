/** Lays RBF-FD's stencils out in the kernels' memory, as `fields.ts` describes. */
import type { Cloud } from "../../cloud/cloud.js";
import { type ArraysOf, offsetsOf, planOf } from "../../kernels/fields.js";
import type { Plan } from "../../kernels/workspace.js";
import type { SparseOperator } from "../../operators/sparse.js";
import { FIELDS } from "./fields.js";
import type { SchemeOperators } from "./operators.js";

export type RbfArrays = ArraysOf<typeof FIELDS>;

const Weights = offsetsOf(FIELDS.fields.weights);

const lengthOf = ({ start }: SparseOperator, row: number): number => start[row + 1] - start[row];

/** Stencils list their nodes nearest first, so the longer one holds the other, but for ties at its edge. */
function nodesOf({ gradient, damping }: SchemeOperators, row: number): Uint32Array {
  const [short, long] = (
    lengthOf(damping, row) < lengthOf(gradient[0], row) ? [damping, gradient[0]] : [gradient[0], damping]
  ).map(({ start, nodes }) => nodes.subarray(start[row], start[row + 1]));
  for (let k = 0; k < short.length; k++)
    if (short[k] !== long[k]) return Uint32Array.from(new Set([...long, ...short]));
  return long;
}

export function rbfPlanOf({ count }: Cloud, operators: SchemeOperators): Plan {
  let entry = 0;
  for (let row = 0; row < count; row++) entry += nodesOf(operators, row).length;
  return planOf(FIELDS, { node: count, nodeAndEnd: count + 1, entry }, { average: operators.average });
}

export function placeStencils(cloud: Cloud, operators: SchemeOperators, arrays: RbfArrays): void {
  const { gradient, damping, average } = operators;
  for (let row = 0, first = 0; row < cloud.count; row++) {
    const nodes = nodesOf(operators, row);
    arrays.stencilNode.set(nodes, first);
    const place = (operator: SparseOperator | undefined, into: Float64Array, width: number, column: number): void => {
      if (!operator) return;
      for (let k = operator.start[row], rank = 0; k < operator.start[row + 1]; k++, rank++) {
        const entry = first + (nodes[rank] === operator.nodes[k] ? rank : nodes.indexOf(operator.nodes[k]));
        into[width * entry + column] = operator.weights[k];
      }
    };
    place(gradient[0], arrays.weights, Weights.stride, Weights.x);
    place(gradient[1], arrays.weights, Weights.stride, Weights.y);
    place(damping, arrays.weights, Weights.stride, Weights.hyperviscosity);
    place(average, arrays.averageWeight, 1, 0);
    first += nodes.length;
    arrays.firstEntry[row + 1] = first;
  }
  arrays.isExcluded.set(excludedNodes(cloud, operators));
  arrays.isTroubled.set(arrays.isExcluded);
}

/** 1 at nodes that RBF-FD never takes, nor any node whose stencil holds one. */
export function excludedNodes({ count, boundary }: Cloud, { undamped }: SchemeOperators): Uint8Array {
  const excluded = new Uint8Array(count).map((_, node) => Number(undamped(node)));
  for (const { node } of boundary.nodes) excluded[node] = 1;
  return excluded;
}
