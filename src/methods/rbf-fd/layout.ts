/** Lays RBF-FD's stencils out in the kernels' memory, as `kernels/assembly/layout.ts` describes. */
import type { Cloud } from "../../cloud/cloud.js";
import { Rbf } from "../../kernels/assembly/layout.js";
import type { Arrays } from "../../kernels/workspace.js";
import type { SparseOperator } from "../../operators/sparse.js";
import type { SchemeOperators } from "./operators.js";

const lengthOf = ({ start }: SparseOperator, row: number): number => start[row + 1] - start[row];

/** Stencils list their nodes nearest first, so the longer one holds the other, but for ties at its rim. */
function nodesOf({ gradient, damping }: SchemeOperators, row: number): Uint32Array {
  const [short, long] = (
    lengthOf(damping, row) < lengthOf(gradient[0], row) ? [damping, gradient[0]] : [gradient[0], damping]
  ).map(({ start, nodes }) => nodes.subarray(start[row], start[row + 1]));
  for (let k = 0; k < short.length; k++)
    if (short[k] !== long[k]) return Uint32Array.from(new Set([...long, ...short]));
  return long;
}

export function planOf({ count }: Cloud, operators: SchemeOperators) {
  let entries = 0;
  for (let row = 0; row < count; row++) entries += nodesOf(operators, row).length;
  return {
    RbfContext: [Float64Array, Rbf.Words],
    Start: [Float64Array, 4 * count],
    StageA: [Float64Array, 4 * count],
    StageB: [Float64Array, 4 * count],
    StencilStart: [Uint32Array, count + 1],
    StencilNode: [Uint32Array, entries],
    StencilWeights: [Float64Array, 3 * entries],
    StencilAverage: [Float64Array, operators.average ? entries : 0],
    Barred: [Uint8Array, count],
    Kinds: [Uint8Array, count],
    Wanted: [Uint8Array, count],
    Troubled: [Uint8Array, count],
    Smooth: [Uint8Array, count],
    Signal: [Float64Array, count],
  } as const;
}

export type RbfPlan = ReturnType<typeof planOf>;
export type RbfArrays = Arrays<RbfPlan>;

export function placeStencils(cloud: Cloud, operators: SchemeOperators, arrays: RbfArrays): void {
  const { gradient, damping, average } = operators;
  for (let row = 0, first = 0; row < cloud.count; row++) {
    const nodes = nodesOf(operators, row);
    arrays.StencilNode.set(nodes, first);
    const place = (operator: SparseOperator | undefined, into: Float64Array, width: number, column: number): void => {
      if (!operator) return;
      for (let k = operator.start[row], rank = 0; k < operator.start[row + 1]; k++, rank++) {
        const entry = first + (nodes[rank] === operator.nodes[k] ? rank : nodes.indexOf(operator.nodes[k]));
        into[width * entry + column] = operator.weights[k];
      }
    };
    place(gradient[0], arrays.StencilWeights, 3, 0);
    place(gradient[1], arrays.StencilWeights, 3, 1);
    place(damping, arrays.StencilWeights, 3, 2);
    place(average, arrays.StencilAverage, 1, 0);
    first += nodes.length;
    arrays.StencilStart[row + 1] = first;
  }
  arrays.Barred.set(barredNodes(cloud, operators));
  arrays.Troubled.set(arrays.Barred);
}

/** 1 at nodes that RBF-FD never takes, nor any node whose stencil holds one. */
export function barredNodes({ count, boundary }: Cloud, { undamped }: SchemeOperators): Uint8Array {
  const barred = new Uint8Array(count).map((_, node) => Number(undamped(node)));
  for (const { node } of boundary.nodes) barred[node] = 1;
  return barred;
}
